//! The readers: each notation becomes a [`Grammar`](crate::grammar::Grammar).
