//! What the LR and LL(1) drivers share: both take one terminal at a time, and tell a sink of the same shifts and
//! reductions in the same order.

use core::convert::Infallible;

use super::ll::{self, Choices};
use super::lr;
use super::span::Span;
use super::stack::Stack;
use super::tables::{Driver, LlTables, Production, ResolvedLlTables, Shape, State, Tables, Terminal};

/// A token as the drivers see it.
#[derive(Clone, Copy, Debug)]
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

/// What came of feeding a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Shifted,
    Accepted,
    Rejected,
    TooDeep,
}

/// Hears what a driver does on a stack `S`.
pub trait Sink<S> {
    type Error;

    /// The terminal being fed is consumed.
    fn shift(&mut self) -> Result<(), Self::Error>;

    fn reduce(&mut self, production: Production) -> Result<Shape, Self::Error>;

    /// The LL driver chose the alternative that starts at this position.
    #[inline(always)]
    fn predict(&mut self, _alternative: State) -> Result<(), Self::Error> {
        Ok(())
    }

    /// The stack now stands just after the symbol last shifted or reduced. It is not called for a symbol that is
    /// reduced at once by a fused action.
    #[inline(always)]
    fn settled(&mut self, _stack: &S) {}
}

/// Reduces as `terminal` calls for, and then consumes it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed<S: Stack, K: Sink<S>>(
    tables: &Tables,
    stack: &mut S,
    terminal: Terminal,
    sink: &mut K,
) -> Result<Outcome, K::Error> {
    match &tables.driver {
        Driver::Lr(tables) => lr::feed(tables, stack, terminal, sink),
        Driver::Ll(LlTables { code, predict }) => ll::feed(code, Choices::Predict(predict), stack, terminal, sink),
        Driver::ResolvedLl(ResolvedLlTables { code, steps }) => {
            ll::feed(code, Choices::Steps(steps), stack, terminal, sink)
        }
    }
}

/// Feeds a terminal with nobody listening, and adds the work done to `steps`.
pub fn feed_quietly<S: Stack>(tables: &Tables, stack: &mut S, terminal: Terminal, steps: &mut u64) -> Outcome {
    *steps += 1;
    let Ok(outcome) = feed(tables, stack, terminal, &mut Counter { tables, steps });
    outcome
}

struct Counter<'a> {
    tables: &'a Tables,
    steps: &'a mut u64,
}

impl<S> Sink<S> for Counter<'_> {
    type Error = Infallible;

    #[inline]
    fn shift(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        *self.steps += 1;
        Ok(self.tables.shape(production))
    }
}
