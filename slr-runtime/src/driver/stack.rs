//! What a driver needs of its stack of states.

use super::Outcome;
use crate::tables::State;

/// What a driver is about to do after a pop. With the stack and the terminal, it decides all that follows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MemoKey(pub u32);

/// A stack that is never empty.
pub trait Stack {
    fn top(&self) -> State;

    fn set_top(&mut self, state: State);

    /// Returns false, and pushes nothing, at the depth limit.
    #[must_use]
    fn push(&mut self, state: State) -> bool;

    fn has_room(&self) -> bool;

    fn pop(&mut self, count: usize);

    /// How the feeding ends, if it has come to this point before. Stacks that only try a terminal remember that, or
    /// each try would unwind the whole of a right-recursive list.
    #[inline(always)]
    fn recall(&mut self, _key: MemoKey) -> Option<Outcome> {
        None
    }

    /// Sets the top to `after`, and pushes `state`. A driver that sets the top pushes only in this way.
    #[must_use]
    #[inline(always)]
    fn call(&mut self, state: State, after: State) -> bool {
        self.set_top(after);
        self.push(state)
    }
}
