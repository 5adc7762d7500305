//! The lexer's common case, inlined into the driver's loop.
//!
//! It runs the DFA until it stops, keeping no record of earlier matches and taking one branch for each byte outside
//! its [`Loops`]. If it stops on a plain token, that is the longest match, and so is a contextual one that can come
//! next. Anything else is left to the [`Scanner`], which starts again from the token's first byte.

use super::bytes::{byte_at, window};
use crate::base::{Span, has_line_break, unlikely};
use crate::lexer::modes::Modes;
use crate::lexer::{
    Cursor, LexState, Lexeme, Lexicon, LinePlace, LoopEnd, Loops, Match, ModeStack, ParserContext, Scanner,
    TokenOrSkip, every_token,
};
use crate::tables::{Terminal, WORD};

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
        let text = scanner.text.as_bytes();
        Self { text, bytes: unread_bytes(text, scanner), position: scanner.position, mode: scanner.mode, scanner }
    }

    /// Leaves the scanner where this one stands, and gives it back.
    #[inline(always)]
    pub fn finish(self) -> &'scanner mut Scanner<'input> {
        self.scanner.position = self.position;
        self.scanner
    }

    #[inline(always)]
    pub fn cursor(&self, lexicon: &Lexicon) -> Cursor {
        let modes = if lexicon.has_effects() { self.scanner.modes } else { ModeStack(0) };
        let line = if lexicon.layout.is_some() { self.scanner.line } else { LinePlace::default() };
        Cursor { position: self.position, line, modes, ..Cursor::default() }
    }

    #[inline(always)]
    pub fn seek(&mut self, at: Cursor) {
        self.scanner.seek_inline(at);
        self.catch_up();
    }

    /// As [`Layout::before`](crate::lexer::Layout::before), if the lexicon has a layout.
    #[inline(always)]
    pub fn layout_before(&mut self, lexicon: &Lexicon, at: Cursor, read: Lexeme) -> Option<Lexeme> {
        let layout = lexicon.layout.as_ref()?;
        self.scanner.position = self.position;
        layout.before(self.scanner, at, read).inspect(|_| self.catch_up())
    }

    #[inline(always)]
    pub fn has_line_break(&self, lexicon: &Lexicon, gap: Span) -> bool {
        has_line_break(&self.text[gap.range()])
            && (lexicon.continuations.is_empty() || self.scanner.has_line_break(gap))
    }

    /// Whether the last token was a `#[split]` one with a rival.
    #[inline(always)]
    pub fn has_rival(&self) -> bool {
        self.scanner.has_rival
    }

    #[inline(always)]
    fn catch_up(&mut self) {
        (self.position, self.mode) = (self.scanner.position, self.scanner.mode);
        self.bytes = unread_bytes(self.text, self.scanner);
    }

    /// The next token. `lexicon` is the scanner's, passed again so that it is a constant, and `loops` are its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self, lexicon: &Lexicon, loops: &Loops, context: &mut impl ParserContext) -> Lexeme {
        loop {
            let (number, end): (u32, usize) = match self.first_cell(lexicon, loops) {
                None => (0, self.position),
                Some(cell) if lexicon.is_token(cell.wrapping_sub(lexicon.states)) => {
                    return self.take(Terminal(cell - lexicon.states), self.position + 1);
                }
                Some(cell) => self.longest(lexicon, loops, cell),
            };
            match lexicon.decode(number) {
                Match::Token(terminal) => return self.take(terminal, end),
                Match::Skip => self.position = end,
                Match::Nothing if !lexicon.has_effects() && self.position == self.text.len() => {
                    unlikely();
                    return Lexeme::end_at(self.position);
                }
                _ => {
                    if let Some(terminal) = self.simple_token(lexicon, number, end, context) {
                        return self.take(terminal, end);
                    }
                    let piece = self.hand_over(lexicon, number, end, context);
                    if let Some(terminal) = piece.terminal {
                        return Lexeme { terminal, span: piece.span };
                    }
                }
            }
        }
    }

    /// As `next_token`, for a tree: skipped text is given too, match by match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_piece(&mut self, lexicon: &Lexicon, loops: &Loops, context: &mut impl ParserContext) -> TokenOrSkip {
        let start = if lexicon.has_effects() { self.mode.0 } else { Lexicon::START.0 };
        let cell = byte_at(self.bytes, self.position).map(|byte| match lexicon.cell(start + 1, byte) {
            blank if blank == lexicon.states + lexicon.invalid.0 => lexicon.cell(start, byte),
            cell => cell,
        });
        let (number, end) = match cell {
            None => (0, self.position),
            Some(cell) => self.longest(lexicon, loops, cell),
        };
        let (terminal, skip_name) = match lexicon.decode(number) {
            Match::Token(terminal) => (Some(terminal), 0),
            Match::Skip => (None, lexicon.skip_names.get(lexicon.effect_index(number)).copied().unwrap_or(0)),
            _ => match self.simple_token(lexicon, number, end, context) {
                Some(terminal) => (Some(terminal), 0),
                None => {
                    return self.hand_over(lexicon, number, end, context);
                }
            },
        };
        TokenOrSkip { terminal, span: Span::new(core::mem::replace(&mut self.position, end), end), skip_name }
    }

    /// The number of what the DFA stops on, and where, given the cell of the first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest(&self, lexicon: &Lexicon, loops: &Loops, mut cell: u32) -> (u32, usize) {
        if let (Some(words), WORD) = (&lexicon.words, cell) {
            if let Some(found) = words.read(lexicon, loops, self.bytes, self.position) {
                return found;
            }
            cell = lexicon.cell(Lexicon::START.0, self.bytes[self.position]);
        }
        if cell < lexicon.states {
            run_dfa(lexicon, loops, cell, self.bytes, self.position + 1)
        } else {
            (cell - lexicon.states, self.position + 1)
        }
    }

    /// The token that a match comes to, if it is at most contextual, as keywords are, has assertions, or changes the mode, as braces do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple_token(
        &mut self,
        lexicon: &Lexicon,
        mut number: u32,
        end: usize,
        context: &mut impl ParserContext,
    ) -> Option<Terminal> {
        let guards = lexicon.guards?;
        loop {
            let guard = guards.of(lexicon, number).filter(|guard| guard.is_simple())?;
            let effect = &lexicon.effects[lexicon.effect_index(number)];
            let terminal = effect.terminal.filter(|_| effect.callback.is_none())?;
            let span: Span = Span::new(self.position, end);
            if (guard.looks.is_empty() || guard.looks_hold(guards, self.scanner, span))
                && (!guard.is_contextual || context.admits(terminal))
            {
                if (effect.pop || effect.push.is_some())
                    && !Modes::stays_at_bottom(self.scanner.modes, effect.push.unwrap_or(Lexicon::START))
                {
                    self.scanner.change_mode(effect, None);
                    self.mode = self.scanner.mode;
                }
                return Some(terminal);
            } else if lexicon.is_token(guard.otherwise) {
                return Some(Terminal(guard.otherwise));
            }
            number = guard.otherwise;
        }
    }

    /// Only guards ask the context, and one that is passed to no call can stay in registers.
    #[inline(always)]
    fn hand_over(
        &mut self,
        lexicon: &Lexicon,
        matched: u32,
        end: usize,
        context: &mut impl ParserContext,
    ) -> TokenOrSkip {
        let piece = match lexicon.guards {
            Some(_) => read_slowly(self.scanner, self.position, matched, end, &mut context.lend()),
            None => read_slowly(self.scanner, self.position, matched, end, &mut every_token),
        };
        self.catch_up();
        piece
    }

    #[inline(always)]
    fn take(&mut self, terminal: Terminal, end: usize) -> Lexeme {
        Lexeme { terminal, span: Span::new(core::mem::replace(&mut self.position, end), end) }
    }

    /// Drops blanks, and returns the cell for the byte after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_cell(&mut self, lexicon: &Lexicon, loops: &Loops) -> Option<u32> {
        let (bytes, mode, blank) = (self.bytes, self.mode, lexicon.states + lexicon.invalid.0);
        let cell_at = |position: usize| {
            let byte: u8 = byte_at(bytes, position)?;
            if lexicon.has_effects() && mode != Lexicon::START {
                unlikely();
                return Some(lexicon.cell(mode.0 + 1, byte));
            }
            Some(loops.first_cells[byte as usize])
        };
        let mut cell: u32 = cell_at(self.position)?;
        while cell == blank {
            self.position += 1;
            cell = cell_at(self.position)?;
            if cell == blank {
                self.position += repeats(bytes, self.position);
                cell = cell_at(self.position)?;
            }
        }
        Some(cell)
    }
}

/// Runs the DFA from `state` at `end`, and returns the number of what it stops on, and where.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_dfa(lexicon: &Lexicon, loops: &Loops, state: u32, bytes: &[u8], mut end: usize) -> (u32, usize) {
    let mut cell = state;
    // `end` moves by branches, not by sums of cells, so that the next token need not wait for this one's loads.
    loop {
        'read: {
            if cell >= lexicon.first_loop {
                match loops.pass(lexicon, cell, bytes, end) {
                    LoopEnd::Token { matched, end } => return (matched, end),
                    LoopEnd::Until(position) => end = position,
                }
            } else if let Some(window) = window::<UNROLLED>(bytes, end) {
                // Unrolled, with one bounds check for all.
                for (offset, &byte) in window.iter().enumerate() {
                    cell = lexicon.cell(cell, byte);
                    if cell >= lexicon.first_loop || offset == UNROLLED - 1 {
                        end += offset;
                        break 'read;
                    }
                }
            }
            let Some(byte) = byte_at(bytes, end) else { return (lexicon.matches.get(cell as usize), end) };
            cell = lexicon.cell(cell, byte);
        }
        if cell >= lexicon.states {
            return (cell - lexicon.states, end);
        }
        end += 1;
    }
}

/// The text, or nothing while the scanner stands in text that it has already read in vain.
#[inline(always)]
fn unread_bytes<'input>(text: &'input [u8], scanner: &Scanner<'_>) -> &'input [u8] {
    &text[..if scanner.position < scanner.careful_until { 0 } else { text.len() }]
}

#[cold]
fn read_slowly(
    scanner: &mut Scanner<'_>,
    position: usize,
    matched: u32,
    end: usize,
    context: &mut dyn ParserContext,
) -> TokenOrSkip {
    scanner.position = position;
    match scanner.lexicon.guards {
        Some(guards) if position < scanner.text.len() => guards.choose(scanner, Some((matched, end)), context),
        _ if matched == 0 => scanner.next_piece(context),
        _ => scanner.take(matched, end),
    }
}

/// How many of the eight bytes at `position` equal the first, before any other.
#[inline(always)]
fn repeats(bytes: &[u8], position: usize) -> usize {
    let Some(&word) = window::<8>(bytes, position) else { return 1 };
    let word = u64::from_le_bytes(word);
    ((word ^ word << 8) & !0xFF).trailing_zeros() as usize / 8
}
