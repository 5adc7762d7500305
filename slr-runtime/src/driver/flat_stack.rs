//! The stack that a parse runs on.
//!
//! [`FlatStack`] keeps its depth and a copy of its top in fields, and only borrows the [`Slots`] that hold the states.
//! So it has nothing to drop, and in the fast loop its fields can stay in registers.

use alloc::{boxed::Box, vec::Vec};
use core::mem;

use super::Stack;
use super::probe_memo::ProbeMemo;
use crate::base::{push, unlikely};
use crate::tables::State;

pub(super) const BOTTOM: usize = 64;

/// The states of a stack, from the bottom up.
pub struct States {
    /// All that most parses need. It spares them an allocation.
    bottom: [State; BOTTOM],
    rest: Vec<State>,
}

impl States {
    #[inline(always)]
    pub fn get(&self, index: usize) -> State {
        if index < BOTTOM {
            return self.bottom[index];
        }
        unlikely();
        self.rest[index - BOTTOM]
    }
}

/// What a [`FlatStack`] keeps in memory.
pub struct Slots {
    pub states: States,
    /// The depth at the last checkpoint, and each slot up to there that has been written since, with what it held.
    checkpoint_depth: usize,
    overwritten: Vec<(usize, State)>,
    pub(super) memo: Option<Box<ProbeMemo>>,
}

impl Slots {
    /// For a stack that holds only `start`.
    #[inline(always)]
    pub fn new(start: State) -> Self {
        let states = States { bottom: [start; BOTTOM], rest: Vec::new() };
        Self { states, checkpoint_depth: 0, overwritten: Vec::new(), memo: None }
    }

    #[cold]
    #[inline(never)]
    fn replace_above_bottom(&mut self, index: usize, state: State) -> State {
        if let Some(memo) = &mut self.memo {
            memo.known.forget_from(index);
        }
        mem::replace(&mut self.states.rest[index - BOTTOM], state)
    }
}

/// All of a [`FlatStack`] but its slots, whose entry for the top may be out of date.
#[derive(Clone, Copy)]
pub struct Top {
    pub state: State,
    pub depth: usize,
    pub max_depth: usize,
}

/// A stack in an array and then a vector. With `UNDO`, it can go back to its last checkpoint.
pub struct FlatStack<'a, const UNDO: bool> {
    slots: &'a mut Slots,
    depth: usize,
    top: State,
    max_depth: usize,
    /// Up to this depth, a push neither leaves the array nor passes the limit.
    easy_depth: usize,
}

impl<'a, const UNDO: bool> FlatStack<'a, UNDO> {
    #[inline(always)]
    pub fn new(slots: &'a mut Slots, Top { state, depth, max_depth }: Top) -> Self {
        Self { slots, depth, top: state, max_depth, easy_depth: max_depth.min(BOTTOM - 1) }
    }

    /// What `new` would make this stack from.
    #[inline(always)]
    pub fn parts(&mut self) -> (&mut Slots, Top) {
        (self.slots, Top { state: self.top, depth: self.depth, max_depth: self.max_depth })
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn replace(&mut self, index: usize, state: State) -> State {
        if index < BOTTOM {
            return mem::replace(&mut self.slots.states.bottom[index], state);
        }
        self.slots.replace_above_bottom(index, state)
    }

    /// Makes `state` the top, where `old` was.
    #[inline(always)]
    fn wrote(&mut self, old: State, state: State) {
        if UNDO && self.depth <= self.slots.checkpoint_depth {
            push(&mut self.slots.overwritten, (self.depth, old));
        }
        self.top = state;
    }

    /// Makes the stack as it stands the one that `undo` goes back to.
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        self.slots.checkpoint_depth = self.depth;
        self.slots.overwritten.clear();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn undo(&mut self) {
        while let Some((index, state)) = self.slots.overwritten.pop() {
            self.replace(index, state);
        }
        self.depth = self.slots.checkpoint_depth;
        self.top = self.slots.states.get(self.depth);
    }
}

impl<const UNDO: bool> Stack for FlatStack<'_, UNDO> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_top(&mut self, state: State) {
        // Only an undo reads the top's slot before a call has written it.
        let old = if UNDO { self.replace(self.depth, state) } else { self.top };
        self.wrote(old, state);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, state: State, after: State) -> bool {
        if !UNDO && self.depth < self.easy_depth {
            self.replace(self.depth % BOTTOM, after);
            (self.depth, self.top) = (self.depth + 1, state);
            return true;
        }
        let old = self.replace(self.depth, after);
        self.wrote(old, after);
        self.push(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, state: State) -> bool {
        let depth = self.depth + 1;
        let old: State = if depth <= self.easy_depth {
            self.replace(depth % BOTTOM, state)
        } else {
            unlikely();
            let rest: &mut Vec<State> = &mut self.slots.states.rest;
            if depth > self.max_depth {
                return false;
            } else if depth == BOTTOM + rest.len() {
                push(rest, state);
            }
            self.replace(depth, state)
        };
        self.depth = depth;
        self.wrote(old, state);
        true
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.depth < self.max_depth
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        debug_assert!(count <= self.depth, "the start state is never popped");
        self.depth -= count;
        self.top = self.slots.states.get(self.depth);
    }
}
