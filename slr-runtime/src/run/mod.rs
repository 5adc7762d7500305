//! The loops that parse up to the first error.
//!
//! Lexer, driver and actions are all inlined into them, and the tables are constants, so each grammar gets only the
//! branches that it needs. What is rare, such as a split, is left to the stepper. Nothing that a loop keeps in
//! registers is passed to that by reference: it is moved there and back.

mod context;
mod recognizer;
mod stepper;
mod text_reader;

pub use context::*;
pub use recognizer::*;
pub use stepper::*;
pub use text_reader::*;
