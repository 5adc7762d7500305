//! The generator behind `slr_runtime::grammar!` and the `slr` command. To parse, depend on `slr-runtime` alone.
//!
//! | Feature | Adds |
//! |---|---|
//! | `generate` | `generate`, which writes a parser from a build script |
//! | `cli` (default) | That, and the `slr` command |
//!
//! `ARCHITECTURE.md` in the repository maps the code and explains its terms.

#[cfg(feature = "cli")]
extern crate alloc;

// The stages, in the order in which a grammar passes them.
mod read;

mod lower;

mod analyse;

mod lexer;
mod tables;

mod explain;
mod pack;

mod emit;

// What they share, and what runs them.
mod compile;
mod diagnostic;
#[cfg(feature = "generate")]
mod generate;
mod grammar;
mod index;
mod lean;
mod suggest;
#[cfg(test)]
mod testing;

// The command.
#[cfg(feature = "cli")]
mod cli;
// A link to the runtime's folder. A dependency would close a cycle through the macro, which Cargo refuses.
#[cfg(feature = "cli")]
#[allow(dead_code, unused_imports, reason = "the command needs only part of the runtime")]
mod engine;
#[cfg(all(fuzzing, feature = "cli"))]
pub mod fuzz;
#[cfg(feature = "cli")]
mod interpret;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod workbench;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
#[doc(hidden)]
pub use compile::expand;
#[cfg(feature = "generate")]
pub use generate::{GenerateError, generate};
