//! The numbers that the generator and the runtime must agree on. A test of `slr-gen` holds both copies equal, and the
//! runtime's `tables/format.rs` explains them.

pub use crate::lexer::char_set::EDGE_OF_TEXT;

pub const VERSION: u32 = 2;

pub const OPERATION_BITS: u32 = 3;
pub const POSITION_BITS: u32 = 13;

#[derive(Clone, Copy)]
pub enum Operation {
    Reduce,
    Match,
    Call,
    Jump,
    Return,
    Reject,
}

pub const LANES: usize = 16;
pub const RANGES_PER_LOOP: usize = 4;
pub const MAX_IMPLIED: usize = 16;
