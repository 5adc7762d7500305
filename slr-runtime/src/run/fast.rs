//! The fast loop.
//!
//! The reader, the driver and the sink are all inlined into it, and the tables are constants, so each grammar gets only
//! the branches that it needs. It returns at the first token that it cannot simply shift. Its callers leave what is
//! rare, such as a split, to the stepper, and then call it again.

use core::marker::PhantomData;

use super::{Running, TableSet};
use crate::driver::{EventSink, Halt, Outcome, Slots, StackView, Steps, Top, admits_at_once, glance};
use crate::lexer::{Lexeme, ParserContext, Question};
use crate::source::Origin;
use crate::tables::{State, Terminal};

/// Gives the fast loop its tokens. Unlike a [`Source`](crate::source::Source), it only goes forwards.
pub trait Reader<K> {
    /// Moves on to the next token, or says why the loop is to stop before feeding it. `sink` is handed whatever comes
    /// with the token, such as its value or the skipped text before it.
    fn advance<T: TableSet>(&mut self, context: &mut FastContext<'_, T>, sink: &mut K) -> Result<(), Exit>;

    /// That token, as the parser takes it.
    fn token(&self) -> (Lexeme, Origin);
}

/// Why the fast loop returned.
#[derive(Clone, Copy)]
pub enum Exit {
    /// The driver did not shift the reader's token. Or the reader knew that it would not, and it was not fed.
    Outcome(Outcome),
    /// The reader asked for it, between two tokens.
    Paused,
    /// The sink or the reader has failed.
    Halted,
}

/// Feeds one token after another, for as long as they are shifted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_fast<T: TableSet, K: EventSink, const UNDO: bool>(
    running: &mut Running<'_, UNDO>,
    reader: &mut impl Reader<K>,
    sink: &mut K,
) -> Exit {
    loop {
        let (slots, top) = running.stack.parts();
        if let Err(exit) = reader.advance::<T>(&mut FastContext { slots, top, tables: PhantomData }, sink) {
            return exit;
        }
        match running.drive(T::TABLES, reader.token(), Steps::Feed, sink) {
            Ok(Outcome::Shifted) => {}
            Ok(outcome) => return Exit::Outcome(outcome),
            Err(Halt) => return Exit::Halted,
        }
    }
}

/// What may come next on the stack of the fast loop. A grammar whose lexer has conditions never runs there.
pub struct FastContext<'a, T> {
    pub(super) slots: &'a mut Slots,
    pub(super) top: Top,
    tables: PhantomData<T>,
}

impl<T: TableSet> ParserContext for FastContext<'_, T> {
    #[inline(always)]
    fn answer(&mut self, question: Question) -> bool {
        let Question::Admits(terminal) = question else { return true };
        let Top { state, depth, max_depth } = self.top;
        admits_at_once(T::TABLES, state, terminal)
            .unwrap_or_else(|| admits::<T>(self.slots, state, depth, max_depth, terminal))
    }

    #[inline(always)]
    fn lend(&mut self) -> impl ParserContext {
        let (slots, Top { state, depth, max_depth }) = (&mut *self.slots, self.top);
        move |question| !matches!(question, Question::Admits(terminal) if !admits::<T>(slots, state, depth, max_depth, terminal))
    }
}

/// It takes a [`Top`] in pieces, since the address of a whole one would keep that in memory throughout the loop.
#[inline(never)]
fn admits<T: TableSet>(slots: &mut Slots, state: State, depth: usize, max_depth: usize, terminal: Terminal) -> bool {
    let top = Top { state, depth, max_depth };
    glance(T::TABLES, StackView(&slots.states, top), terminal).unwrap_or_else(|| T::ENGINE.admits(slots, top, terminal))
}
