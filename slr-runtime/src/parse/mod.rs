//! The loops that parse up to the first error.
//!
//! Lexer, driver and actions are all inlined into them, and the tables are constants, so each grammar gets only the
//! branches that it needs. What is rare, such as a split, is left to the stepper. Nothing that a loop keeps in
//! registers is passed to that by reference: it is moved there and back.

mod outlook;
mod reading;
mod sprint;
mod text;
mod tokens;
mod tree;
mod tree_tokens;

pub use sprint::sprint;
pub use text::{prefix, text};
pub use tokens::{Stepping, tokens};
pub use tree::valid_tree;
pub use tree_tokens::{Placed, tree_tokens};
