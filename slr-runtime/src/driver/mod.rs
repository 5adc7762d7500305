//! What the LR and LL(1) drivers share: both take one terminal at a time, and tell a sink of the same shifts and
//! reductions in the same order.

mod events;
mod ll;
mod lr;
mod probe;
mod probe_memo;
mod sink;
mod stack;

use core::convert::Infallible;

use crate::tables::{Driver, LlTables, Production, ResolvedLlTables, Shape, State, Tables, Terminal};
pub use events::*;
use ll::Choices;
pub use probe::*;
pub use sink::*;
pub use stack::*;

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

/// Carries out the LR actions that a reading of split input took for one token: reductions, and a shift or accept.
pub fn follow<S: Stack, K: Sink<S>>(
    tables: &Tables,
    stack: &mut S,
    cells: &[u32],
    sink: &mut K,
) -> Result<Outcome, K::Error> {
    match &tables.driver {
        Driver::Lr(tables) => lr::follow(tables, stack, cells, sink),
        _ => Ok(Outcome::Rejected),
    }
}

/// Takes the steps that do not depend on the next token, if the tables list them. At the depth limit it stops, and
/// leaves the refusal to the next token.
pub fn run_ahead<S: Stack, K: Sink<S>>(tables: &Tables, stack: &mut S, sink: &mut K) -> Result<(), K::Error> {
    match (&tables.driver, &tables.unconditional) {
        (_, None) => Ok(()),
        (Driver::Lr(lr), Some(reductions)) => lr::run_ahead(tables, lr, reductions, stack, sink),
        (Driver::Ll(LlTables { code, .. }) | Driver::ResolvedLl(ResolvedLlTables { code, .. }), Some(alternatives)) => {
            ll::run_ahead(code, Some(alternatives), stack, sink)
        }
    }
}

/// Reduces all that the last token completed. The LR driver has done so already, by its fused actions.
pub fn finish_phrases<S: Stack, K: Sink<S>>(tables: &Tables, stack: &mut S, sink: &mut K) -> Result<(), K::Error> {
    match &tables.driver {
        Driver::Lr(_) => Ok(()),
        Driver::Ll(LlTables { code, .. }) | Driver::ResolvedLl(ResolvedLlTables { code, .. }) => {
            ll::run_ahead(code, None, stack, sink)
        }
    }
}

/// Whether `terminal` can come next, if the state on top decides that by itself.
#[inline(always)]
pub fn admits_at_once(tables: &Tables, top: State, terminal: Terminal) -> Option<bool> {
    let Driver::Lr(tables) = &tables.driver else { return None };
    let cell = tables.action.get(top.0, terminal.0);
    (cell < tables.first_reduce() || cell == tables.error()).then_some(cell != tables.error())
}

/// Feeds a terminal with nobody listening, and adds the work done to `steps`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed_quietly<S: Stack>(tables: &Tables, stack: &mut S, terminal: Terminal, steps: &mut u64) -> Outcome {
    *steps += 1;
    let Ok(outcome) = feed(tables, stack, terminal, &mut Counter { tables, steps });
    outcome
}

/// A sink that only counts reductions.
pub struct Counter<'a> {
    pub tables: &'a Tables,
    pub steps: &'a mut u64,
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
