//! The sink that runs a grammar's actions, up to the first that fails.

use super::{Actions, Evaluator, Grammar, Payload};
use crate::base::Span;
use crate::driver::{EventSink, Halt};
use crate::error::Error;
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::tables::{Production, Shape, Symbol, Tables};

/// Where the values of tokens come from.
pub trait Supply<'input, Tok, E> {
    /// The payload of the token being shifted.
    fn payload(&mut self, origin: Origin) -> Payload<'input, Tok>;

    /// Recovery leaves the next token out. If that was an error of the user's lexer, this gives it.
    fn skip(&mut self) -> Option<E> {
        None
    }

    /// Whether the `if` with this number holds of the text at `span`.
    fn holds(&self, _values: &mut impl Actions<'input, Tok, E>, _condition: u32, _span: Span) -> bool {
        true
    }
}

/// A text, in which each token has its span. That of an implied token is empty.
impl<'input, Tok, E> Supply<'input, Tok, E> for &'input str {
    #[inline(always)]
    fn payload(&mut self, origin: Origin) -> Payload<'input, Tok> {
        if origin == Origin::Assumed { Payload::None } else { Payload::Text(self) }
    }

    fn holds(&self, values: &mut impl Actions<'input, Tok, E>, condition: u32, span: Span) -> bool {
        values.condition(condition, &self[span.range()])
    }
}

/// The one token that the fast loop has read from a stream. It stays there unless it is shifted.
impl<'input, Tok, E> Supply<'input, Tok, E> for Payload<'input, Tok> {
    #[inline(always)]
    fn payload(&mut self, _origin: Origin) -> Payload<'input, Tok> {
        core::mem::replace(self, Payload::None)
    }
}

/// It also halts at what only recovery does, which leaves a symbol without its value.
pub struct ActionSink<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E, S> {
    evaluator: &'a mut Evaluator<'input, G, Tok, E>,
    pub supply: S,
    failure: Option<Error<E>>,
}

impl<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E, S> ActionSink<'a, 'input, G, Tok, E, S> {
    #[inline(always)]
    pub fn new(evaluator: &'a mut Evaluator<'input, G, Tok, E>, supply: S) -> Self {
        Self { evaluator, supply, failure: None }
    }

    /// Gives back the supply, unless an action has failed.
    #[inline(always)]
    pub fn finish(self) -> Result<S, Error<E>> {
        self.failure.map_or(Ok(self.supply), Err)
    }

    #[inline(always)]
    fn fail(&mut self, error: Error<E>) -> Halt {
        self.failure = Some(error);
        Halt
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E, S: Supply<'input, Tok, E>> EventSink
    for ActionSink<'_, 'input, G, Tok, E, S>
{
    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) -> Result<(), Halt> {
        if origin == Origin::Assumed && G::TABLES.info(lexeme.terminal).has_value {
            return Err(Halt);
        }
        self.evaluator.shift(lexeme, self.supply.payload(origin)).map_err(|error| self.fail(error))
    }

    #[inline(always)]
    fn reduce(&mut self, _tables: &Tables, production: Production, lookahead: Span) -> Result<Shape, Halt> {
        self.evaluator.reduce(production, lookahead).map_err(|error| self.fail(error))
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.supply.holds(&mut self.evaluator.values, condition, span)
    }

    fn discard(&mut self, _symbol: Symbol) -> Result<(), Halt> {
        Err(Halt)
    }
}
