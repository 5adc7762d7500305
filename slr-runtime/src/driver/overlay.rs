//! A stack laid over another, for trying what a driver would do without changing anything.

use alloc::vec::Vec;

use super::{MemoKey, Outcome, Stack};
use crate::base::push;
use crate::tables::{State, Terminal};

/// A stack that is only read.
pub trait BaseStack {
    /// The state that has `below` states above it.
    fn state(&mut self, below: usize) -> State;

    /// As [`Stack::recall`], for an overlay that has popped this many of its states and has only `top` of its own.
    #[inline(always)]
    fn recall(&mut self, _popped: usize, _top: State, _key: MemoKey) -> Option<Outcome> {
        None
    }

    /// Whether some reading can take `terminal` once `below` states are popped and `top` is pushed, if that has been
    /// learnt. Without this, each split in a right-recursive list would unwind all of that list.
    fn recall_admitted(&mut self, _below: usize, _top: State, _terminal: Terminal) -> Option<bool> {
        None
    }

    fn learn_admitted(&mut self, _below: usize, _top: State, _terminal: Terminal, _is_admitted: bool) {}
}

/// From the bottom up: what is left of `base` without its top and `popped` more states, then `pushed`, and then `top`.
pub struct Overlay<'a, B: ?Sized> {
    base: &'a mut B,
    popped: usize,
    pushed: &'a mut Vec<State>,
    top: State,
    /// How much deeper than `base` it may grow.
    room: usize,
}

impl<'a, B: BaseStack + ?Sized> Overlay<'a, B> {
    /// `pushed` is only lent, so that one allocation can serve many tries.
    #[inline(always)]
    pub fn new(base: &'a mut B, pushed: &'a mut Vec<State>, room: usize) -> Self {
        pushed.clear();
        Self { top: base.state(0), base, popped: 0, pushed, room }
    }
}

impl<B: BaseStack + ?Sized> Stack for Overlay<'_, B> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.top = state;
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> bool {
        let fits = self.has_room();
        if fits {
            push(self.pushed, core::mem::replace(&mut self.top, state));
        }
        fits
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.pushed.len() < self.room || self.pushed.len() - self.room < self.popped
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        let kept = self.pushed.len().saturating_sub(count);
        if count > self.pushed.len() {
            self.popped += count - self.pushed.len();
            self.top = self.base.state(self.popped);
        } else if count > 0 {
            self.top = self.pushed[kept];
        }
        self.pushed.truncate(kept);
    }

    #[inline(always)]
    fn recall(&mut self, key: MemoKey) -> Option<Outcome> {
        if self.pushed.is_empty() { self.base.recall(self.popped, self.top, key) } else { None }
    }
}
