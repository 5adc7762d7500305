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
