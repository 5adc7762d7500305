//! What the parser, the passes and the writer share: tokens, the syntax tree, names and notes.

pub mod ast;
pub mod names;
pub mod notes;
pub mod scan;
