//! The stack of states that a driver works on.
//!
//! [`FlatStack`] keeps its depth and a copy of its top in fields, and the states themselves in [`Slots`]. The caller of
//! a fast loop owns the slots, so that the stack has nothing to drop and its fields can stay in registers.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::mem;

use super::probe_memo::ProbeMemo;
use super::sink::Outcome;
use crate::base::{push, unlikely};
use crate::tables::{Entry, State};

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

pub(super) const BOTTOM: usize = 64;

/// Where a [`FlatStack`] keeps its states.
#[derive(Clone)]
pub struct Slots {
    /// All that most parses need. It spares them an allocation.
    bottom: [State; BOTTOM],
    rest: Vec<State>,
    /// Each slot of the checkpoint that has been written, with what it held.
    overwritten: Vec<(usize, State)>,
    pub(super) memo: Option<Box<ProbeMemo>>,
}

impl Slots {
    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> State {
        if index < BOTTOM {
            return self.bottom[index];
        }
        unlikely();
        self.rest[index - BOTTOM]
    }

    #[cold]
    #[inline(never)]
    fn replace_above_bottom(&mut self, index: usize, state: State) -> State {
        if let Some(memo) = &mut self.memo {
            memo.forget_from(index);
        }
        mem::replace(&mut self.rest[index - BOTTOM], state)
    }
}

/// All of a [`FlatStack`] but its slots, whose entry for the top may be out of date.
#[derive(Clone, Copy)]
pub struct Top {
    pub state: State,
    pub depth: usize,
    pub max_depth: usize,
}

impl Default for Slots {
    #[inline(always)]
    fn default() -> Self {
        Self { bottom: [State(0); BOTTOM], rest: Vec::new(), overwritten: Vec::new(), memo: None }
    }
}

/// A stack in an array and then a vector. With `UNDO`, it can go back to its last checkpoint.
#[derive(Clone)]
pub struct FlatStack<S, const UNDO: bool> {
    slots: S,
    depth: usize,
    top: State,
    max_depth: usize,
    /// Up to this depth, a push neither leaves the array nor passes the limit.
    easy_depth: usize,
    checkpoint_depth: usize,
}

impl<S: BorrowMut<Slots>, const UNDO: bool> FlatStack<S, UNDO> {
    #[inline(always)]
    pub fn new(mut slots: S, Entry { state, max_depth }: Entry) -> Self {
        slots.borrow_mut().bottom = [state; BOTTOM];
        Self { slots, depth: 0, top: state, max_depth, easy_depth: max_depth.min(BOTTOM - 1), checkpoint_depth: 0 }
    }

    /// The stack whose parts these are.
    #[inline(always)]
    pub fn of_parts(slots: S, Top { state, depth, max_depth }: Top) -> Self {
        Self { slots, depth, top: state, max_depth, easy_depth: max_depth.min(BOTTOM - 1), checkpoint_depth: depth }
    }

    #[inline(always)]
    pub fn parts(&self) -> (&Slots, Top) {
        (self.slots.borrow(), Top { state: self.top, depth: self.depth, max_depth: self.max_depth })
    }

    #[inline(always)]
    pub fn parts_mut(&mut self) -> (&mut Slots, Top) {
        let top = self.parts().1;
        (self.slots.borrow_mut(), top)
    }

    #[inline(always)]
    fn replace(&mut self, index: usize, state: State) -> State {
        if index < BOTTOM {
            return mem::replace(&mut self.slots.borrow_mut().bottom[index], state);
        }
        self.slots.borrow_mut().replace_above_bottom(index, state)
    }

    /// Makes `state` the top, where `old` was.
    #[inline(always)]
    fn wrote(&mut self, old: State, state: State) {
        if UNDO && self.depth <= self.checkpoint_depth {
            push(&mut self.slots.borrow_mut().overwritten, (self.depth, old));
        }
        self.top = state;
    }
}

/// Without `UNDO` these do nothing.
impl<S: BorrowMut<Slots>, const UNDO: bool> FlatStack<S, UNDO> {
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        if UNDO {
            self.checkpoint_depth = self.depth;
            self.slots.borrow_mut().overwritten.clear();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn undo(&mut self) {
        if !UNDO {
            return;
        }
        while let Some((index, state)) = self.slots.borrow_mut().overwritten.pop() {
            self.replace(index, state);
        }
        self.depth = self.checkpoint_depth;
        self.top = self.slots.borrow().get(self.depth);
    }
}

impl<S: BorrowMut<Slots>, const UNDO: bool> Stack for FlatStack<S, UNDO> {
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
            let rest: &mut Vec<State> = &mut self.slots.borrow_mut().rest;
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
        self.top = self.slots.borrow().get(self.depth);
    }
}
