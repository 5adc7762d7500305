//! The readers: each notation becomes a [`Grammar`](crate::grammar::Grammar).

pub mod rust;
#[cfg(feature = "generate")]
pub mod decode;
#[cfg(feature = "cli")]
pub mod file;
#[cfg(feature = "cli")]
pub mod textbook;
#[cfg(feature = "generate")]
pub mod yacc;
