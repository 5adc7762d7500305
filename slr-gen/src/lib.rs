//! Everything from grammar text to Rust tokens.

mod diagnostic;
mod grammar;
mod index;
mod read;
mod tables;
