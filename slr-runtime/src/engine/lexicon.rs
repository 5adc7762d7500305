//! The format of a packed lexer.

use super::tables::{Cells, Terminal};

/// A state of the lexer's DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexState(pub u32);

impl LexState {
    pub const DEAD: LexState = LexState(0);
}

/// Given a match and the text after it, returns the number of bytes to add, or refuses the match.
pub type Callback = fn(&str, &str) -> Option<usize>;

/// A pattern that does more than give a terminal.
pub struct Effect {
    /// Nothing for a pattern that is skipped.
    pub terminal: Option<Terminal>,
    pub pop: bool,
    /// The start state of the mode to enter, after any pop.
    pub push: Option<LexState>,
    pub callback: Option<Callback>,
}

/// What a DFA state has matched.
#[derive(Clone, Copy)]
pub enum Match {
    Nothing,
    Token(Terminal),
    Skip,
    Effect(&'static Effect),
}

/// The minimal DFA of all modes, over classes of bytes. After the dead state come the states that no byte leaves,
/// and last come those that loop to themselves.
pub struct Lexicon {
    pub classes: &'static [u8; 256],
    /// By state and class, in rows `1 << shift` long.
    pub next: Cells,
    pub shift: u32,
    /// By state: a terminal, or 0 for nothing. `invalid` itself means skip, and the numbers after it are `effects`.
    pub matches: Cells,
    pub effects: &'static [Effect],
    /// The terminal for text that is no token.
    pub invalid: Terminal,
    pub start: LexState,
    /// The first state that some byte leaves.
    pub first_open: LexState,
    /// The first state that loops.
    pub first_loop: LexState,
    /// For each state that loops, four ranges of bytes that keep it there. A range is two rows of 16 equal bytes: a
    /// byte is outside it when, with the first added, it is greater than the second as a signed number.
    pub loops: &'static [[u8; 16]],
    /// Bytes that may be dropped before a token without running the DFA: blanks that every mode skips.
    pub blanks: &'static [u8; 256],
}

impl Lexicon {
    #[inline(always)]
    pub(crate) fn step(&self, state: LexState, byte: u8) -> LexState {
        LexState(self.next.get(((state.0 as usize) << self.shift) + self.classes[byte as usize] as usize))
    }

    #[inline(always)]
    pub(crate) fn matched(&self, state: LexState) -> Match {
        match self.matches.get(state.0 as usize) {
            0 => Match::Nothing,
            terminal if terminal < self.invalid.0 => Match::Token(Terminal(terminal)),
            skip if skip == self.invalid.0 => Match::Skip,
            effect => Match::Effect(&self.effects[(effect - self.invalid.0 - 1) as usize]),
        }
    }
}
