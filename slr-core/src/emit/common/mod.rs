//! What all parts of the output share.

pub mod comments;
pub mod context;
pub mod diagnostics;
pub mod lints;
pub mod names;
