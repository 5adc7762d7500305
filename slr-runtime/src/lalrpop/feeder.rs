//! The loop of a drop-in parser.

use alloc::vec::Vec;

use super::SyntaxError;
use super::input::Input;
use super::recovery::{Recoveries, recover};
use super::stack::States;
use crate::base::push;
use crate::driver::{Outcome, Sink, feed};
use crate::lexer::Lexeme;
use crate::tables::{Driver, Entry, Production, Shape, Symbol, Terminal};
use crate::values::{Actions, Evaluator, Grammar, Payload};

/// Runs the actions for one token.
pub struct Feeder<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> {
    pub evaluator: &'a mut Evaluator<'input, G, Tok, E>,
    /// What is on the stack, for recovery to discard. It is kept only if the grammar has `!`.
    pub symbols: &'a mut Vec<Symbol>,
    pub lexeme: Lexeme,
    /// It stays here unless the token is shifted.
    pub payload: Payload<'input, Tok>,
}

impl<'input, S, G: Grammar<'input, Tok, E>, Tok, E> Sink<S> for Feeder<'_, 'input, G, Tok, E> {
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self) -> Result<(), E> {
        let Lexeme { terminal, span } = self.lexeme;
        if const { G::FAST_TABLES.error.is_some() } {
            push(self.symbols, Symbol::Terminal(terminal));
        }
        if const { G::Values::TRACKS_SPANS || G::FAST_TABLES.error.is_some() } {
            self.evaluator.spans.push(span);
        }
        match core::mem::replace(&mut self.payload, Payload::None) {
            Payload::Text(text) => self.evaluator.values.shift_text(terminal, text, span),
            Payload::Token(token) => self.evaluator.values.shift(terminal, token),
            Payload::Empty | Payload::None => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, production: Production) -> Result<Shape, E> {
        let Evaluator { values, spans, .. } = self.evaluator;
        spans.lookahead = self.lexeme.span.start;
        let shape = values.reduce(production, spans)?;
        if const { G::Values::TRACKS_SPANS || G::FAST_TABLES.error.is_some() } {
            spans.reduce_as_lalrpop(shape.len);
        }
        if const { G::FAST_TABLES.error.is_some() } {
            self.symbols.truncate(self.symbols.len() - shape.len);
            push(self.symbols, Symbol::Nonterminal(shape.lhs));
        }
        Ok(shape)
    }
}

/// One copy serves all of a grammar's entry points.
#[inline(never)]
pub fn run<'input, G: Grammar<'input, Tok, E>, Tok, E, L, T>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    rule: usize,
    mut source: impl Input<'input, Tok, L, T, E>,
    recoveries: &Recoveries<L, T>,
    convert: fn(SyntaxError<L, T>) -> E,
) -> Result<(), E> {
    const {
        let tables = G::FAST_TABLES;
        let is_plain = matches!(tables.driver, Driver::Lr(_)) && !tables.adjusts_tokens() && tables.splits.is_none();
        assert!(G::Values::FOLLOWS_LALRPOP, "a drop-in parser needs `#[lalrpop]` on its grammar");
        assert!(is_plain && !G::Values::LIMITS_DEPTH, "this grammar needs `parse` or `recover`, and no drop-in parser");
    }
    let tables = G::FAST_TABLES;
    let (mut states, symbols) = (States::new(Entry::new(tables, rule, usize::MAX).state), &mut Vec::new());
    let (mut lexeme, mut payload) = source.next(0)?;
    loop {
        let mut feeder = Feeder { evaluator, symbols, lexeme, payload };
        (lexeme, payload) = match feed(tables, &mut states, lexeme.terminal, &mut feeder)? {
            Outcome::Shifted => source.next(lexeme.span.end)?,
            Outcome::Accepted => return Ok(()),
            _ => recover(feeder, &mut states, &mut source, recoveries, convert)?,
        };
    }
}

/// The error for a token that cannot come next.
pub fn refuse<'input, G: Grammar<'input, Tok, E>, Tok, E, L, T, S: Input<'input, Tok, L, T, E>>(
    Feeder { lexeme, payload, .. }: &Feeder<'_, 'input, G, Tok, E>,
    states: &States<'_>,
    source: &S,
) -> SyntaxError<L, T> {
    let location = source.location(lexeme.span.start);
    if lexeme.terminal == G::FAST_TABLES.invalid() && !S::HAS_FOREIGN_TOKENS {
        return SyntaxError::InvalidToken { location };
    }
    let expected = states.expected(G::FAST_TABLES, source.terminals());
    if lexeme.terminal == Terminal::END {
        return SyntaxError::UnrecognizedEof { location, expected };
    }
    let token = (location, source.token(*lexeme, payload), source.location(lexeme.span.end));
    SyntaxError::UnrecognizedToken { token, expected }
}
