//! A parser's stack, and what an error report needs to know of the input so far.
//!
//! Tables reduce on lookaheads that later prove wrong, which hides choices that were open before. So a recognizer
//! undoes whatever a rejected terminal did. Without `UNDO` it keeps no records, and its caller reads the text again to
//! say what went wrong.

use alloc::vec::Vec;

use crate::diagnostics::Brackets;
use crate::driver::{Driven, EventSink, FlatStack, Outcome, Slots, StackView, Steps, Top, drive};
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::tables::{Entry, Tables};

pub struct Recognizer {
    pub slots: Slots,
    pub top: Top,
    pub brackets: Brackets,
    /// Where each symbol on the stack starts. It is kept only for a grammar with splits, to show a tie.
    pub starts: Vec<usize>,
}

impl Recognizer {
    #[inline(always)]
    pub fn new(Entry { state, max_depth }: Entry) -> Self {
        let top = Top { state, depth: 0, max_depth };
        Self { slots: Slots::new(state), top, brackets: Brackets::default(), starts: Vec::new() }
    }

    #[inline(always)]
    pub fn view(&self) -> StackView<'_> {
        StackView(&self.slots.states, self.top)
    }

    /// Copies the top of the stack to where a driver can keep it in registers, until [`Running::stop`].
    #[inline(always)]
    pub fn start<const UNDO: bool>(&mut self) -> Running<'_, UNDO> {
        let Self { slots, top, brackets, starts } = self;
        Running { stack: FlatStack::new(slots, *top), top, brackets, starts }
    }

    /// Goes back to just after the last token that was shifted.
    pub fn undo(&mut self) {
        let mut running: Running<'_, true> = self.start();
        running.stack.undo();
        running.stop();
    }
}

/// A recognizer that a driver is at work on.
pub struct Running<'a, const UNDO: bool> {
    pub stack: FlatStack<'a, UNDO>,
    top: &'a mut Top,
    brackets: &'a mut Brackets,
    starts: &'a mut Vec<usize>,
}

impl<const UNDO: bool> Running<'_, UNDO> {
    /// Takes `steps` for a token. With `UNDO`, a refusal leaves the stack as it was. At a split it stands where the
    /// driver stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drive<K: EventSink + ?Sized>(
        &mut self,
        tables: &Tables,
        token @ (lexeme, _): (Lexeme, Origin),
        steps: Steps<'_>,
        sink: &mut K,
    ) -> Driven {
        let outcome = drive(tables, &mut self.stack, token, steps, sink, |_, stack| {
            // A symbol that takes the place of others starts where they did, and any other at this token.
            if UNDO && tables.splits.is_some() {
                self.starts.resize(stack.depth(), lexeme.span.start);
            }
        })?;
        if UNDO && outcome == Outcome::Shifted {
            self.stack.checkpoint();
            self.brackets.shifted(tables, lexeme);
        } else if UNDO && outcome != Outcome::Split {
            self.stack.undo();
        }
        Ok(outcome)
    }

    /// A parse that is over does without this, and so frees a register while its actions run.
    #[inline(always)]
    pub fn stop(mut self) {
        *self.top = self.stack.parts().1;
    }
}
