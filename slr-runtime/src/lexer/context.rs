//! What the lexer may ask of the parser, when the next token depends on it.

use crate::base::Span;
use crate::tables::Terminal;

#[derive(Clone, Copy)]
pub enum Question {
    /// Can this terminal come next?
    Admits(Terminal),
    /// Does the pattern's `if` with this number hold of the text at this span?
    Holds(u32, Span),
}

/// Answers the lexer's questions. Any closure from a [`Question`] to a `bool` is one.
pub trait ParserContext {
    fn answer(&mut self, question: Question) -> bool;

    #[inline(always)]
    fn admits(&mut self, terminal: Terminal) -> bool {
        self.answer(Question::Admits(terminal))
    }

    /// The same context, for a call that is not inlined. One that is copied for it can otherwise stay in registers.
    #[inline(always)]
    fn lend(&mut self) -> impl ParserContext
    where
        Self: Sized,
    {
        |question| self.answer(question)
    }
}

impl<F: FnMut(Question) -> bool> ParserContext for F {
    #[inline(always)]
    fn answer(&mut self, question: Question) -> bool {
        self(question)
    }
}

/// The context of a lexer that has no parser: every token exists.
#[inline(always)]
pub fn every_token(_question: Question) -> bool {
    true
}
