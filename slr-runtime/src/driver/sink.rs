//! What goes into a driver, and what comes out.

use crate::tables::{Production, Shape, State};

/// What came of feeding a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Shifted,
    Accepted,
    Rejected,
    TooDeep,
    /// The driver stopped at a cell with several actions.
    Split,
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
