//! The lexer's common case, inlined into the driver's loop.
//!
//! It runs the DFA until it stops, keeping no record of earlier matches and taking one branch for each byte. If it
//! stops on a plain token, that is the longest match. Anything else is left to the [`Scanner`].

use super::driver::Lexeme;
use super::lexicon::{LexState, Lexicon, Match};
use super::scanner::{Piece, Scanner};
use super::span::Span;
use super::tables::Terminal;

/// The bytes that one step of a loop examines.
const CHUNK: usize = 16;
const ROWS_PER_LOOP: usize = 8;
const UNROLLED: usize = 8;

/// The scanner's hot fields, copied so that they can stay in registers.
pub struct FastScanner<'scanner, 'input> {
    scanner: &'scanner mut Scanner<'input>,
    text: &'input [u8],
    /// Empty while the scanner must do the reading.
    bytes: &'input [u8],
    position: usize,
    mode: LexState,
}

impl<'scanner, 'input> FastScanner<'scanner, 'input> {
    #[inline(always)]
    pub fn new(scanner: &'scanner mut Scanner<'input>) -> Self {
        let text: &[u8] = scanner.text.as_bytes();
        Self { text, bytes: unread_bytes(text, scanner), position: scanner.position, mode: scanner.mode, scanner }
    }

    /// Leaves the scanner where this one stands.
    #[inline(always)]
    pub fn finish(self) {
        self.scanner.position = self.position;
    }

    /// The next token. `lexicon` is the scanner's, passed again so that it is a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self, lexicon: &Lexicon) -> Lexeme {
        loop {
            let (number, end): (u32, usize) = self.run_dfa(lexicon);
            match lexicon.decode(number) {
                Match::Token(terminal) => {
                    return Lexeme { terminal, span: Span::new(core::mem::replace(&mut self.position, end), end) };
                }
                Match::Skip => self.position = end,
                Match::Nothing if lexicon.effects.is_empty() && self.position == self.text.len() => {
                    return Lexeme { terminal: Terminal::END, span: Span::at(self.position) };
                }
                matched => {
                    let piece: Piece = hand_over(self.scanner, self.position, matched, end);
                    (self.position, self.mode) = (self.scanner.position, self.scanner.mode);
                    self.bytes = unread_bytes(self.text, self.scanner);
                    if let Some(terminal) = piece.terminal {
                        return Lexeme { terminal, span: piece.span };
                    }
                }
            }
        }
    }

    /// Drops blanks, and returns the number of what the DFA then stops on, and where.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_dfa(&mut self, lexicon: &Lexicon) -> (u32, usize) {
        let bytes: &[u8] = self.bytes;
        let start: u32 = 1 + if lexicon.effects.is_empty() { Lexicon::START.0 } else { self.mode.0 };
        let blank: u32 = lexicon.states + lexicon.invalid.0;

        let Some(&byte) = bytes.get(self.position) else { return (0, self.position) };
        let mut cell: u32 = lexicon.cell(start, byte);
        while cell == blank {
            self.position += 1;
            let Some(&byte) = bytes.get(self.position) else { return (0, self.position) };
            cell = lexicon.cell(start, byte);
            if cell == blank {
                self.position += repeats(byte, &bytes[self.position..]);
                let Some(&byte) = bytes.get(self.position) else { return (0, self.position) };
                cell = lexicon.cell(start, byte);
            }
        }

        let mut end: usize = self.position + 1;
        'states: while cell < lexicon.states {
            if let Some(index) = cell.checked_sub(lexicon.first_loop) {
                if let Some(ranges) = lexicon.loops.as_chunks().0.get(index as usize) {
                    end = end_of_loop(ranges, bytes, end);
                } else {
                    return (lexicon.matches.get(cell as usize), end);
                }
            } else if let Some(window) = window::<UNROLLED>(bytes, end) {
                // Unrolled, with one bounds check for all.
                for (offset, &byte) in window.iter().enumerate() {
                    cell = lexicon.cell(cell, byte);
                    if cell >= lexicon.first_loop {
                        end += offset + usize::from(cell < lexicon.states);
                        continue 'states;
                    }
                }
                end += UNROLLED;
                continue;
            }
            let Some(&byte) = bytes.get(end) else { return (lexicon.matches.get(cell as usize), end) };
            cell = lexicon.cell(cell, byte);
            end += usize::from(cell < lexicon.states);
        }
        (cell - lexicon.states, end)
    }
}

#[inline(always)]
fn window<const LEN: usize>(bytes: &[u8], position: usize) -> Option<&[u8; LEN]> {
    bytes.get(position..position.wrapping_add(LEN))?.first_chunk()
}

/// The text, or nothing while the scanner stands in text that it has already read in vain.
#[inline(always)]
fn unread_bytes<'input>(text: &'input [u8], scanner: &Scanner<'_>) -> &'input [u8] {
    &text[..if scanner.position < scanner.overshoot { 0 } else { text.len() }]
}

#[cold]
fn hand_over(scanner: &mut Scanner<'_>, position: usize, matched: Match, end: usize) -> Piece {
    scanner.position = position;
    match matched {
        Match::Effect(effect) => scanner.apply(effect, end),
        _ => scanner.next_piece(),
    }
}

/// How many of the first eight bytes are `byte`, before any other. The first is.
#[inline(always)]
fn repeats(byte: u8, bytes: &[u8]) -> usize {
    bytes
        .first_chunk()
        .map_or(1, |&word| (u64::from_le_bytes(word) ^ u64::from_le_bytes([byte; 8])).trailing_zeros() as usize / 8)
}

/// Passes the bytes that lie in `ranges`, a chunk at a time and with no branch for each byte. It is written so that
/// the compiler turns it into vector instructions. The last few bytes of a text are left to the DFA.
#[inline(always)]
fn end_of_loop(ranges: &[[u8; CHUNK]; ROWS_PER_LOOP], bytes: &[u8], mut position: usize) -> usize {
    let ranges: [[u8; CHUNK]; ROWS_PER_LOOP] = *ranges;
    for &chunk in bytes[position..].as_chunks::<CHUNK>().0 {
        let mut outside: [u8; CHUNK] = [0; CHUNK];
        for lane in 0..CHUNK {
            let misses = |row: usize| chunk[lane].wrapping_add(ranges[row][lane]) as i8 > ranges[row + 1][lane] as i8;
            outside[lane] = if misses(0) & misses(2) & misses(4) & misses(6) { u8::MAX } else { 0 };
        }
        let outside: u128 = u128::from_le_bytes(outside);
        if outside != 0 {
            return position + outside.trailing_zeros() as usize / 8;
        }
        position += CHUNK;
    }
    position
}
