//! Spans, and the small tools that every other folder uses. Nothing here knows of grammars.

mod hot_vec;
mod span;
mod text;

pub use self::{hot_vec::*, span::*, text::*};

/// Marks the branch that calls it as the rare one.
#[cold]
#[inline]
pub fn unlikely() {}
