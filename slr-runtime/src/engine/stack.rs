//! The stack of states that a driver works on.

use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::mem;

use super::hot_vec::push;
use super::tables::{Entry, State};

/// A stack that is never empty.
pub trait Stack {
    fn top(&self) -> State;

    fn set_top(&mut self, state: State);

    /// Returns false, and pushes nothing, at the depth limit.
    #[must_use]
    fn push(&mut self, state: State) -> bool;

    fn pop(&mut self, count: usize);
}

/// The bottom of a stack, which is all that most parses need. It spares them an allocation.
pub type Bottom = [State; BOTTOM];
const BOTTOM: usize = 64;
pub const NEW_BOTTOM: Bottom = [State(0); BOTTOM];

/// A stack in an array and then a vector. With `UNDO`, it can go back to its last checkpoint.
///
/// A loop that must be fast lends it the array, since the other fields can then stay in registers.
#[derive(Clone)]
pub struct FlatStack<B, const UNDO: bool> {
    bottom: B,
    rest: Vec<State>,
    depth: usize,
    top: State,
    max_depth: usize,
    /// Up to this depth, a push neither leaves the array nor passes the limit.
    easy_depth: usize,
    checkpoint_depth: usize,
    /// Each slot of the checkpoint that has been written, with what it held.
    overwritten: Vec<(usize, State)>,
}

impl<B: BorrowMut<Bottom>, const UNDO: bool> FlatStack<B, UNDO> {
    #[inline(always)]
    pub fn new(mut bottom: B, Entry { state, max_depth }: Entry) -> Self {
        bottom.borrow_mut()[0] = state;
        let (rest, overwritten, easy_depth) = (Vec::new(), Vec::new(), max_depth.min(BOTTOM - 1));
        Self { bottom, rest, depth: 0, top: state, max_depth, easy_depth, checkpoint_depth: 0, overwritten }
    }

    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    #[inline(always)]
    fn get(&self, index: usize) -> State {
        if index < BOTTOM {
            return self.bottom.borrow()[index];
        }
        unlikely();
        self.rest[index - BOTTOM]
    }

    #[inline(always)]
    fn replace(&mut self, index: usize, state: State) -> State {
        if index < BOTTOM {
            return mem::replace(&mut self.bottom.borrow_mut()[index], state);
        }
        unlikely();
        mem::replace(&mut self.rest[index - BOTTOM], state)
    }

    /// Makes `state` the top, where `old` was.
    #[inline(always)]
    fn wrote(&mut self, old: State, state: State) {
        if UNDO && self.depth <= self.checkpoint_depth {
            push(&mut self.overwritten, (self.depth, old));
        }
        self.top = state;
    }
}

impl<B: BorrowMut<Bottom>> FlatStack<B, true> {
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        self.checkpoint_depth = self.depth;
        self.overwritten.clear();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn undo(&mut self) {
        while let Some((index, state)) = self.overwritten.pop() {
            self.replace(index, state);
        }
        self.depth = self.checkpoint_depth;
        self.top = self.get(self.depth);
    }
}

impl<B: BorrowMut<Bottom>, const UNDO: bool> Stack for FlatStack<B, UNDO> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_top(&mut self, state: State) {
        let old: State = self.replace(self.depth, state);
        self.wrote(old, state);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, state: State) -> bool {
        let depth: usize = self.depth + 1;
        let old: State = if depth <= self.easy_depth {
            self.replace(depth % BOTTOM, state)
        } else {
            unlikely();
            if depth > self.max_depth {
                return false;
            } else if depth == BOTTOM + self.rest.len() {
                push(&mut self.rest, state);
            }
            self.replace(depth, state)
        };
        self.depth = depth;
        self.wrote(old, state);
        true
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.depth -= count;
        self.top = self.get(self.depth);
    }
}

/// Marks the branch that calls it as the rare one.
#[cold]
#[inline]
fn unlikely() {}
