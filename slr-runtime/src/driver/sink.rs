//! What a driver reports of one terminal.

use crate::tables::{Production, Shape, State};

/// A sink's request to stop the parse. The sink keeps the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt;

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

/// The same, unless the sink has stopped the driver.
pub type Driven = Result<Outcome, Halt>;

/// Hears what a driver does with one terminal on a stack `S`. [`drive`](super::drive) makes one of any `EventSink`.
pub trait Sink<S> {
    /// The terminal being fed is consumed.
    fn shift(&mut self) -> Result<(), Halt>;

    fn reduce(&mut self, production: Production) -> Result<Shape, Halt>;

    /// The LL driver chose the alternative that starts at this position.
    fn predict(&mut self, alternative: State) -> Result<(), Halt>;

    /// The stack now stands just after the symbol last shifted or reduced. It is not called for a symbol that is
    /// reduced at once by a fused action.
    fn settled(&mut self, stack: &S);
}
