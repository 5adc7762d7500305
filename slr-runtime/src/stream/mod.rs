//! Tokens from an iterator or a caller, in place of a text.

mod into_token;
mod parse;
mod queue;
mod stepper;

pub use self::{into_token::*, parse::*, queue::*, stepper::*};
