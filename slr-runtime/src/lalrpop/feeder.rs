//! The sink of a drop-in parser.

use alloc::vec::Vec;

use crate::base::{Span, push};
use crate::driver::{EventSink, Halt};
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::tables::{Production, Shape, Symbol, Tables};
use crate::values::{Actions, Evaluator, Grammar, Payload};

/// Runs the actions, with the spans that LALRPOP gives them.
pub struct Feeder<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> {
    pub evaluator: &'a mut Evaluator<'input, G, Tok, E>,
    /// What is on the stack, for recovery to discard. It is kept only if the grammar has `!`.
    pub symbols: &'a mut Vec<Symbol>,
    /// That of the last token read. It stays here unless the token is shifted.
    pub payload: Payload<'input, Tok>,
    /// The error of an action or of the lexer.
    pub failure: Option<E>,
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Feeder<'_, 'input, G, Tok, E> {
    #[inline(always)]
    pub fn fail(&mut self, error: E) -> Halt {
        self.failure = Some(error);
        Halt
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> EventSink for Feeder<'_, 'input, G, Tok, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, Lexeme { terminal, span }: Lexeme, _origin: Origin) -> Result<(), Halt> {
        if const { G::FAST_TABLES.error.is_some() } {
            push(self.symbols, Symbol::Terminal(terminal));
        }
        if const { G::Values::TRACKS_SPANS || G::FAST_TABLES.error.is_some() } {
            self.evaluator.spans.push(span);
        }
        let shifted = match core::mem::replace(&mut self.payload, Payload::None) {
            Payload::Text(text) => self.evaluator.values.shift_text(terminal, text, span),
            Payload::Token(token) => self.evaluator.values.shift(terminal, token),
            Payload::Empty | Payload::None => Ok(()),
        };
        shifted.map_err(|error| self.fail(error))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, _tables: &Tables, production: Production, lookahead: Span) -> Result<Shape, Halt> {
        self.evaluator.spans.lookahead = lookahead.start;
        let shape = self
            .evaluator
            .values
            .reduce_phrase(production, &mut self.evaluator.spans)
            .map_err(|error| self.fail(error))?;
        if const { G::Values::TRACKS_SPANS || G::FAST_TABLES.error.is_some() } {
            self.evaluator.spans.reduce_as_lalrpop(shape.len);
        }
        if const { G::FAST_TABLES.error.is_some() } {
            self.symbols.truncate(self.symbols.len() - shape.len);
            push(self.symbols, Symbol::Nonterminal(shape.lhs));
        }
        Ok(shape)
    }
}
