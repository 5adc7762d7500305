//! The passes that rewrite a file's syntax tree until it can be written as a `grammar!` block.

pub mod actions;
pub mod conditions;
pub mod flow;
pub mod locations;
pub mod nonempty;
pub mod resolve;
pub mod terminals;
pub mod tiers;
pub mod types;
pub mod values;
