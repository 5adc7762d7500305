//! Tries a terminal on a flat stack without changing it.
//!
//! Tables reduce on lookaheads that later prove wrong, so only a try says exactly whether a terminal can come next.

use alloc::vec::Vec;

use super::probe_memo::{BLOCK, KnownPoints, Point, ProbeMemo};
use super::{BOTTOM, BaseStack, MemoKey, Outcome, Overlay, Slots, States, Top, feed_quietly};
use crate::tables::{State, Tables, Terminal};

/// A flat stack, to be read.
#[derive(Clone, Copy)]
pub struct StackView<'a>(pub &'a States, pub Top);

impl BaseStack for StackView<'_> {
    #[inline(always)]
    fn state(&mut self, below: usize) -> State {
        if below == 0 { self.1.state } else { self.0.get(self.1.depth - below) }
    }
}

/// What feeding `terminal` would come to. What the try learns of a deep stack is kept for the next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn probe(tables: &Tables, Slots { states, memo, .. }: &mut Slots, top: Top, terminal: Terminal) -> Outcome {
    let ProbeMemo { known, pushed, trail } = &mut **memo.get_or_insert_default();
    let outcome = try_terminal(tables, StackView(states, top), known, (pushed, trail), terminal);
    while let Some(point) = trail.pop() {
        known.insert(point, outcome);
    }
    outcome
}

/// As [`probe`], but what it learns is not kept.
pub fn probe_once(tables: &Tables, slots: &Slots, top: Top, terminal: Terminal) -> Outcome {
    let (nothing, scratch) = (&KnownPoints::default(), (&mut Vec::new(), &mut Vec::new()));
    let known = slots.memo.as_ref().map_or(nothing, |memo| &memo.known);
    try_terminal(tables, StackView(&slots.states, top), known, scratch, terminal)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn try_terminal(
    tables: &Tables,
    view @ StackView(_, top): StackView<'_>,
    known: &KnownPoints,
    (pushed, trail): (&mut Vec<State>, &mut Vec<Point>),
    terminal: Terminal,
) -> Outcome {
    let next_block = (top.depth / BLOCK).saturating_sub(1) * BLOCK;
    let base = &mut Remembering { view, terminal, known, next_block, trail };
    feed_quietly(tables, &mut Overlay::new(base, pushed, top.max_depth - top.depth), terminal, &mut 0)
}

/// A flat stack that knows what came of earlier tries.
struct Remembering<'a> {
    view: StackView<'a>,
    terminal: Terminal,
    known: &'a KnownPoints,
    /// The memo is next asked when fewer states than this are left.
    next_block: usize,
    /// The points at which it had no answer.
    trail: &'a mut Vec<Point>,
}

impl BaseStack for Remembering<'_> {
    #[inline(always)]
    fn state(&mut self, below: usize) -> State {
        self.view.state(below)
    }

    #[inline(always)]
    fn recall(&mut self, popped: usize, top: State, key: MemoKey) -> Option<Outcome> {
        let depth = self.view.1.depth - popped;
        // The memo hears only of changes above the bottom.
        if depth < BOTTOM + BLOCK || depth >= self.next_block {
            return None;
        }
        self.next_block = depth / BLOCK * BLOCK;
        let point = Point { depth, top, key, terminal: self.terminal };
        let known = self.known.get(point);
        self.trail.extend(known.is_none().then_some(point));
        known
    }
}
