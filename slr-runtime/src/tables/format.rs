//! The numbers that the generator and the drivers must agree on. A test of `slr-gen` holds both copies equal.

/// The newest table format. Every older one is read too.
pub const VERSION: u32 = 3;

/// An LL instruction has its operation in this many low bits.
pub const OPERATION_BITS: u32 = 3;
/// A resolved LL step has the position after it in this many bits above those.
pub const POSITION_BITS: u32 = 13;
pub const REDUCE: u32 = 0;
pub const MATCH: u32 = 1;
pub const CALL: u32 = 2;
/// A call that ends its alternative, and so takes no room on the stack.
pub const JUMP: u32 = 3;
/// Any later operation is a resolved step that rejects its terminal.
pub const RETURN: u32 = 4;

/// The bytes that the lexer compares at once.
pub const LANES: usize = 16;
pub const RANGES_PER_LOOP: usize = 4;
/// Stands for the start or the end of the text in a set of characters.
pub const EDGE_OF_TEXT: u32 = char::MAX as u32 + 1;
/// A cursor has a bit for each implied token.
pub const MAX_IMPLIED: usize = 16;

/// A word's key is its first bytes, as a little-endian number. That of a longer word has the top bit set as well.
pub const KEY_BYTES: usize = 8;
pub const LONG_KEY: u64 = 1 << 63;
/// Set in each byte of a key, if keywords match in any case.
pub const CASE_BIT: u8 = 0x20;
/// In the fast scanner's copy of the first start state, the cell of a byte that starts a word. No byte leads to that copy.
pub const WORD: u32 = 1;
