//! The format of a packed lexer.

use super::{Guards, Layout, Words};
use crate::tables::{Cells, LANES, RANGES_PER_LOOP, Terminal};

/// One state's rows of [`Lexicon::loops`].
pub type LoopRanges = [[u8; LANES]; 2 * RANGES_PER_LOOP];

/// A state of the lexer's DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexState(pub u32);

/// Given a match and the text after it, returns the number of bytes to add, or refuses the match.
pub type Callback = fn(&str, &str) -> Option<usize>;

/// A pattern that does more than give a terminal. Parsers of format 1 build it as a literal, so it can gain no field.
pub struct Effect {
    /// Nothing for a pattern that is skipped.
    pub terminal: Option<Terminal>,
    pub pop: bool,
    /// The start state of the mode to enter, after any pop.
    pub push: Option<LexState>,
    pub callback: Option<Callback>,
}

impl Effect {
    /// With the terminal 0 the match is skipped.
    pub const fn new(terminal: u32) -> Self {
        Self {
            terminal: if terminal == 0 { None } else { Some(Terminal(terminal)) },
            pop: false,
            push: None,
            callback: None,
        }
    }

    pub const fn pops(self) -> Self {
        Self { pop: true, ..self }
    }

    pub const fn pushes(self, mode: u32) -> Self {
        Self { push: Some(LexState(mode)), ..self }
    }

    pub const fn with(self, callback: Callback) -> Self {
        Self { callback: Some(callback), ..self }
    }
}

/// What the DFA has matched. As a number it is 0 for nothing, a terminal, `invalid` for skip, and then the effects.
#[derive(Clone, Copy)]
pub enum Match {
    Nothing,
    Token(Terminal),
    Skip,
    Effect(&'static Effect),
}

/// The minimal DFA of all modes.
///
/// A cell below `states` is the next state. Any other stops the DFA before the byte, and is `states` plus the number
/// of what it has matched. After each mode's start state comes a copy for the fast scanner, in which a stop comes
/// after the byte: it is a token by itself, or a blank that can be dropped by itself. There, `WORD` stands for a byte
/// that starts one of the [`Words`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Lexicon {
    /// Each byte's class. In a small DFA each byte is its own.
    pub classes: Option<&'static [u8; 256]>,
    /// By class and state, in rows `stride` long.
    pub next: Cells,
    pub stride: u32,
    /// By state.
    pub matches: Cells,
    pub effects: &'static [Effect],
    /// The terminal for text that is no token.
    pub invalid: Terminal,
    pub states: u32,
    /// From here on come the states whose loops are worth passing at once: those that take most bytes, as inside a
    /// string or a comment, and then those that end their token, as in a name. Last come those that no byte leaves.
    pub first_loop: u32,
    /// For each state that loops, four ranges of bytes that keep it there. A range is two rows of equal bytes: a
    /// byte is outside it when, with the first added, it is greater than the second as a signed number.
    pub loops: &'static [[u8; LANES]],
    /// The first effects are named skips that do nothing else, and there are this many of them.
    pub plain_skips: u32,
    /// By effect, which of the named skips it is, from 1. Empty if there are none.
    pub skip_names: &'static [u32],
    pub guards: Option<&'static Guards>,
    pub words: Option<Words>,
    pub layout: Option<Layout>,
    /// The numbers of the matches of `#[continues_line]` skips.
    pub continuations: &'static [u32],
}

impl Lexicon {
    pub const fn new(next: Cells, stride: u32, matches: Cells, invalid: u32, states: u32) -> Self {
        Self {
            classes: None,
            next,
            stride,
            matches,
            effects: &[],
            invalid: Terminal(invalid),
            states,
            first_loop: states,
            loops: &[],
            plain_skips: 0,
            skip_names: &[],
            guards: None,
            words: None,
            layout: None,
            continuations: &[],
        }
    }

    pub const fn with_classes(self, classes: &'static [u8; 256]) -> Self {
        Self { classes: Some(classes), ..self }
    }

    pub const fn with_loops(self, first_loop: u32, rows: &'static [u8]) -> Self {
        Self { first_loop, loops: rows.as_chunks().0, ..self }
    }

    pub const fn with_words(self, words: Words) -> Self {
        Self { words: Some(words), ..self }
    }

    pub const fn with_layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    pub const fn with_continuations(self, continuations: &'static [u32]) -> Self {
        Self { continuations, ..self }
    }

    pub const fn with_effects(self, effects: &'static [Effect]) -> Self {
        Self { effects, ..self }
    }

    pub const fn with_named_skips(self, plain_skips: u32, skip_names: &'static [u32]) -> Self {
        Self { plain_skips, skip_names, ..self }
    }

    pub const fn with_guards(self, guards: &'static Guards) -> Self {
        Self { guards: Some(guards), ..self }
    }

    /// Whether any match does more than give a terminal or be skipped.
    #[inline(always)]
    pub(crate) const fn has_effects(&self) -> bool {
        self.effects.len() > self.plain_skips as usize
    }

    /// Whether a pattern has an `if`, so that the actions may decide what is read.
    pub(crate) const fn has_conditions(&self) -> bool {
        matches!(self.guards, Some(guards) if guards.has_conditions)
    }

    pub(crate) const fn has_split_tokens(&self) -> bool {
        matches!(self.guards, Some(guards) if guards.has_splits)
    }

    /// The index of the effect that has this number. For any other number it is past the last.
    #[inline(always)]
    pub(crate) fn effect_index(&self, number: u32) -> usize {
        number.wrapping_sub(self.invalid.0 + 1) as usize
    }

    /// The terminal that a match gives, which is nothing for a skip.
    pub(crate) fn terminal_of(&self, number: u32) -> Option<Terminal> {
        match self.decode(number) {
            Match::Token(terminal) => Some(terminal),
            Match::Effect(effect) => effect.terminal,
            Match::Nothing | Match::Skip => None,
        }
    }

    pub const START: LexState = LexState(0);

    #[inline(always)]
    pub const fn cell(&self, state: u32, byte: u8) -> u32 {
        let class = match self.classes {
            Some(classes) => classes[byte as usize],
            None => byte,
        };
        self.next.get(class as usize * self.stride as usize + state as usize)
    }

    #[inline(always)]
    pub const fn loop_ranges(&self) -> &'static [LoopRanges] {
        self.loops.as_chunks().0
    }

    #[inline]
    pub fn step(&self, state: LexState, byte: u8) -> Option<LexState> {
        Some(LexState(self.cell(state.0, byte))).filter(|next| next.0 < self.states)
    }

    /// The number of what a state has matched.
    pub fn matched(&self, state: LexState) -> u32 {
        self.matches.get(state.0 as usize)
    }

    #[inline(always)]
    pub fn is_token(&self, number: u32) -> bool {
        number.wrapping_sub(1) < self.invalid.0 - 1
    }

    #[inline(always)]
    pub fn decode(&self, number: u32) -> Match {
        match number {
            _ if self.is_token(number) => Match::Token(Terminal(number)),
            0 => Match::Nothing,
            skip if skip - self.invalid.0 <= self.plain_skips => Match::Skip,
            effect => Match::Effect(&self.effects[self.effect_index(effect)]),
        }
    }
}
