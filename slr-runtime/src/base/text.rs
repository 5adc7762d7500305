//! Facts about a text that do not depend on a grammar.

use super::unlikely;

/// Where a text starts, not counting a byte-order mark.
#[inline]
pub fn after_byte_order_mark(text: &str) -> usize {
    let [0xEF, 0xBB, 0xBF, ..] = text.as_bytes() else { return 0 };
    unlikely();
    3
}

/// Whether the bytes hold a line feed, a carriage return, or Unicode's separator of lines or paragraphs.
#[inline(always)]
pub fn has_line_break(mut skipped: &[u8]) -> bool {
    loop {
        match skipped {
            [] => return false,
            [b'\n' | b'\r', ..] => return true,
            [_] => return false,
            [0xE2, 0x80, 0xA8 | 0xA9, ..] => return true,
            [_, rest @ ..] => skipped = rest,
        }
    }
}
