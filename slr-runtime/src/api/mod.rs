//! The ways to call a parser. Each joins a source of tokens, a loop and a sink of events.

mod language;
mod parser;
mod push;
mod recovered;
mod text;
mod tree_tokens;

pub use self::{parser::*, push::*};
pub use language::Language;
pub use recovered::{Recovered, steer};
