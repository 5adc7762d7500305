//! Everything from grammar text to Rust tokens.

mod analyse;
mod diagnostic;
mod explain;
mod grammar;
mod index;
mod read;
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
