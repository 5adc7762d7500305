//! Keeps the open brackets, so that an error can point at the one left open.

use alloc::vec::Vec;

use crate::base::push;
use crate::lexer::Lexeme;
use crate::tables::{Bracket, Tables};

#[derive(Clone, Default)]
pub struct Brackets {
    open: Vec<Lexeme>,
}

impl Brackets {
    #[inline(always)]
    pub fn shifted(&mut self, tables: &Tables, lexeme: Lexeme) {
        match tables.info(lexeme.terminal).bracket {
            Bracket::None => {}
            Bracket::Open(_) => push(&mut self.open, lexeme),
            Bracket::Close => drop(self.open.pop()),
        }
    }

    /// From the outermost in.
    pub fn open(&self) -> &[Lexeme] {
        &self.open
    }

    pub fn close(&mut self, count: usize) {
        self.open.truncate(self.open.len().saturating_sub(count));
    }

    /// Forgets the brackets opened at or after `offset`.
    pub fn forget_from(&mut self, offset: usize) {
        while self.open.pop_if(|bracket| bracket.span.start >= offset).is_some() {}
    }

    /// The innermost bracket that would be open after shifting `pending`.
    pub fn innermost(&self, tables: &Tables, pending: impl DoubleEndedIterator<Item = Lexeme>) -> Option<Lexeme> {
        let mut closed = 0;
        for lexeme in pending.rev().chain(self.open.iter().rev().copied()) {
            match tables.info(lexeme.terminal).bracket {
                Bracket::None => {}
                Bracket::Close => closed += 1,
                Bracket::Open(_) if closed == 0 => return Some(lexeme),
                Bracket::Open(_) => closed -= 1,
            }
        }
        None
    }
}
