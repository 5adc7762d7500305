//! The numbers that the generator and the runtime must agree on. A test of `slr-gen` holds both copies equal, and the
//! runtime's `tables/format.rs` explains them.

pub use crate::lexer::char_set::EDGE_OF_TEXT;

pub const VERSION: u32 = 3;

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

/// A word's key is its first bytes, as a little-endian number. That of a longer word has the top bit set as well.
pub const KEY_BYTES: usize = 8;
pub const LONG_KEY: u64 = 1 << 63;
/// Set in each byte of a key, if keywords match in any case.
pub const CASE_BIT: u8 = 0x20;
/// In the fast scanner's copy of the first start state, the cell of a byte that starts a word. No byte leads to that copy.
pub const WORD: u32 = 1;
