//! Runs a grammar's actions over repaired input, in which some phrases lack a value.
//!
//! A token lacks its value if a repair supplied it, and any phrase does if its action failed. The lack passes to each
//! phrase that holds it, whose other values are dropped, until a placeholder takes it or a list leaves the item out.
//! A symbol that lacks a value has nothing on the value stacks.

use alloc::vec::Vec;

use super::{Actions, Evaluator, Grammar, Payload};
use crate::base::Span;
use crate::error::Error;
use crate::lexer::Lexeme;
use crate::tables::{Production, Shape, Symbol};

pub struct Salvager<'input, G: Grammar<'input, Tok, E>, Tok, E> {
    pub evaluator: Evaluator<'input, G, Tok, E>,
    /// Each symbol that has been recognised and not yet reduced, and whether it has its value.
    symbols: Vec<(Symbol, bool)>,
    /// Whether a list leaves out an item that lacks a value.
    is_partial: bool,
    /// Set at the first lack in a parser that was generated without the means to go on.
    is_stopped: bool,
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Salvager<'input, G, Tok, E> {
    pub fn new(evaluator: Evaluator<'input, G, Tok, E>, is_partial: bool) -> Self {
        Self { evaluator, symbols: Vec::new(), is_partial, is_stopped: false }
    }

    /// The value stacks of an accepted input, unless it lacks a value.
    pub fn finish(self) -> Option<G::Values> {
        self.is_whole().then_some(self.evaluator.values)
    }

    /// Shifts a token, whose payload is `None` if a repair supplied it. An error is only to be reported.
    pub fn shift(&mut self, lexeme: Lexeme, payload: Payload<'input, Tok>) -> Result<(), Error<E>> {
        if self.is_stopped {
            return Ok(());
        }
        let is_lacking = matches!(payload, Payload::None) && G::TABLES.info(lexeme.terminal).has_value;
        self.evaluator.spans.push(lexeme.span);
        let result = self.evaluator.shift_value(lexeme, payload);
        self.push(Symbol::Terminal(lexeme.terminal), !is_lacking && result.is_ok());
        result
    }

    /// An error is only to be reported.
    pub fn reduce(&mut self, production: Production, lookahead: Span) -> Result<(), Error<E>> {
        if self.is_stopped {
            return Ok(());
        }
        let Shape { len, lhs, .. } = G::TABLES.shape(production);
        let start = self.symbols.len() - len;
        if !self.symbols[start..].iter().all(|&(_, has_value)| has_value) {
            self.reduce_lacking(production, lookahead, false);
        } else if let Err(error) = self.evaluator.reduce_values(production, lookahead) {
            self.reduce_lacking(production, lookahead, true);
            return Err(error);
        } else {
            self.symbols.truncate(start);
            self.symbols.push((Symbol::Nonterminal(lhs), true));
            if !G::Values::JOINS_SPANS {
                self.evaluator.reduce_spans(len, lookahead);
            }
        }
        Ok(())
    }

    /// Reduces with no action. With `has_failed` it has been tried, and has taken its values.
    #[cold]
    pub fn reduce_lacking(&mut self, production: Production, lookahead: Span, has_failed: bool) {
        let Shape { len, lhs, is_left_recursive } = G::TABLES.shape(production);
        let (start, is_list) = (self.symbols.len() - len, G::Values::is_list(lhs));
        // The production of a list leaves the list so far where it is.
        let item = start + usize::from(is_list && is_left_recursive);
        if has_failed {
            self.symbols.truncate(item);
        }
        let has_value = is_list && self.is_partial;
        if has_value {
            self.drop_down_to(item);
            if item == start {
                self.evaluator.values.start_empty_list(lhs);
            }
            self.symbols.truncate(start);
        }
        self.drop_down_to(start);
        self.evaluator.reduce_spans(len, lookahead);
        self.push(Symbol::Nonterminal(lhs), has_value);
    }

    /// Takes over from the evaluator, which has gone as far as these symbols by itself.
    pub fn take_over(&mut self, symbols: impl Iterator<Item = (Symbol, Span)>) {
        if !G::Values::TRACKS_SPANS {
            self.evaluator.spans = Default::default();
        }
        for (symbol, span) in symbols {
            self.symbols.push((symbol, true));
            if !G::Values::TRACKS_SPANS {
                self.evaluator.spans.push(span);
            }
        }
    }

    /// Lets the evaluator go on by itself if every symbol has its value, and says whether that is so.
    pub fn hand_back(&mut self) -> bool {
        let is_whole = self.is_whole();
        if is_whole {
            self.symbols.clear();
        }
        is_whole
    }

    fn is_whole(&self) -> bool {
        !self.is_stopped && self.symbols.iter().all(|&(_, has_value)| has_value)
    }

    /// Shifts a token whose action has failed in the evaluator.
    pub fn shift_lacking(&mut self, lexeme: Lexeme) {
        if !G::Values::TRACKS_SPANS {
            self.evaluator.spans.push(lexeme.span);
        }
        self.push(Symbol::Terminal(lexeme.terminal), false);
    }

    /// Drops the symbol on top.
    pub fn discard(&mut self) {
        if !self.is_stopped {
            self.evaluator.spans.pop();
            self.drop_down_to(self.symbols.len().saturating_sub(1));
        }
    }

    fn push(&mut self, symbol: Symbol, has_value: bool) {
        self.is_stopped |= !has_value && !G::Values::SALVAGES;
        let Evaluator { values, spans, .. } = &mut self.evaluator;
        self.symbols.push((symbol, has_value || values.placeholder(symbol, spans.of(1, 0))));
    }

    fn drop_down_to(&mut self, len: usize) {
        for (symbol, has_value) in self.symbols.drain(len..).rev() {
            if has_value {
                self.evaluator.values.discard(symbol);
            }
        }
    }
}
