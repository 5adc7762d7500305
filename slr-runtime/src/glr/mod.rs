//! Generalised LR, for the table cells and the tokens that `#[split]` marks.
//!
//! The plain driver runs wherever one reading is alive, as in Elkhound (McPeak and Necula, 2004). At a split, a
//! [`Splitter`] runs ahead of it on shared stacks (Tomita, 1985), with no actions, until one reading is left. It hands
//! back that reading as a [`Plan`], which the plain driver then follows. So actions run once, and only for the winner.
//!
//! Generated code reaches this module only through [`Splits::new`], so a grammar with no split links none of it.

mod admit;
mod forest;
mod graph;
mod readings;
mod tie;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::driver::Listener;
use crate::error::ErrorDetails;
use crate::lexer::Cursor;
use crate::source::{Lookahead, Source};
use crate::tables::{Cells, State, Tables, Terminal};
pub use tie::*;

/// The work that following all readings past one token may take.
pub const MAX_STEPS_PER_TOKEN: usize = 500_000;

/// The plain stack that all readings share.
pub trait BaseStack {
    /// The state that has `below` states above it.
    fn state(&mut self, below: usize) -> State;
}

/// Where a symbol of the base starts, by the number of symbols above it.
type StartOf<'a> = &'a dyn Fn(usize) -> usize;

pub struct Splits {
    /// For each split cell, where its actions start in `actions`; and then where the last ones end.
    starts: Cells,
    actions: Cells,
    /// By production. Empty if all are 0.
    priorities: &'static [i32],
    /// The right sides of all productions, end to end. The nonterminals are numbered after the terminals.
    symbols: Cells,
    /// By nonterminal.
    names: &'static [&'static str],
    admits: fn(&Tables, &mut dyn BaseStack, Terminal) -> bool,
    splitter: fn() -> Box<dyn Splitter>,
    describe: fn(&Tie, StartOf<'_>, Option<&str>) -> ErrorDetails,
}

impl Splits {
    #[cfg_attr(debug_assertions, inline)]
    pub const fn new(starts: Cells, actions: Cells, symbols: Cells, names: &'static [&'static str]) -> Self {
        Self {
            starts,
            actions,
            priorities: &[],
            symbols,
            names,
            admits: admit::by_base,
            splitter: || Box::new(readings::Readings::default()),
            describe: Tie::describe,
        }
    }

    pub const fn with_priorities(self, priorities: &'static [i32]) -> Self {
        Self { priorities, ..self }
    }

    /// Whether any reading of a plain stack can take `terminal`.
    pub fn admits(&self, tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> bool {
        (self.admits)(tables, base, terminal)
    }

    pub fn splitter(&self) -> Box<dyn Splitter> {
        (self.splitter)()
    }

    pub fn describe(&self, tie: &Tie, start_of: StartOf<'_>, text: Option<&str>) -> ErrorDetails {
        (self.describe)(tie, start_of, text)
    }
}

/// Follows several readings at once.
pub trait Splitter: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Starts with one reading, the base, which stands at `at`. Its token is `first`, if that has been read.
    fn begin(&mut self, at: Cursor, first: Option<Lookahead>);

    fn run(&mut self, input: &mut SplitInput<'_>, until: Until) -> Ending;

    /// Goes back to where the last run began, so that another token can be pushed.
    fn take_back(&mut self);

    /// Whether any reading that got furthest can take `terminal`.
    fn admits(&self, tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> bool;

    /// Fills `plan` with one way to where the run ended, if there is one of that number. After a refusal they are the
    /// readings that got furthest. Otherwise they are the first few trees of the highest priority.
    fn plan(&self, tables: &Tables, number: u64, plan: &mut Plan) -> bool;

    /// How many trees of an accepted input have the highest priority, up to `u64::MAX`.
    fn trees(&self) -> u64;
}

pub struct SplitInput<'a> {
    pub tables: &'a Tables,
    pub base: &'a mut dyn BaseStack,
    pub source: &'a mut dyn Source,
    /// It is only asked about conditions.
    pub listener: &'a mut dyn Listener,
    /// The work done is added here.
    pub steps: &'a mut u64,
}

/// When a run ends before the input does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    OneReading,
    /// A tie is an error only in input that has no other, so after one the run goes on to the end.
    OneTree,
    End,
}

#[derive(Clone, Copy)]
pub enum Ending {
    Resolved,
    Accepted,
    /// The next token has not been pushed yet.
    Waiting,
    /// No reading could take this token, which was read at this cursor.
    Refused(Cursor, Lookahead),
    TooManySteps(Cursor, Lookahead),
}

/// The tokens of one reading, each with the range of `cells` that takes the driver past it.
#[derive(Default)]
pub struct Plan {
    pub moves: Vec<(Lookahead, Range<usize>)>,
    pub cells: Vec<u32>,
    /// The first phrase in it that has a second reading of the same priority.
    pub tie: Option<Box<Tie>>,
}
