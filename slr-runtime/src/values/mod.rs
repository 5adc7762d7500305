//! Builds the user's values: runs a grammar's actions as a driver shifts and reduces.

mod action_sink;
mod actions;
mod depths;
mod evaluator;
mod lists;
mod salvage;
mod spans;
mod support;

pub use action_sink::*;
pub use actions::*;
pub use depths::*;
pub use evaluator::*;
pub use lists::*;
pub use salvage::*;
pub use spans::*;
pub use support::*;
