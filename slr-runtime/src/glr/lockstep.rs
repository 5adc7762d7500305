//! Settles a short split without a graph or a forest.
//!
//! Most splits have two readings that take the same few tokens, never meet, and end when one of them is refused. Here each
//! reading has a small stack of its own, on which the plain driver runs. If anything else happens, nothing has changed,
//! and [`Readings`](super::readings::Readings) starts from the same place. Where both succeed they make the same plan.

use alloc::vec::Vec;

use super::Plan;
use super::graph::{Choice, SplitTables};
use crate::driver::{BaseStack, MemoKey, NullSink, Outcome, Stack, StackView, Steps, drive};
use crate::lexer::{Lexeme, Question};
use crate::source::{Lookahead, Origin, Source, adjusted};
use crate::tables::{State, Tables, Terminal};

/// It gives up past any of these. The last bounds the time that is lost then.
const MAX_READINGS: usize = 4;
const MAX_PUSHED: usize = 12;
const MAX_POPPED: usize = 32;
const MAX_STEPS: usize = 200;

const NO_STEP: u32 = u32::MAX;

/// [`Lockstep::settle`] for some tables.
pub type Settle = fn(&mut Lockstep, &Tables, (StackView<'_>, &mut dyn Source), Lookahead, &mut Plan) -> bool;

/// It only keeps its memory from one split to the next.
#[derive(Default)]
pub struct Lockstep {
    readings: Vec<Reading>,
    /// Each cell that some reading has taken, with the index of that reading's one before.
    steps: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct Reading {
    /// How many states of the base it has popped, and its own above the rest. Those past `len` mean nothing.
    popped: usize,
    pushed: [State; MAX_PUSHED],
    len: usize,
    last_step: u32,
    /// The cell that it was made to take at a split.
    chosen: Option<u32>,
}

impl Lockstep {
    /// Fills `plan` with the one reading that is left of the split at `token`, if that is soon found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(
        &mut self,
        tables: &Tables,
        (base, source): (StackView<'_>, &mut dyn Source),
        mut token: Lookahead,
        plan: &mut Plan,
    ) -> bool {
        let split_tables: SplitTables<'_> = SplitTables::of(tables);
        self.steps.clear();
        self.readings.clear();
        self.readings.push(Reading {
            popped: 0,
            pushed: [State(0); MAX_PUSHED],
            len: 0,
            last_step: NO_STEP,
            chosen: None,
        });
        plan.clear();
        while !token.has_rival && self.feed(split_tables, base, token.lexeme).is_some() {
            plan.moves.push((token, 0..0));
            match &self.readings[..] {
                [winner] => return self.lay_out(split_tables, winner.last_step, plan),
                [first, others @ ..] if !others.iter().any(|other| first.is_like(other)) => {}
                _ => break,
            }
            // The context has copies, so that the tables stay constants here.
            let (at, mut is_sure, asked) = (token.next, true, (tables, base));
            let context = &mut |question: Question| {
                let answer = if let Question::Admits(terminal) = question {
                    self.admits(asked.0, asked.1, terminal)
                } else {
                    None
                };
                is_sure &= answer.is_some();
                answer.unwrap_or(true)
            };
            match source.read(at, context).map(|next| adjusted(tables, source, at, next, context)) {
                Some(next) if is_sure => token = next,
                _ => break,
            }
        }
        plan.clear();
        false
    }

    /// Takes each reading past a token, or drops it. Nothing if that cannot be done here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(&mut self, tables: SplitTables<'_>, base: StackView<'_>, lexeme: Lexeme) -> Option<()> {
        let (lr, mut index) = (tables.lr, 0);
        while let Some(reading) = self.readings.get_mut(index) {
            let chosen: Option<u32> = reading.chosen.take();
            let stack = &mut OverBase { reading, base };
            let cell: u32 =
                if let Some(cell) = chosen { cell } else { lr.action.get(stack.top().0, lexeme.terminal.0) };
            if cell == lr.error() {
                self.readings.swap_remove(index);
            } else if cell > lr.error() {
                self.fork(tables, base, index, lexeme.terminal)?;
            } else {
                let outcome =
                    drive(tables.all, stack, (lexeme, Origin::Input), Steps::Follow(&[cell]), &mut NullSink, |_, _| {});
                (outcome == Ok(Outcome::Shifted) && self.steps.len() < MAX_STEPS).then_some(())?;
                self.steps.push((cell, core::mem::replace(&mut reading.last_step, self.steps.len() as u32)));
                index += usize::from(cell < lr.first_reduce());
            }
        }
        Some(())
    }

    /// Puts one reading for each action of a split cell in the place of the one that has met it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fork(&mut self, tables: SplitTables<'_>, base: StackView<'_>, index: usize, terminal: Terminal) -> Option<()> {
        let mut reading: Reading = self.readings.swap_remove(index);
        for choice in tables.choices(OverBase { reading: &mut reading, base }.top().0, terminal) {
            let (Choice::Shift(cell) | Choice::Reduce(_, Some(cell))) = choice else { return None };
            self.readings.push(Reading { chosen: Some(cell), ..reading });
        }
        (self.readings.len() <= MAX_READINGS).then_some(())
    }

    /// Whether `terminal` can come next, if all readings say the same.
    fn admits(&self, tables: &Tables, base: StackView<'_>, terminal: Terminal) -> Option<bool> {
        let mut answers = self.readings.iter().map(|&(mut reading)| {
            let (stack, token) = (
                &mut OverBase { reading: &mut reading, base },
                (Lexeme { terminal, ..Lexeme::end_at(0) }, Origin::Assumed),
            );
            match drive(tables, stack, token, Steps::Feed, &mut NullSink, |_, _| {}) {
                Ok(Outcome::Shifted | Outcome::Accepted) => Some(true),
                Ok(Outcome::Rejected) => Some(false),
                _ => None,
            }
        });
        let first: bool = answers.next()??;
        answers.all(|answer| answer == Some(first)).then_some(first)
    }

    /// Gives each move of `plan` its cells, which end with `last`.
    #[inline]
    fn lay_out(&self, tables: SplitTables<'_>, mut last: u32, plan: &mut Plan) -> bool {
        while let Some(&(cell, before)) = self.steps.get(last as usize) {
            plan.cells.push(cell);
            last = before;
        }
        plan.cells.reverse();
        let (moves, mut start) = (plan.cells.split_inclusive(|&cell| cell < tables.lr.first_reduce()), 0);
        for (cells, (_, range)) in moves.zip(&mut plan.moves) {
            *range = start..start + cells.len();
            start = range.end;
        }
        true
    }
}

impl Reading {
    /// Whether they seem to have met, after which only priorities can choose between them.
    #[inline]
    fn is_like(&self, other: &Self) -> bool {
        (self.popped, self.len) == (other.popped, other.len)
            && self.pushed[..self.len].last() == other.pushed[..other.len].last()
    }
}

/// A reading as a driver's stack.
struct OverBase<'a> {
    reading: &'a mut Reading,
    base: StackView<'a>,
}

impl Stack for OverBase<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        let Reading { popped, pushed, len, .. } = &*self.reading;
        match pushed.get(len.wrapping_sub(1)) {
            Some(&state) => state,
            None => { self.base }.state(*popped),
        }
    }

    fn set_top(&mut self, _state: State) {
        unreachable!("only LR tables split");
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> bool {
        let Some(slot) = self.reading.pushed.get_mut(self.reading.len) else { return false };
        *slot = state;
        self.reading.len += 1;
        true
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.reading.len < MAX_PUSHED
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.reading.popped += count.saturating_sub(self.reading.len);
        self.reading.len = self.reading.len.saturating_sub(count);
    }

    /// A try ends once it has gone far into the base, or each one would unwind the whole of a right-recursive list.
    #[inline(always)]
    fn recall(&mut self, _key: MemoKey) -> Option<Outcome> {
        (self.reading.popped > MAX_POPPED).then_some(Outcome::TooDeep)
    }
}
