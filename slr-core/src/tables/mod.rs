//! Parse tables, before packing.

pub mod common;
pub mod ll;
pub mod lr;
pub mod machine;

pub use common::counts::ConflictCounts;

/// A table with one action in each cell, ready to be packed.
pub enum Table {
    Lr(lr::LrTable),
    Ll(ll::LlTable),
}
