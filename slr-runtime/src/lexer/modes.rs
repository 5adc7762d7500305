//! The stacks of modes that a lexer has been in, as a tree in which each has one number.

use alloc::vec::Vec;

use super::{LexState, Lexicon, ModeStack};
use crate::base::Span;

#[derive(Clone)]
struct Pushed {
    start: LexState,
    outer: ModeStack,
    /// The skipped text that last entered it, which must be closed before the input ends.
    skipped_opener: Option<Span>,
    /// The stacks that have one more mode are a list.
    first_inner: ModeStack,
    sibling: ModeStack,
}

#[derive(Clone, Default)]
pub struct Modes {
    /// Stack `n` is at `n - 1`.
    pushed: Vec<Pushed>,
    first_inner: ModeStack,
}

impl Modes {
    fn top(&self, stack: ModeStack) -> Option<&Pushed> {
        self.pushed.get((stack.0 as usize).wrapping_sub(1))
    }

    /// The start state of the mode on top.
    pub fn start(&self, stack: ModeStack) -> LexState {
        self.top(stack).map_or(Lexicon::START, |top| top.start)
    }

    pub fn pop(&self, stack: ModeStack) -> ModeStack {
        self.top(stack).map_or(stack, |top| top.outer)
    }

    /// Entering the first mode need not be noted where there is no other, since leaving it does nothing there. So the
    /// braces of a language with interpolation cost nothing outside strings.
    #[inline(always)]
    pub fn stays_at_bottom(outer: ModeStack, start: LexState) -> bool {
        outer == ModeStack(0) && start == Lexicon::START
    }

    pub fn push(&mut self, outer: ModeStack, start: LexState, skipped_opener: Option<Span>) -> ModeStack {
        if skipped_opener.is_none() && Self::stays_at_bottom(outer, start) {
            return outer;
        }
        let sibling = self.top(outer).map_or(self.first_inner, |top| top.first_inner);
        let mut inner = sibling;
        while let Some(known) = self.pushed.get_mut((inner.0 as usize).wrapping_sub(1)) {
            if known.start == start && known.skipped_opener.is_some() == skipped_opener.is_some() {
                known.skipped_opener = skipped_opener;
                return inner;
            }
            inner = known.sibling;
        }
        self.pushed.push(Pushed { start, outer, skipped_opener, first_inner: ModeStack(0), sibling });
        let new = ModeStack(self.pushed.len() as u32);
        match self.pushed.get_mut((outer.0 as usize).wrapping_sub(1)) {
            Some(top) => top.first_inner = new,
            None => self.first_inner = new,
        }
        new
    }

    /// The outermost skipped text that is still open.
    pub fn unclosed_skip(&self, stack: ModeStack) -> Option<Span> {
        core::iter::successors(self.top(stack), |top| self.top(top.outer)).filter_map(|top| top.skipped_opener).last()
    }
}
