//! Where tokens come from.
//!
//! Which token comes next may depend on the parser, so a [`Source`] is read at a [`Cursor`] with an [`ParserContext`] to ask.
//! A cursor can be read again with another context: recovery does so after a repair, and a split once for each reading.

mod adjust;
mod opening;
mod text;
mod token;

pub use self::{adjust::*, opening::*, text::*, token::*};
use crate::lexer::{Cursor, Lexeme, ParserContext, Scanner, TokenOrSkip};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Input,
    /// Supplied by `#[implied]`.
    Implied,
    /// Inserted by recovery, or the `error` terminal.
    Assumed,
}

/// A token, and the place after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookahead {
    pub lexeme: Lexeme,
    pub origin: Origin,
    pub next: Cursor,
    /// Whether another match is to be followed too, which the next rank gives.
    pub has_rival: bool,
    /// Whether it begins something that could come here, and that the input ends inside.
    pub is_unfinished: bool,
}

impl Lookahead {
    #[inline(always)]
    pub fn new(lexeme: Lexeme, origin: Origin, next: Cursor) -> Self {
        Self { lexeme, origin, next, has_rival: false, is_unfinished: false }
    }
}

/// What lies between a cursor and its token.
#[derive(Clone, Copy)]
pub struct Gap {
    /// Where the token before ends.
    pub start: usize,
    pub has_line_break: bool,
}

impl Gap {
    /// One with no line break.
    #[inline(always)]
    pub fn at(start: usize) -> Self {
        Self { start, has_line_break: false }
    }
}

/// Gives the token at any cursor that it has given before.
pub trait Source {
    fn start(&self) -> Cursor {
        Cursor::default()
    }

    /// The token at `at`; at the end, `END` for ever. Nothing if it has not been pushed yet.
    fn read(&mut self, at: Cursor, context: &mut dyn ParserContext) -> Option<Lookahead>;

    fn gap(&self, at: Cursor, token: &Lookahead) -> Gap;

    /// Tells `visit` of each piece of skipped text between `at` and the byte `until`, if the source knows them.
    fn skipped(&mut self, _at: Cursor, _until: usize, _visit: &mut dyn FnMut(TokenOrSkip)) {}

    /// The text of a token, if that is known.
    fn text_of(&self, token: &Lookahead) -> Option<&str> {
        self.whole_text()?.get(token.lexeme.span.range())
    }

    /// The text that spans refer to, if that is known.
    fn whole_text(&self) -> Option<&str> {
        self.scanner().map(Scanner::text)
    }

    /// The scanner that reads the tokens, if one does. A cursor's position is then a byte.
    fn scanner(&self) -> Option<&Scanner<'_>> {
        None
    }

    /// Lends that scanner to the fast loop.
    fn with_scanner(&mut self, _borrower: &mut dyn FnMut(&mut Scanner<'_>)) {}
}
