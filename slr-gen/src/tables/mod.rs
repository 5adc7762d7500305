//! Parse tables, before packing.

pub mod ll;
pub mod lr;

/// A table with one action in each cell, ready to be packed.
pub enum Table {
    Lr(lr::LrTable),
    Ll(ll::LlTable),
}
