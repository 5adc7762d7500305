//! What the lexer gives, and the places at which it reads.

use super::LinePlace;
use crate::base::Span;
use crate::tables::Terminal;

/// A token as the drivers see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub terminal: Terminal,
    pub span: Span,
}

impl Lexeme {
    /// The end of the input.
    #[inline(always)]
    pub fn end_at(offset: usize) -> Self {
        Self { terminal: Terminal::END, span: Span::at(offset) }
    }
}

/// A token, or with no terminal, text that is skipped.
#[derive(Clone, Copy)]
pub struct TokenOrSkip {
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// For skipped text, which of the named skips it is, from 1; otherwise 0.
    pub skip_name: u32,
}

/// A stack of lexer modes. Equal stacks have one number, and 0 is the first mode alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeStack(pub u32);

/// A place between two tokens. Reading moves to a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cursor {
    /// A byte of a text, or the index of a token in a stream.
    pub position: usize,
    pub line: LinePlace,
    /// A bit for each implied token that has been supplied here.
    pub supplied: u16,
    /// How many matches of `#[split]` tokens to pass over.
    pub rank: u16,
    pub modes: ModeStack,
}
