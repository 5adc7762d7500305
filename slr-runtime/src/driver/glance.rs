//! A try of a terminal that needs no memory, which settles nearly all of the lexer's questions to an LR parser.
//!
//! Reductions only shrink the stack, but for those of empty productions. So one state on top of what is left is all that
//! a try has to keep. Anything more is left to [`probe`](super::probe).

use super::{Halt, Outcome, Sink, Stack, StackView, lr};
use crate::tables::{Driver, Production, Shape, State, Tables, Terminal};

/// A longer try is worth remembering, or a right-recursive list would be unwound for each token.
const MAX_REDUCTIONS: u32 = 12;

/// Whether `terminal` can come next, if a few reductions show that.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn glance(tables: &Tables, view: StackView<'_>, terminal: Terminal) -> Option<bool> {
    let Driver::Lr(lr) = &tables.driver else { return None };
    let mut watcher = Watcher { tables, reductions: 0, is_shifted: false };
    match lr::feed(lr, &mut Shrinking(view), terminal, &mut watcher) {
        Ok(Outcome::Accepted) => Some(true),
        Ok(Outcome::Rejected) => Some(false),
        _ => watcher.is_shifted.then_some(true),
    }
}

/// A stack whose top alone can be replaced.
struct Shrinking<'a>(StackView<'a>);

impl Stack for Shrinking<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.0.1.state
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.0.1.state = state;
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> bool {
        self.0.1.depth += 1;
        self.set_top(state);
        true
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        true
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.0.1.depth -= count;
        self.set_top(self.0.0.get(self.0.1.depth));
    }
}

/// Halts the driver at the shift, and before the stack would grow.
struct Watcher<'a> {
    tables: &'a Tables,
    reductions: u32,
    is_shifted: bool,
}

impl<S> Sink<S> for Watcher<'_> {
    #[inline(always)]
    fn shift(&mut self) -> Result<(), Halt> {
        self.is_shifted = true;
        Err(Halt)
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production) -> Result<Shape, Halt> {
        let shape: Shape = self.tables.shape(production);
        self.reductions += 1;
        if shape.len == 0 || self.reductions > MAX_REDUCTIONS {
            return Err(Halt);
        }
        Ok(Shape { is_left_recursive: false, ..shape })
    }

    fn predict(&mut self, _alternative: State) -> Result<(), Halt> {
        Ok(())
    }

    #[inline(always)]
    fn settled(&mut self, _stack: &S) {}
}
