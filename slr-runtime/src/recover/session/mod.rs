//! The state of a recovering parse, and the steps that every kind of recovery is made of.

mod edit;
mod explorer;
mod stacks;
mod symbols;
mod tape;

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;

use crate::base::Span;
use crate::driver;
use crate::driver::{Client, Sink};
use crate::lexer::Lexeme;
use crate::source::{Lookahead, Origin, Source};
use crate::tables::{Entry, Production, Shape, Tables};
pub use edit::*;
pub use explorer::*;
pub use stacks::*;
pub use symbols::*;
pub use tape::*;

/// The tokens that must parse before an error counts as mended.
pub const CONFIRMATION: usize = 3;

/// The tokens before an error among which the search looks for its cause.
pub const WINDOW: usize = 64;

pub struct Session<'a> {
    pub tables: &'static Tables,
    pub explorer: Explorer<'a>,
    /// After all that the destination has heard of.
    pub committed: Position,
    pub symbols: SymbolStack,
    /// The tokens that have parsed since.
    pub held: VecDeque<Advance>,
    /// Where no token can be held: the positions before the last ones passed on. An edit there can only be suggested.
    pub past: VecDeque<Position>,
    /// The first token passed on that begins something which the input ends inside.
    pub unfinished: Option<Span>,
}

impl<'a> Session<'a> {
    pub fn new(
        tables: &'static Tables,
        entry: Entry,
        source: &'a mut dyn Source,
        destination: Destination<'a>,
    ) -> Self {
        let (stacks, start) = PersistentStacks::new(tables, entry);
        let committed = Position { config: start, cursor: source.start(), planned: None };
        let (explorer, (held, past)) = (Explorer::new(tables, source, destination, stacks), Default::default());
        Self { tables, explorer, committed, symbols: SymbolStack::new(start), held, past, unfinished: None }
    }

    /// Goes on from `position`, which is at `mark` on the tape. The caller sets the symbols.
    pub fn restart(&mut self, position: Position, mark: Mark) {
        if let Some(tape) = self.tape() {
            tape.cut_back(mark);
        }
        self.committed = position;
        self.held.clear();
        self.past.clear();
        self.unfinished = self.unfinished.filter(|span| span.end <= self.symbols.end);
    }

    #[cfg_attr(debug_assertions, inline)]
    pub fn client(&mut self) -> &mut dyn Client {
        self.explorer.destination.client()
    }

    pub fn tape(&mut self) -> Option<&mut Tape> {
        self.explorer.destination.tape()
    }

    /// The position after `count` of the tokens held.
    pub fn position(&self, count: usize) -> Position {
        count.checked_sub(1).map_or(self.committed, |last| self.held[last].to)
    }

    pub fn current(&self) -> Position {
        self.position(self.held.len())
    }

    /// The tokens held.
    pub fn pending(&self) -> impl DoubleEndedIterator<Item = Lexeme> + Clone {
        self.held.iter().map(|advance| advance.scanned.lexeme)
    }

    pub fn innermost_bracket(&self) -> Option<Lexeme> {
        self.symbols.brackets.innermost(self.tables, self.pending())
    }

    /// Where the last token that has parsed ends.
    pub fn end(&self) -> usize {
        self.pending().rfind(|lexeme| !lexeme.span.is_empty()).map_or(self.symbols.end, |lexeme| lexeme.span.end)
    }

    /// The position that discarding the symbols after frame `index` would leave.
    pub fn resuming_after(&self, index: usize) -> Position {
        Position { config: self.symbols.frames[index].resume, cursor: self.committed.cursor, planned: None }
    }

    /// Passes on the tokens held, but for the last `kept`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn commit_all_but(&mut self, kept: usize) {
        while self.held.len() > kept
            && let Some(advance) = self.held.pop_front()
        {
            self.pass_on(advance);
        }
    }

    /// Passes on all the tokens held, and remembers where they stood.
    #[cfg_attr(debug_assertions, inline)]
    pub fn commit_to_past(&mut self) {
        while let Some(advance) = self.held.pop_front() {
            if self.past.len() == WINDOW {
                self.past.pop_front();
            }
            self.past.push_back(Position { planned: None, ..self.committed });
            self.pass_on(advance);
        }
    }

    /// Repeats the first advance from the committed position, with the destination listening.
    #[cfg_attr(debug_assertions, inline)]
    pub fn pass_on(&mut self, advance: Advance) {
        let (tables, from, Lookahead { mut lexeme, origin, .. }) = (self.tables, self.committed, advance.scanned);
        if let Some((splits, tie)) =
            tables.splits.zip(advance.planned.and_then(|id| self.explorer.planned(id).tie.as_ref()))
        {
            let frames = &self.symbols.frames;
            let start_of = |below: usize| frames[frames.len() - 1 - below].span.start;
            let details = splits.describe(tie, &start_of, self.explorer.source.whole_text());
            self.client().report(details);
        }
        if origin == Origin::Input {
            self.explorer.pass_gap(from, lexeme.span.start);
        } else if lexeme.span.is_empty() && Some(lexeme.terminal) != tables.error {
            lexeme.span = Span::at(self.symbols.end);
        }
        let (stacks, client, cells) = self.explorer.parts(advance.planned);
        let framer = &mut Framer { tables, client, symbols: &mut self.symbols, lexeme, origin };
        let config = Explorer::replay(stacks, tables, from.config, lexeme.terminal, cells, framer).1;
        self.committed = Position { config, ..advance.to };
        self.unfinished = self.unfinished.or(advance.scanned.is_unfinished.then_some(lexeme.span));
    }

    /// Takes the steps that need no lookahead, so that the lexer's conditions see their actions.
    #[cfg_attr(debug_assertions, inline)]
    pub fn run_ahead(&mut self) {
        if self.tables.unconditional.is_some() && self.held.is_empty() && self.committed.planned.is_none() {
            self.drive(|tables, stack, framer| driver::run_ahead(tables, stack, framer));
        }
    }

    /// Reduces the phrases that the last token completed, so that every driver has the same frames. Nothing is held.
    #[cfg_attr(debug_assertions, inline)]
    pub fn finish_phrases(&mut self) {
        self.drive(|tables, stack, framer| driver::finish_phrases(tables, stack, framer));
    }

    #[cfg_attr(debug_assertions, inline)]
    fn drive(&mut self, steps: fn(&Tables, &mut Branch<'_>, &mut Framer<'_>) -> Result<(), Infallible>) {
        let (tables, lexeme) = (self.tables, Lexeme::end_at(self.symbols.end));
        let (stacks, client, _) = self.explorer.parts(None);
        let mut stack = stacks.stack(self.committed.config);
        let framer = &mut Framer { tables, client, symbols: &mut self.symbols, lexeme, origin: Origin::Assumed };
        let Ok(()) = steps(tables, &mut stack, framer);
        self.committed.config = stack.config;
    }

    /// The next token of the input, when nothing is held.
    #[cfg_attr(debug_assertions, inline)]
    pub fn peek(&mut self) -> Lexeme {
        self.explorer.next_of_input(self.committed).lexeme
    }

    /// Leaves out that token.
    #[cfg_attr(debug_assertions, inline)]
    pub fn skip(&mut self) -> Span {
        let scanned = self.explorer.next_of_input(self.committed);
        self.leave_out(scanned);
        scanned.lexeme.span
    }

    /// Leaves out a token that was read at the committed position.
    #[cfg_attr(debug_assertions, inline)]
    pub fn leave_out(&mut self, scanned: Lookahead) {
        self.explorer.pass_gap(self.committed, scanned.lexeme.span.start);
        self.client().skip(scanned.lexeme);
        self.committed = Position { cursor: scanned.next, planned: None, ..self.committed };
    }

    /// Discards the symbols after frame `index`, and returns what they covered.
    #[cfg_attr(debug_assertions, inline)]
    pub fn unwind_to(&mut self, index: usize) -> Span {
        let mut discarded = Span::at(self.symbols.end);
        while self.symbols.frames.len() > index + 1
            && let Some(frame) = self.symbols.discard()
        {
            self.client().discard(frame.symbol);
            discarded = frame.span.then(discarded);
        }
        self.committed = self.resuming_after(index);
        discarded
    }

    /// Frees the configurations and the plans that only finished searches refer to.
    #[cfg_attr(debug_assertions, inline)]
    pub fn collect_garbage(&mut self) {
        if self.explorer.stacks.wants_collection() {
            if self.committed.planned.is_none() && self.held.iter().all(|advance| advance.planned.is_none()) {
                self.explorer.forget_plans();
            }
            let positions = self.held.iter_mut().map(|advance| &mut advance.to).chain(&mut self.past);
            let configs = positions.chain([&mut self.committed]).map(|position| &mut position.config);
            let mut roots: Vec<&mut Config> =
                configs.chain(self.symbols.frames.iter_mut().map(|frame| &mut frame.resume)).collect();
            self.explorer.stacks.collect(&mut roots);
        }
    }
}

/// Tells the client what the driver does, and keeps the symbols.
struct Framer<'a> {
    tables: &'a Tables,
    client: &'a mut dyn Client,
    symbols: &'a mut SymbolStack,
    lexeme: Lexeme,
    origin: Origin,
}

impl Sink<Branch<'_>> for Framer<'_> {
    type Error = Infallible;

    fn shift(&mut self) -> Result<(), Infallible> {
        self.client.shift(self.lexeme, self.origin);
        self.symbols.shift(self.tables, self.lexeme);
        Ok(())
    }

    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        let shape = self.tables.shape(production);
        self.client.reduce(production, self.lexeme.span);
        self.symbols.reduce(shape);
        Ok(shape)
    }

    fn settled(&mut self, stack: &Branch<'_>) {
        if let Some(frame) = self.symbols.frames.last_mut() {
            frame.resume = stack.config;
        }
    }
}
