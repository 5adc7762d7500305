//! Builds the user's values: runs a grammar's actions as a driver shifts and reduces.

mod action_sink;
mod actions;
mod arena;
mod depths;
mod evaluator;
mod lists;
mod salvage;
mod spans;
mod support;

pub use self::{action_sink::*, actions::*, arena::*, depths::*, evaluator::*};
pub use self::{lists::*, salvage::*, spans::*, support::*};
