//! Passing the DFA's loops many bytes at a time, and ending their tokens without a look at the table.
//!
//! A state that loops on most bytes, as inside a string, is passed in *chunks* with vector comparisons. One that loops
//! on a few ASCII ranges and has no other way on, as in a name, is a *run*, and is passed a word at a time. A shortcut
//! may stop early, and the DFA then goes on from there; it never passes a byte that would leave the state.

use super::ascii_set::AsciiSet;
use super::bytes::{byte_at, window};
use crate::lexer::{Lexicon, LoopRanges};
use crate::tables::{LANES, RANGES_PER_LOOP};

/// The loops of each kind that get a shortcut. Any others are left by the table.
const MAX_SHORTCUTS: usize = 8;
/// The bytes that one step of a run examines.
const WORD: usize = 8;

/// What a lexicon's loops allow. A parser works it out as it compiles, so it is no part of the table format.
pub struct Loops {
    /// The first `chunked` loops go a chunk at a time. The `run_count` after them are runs.
    chunked: usize,
    run_count: usize,
    closers: [Option<Closer>; MAX_SHORTCUTS],
    runs: [Run; MAX_SHORTCUTS],
    /// By byte, the cells of the first mode's start and whether it ends a name. In a large DFA they lie far apart.
    pub(super) first_cells: [u32; 256],
    pub(super) ends_name: [bool; 256],
}

/// A byte that leaves a loop and ends its token, as a quote ends a string.
#[derive(Clone, Copy)]
struct Closer {
    byte: u8,
    matched: u32,
}

/// A loop over ASCII whose token ends where the loop does, as with digits or a name.
#[derive(Clone, Copy)]
struct Run {
    bytes: AsciiSet,
    matched: u32,
}

/// How far the loop of a state goes.
pub enum LoopEnd {
    /// The token ends here, with the number of its match.
    Token { matched: u32, end: usize },
    /// The DFA goes on from here, in the same state.
    Until(usize),
}

impl Loops {
    pub const fn of(lexicon: &Lexicon) -> Self {
        let no_run = Run { bytes: AsciiSet::new([[0; 2]; RANGES_PER_LOOP], false), matched: 0 };
        let (mut chunked, mut run_count) = (lexicon.loop_ranges().len(), 0);
        let mut runs = [no_run; MAX_SHORTCUTS];
        while chunked > 0 && run_count < MAX_SHORTCUTS {
            let Some(run) = Run::of(lexicon, chunked - 1) else { break };
            runs[run_count] = run;
            (chunked, run_count) = (chunked - 1, run_count + 1);
        }
        let mut closers: [Option<Closer>; MAX_SHORTCUTS] = [None; MAX_SHORTCUTS];
        let mut index = 0;
        while index < chunked && index < MAX_SHORTCUTS {
            closers[index] = Closer::of(lexicon, index);
            index += 1;
        }
        let (mut first_cells, mut ends_name, mut byte) = ([0; 256], [false; 256], 0);
        while byte < 256 && lexicon.states > 0 {
            first_cells[byte] = lexicon.cell(Lexicon::START.0 + 1, byte as u8);
            if let Some(words) = &lexicon.words {
                ends_name[byte] = lexicon.cell(words.name, byte as u8) >= lexicon.states;
            }
            byte += 1;
        }
        Self { chunked, run_count, closers, runs, first_cells, ends_name }
    }

    /// Passes the loop of `state`, which is `lexicon.first_loop` or later, from `start` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&self, lexicon: &Lexicon, state: u32, bytes: &[u8], start: usize) -> LoopEnd {
        let index = (state - lexicon.first_loop) as usize;
        if index < self.chunked {
            let index = among(self.chunked, index);
            let end = end_of_chunks(&lexicon.loop_ranges()[index], bytes, start);
            match self.closers.get(index) {
                Some(&Some(Closer { byte, matched })) if byte_at(bytes, end) == Some(byte) => {
                    LoopEnd::Token { matched, end: end + 1 }
                }
                _ => LoopEnd::Until(end),
            }
        } else if index - self.chunked < self.run_count {
            // The runs were found from the last loop backwards.
            self.runs[among(self.run_count, self.run_count - 1 - (index - self.chunked))].pass(bytes, start)
        } else {
            LoopEnd::Token { matched: lexicon.matches.get(state as usize), end: start }
        }
    }
}

/// An index below `count`, written so that it is a constant where there is no choice.
#[inline(always)]
fn among(count: usize, index: usize) -> usize {
    if count == 1 { 0 } else { index }
}

impl Closer {
    const fn of(lexicon: &Lexicon, index: usize) -> Option<Self> {
        let first_closed = lexicon.first_loop + lexicon.loop_ranges().len() as u32;
        let mut byte: u8 = 0;
        while byte.is_ascii() {
            let next = lexicon.cell(lexicon.first_loop + index as u32, byte);
            if first_closed <= next && next < lexicon.states {
                return Some(Self { byte, matched: lexicon.matches.get(next as usize) });
            }
            byte += 1;
        }
        None
    }
}

impl Run {
    const fn of(lexicon: &Lexicon, index: usize) -> Option<Self> {
        let (state, rows) = (lexicon.first_loop + index as u32, &lexicon.loop_ranges()[index]);
        let (mut ranges, mut range): ([[u8; 2]; RANGES_PER_LOOP], usize) = ([[0; 2]; RANGES_PER_LOOP], 0);
        while range < RANGES_PER_LOOP {
            let first: u8 = 0x80u8.wrapping_sub(rows[2 * range][0]);
            let last: u8 = first + (rows[2 * range + 1][0] ^ 0x80);
            if !last.is_ascii() {
                return None;
            }
            ranges[range] = [first, last];
            range += 1;
        }
        let (bytes, mut byte): (AsciiSet, u32) = (AsciiSet::new(ranges, false), 0);
        while byte <= u8::MAX as u32 {
            if lexicon.cell(state, byte as u8) < lexicon.states && !bytes.contains(byte as u8) {
                return None;
            }
            byte += 1;
        }
        Some(Self { bytes, matched: lexicon.matches.get(state as usize) })
    }

    /// Examines one word. Most runs are no longer.
    #[inline(always)]
    fn pass(&self, bytes: &[u8], position: usize) -> LoopEnd {
        let Some(&word) = window::<WORD>(bytes, position) else {
            return match byte_at(bytes, position) {
                Some(byte) if self.bytes.contains(byte) => LoopEnd::Until(position),
                _ => LoopEnd::Token { matched: self.matched, end: position },
            };
        };
        match self.bytes.outside(u64::from_le_bytes(word)) {
            0 => LoopEnd::Until(position + WORD),
            outside => LoopEnd::Token { matched: self.matched, end: position + outside.trailing_zeros() as usize / 8 },
        }
    }
}

/// Passes the bytes that lie in `ranges`, a chunk at a time and with no branch for each byte. It is written so that
/// the compiler turns it into vector instructions. The last few bytes of a text are left to the DFA.
#[inline(always)]
fn end_of_chunks(ranges: &LoopRanges, bytes: &[u8], mut position: usize) -> usize {
    let ranges = *ranges;
    for &chunk in bytes[position..].as_chunks::<LANES>().0 {
        let mut outside: [u8; LANES] = [0; LANES];
        for lane in 0..LANES {
            let misses = |row: usize| chunk[lane].wrapping_add(ranges[row][lane]) as i8 > ranges[row + 1][lane] as i8;
            outside[lane] = if misses(0) & misses(2) & misses(4) & misses(6) { u8::MAX } else { 0 };
        }
        let outside = u128::from_le_bytes(outside);
        if outside != 0 {
            return position + outside.trailing_zeros() as usize / 8;
        }
        position += LANES;
    }
    position
}
