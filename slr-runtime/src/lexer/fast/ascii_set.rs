//! Tests eight bytes at once against a few ranges of ASCII, with plain arithmetic. That gives its answer sooner than
//! vector instructions do.

use crate::tables::{CASE_BIT, RANGES_PER_LOOP};

pub const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = 0x80 * EACH_BYTE;

#[derive(Clone, Copy)]
pub struct AsciiSet {
    /// For each range, what carries a byte into its high bit from the range's first byte on, and from after its last.
    carries: [(u64, u64); RANGES_PER_LOOP],
    /// Set in each byte before the first range is tested.
    case: u64,
}

impl AsciiSet {
    /// Each range is its first byte and its last. With `has_capitals` the first is `a` to `z`, in either case.
    pub const fn new(ranges: [[u8; 2]; RANGES_PER_LOOP], has_capitals: bool) -> Self {
        let (mut carries, mut range) = ([(0, 0); RANGES_PER_LOOP], 0);
        while range < RANGES_PER_LOOP {
            let [first, last] = ranges[range];
            carries[range] = ((0x80 - first) as u64 * EACH_BYTE, (0x7f - last) as u64 * EACH_BYTE);
            range += 1;
        }
        Self { carries, case: if has_capitals { CASE_BIT as u64 * EACH_BYTE } else { 0 } }
    }

    /// The high bit of each byte that is not in the set, up to the first of them.
    #[inline(always)]
    pub const fn outside(&self, bytes: u64) -> u64 {
        let hits: u64 =
            self.hits(0, bytes | self.case) | self.hits(1, bytes) | self.hits(2, bytes) | self.hits(3, bytes);
        (bytes | !hits) & HIGH_BITS
    }

    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        self.outside(byte as u64) as u8 == 0
    }

    /// A sum spills into the next byte only from one that is not ASCII, and that is outside anyway.
    #[inline(always)]
    const fn hits(&self, range: usize, bytes: u64) -> u64 {
        bytes.wrapping_add(self.carries[range].0) & !bytes.wrapping_add(self.carries[range].1)
    }
}
