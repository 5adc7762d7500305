//! The LR and LL(1) drivers, and the stacks that they work on.
//!
//! Both take one terminal at a time, and report the same shifts and reductions in the same order. [`drive`] is the only
//! way to run them, and knows nothing of where tokens come from.

mod events;
mod flat_stack;
mod glance;
mod ll;
mod lr;
mod overlay;
mod probe;
mod probe_memo;
mod sink;
mod stack;

pub use self::{events::*, flat_stack::*, glance::*, overlay::*, probe::*, sink::*, stack::*};
use crate::base::Span;
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::tables::{Driver, LlTables, Production, ResolvedLlTables, Shape, State, Tables, Terminal};
use ll::Choices;

/// Which steps a driver is to take.
#[derive(Clone, Copy)]
pub enum Steps<'a> {
    /// The reductions that the token calls for, and then its shift.
    Feed,
    /// The same, by these cells of an LR table. They are what one reading of a split chose.
    Follow(&'a [u32]),
    /// Those that do not depend on the next token, if the tables list them. At the depth limit it stops, and leaves the
    /// refusal to that token.
    Unconditional,
    /// The reductions of all that the last token completed. The LR driver has made them already, by its fused actions.
    FinishPhrases,
}

/// Takes `steps` for a token, and tells `sink`. `settled` is called as [`Sink::settled`] is. Steps that need no token
/// come to `Shifted`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn drive<S: Stack, K: EventSink + ?Sized>(
    tables: &Tables,
    stack: &mut S,
    (lexeme, origin): (Lexeme, Origin),
    steps: Steps<'_>,
    sink: &mut K,
    settled: impl FnMut(&mut K, &S),
) -> Driven {
    let relay = &mut Relay { tables, lexeme, origin, sink, settled };
    let (code, choices) = match &tables.driver {
        Driver::Ll(LlTables { code, predict }) => (code, Choices::Predict(predict)),
        Driver::ResolvedLl(ResolvedLlTables { code, steps }) => (code, Choices::Steps(steps)),
        Driver::Lr(lr) => {
            return match (steps, &tables.unconditional) {
                (Steps::Feed, _) => lr::feed(lr, stack, lexeme.terminal, relay),
                (Steps::Follow(cells), _) => lr::follow(lr, stack, cells, relay),
                (Steps::Unconditional, Some(reductions)) => lr::run_ahead(tables, lr, reductions, stack, relay),
                (Steps::Unconditional | Steps::FinishPhrases, _) => Ok(Outcome::Shifted),
            };
        }
    };
    match (steps, &tables.unconditional) {
        (Steps::Feed | Steps::Follow(_), _) => ll::feed(code, choices, stack, lexeme.terminal, relay),
        (Steps::Unconditional, None) => Ok(Outcome::Shifted),
        (Steps::Unconditional, Some(alternatives)) => ll::run_ahead(code, Some(alternatives), stack, relay),
        (Steps::FinishPhrases, _) => ll::run_ahead(code, None, stack, relay),
    }
}

/// Feeds a terminal with nobody listening, and adds the work done to `steps`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed_quietly(tables: &Tables, stack: &mut impl Stack, terminal: Terminal, steps: &mut u64) -> Outcome {
    let (token, mut tally) = ((Lexeme { terminal, span: Span::at(0) }, Origin::Assumed), Tally::default());
    let outcome = drive(tables, stack, token, Steps::Feed, &mut tally, |_, _| {});
    *steps += 1 + tally.reductions;
    outcome.unwrap_or(Outcome::Rejected)
}

/// Whether `terminal` can come next, if the state on top decides that by itself.
#[inline(always)]
pub fn admits_at_once(tables: &Tables, top: State, terminal: Terminal) -> Option<bool> {
    let Driver::Lr(tables) = &tables.driver else { return None };
    let cell = tables.action.get(top.0, terminal.0);
    (cell < tables.first_reduce() || cell == tables.error()).then_some(cell != tables.error())
}

/// Passes on what a driver does with one token, together with that token.
struct Relay<'a, K: ?Sized, F> {
    tables: &'a Tables,
    lexeme: Lexeme,
    origin: Origin,
    sink: &'a mut K,
    settled: F,
}

impl<S: Stack, K: EventSink + ?Sized, F: FnMut(&mut K, &S)> Sink<S> for Relay<'_, K, F> {
    #[inline(always)]
    fn shift(&mut self) -> Result<(), Halt> {
        self.sink.shift(self.lexeme, self.origin)
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production) -> Result<Shape, Halt> {
        let shape: Shape = self.sink.reduce(self.tables, production, self.lexeme.span)?;
        // The state that a left recursion's first symbol pushed may be that of a rule which was passed on to it.
        Ok(Shape { is_left_recursive: shape.is_left_recursive && !self.tables.has_merged_states, ..shape })
    }

    #[inline(always)]
    fn predict(&mut self, alternative: State) -> Result<(), Halt> {
        self.sink.predict(alternative)
    }

    #[inline(always)]
    fn settled(&mut self, stack: &S) {
        self.sink.settled(stack.top());
        (self.settled)(self.sink, stack);
    }
}
