//! The stack of states that a driver works on.

use alloc::vec::Vec;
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

/// A stack in a vector. With `UNDO`, it can go back to its last checkpoint.
#[derive(Clone)]
pub struct FlatStack<const UNDO: bool> {
    /// Never longer than the depth limit allows, so that one bounds check serves for both.
    slots: Vec<State>,
    depth: usize,
    top: State,
    max_depth: usize,
    checkpoint_depth: usize,
    /// Each slot written since the checkpoint, with what it held.
    overwritten: Vec<(usize, State)>,
}

impl<const UNDO: bool> FlatStack<UNDO> {
    #[inline]
    pub fn new(entry: Entry) -> Self {
        let mut slots: Vec<State> = alloc::vec![entry.state; 32];
        slots.truncate(entry.max_depth.saturating_add(1));
        Self {
            slots,
            depth: 0,
            top: entry.state,
            max_depth: entry.max_depth,
            checkpoint_depth: 0,
            overwritten: Vec::new(),
        }
    }

    pub fn max_depth(&self) -> usize {
        self.max_depth
    }
}

impl FlatStack<true> {
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        self.checkpoint_depth = self.depth;
        self.overwritten.clear();
    }

    #[inline(always)]
    pub fn undo(&mut self) {
        while let Some((index, state)) = self.overwritten.pop() {
            self.slots[index] = state;
        }
        self.depth = self.checkpoint_depth;
        self.top = self.slots[self.depth];
    }
}

impl<const UNDO: bool> Stack for FlatStack<UNDO> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        let old: State = mem::replace(&mut self.slots[self.depth], state);
        if UNDO {
            push(&mut self.overwritten, (self.depth, old));
        }
        self.top = state;
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> bool {
        match self.slots.get_mut(self.depth + 1) {
            Some(slot) if UNDO => push(&mut self.overwritten, (self.depth + 1, mem::replace(slot, state))),
            Some(slot) => *slot = state,
            None if self.depth >= self.max_depth => return false,
            // By value, so that the stack's address never escapes and its fields can stay in registers.
            None => self.slots = grown(mem::take(&mut self.slots), state, self.max_depth),
        }
        (self.depth, self.top) = (self.depth + 1, state);
        true
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.depth -= count;
        self.top = self.slots[self.depth];
    }
}

/// More slots, which hold `state`.
#[cold]
fn grown(mut slots: Vec<State>, state: State, max_depth: usize) -> Vec<State> {
    slots.resize((slots.len() * 2).min(max_depth.saturating_add(1)), state);
    slots
}
