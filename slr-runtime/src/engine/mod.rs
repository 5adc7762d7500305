//! Everything that runs over tables and knows nothing of users' types.

pub mod brackets;
mod bytes;
pub mod driver;
pub mod error;
pub mod error_views;
pub mod fast_scanner;
pub mod format;
pub mod guarded;
pub mod hot_vec;
pub mod lean;
pub mod lexicon;
mod line_index;
pub mod listener;
mod ll;
pub mod loops;
mod lr;
mod modes;
pub mod opening;
pub mod probe;
mod probe_memo;
pub mod recognizer;
pub mod recover;
pub mod render;
pub mod rule_names;
pub mod scanner;
mod sink;
pub mod source;
pub mod span;
pub mod split;
pub mod stack;
pub mod stepper;
mod stride_memo;
pub mod syntax_error;
pub mod tables;
pub mod text_source;
pub mod tree;

/// Marks the branch that calls it as the rare one.
#[cold]
#[inline]
fn unlikely() {}
