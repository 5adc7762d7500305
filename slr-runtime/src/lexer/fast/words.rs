//! Reads a name or a keyword in one step, in place of the DFA's one for each byte.
//!
//! It finds the end of the word eight bytes at a time, and looks the first eight up in a perfect hash of the keywords. The
//! generator has checked that the DFA would stop at the same place, on the same match.

use super::ascii_set::{AsciiSet, EACH_BYTE};
use super::bytes::{byte_at, window};
use crate::base::unlikely;
use crate::lexer::{Lexicon, Loops};
use crate::tables::{CASE_BIT, Cells, KEY_BYTES, LONG_KEY, RANGES_PER_LOOP};

#[derive(Clone, Copy)]
pub struct Words {
    /// The DFA's state within a name that can no longer become a keyword.
    pub(super) name: u32,
    letters: AsciiSet,
    /// Set in each key.
    case: u64,
    /// The top bits of a key times this choose a slot, which has the number of the only entry that can have that key.
    multiplier: u64,
    slots: Cells,
    /// By entry. The match 0 leaves the word to the DFA.
    keys: &'static [[u8; KEY_BYTES]],
    matches: Cells,
}

impl Words {
    /// `letters` are the arguments of [`AsciiSet::new`].
    pub const fn new(
        name: u32,
        letters: ([[u8; 2]; RANGES_PER_LOOP], bool),
        ignores_case: bool,
        multiplier: u64,
        slots: Cells,
        keys: &'static [u8],
        matches: Cells,
    ) -> Self {
        let case: u64 = if ignores_case { CASE_BIT as u64 * EACH_BYTE } else { 0 };
        let letters: AsciiSet = AsciiSet::new(letters.0, letters.1);
        Self { name, letters, case, multiplier, slots, keys: keys.as_chunks().0, matches }
    }

    /// The number of the match that starts at `start`, and its end. Nothing if the DFA has to read it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self, lexicon: &Lexicon, loops: &Loops, bytes: &[u8], start: usize) -> Option<(u32, usize)> {
        let first: u64 = u64::from_le_bytes(*window(bytes, start)?);
        let (mut end, mut outside): (usize, u64) = (start, self.letters.outside(first));
        let mut key: u64 = (first | self.case) & (outside >> 7).wrapping_sub(1) & !(outside >> 7);
        if outside == 0 {
            while outside == 0 {
                end += KEY_BYTES;
                outside = self.letters.outside(u64::from_le_bytes(*window(bytes, end)?));
            }
            key |= if end == start + KEY_BYTES && outside as u8 != 0 { 0 } else { LONG_KEY };
        }
        end += outside.trailing_zeros() as usize / 8;
        // A name may go on in another way, as with a letter beyond ASCII.
        if !loops.ends_name[byte_at(bytes, end)? as usize] {
            unlikely();
            return None;
        }
        let slot: u64 = key.wrapping_mul(self.multiplier) >> (u64::BITS - self.slots.len().ilog2());
        let entry: usize = self.slots.get(slot as usize) as usize;
        if u64::from_le_bytes(self.keys[entry]) != key {
            return Some((lexicon.matches.get(self.name as usize), end));
        }
        Some((self.matches.get(entry), end)).filter(|found| found.0 != 0)
    }
}
