//! The scanner that is inlined into the parser's loop, and its shortcuts through the DFA.

mod ascii_set;
mod bytes;
mod loops;
mod scanner;
mod words;

pub use self::{loops::*, scanner::*, words::*};
