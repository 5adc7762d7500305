//! Tokens from an iterator or a caller, in place of a text.

mod into_token;
mod parse;
mod queue;
mod stepper;

pub use into_token::*;
pub use parse::*;
pub use queue::*;
pub use stepper::*;
