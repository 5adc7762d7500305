//! The readers: each notation becomes a [`Grammar`](crate::grammar::Grammar).

#[cfg(feature = "generate")]
pub mod yacc;
