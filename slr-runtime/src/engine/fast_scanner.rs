//! The lexer's common case, inlined into the driver's loop.
//!
//! It runs the DFA until it stops, keeping no record of earlier matches. If the last state gives a plain token, that
//! is the longest match. Anything else is left to the [`Scanner`].

use super::driver::Lexeme;
use super::lexicon::{LexState, Lexicon, Match};
use super::scanner::{Piece, Scanner};
use super::span::Span;
use super::tables::Terminal;

/// The bytes that one step of a loop examines.
const CHUNK: usize = 16;
const ROWS_PER_LOOP: usize = 8;

/// The scanner's hot fields, copied so that they can stay in registers.
pub struct FastScanner<'scanner, 'input> {
    scanner: &'scanner mut Scanner<'input>,
    /// Empty while the scanner must do the reading.
    bytes: &'input [u8],
    position: usize,
    mode: LexState,
}

impl<'scanner, 'input> FastScanner<'scanner, 'input> {
    #[inline(always)]
    pub fn new(scanner: &'scanner mut Scanner<'input>) -> Self {
        Self { bytes: unread_bytes(scanner), position: scanner.position, mode: scanner.mode, scanner }
    }

    /// Leaves the scanner where this one stands.
    #[inline(always)]
    pub fn finish(self) {
        self.scanner.position = self.position;
    }

    /// The next token. `lexicon` is the scanner's, passed again so that it is a constant.
    #[inline(always)]
    pub fn next_token(&mut self, lexicon: &Lexicon) -> Lexeme {
        loop {
            let (state, end): (LexState, usize) = self.run_dfa(lexicon);
            match lexicon.matched(state) {
                Match::Token(terminal) => {
                    return Lexeme { terminal, span: Span::new(core::mem::replace(&mut self.position, end), end) };
                }
                Match::Skip => self.position = end,
                Match::Nothing if lexicon.effects.is_empty() && self.position == self.scanner.text.len() => {
                    return Lexeme { terminal: Terminal::END, span: Span::at(self.position) };
                }
                matched => {
                    let effect: Option<(LexState, usize)> = matches!(matched, Match::Effect(_)).then_some((state, end));
                    let piece: Piece = hand_over(self.scanner, self.position, effect);
                    (self.position, self.mode) = (self.scanner.position, self.scanner.mode);
                    self.bytes = unread_bytes(self.scanner);
                    if let Some(terminal) = piece.terminal {
                        return Lexeme { terminal, span: piece.span };
                    }
                }
            }
        }
    }

    /// Drops blanks, and returns the last live state of the DFA and where it stopped.
    #[inline(always)]
    fn run_dfa(&mut self, lexicon: &Lexicon) -> (LexState, usize) {
        let bytes: &[u8] = self.bytes;
        let first: u8 = loop {
            match bytes.get(self.position) {
                Some(&byte) if lexicon.blanks[byte as usize] != 0 => self.position += 1,
                Some(&byte) => break byte,
                None => return (LexState::DEAD, self.position),
            }
        };
        let mode: LexState = if lexicon.effects.is_empty() { lexicon.start } else { self.mode };
        let (mut state, mut end): (LexState, usize) = (lexicon.step(mode, first), self.position + 1);
        while state.0 >= lexicon.first_open.0 {
            if let Some(index) = state.0.checked_sub(lexicon.first_loop.0) {
                end = end_of_loop(&lexicon.loops.as_chunks().0[index as usize], bytes, end);
            }
            let Some(&byte) = bytes.get(end) else { break };
            let next: LexState = lexicon.step(state, byte);
            if next == LexState::DEAD {
                break;
            }
            (state, end) = (next, end + 1);
        }
        (state, end)
    }
}

/// The text, or nothing while the scanner stands in text that it has already read in vain.
#[inline(always)]
fn unread_bytes<'input>(scanner: &Scanner<'input>) -> &'input [u8] {
    if scanner.position < scanner.overshoot { &[] } else { scanner.text.as_bytes() }
}

#[cold]
fn hand_over(scanner: &mut Scanner<'_>, position: usize, effect: Option<(LexState, usize)>) -> Piece {
    scanner.position = position;
    match effect {
        Some((state, end)) => scanner.conclude(state, end),
        None => scanner.next_piece(),
    }
}

/// Passes the bytes that lie in `ranges`, a chunk at a time and with no branch for each byte. It is written so that
/// the compiler turns it into vector instructions. The last few bytes of a text are left to the DFA.
#[inline(always)]
fn end_of_loop(ranges: &[[u8; CHUNK]; ROWS_PER_LOOP], bytes: &[u8], mut position: usize) -> usize {
    while let Some(chunk) = bytes.get(position..).and_then(<[u8]>::first_chunk::<CHUNK>) {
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
