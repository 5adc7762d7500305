//! Tries a terminal on a flat stack without changing it.
//!
//! Tables reduce on lookaheads that later prove wrong, so only a try says exactly whether a terminal can come next.

use alloc::{boxed::Box, vec::Vec};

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

/// A flat stack as the base of a split, with its memo.
pub struct FlatBase<'a> {
    view: StackView<'a>,
    memo: Memo<'a>,
}

enum Memo<'a> {
    Shared(&'a Option<Box<ProbeMemo>>),
    Exclusive(&'a mut Option<Box<ProbeMemo>>),
}

impl<'a> FlatBase<'a> {
    pub fn new(slots: &'a mut Slots, top: Top) -> Self {
        Self { view: StackView(&slots.states, top), memo: Memo::Exclusive(&mut slots.memo) }
    }

    /// One that learns nothing.
    pub fn to_read(slots: &'a Slots, top: Top) -> Self {
        Self { view: StackView(&slots.states, top), memo: Memo::Shared(&slots.memo) }
    }
}

impl BaseStack for FlatBase<'_> {
    fn state(&mut self, below: usize) -> State {
        self.view.state(below)
    }

    fn recall_admitted(&mut self, below: usize, top: State, terminal: Terminal) -> Option<bool> {
        let (Memo::Shared(&ref memo) | Memo::Exclusive(&mut ref memo)) = self.memo;
        let known = memo.as_ref()?.known.admitted.get(self.view.1.depth - below)?;
        known.iter().find(|known| (known.0, known.1) == (top, terminal)).map(|known| known.2)
    }

    fn learn_admitted(&mut self, below: usize, top: State, terminal: Terminal, is_admitted: bool) {
        // The memo hears only of changes above the bottom.
        if let (Memo::Exclusive(memo), depth @ BOTTOM..) = (&mut self.memo, self.view.1.depth - below) {
            let admitted = &mut memo.get_or_insert_default().known.admitted;
            admitted.resize(admitted.len().max(depth + 1), Vec::new());
            admitted[depth].push((top, terminal, is_admitted));
        }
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
