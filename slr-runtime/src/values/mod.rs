//! Builds the user's values: runs a grammar's actions as a driver shifts and reduces.

mod action_sink;
mod actions;
mod depths;
mod evaluator;
mod lists;
mod salvage;
mod spans;
mod support;

pub use self::{action_sink::*, actions::*, depths::*, evaluator::*, lists::*, salvage::*, spans::*, support::*};
