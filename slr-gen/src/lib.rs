//! Everything from grammar text to Rust tokens.

#[cfg(feature = "cli")]
extern crate alloc;

mod analyse;
mod compile;
mod diagnostic;
mod emit;
// A link to the runtime's folder. A dependency would close a cycle through the macro, which Cargo refuses.
#[cfg(feature = "cli")]
#[allow(dead_code, reason = "the command needs only part of the runtime")]
mod engine;
mod explain;
mod grammar;
mod index;
#[cfg(feature = "cli")]
mod interpret;
mod lexer;
mod lower;
mod pack;
mod read;
#[cfg(feature = "generate")]
mod source_code;
mod suggest;
mod tables;
#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod workbench;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
#[doc(hidden)]
pub use compile::expand;
