//! The ways to call a parser. Each joins a source of tokens, a loop and a sink of events.

mod language;
mod parser;
mod push;
mod recovered;
mod text;
mod tree_tokens;

pub use language::Language;
pub use parser::*;
pub use push::*;
pub use recovered::{Recovered, steer};
