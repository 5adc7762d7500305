//! Runs a grammar's actions for the stepper, up to the first that fails.

use super::actions::Grammar;
use super::evaluator::Evaluator;
use crate::base::Span;
use crate::driver::Listener;
use crate::error::Error;
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::stream::Supply;
use crate::tables::Production;

pub struct ActionSink<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> {
    evaluator: &'a mut Evaluator<'input, G, Tok, E>,
    supply: Supply<'a, 'input, Tok, E>,
    failure: Option<Error<E>>,
}

impl<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> ActionSink<'a, 'input, G, Tok, E> {
    pub fn new(evaluator: &'a mut Evaluator<'input, G, Tok, E>, supply: Supply<'a, 'input, Tok, E>) -> Self {
        Self { evaluator, supply, failure: None }
    }

    pub fn finish(self) -> Result<(), Error<E>> {
        self.failure.map_or(Ok(()), Err)
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Listener for ActionSink<'_, 'input, G, Tok, E> {
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) {
        if self.failure.is_none() {
            self.failure = self.evaluator.shift(lexeme, self.supply.payload(origin)).err();
        }
    }

    fn reduce(&mut self, production: Production, lookahead: Span) {
        if self.failure.is_none() {
            self.failure = self.evaluator.reduce(production, lookahead).err();
        }
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.supply.holds(&mut self.evaluator.values, condition, span)
    }

    fn has_failed(&self) -> bool {
        self.failure.is_some()
    }
}
