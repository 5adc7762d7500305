//! Moves a parse on from any position, with nobody listening. Each position reads its own next token, so that an edit
//! changes what is read after it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::stacks::{Branch, Config, PersistentStacks};
use super::tape::Destination;
use crate::base::Span;
use crate::diagnostics::syntax_error;
use crate::driver::{Client, Listener, Outcome, Sink};
use crate::glr::{Ending, Plan, SplitInput, Splitter, Tie, Until};
use crate::lexer::{Cursor, Lexeme, ParserContext};
use crate::source::{Gap, Lookahead, Origin, Source};
use crate::tables::{Driver, Production, Shape, Tables, Terminal};
use crate::{driver, source};

/// The tokens that are kept for the next position at the same cursor.
const CACHED: usize = 128;
/// Reading this many bytes counts as a step.
pub const BYTES_PER_STEP: usize = 16;
/// When all readings of a split die, a repair is looked for in this many of those that got furthest.
const MAX_READINGS: u64 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PlannedId(u32);

/// All that the rest of a parse depends on.
#[derive(Clone, Copy)]
pub struct Position {
    pub config: Config,
    pub cursor: Cursor,
    /// Inside a split, the next move of the reading that won or got furthest.
    pub planned: Option<PlannedId>,
}

/// What came of one token.
#[derive(Clone, Copy)]
pub struct Advance {
    /// `Split` if following the readings took too many steps.
    pub outcome: Outcome,
    pub scanned: Lookahead,
    /// The move that it was, if it lay in a split.
    pub planned: Option<PlannedId>,
    pub to: Position,
}

/// One token of a reading.
pub struct Planned {
    scanned: Lookahead,
    /// What it comes to if it has no cells: the reading ends there.
    refusal: Outcome,
    cells: Range<usize>,
    is_last: bool,
    /// Whether its reading ends in a refusal.
    is_doomed: bool,
    /// On the first move of such a reading, the first moves of the others that got as far.
    pub others: Vec<PlannedId>,
    /// On the first move of a reading that has one.
    pub tie: Option<Box<Tie>>,
    /// On a refusal that is to be reported, what any reading could have taken.
    pub expected: Option<Vec<Terminal>>,
}

pub struct Explorer<'a> {
    pub tables: &'static Tables,
    pub source: &'a mut dyn Source,
    pub destination: Destination<'a>,
    pub stacks: PersistentStacks,
    /// Set while the search tries edits, whose errors are never reported.
    pub is_trying: bool,
    /// Tokens that were read without a look at the parser.
    cache: Vec<Option<(Cursor, Lookahead)>>,
    splitter: Option<Box<dyn Splitter>>,
    moves: Vec<Planned>,
    cells: Vec<u32>,
}

impl<'a> Explorer<'a> {
    pub fn new(
        tables: &'static Tables,
        source: &'a mut dyn Source,
        destination: Destination<'a>,
        stacks: PersistentStacks,
    ) -> Self {
        let (cache, moves, cells) = Default::default();
        Self { tables, source, destination, stacks, is_trying: false, cache, splitter: None, moves, cells }
    }

    /// The next token of the input, which is what a repair deletes: no token is implied before it.
    #[cfg_attr(debug_assertions, inline)]
    pub fn next_of_input(&mut self, from: Position) -> Lookahead {
        self.read_with(from, |_, source, at, context| source.read(at, context))
    }

    /// Reads the next token and feeds it.
    #[cfg_attr(debug_assertions, inline)]
    pub fn advance(&mut self, from: Position) -> Advance {
        match from.planned {
            Some(planned) => self.follow(from, planned),
            None => {
                let scanned = self.read_with(from, source::read);
                self.feed(from, scanned)
            }
        }
    }

    /// Feeds a token that is not in the input.
    #[cfg_attr(debug_assertions, inline)]
    pub fn insert(&mut self, from: Position, terminal: Terminal, span: Span) -> Advance {
        self.feed(from, Lookahead::new(Lexeme { terminal, span }, Origin::Assumed, from.cursor))
    }

    /// Whether `count` tokens of the input parse from here. Accepting counts as well.
    #[cfg_attr(debug_assertions, inline)]
    pub fn parses(&mut self, mut from: Position, mut count: usize) -> bool {
        while count > 0 {
            let advance = self.advance(from);
            if advance.outcome != Outcome::Shifted {
                return advance.outcome == Outcome::Accepted;
            }
            count -= usize::from(advance.scanned.origin == Origin::Input);
            from = advance.to;
        }
        true
    }

    pub fn planned(&self, id: PlannedId) -> &Planned {
        &self.moves[id.0 as usize]
    }

    /// Whether `position` is on its way to an error that all readings of a split have met.
    pub fn is_doomed(&self, position: Position) -> bool {
        position.planned.is_some_and(|id| self.planned(id).is_doomed)
    }

    /// By how many the unreduced symbols grow in an advance, whatever the driver, and the position after that.
    pub fn growth(&mut self, from: Position, advance: Advance) -> (isize, Position) {
        let (tables, stacks) = (self.tables, &mut self.stacks);
        if let Driver::Lr(_) = tables.driver {
            return (stacks.depth(advance.to.config) as isize - stacks.depth(from.config) as isize, advance.to);
        }
        let (mut stack, sink) = (stacks.stack(from.config), &mut Shapes { tables, growth: 0 });
        let Ok(_) = driver::feed(tables, &mut stack, advance.scanned.lexeme.terminal, sink);
        let Ok(()) = driver::finish_phrases(tables, &mut stack, sink);
        (sink.growth, Position { config: stack.config, ..advance.to })
    }

    /// Drives `from` past a token once more, with a sink, and returns the configuration after it.
    pub fn replay(
        stacks: &mut PersistentStacks,
        tables: &Tables,
        from: Config,
        terminal: Terminal,
        cells: Option<&[u32]>,
        sink: &mut impl for<'stacks> Sink<Branch<'stacks>, Error = Infallible>,
    ) -> (Outcome, Config) {
        let mut stack = stacks.stack(from);
        let Ok(outcome) = match cells {
            Some(cells) => driver::follow(tables, &mut stack, cells, sink),
            None => driver::feed(tables, &mut stack, terminal, sink),
        };
        (outcome, stack.config)
    }

    /// The parts that replaying a move needs.
    #[cfg_attr(debug_assertions, inline)]
    pub fn parts(&mut self, planned: Option<PlannedId>) -> (&mut PersistentStacks, &mut dyn Client, Option<&[u32]>) {
        (
            &mut self.stacks,
            self.destination.client(),
            planned.map(|id| &self.cells[self.moves[id.0 as usize].cells.clone()]),
        )
    }

    /// No position is inside a split any more.
    pub fn forget_plans(&mut self) {
        self.moves.clear();
        self.cells.clear();
    }

    /// Tells the client of the skipped text between `from` and the token that starts at `until`.
    pub fn pass_gap(&mut self, from: Position, until: usize) {
        self.destination.pass_gap(self.source, from.cursor, until);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn read_with(
        &mut self,
        from: Position,
        read: fn(&Tables, &mut dyn Source, Cursor, &mut dyn ParserContext) -> Option<Lookahead>,
    ) -> Lookahead {
        if self.is_trying && self.cache.is_empty() {
            self.cache.resize(CACHED, None);
        }
        let mut context =
            BranchOutlook { stacks: &mut self.stacks, config: from.config, listener: self.destination.client() };
        let mut source = Cached { source: self.source, cache: &mut self.cache, bytes: 0 };
        let scanned = read(self.tables, &mut source, from.cursor, &mut context);
        self.stacks.steps += (source.bytes / BYTES_PER_STEP) as u64;
        scanned.unwrap_or_else(|| unreachable!("only a push parser waits for tokens"))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn feed(&mut self, from: Position, scanned: Lookahead) -> Advance {
        let (outcome, config) = match scanned.has_rival {
            true => (Outcome::Split, from.config),
            false => self.stacks.probe(from.config, scanned.lexeme.terminal),
        };
        if outcome == Outcome::Split
            && let Some(planned) = self.split(from, scanned)
        {
            return self.follow(from, planned);
        }
        Advance { outcome, scanned, planned: None, to: Position { config, cursor: scanned.next, planned: None } }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn follow(&mut self, from: Position, id: PlannedId) -> Advance {
        let &Planned { scanned, refusal, is_last, .. } = self.planned(id);
        let (tables, (stacks, _, cells)) = (self.tables, self.parts(Some(id)));
        stacks.steps += cells.map_or(0, <[u32]>::len) as u64;
        let (outcome, config) = match cells {
            Some([]) => (refusal, from.config),
            _ => Self::replay(
                stacks,
                tables,
                from.config,
                scanned.lexeme.terminal,
                cells,
                &mut Shapes { tables, growth: 0 },
            ),
        };
        let planned = (!is_last).then_some(PlannedId(id.0 + 1));
        Advance { outcome, scanned, planned: Some(id), to: Position { config, cursor: scanned.next, planned } }
    }

    /// Follows all readings from here, and returns the first move of the one that wins or gets furthest.
    #[cfg_attr(debug_assertions, inline)]
    fn split(&mut self, from: Position, first: Lookahead) -> Option<PlannedId> {
        let (tables, splits) = (self.tables, self.tables.splits?);
        let splitter = self.splitter.get_or_insert_with(|| splits.splitter());
        let (mut base, mut steps, mut plan) = (self.stacks.base(from.config), 0, Plan::default());
        splitter.begin(from.cursor, Some(first));
        let mut input = SplitInput {
            tables,
            base: &mut base,
            source: self.source,
            listener: self.destination.client(),
            steps: &mut steps,
        };
        let ending = splitter.run(&mut input, Until::OneReading);
        let is_doomed = matches!(ending, Ending::Refused(..));
        let planned = |scanned: Lookahead, refusal: Outcome, cells: Range<usize>| {
            let (others, tie, expected) = Default::default();
            Planned { scanned, refusal, cells, is_last: false, is_doomed, others, tie, expected }
        };
        let id = PlannedId(self.moves.len() as u32);
        for number in 0..if is_doomed && !self.is_trying { MAX_READINGS } else { 1 } {
            let (first, offset) = (PlannedId(self.moves.len() as u32), self.cells.len());
            if !splitter.plan(tables, number, &mut plan) && number > 0 {
                break;
            }
            self.cells.extend(&plan.cells);
            for (scanned, cells) in &plan.moves {
                self.moves.push(planned(*scanned, Outcome::Shifted, offset + cells.start..offset + cells.end));
            }
            match ending {
                Ending::Refused(_, scanned) => {
                    let admits = &mut |terminal: Terminal| splitter.admits(tables, &mut base, terminal);
                    let expected = (!self.is_trying && number == 0).then(|| syntax_error::expected(tables, admits));
                    self.moves.push(Planned { expected, ..planned(scanned, Outcome::Rejected, 0..0) });
                }
                Ending::TooManySteps(_, scanned) => self.moves.push(planned(scanned, Outcome::Split, 0..0)),
                // A reading that dies is no part of any tree.
                _ => self.moves[id.0 as usize].tie = plan.tie.take(),
            }
            self.moves.last_mut()?.is_last = true;
            self.moves[id.0 as usize].others.extend((number > 0).then_some(first));
        }
        self.stacks.steps += steps;
        Some(id)
    }
}

/// Counts the symbols that a driver adds.
struct Shapes<'a> {
    tables: &'a Tables,
    growth: isize,
}

impl<S> Sink<S> for Shapes<'_> {
    type Error = Infallible;

    fn shift(&mut self) -> Result<(), Infallible> {
        self.growth += 1;
        Ok(())
    }

    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        let shape = self.tables.shape(production);
        self.growth += 1 - shape.len as isize;
        Ok(shape)
    }
}

struct BranchOutlook<'a> {
    stacks: &'a mut PersistentStacks,
    config: Config,
    listener: &'a mut dyn Listener,
}

impl ParserContext for BranchOutlook<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn admits(&mut self, terminal: Terminal) -> bool {
        self.stacks.admits(self.config, terminal)
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.listener.holds(condition, span)
    }
}

/// A source that remembers the tokens which do not depend on the parser.
struct Cached<'a> {
    source: &'a mut dyn Source,
    cache: &'a mut [Option<(Cursor, Lookahead)>],
    /// How many were really read.
    bytes: usize,
}

impl Source for Cached<'_> {
    fn start(&self) -> Cursor {
        self.source.start()
    }

    fn read(&mut self, at: Cursor, context: &mut dyn ParserContext) -> Option<Lookahead> {
        let Some(slot) = self.cache.get_mut(at.position % CACHED) else { return self.source.read(at, context) };
        if let Some((_, known)) = slot.filter(|known| known.0 == at) {
            return Some(known);
        }
        let mut context = Watched { context, is_asked: false };
        let scanned = self.source.read(at, &mut context)?;
        self.bytes += scanned.next.position - at.position;
        *slot = (!context.is_asked).then_some((at, scanned));
        Some(scanned)
    }

    fn gap(&self, at: Cursor, scanned: &Lookahead) -> Gap {
        self.source.gap(at, scanned)
    }

    fn text_of(&self, scanned: &Lookahead) -> Option<&str> {
        self.source.text_of(scanned)
    }

    fn is_steered(&self) -> bool {
        self.source.is_steered()
    }
}

struct Watched<'a> {
    context: &'a mut dyn ParserContext,
    is_asked: bool,
}

impl ParserContext for Watched<'_> {
    fn admits(&mut self, terminal: Terminal) -> bool {
        self.is_asked = true;
        self.context.admits(terminal)
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.is_asked = true;
        self.context.holds(condition, span)
    }
}
