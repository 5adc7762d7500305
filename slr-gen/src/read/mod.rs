//! The readers: each notation becomes a [`Grammar`](crate::grammar::Grammar).

#[cfg(feature = "generate")]
pub mod decode;
#[cfg(feature = "cli")]
pub mod file;
pub mod rust;
#[cfg(feature = "cli")]
pub mod textbook;
#[cfg(feature = "cli")]
pub mod yacc;
