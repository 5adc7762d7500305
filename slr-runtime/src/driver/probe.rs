//! Tries a terminal on a stack without changing it.
//!
//! Tables reduce on lookaheads that later prove wrong, so only a try says exactly whether a terminal can come next.
//! It pops by moving a mark down the real stack, and pushes on a small one of its own.

use alloc::vec::Vec;

use super::feed_quietly;
use super::probe_memo::{BLOCK, Point, ProbeMemo};
use super::sink::Outcome;
use super::stack::{BOTTOM, MemoKey, Slots, Stack, Top};
use crate::glr::BaseStack;
use crate::tables::{State, Tables, Terminal};

/// A flat stack, to be read.
#[derive(Clone, Copy)]
pub struct StackView<'a>(pub &'a Slots, pub Top);

impl BaseStack for StackView<'_> {
    fn state(&mut self, below: usize) -> State {
        if below == 0 { self.1.state } else { self.0.get(self.1.depth - below) }
    }
}

impl StackView<'_> {
    /// As [`admits`], but what it learns is not kept.
    pub fn admits(self, tables: &Tables, terminal: Terminal) -> bool {
        let outcome = Overlay::new(self, self.0.memo.as_deref(), &mut Vec::new(), terminal).feed(tables).0;
        self.is_admitted(tables, terminal, outcome)
    }

    #[inline(always)]
    pub fn is_admitted(mut self, tables: &Tables, terminal: Terminal, outcome: Outcome) -> bool {
        match tables.splits {
            Some(splits) if outcome == Outcome::Split => splits.admits(tables, &mut self, terminal),
            _ => outcome != Outcome::Rejected,
        }
    }
}

/// What feeding `terminal` would come to.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn probe(tables: &Tables, slots: &mut Slots, top: Top, terminal: Terminal) -> Outcome {
    let mut memo = slots.memo.take().unwrap_or_default();
    let mut scratch = core::mem::take(&mut memo.scratch);
    let (outcome, trail) = Overlay::new(StackView(slots, top), Some(&memo), &mut scratch, terminal).feed(tables);
    for point in trail {
        memo.insert(point, outcome);
    }
    memo.scratch = scratch;
    slots.memo = Some(memo);
    outcome
}

/// One copy of [`probe`] for all tables.
#[inline(never)]
pub fn probe_any(tables: &Tables, slots: &mut Slots, top: Top, terminal: Terminal) -> Outcome {
    probe(tables, slots, top, terminal)
}

/// As [`admits`], for any tables.
pub fn admits_any(tables: &Tables, slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    let outcome = probe_any(tables, slots, top, terminal);
    StackView(slots, top).is_admitted(tables, terminal, outcome)
}

/// Whether `terminal` can come next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn admits(tables: &Tables, slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    let outcome = probe(tables, slots, top, terminal);
    StackView(slots, top).is_admitted(tables, terminal, outcome)
}

/// As [`admits`], for the common try: on a shallow stack, and with few pushes. It needs no heap and no memo.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn admits_at_a_glance(tables: &Tables, slots: &Slots, top: Top, terminal: Terminal) -> Option<bool> {
    if top.depth + GLANCE >= top.max_depth.min(BOTTOM) {
        return None;
    }
    let glance = &mut Glance { slots, base: top.depth, pushed: [top.state; GLANCE], len: 0, top: top.state };
    match feed_quietly(tables, glance, terminal, &mut 0) {
        Outcome::Shifted | Outcome::Accepted => Some(true),
        Outcome::Rejected => Some(false),
        Outcome::TooDeep | Outcome::Split => None,
    }
}

const GLANCE: usize = 4;

/// An [`Overlay`] with room for [`GLANCE`] pushes.
struct Glance<'a> {
    slots: &'a Slots,
    base: usize,
    pushed: [State; GLANCE],
    len: usize,
    top: State,
}

impl Stack for Glance<'_> {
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
        let Some(slot) = self.pushed.get_mut(self.len) else { return false };
        *slot = core::mem::replace(&mut self.top, state);
        self.len += 1;
        true
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.len < GLANCE
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        if count > self.len {
            self.base -= count - core::mem::take(&mut self.len);
            self.top = self.slots.get(self.base % BOTTOM);
        } else if count > 0 {
            self.len -= count;
            self.top = self.pushed[self.len % GLANCE];
        }
    }
}

/// The first `base` states of a real stack, then `pushed`, and then `top`.
struct Overlay<'a> {
    slots: &'a Slots,
    base: usize,
    pushed: &'a mut Vec<State>,
    top: State,
    max_depth: usize,
    terminal: Terminal,
    memo: Option<&'a ProbeMemo>,
    /// The memo is next asked when the base is lower than this.
    next_block: usize,
    /// The points at which it had no answer.
    trail: Vec<Point>,
}

impl<'a> Overlay<'a> {
    #[inline(always)]
    fn new(
        StackView(slots, top): StackView<'a>,
        memo: Option<&'a ProbeMemo>,
        pushed: &'a mut Vec<State>,
        terminal: Terminal,
    ) -> Self {
        pushed.clear();
        let Top { state, depth, max_depth } = top;
        let next_block = (depth / BLOCK).saturating_sub(1) * BLOCK;
        Self { slots, base: depth, pushed, top: state, max_depth, terminal, memo, next_block, trail: Vec::new() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(mut self, tables: &Tables) -> (Outcome, Vec<Point>) {
        let terminal = self.terminal;
        (feed_quietly(tables, &mut self, terminal, &mut 0), self.trail)
    }
}

impl Stack for Overlay<'_> {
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
            self.pushed.push(core::mem::replace(&mut self.top, state));
        }
        fits
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.base + self.pushed.len() < self.max_depth
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        let kept = self.pushed.len().saturating_sub(count);
        if count > self.pushed.len() {
            self.base -= count - self.pushed.len();
            self.top = self.slots.get(self.base);
        } else if count > 0 {
            self.top = self.pushed[kept];
        }
        self.pushed.truncate(kept);
    }

    #[inline(always)]
    fn recall(&mut self, MemoKey(key): MemoKey) -> Option<Outcome> {
        // The memo hears only of changes above the bottom.
        if self.base >= self.next_block || self.base < BOTTOM + BLOCK || !self.pushed.is_empty() {
            return None;
        }
        self.next_block = self.base / BLOCK * BLOCK;
        let point = Point { base: self.base, top: self.top, key, terminal: self.terminal };
        let known = self.memo.and_then(|memo| memo.get(point));
        if known.is_none() {
            self.trail.push(point);
        }
        known
    }
}
