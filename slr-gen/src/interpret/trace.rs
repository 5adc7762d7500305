//! Records each step that a driver takes on the textbook's table.

use std::collections::BTreeMap;

use slr_core::grammar::{Grammar, ProductionId, TerminalId};
use slr_core::lexer::LexerSpec;
use slr_core::pack::terminals::PackedTerminal;
use slr_core::pack::{self, PackingLevel};
use slr_core::tables::Table;
use slr_core::tables::ll::LlRuleId;
use slr_core::tables::lr::StateId;
use slr_runtime::__private::engine::driver::{Lexeme, Outcome, Sink};
use slr_runtime::__private::engine::recognizer::Recognizer;
use slr_runtime::__private::engine::source::{self, Scanned, Source};
use slr_runtime::__private::engine::span::Span;
use slr_runtime::__private::engine::split::{self, Plan, SplitInput, Until};
use slr_runtime::__private::engine::stack::Stack;
use slr_runtime::__private::engine::stepper::StackOutlook;
use slr_runtime::__private::engine::syntax_error::expected;
use slr_runtime::__private::engine::tables::{Driver, Entry, Production, Shape, State, Tables, Terminal};

use super::input::{Input, NoRust, rest};
use super::load;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The next token is shifted or matched, as this terminal.
    Shift(TerminalId),
    /// An LR reduction, or the marker of an LL alternative.
    Reduce(ProductionId),
    /// The LR driver pushed this state, after a shift or a reduction.
    Enter(StateId),
    /// The LL driver chose the alternative at this position in a rule.
    Predict(LlRuleId, usize),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    Accepted,
    /// With exactly the terminals that could have come next.
    Rejected(Vec<TerminalId>),
    OutOfSteps,
}

pub struct Run {
    pub events: Vec<Event>,
    pub ending: Ending,
    /// The whole input as the parser read it. What follows an error is read with no parser to ask.
    pub lexemes: Vec<Lexeme>,
}

pub struct Tracer {
    tables: &'static Tables,
    alternatives: BTreeMap<u32, (LlRuleId, usize)>,
}

impl Tracer {
    pub fn new(grammar: &Grammar, table: &Table, terminals: Vec<PackedTerminal>, lexer: Option<&LexerSpec>) -> Self {
        let tables = load::tables(&pack::pack(grammar, table, PackingLevel::Exact), grammar, terminals, lexer);
        let mut alternatives: BTreeMap<u32, (LlRuleId, usize)> = BTreeMap::new();
        if let (Table::Ll(table), Driver::Ll(packed)) = (table, &tables.driver) {
            for (id, rule) in table.rules.entries() {
                for (position, alternative) in rule.alternatives.iter().enumerate() {
                    for terminal in alternative.predict.iter() {
                        alternatives.entry(packed.predict.get(id.0, terminal.0)).or_insert((id, position));
                    }
                }
            }
        }
        Self { tables, alternatives }
    }

    /// Parses terminals that have no text.
    pub fn trace(&self, start: usize, input: &[TerminalId], max_events: usize) -> (Vec<Event>, Ending) {
        let lexeme = |terminal: &TerminalId| Lexeme { terminal: Terminal(terminal.0), span: Span::default() };
        let run = self.run(start, Input::Listed("", &input.iter().map(lexeme).collect::<Vec<Lexeme>>()), max_events);
        (run.events, run.ending)
    }

    /// Parses from the grammar's start at position `start`, for at most `max_events`. In a split it follows the
    /// reading that wins or gets furthest.
    pub fn run(&self, start: usize, input: Input<'_>, max_events: usize) -> Run {
        let mut recorder = Recorder { tracer: self, events: Vec::new(), max_events, terminal: Terminal::END };
        let mut recognizer = Recognizer::new(Entry::new(self.tables, start, max_events));
        let mut read: Vec<Scanned> = Vec::new();
        input.with_source(|source| {
            let ending = self.drive(&mut recognizer, source, &mut recorder, &mut read).unwrap_or(Ending::OutOfSteps);
            let after = read.last().map_or(source.start(), |last| last.next);
            let all = read.iter().map(|scanned| scanned.lexeme).filter(|lexeme| lexeme.terminal != Terminal::END);
            Run { lexemes: all.chain(rest(source, after)).collect(), events: recorder.events, ending }
        })
    }

    fn drive(
        &self,
        recognizer: &mut Recognizer,
        source: &mut dyn Source,
        recorder: &mut Recorder<'_>,
        read: &mut Vec<Scanned>,
    ) -> Result<Ending, OutOfSteps> {
        let tables = self.tables;
        let rejected = |admits: &mut dyn FnMut(Terminal) -> bool| {
            Ending::Rejected(expected(tables, admits).iter().map(|terminal| TerminalId(terminal.0)).collect())
        };
        loop {
            let at = read.last().map_or(source.start(), |last| last.next);
            let outlook = &mut StackOutlook { tables, recognizer, listener: &mut NoRust };
            let first = source::read(tables, source, at, outlook).ok_or(OutOfSteps)?;
            recorder.terminal = first.lexeme.terminal;
            let mut outcome =
                if first.has_rival { Outcome::Split } else { recognizer.feed(tables, first.lexeme, recorder)? };
            match tables.splits.filter(|_| outcome == Outcome::Split) {
                None => read.push(first),
                Some(splits) => {
                    let (mut splitter, mut plan) = (splits.splitter(), Plan::default());
                    splitter.begin(at, Some(first));
                    let input = &mut SplitInput {
                        tables,
                        floor: &mut recognizer.view(),
                        source,
                        listener: &mut NoRust,
                        steps: &mut 0,
                    };
                    let refusal = match splitter.run(input, Until::OneReading) {
                        split::Ending::Refused(_, token) => {
                            Some((token, rejected(&mut |it| splitter.admits(tables, input.floor, it))))
                        }
                        split::Ending::TooManySteps(..) => return Err(OutOfSteps),
                        _ => None,
                    };
                    splitter.plan(tables, 0, &mut plan);
                    for (scanned, cells) in plan.moves {
                        recorder.terminal = scanned.lexeme.terminal;
                        outcome = recognizer.follow(tables, scanned.lexeme, &plan.cells[cells], recorder)?;
                        read.push(scanned);
                    }
                    if let Some((token, ending)) = refusal {
                        read.push(token);
                        return Ok(ending);
                    }
                }
            }
            match outcome {
                Outcome::Shifted => {}
                Outcome::Accepted => return Ok(Ending::Accepted),
                Outcome::Rejected => return Ok(rejected(&mut |terminal| recognizer.admits(tables, terminal))),
                Outcome::TooDeep | Outcome::Split => return Err(OutOfSteps),
            }
        }
    }
}

struct OutOfSteps;

struct Recorder<'a> {
    tracer: &'a Tracer,
    events: Vec<Event>,
    max_events: usize,
    terminal: Terminal,
}

impl Recorder<'_> {
    fn record(&mut self, event: Event) -> Result<(), OutOfSteps> {
        (self.events.len() < self.max_events).then(|| self.events.push(event)).ok_or(OutOfSteps)
    }
}

impl<S: Stack> Sink<S> for Recorder<'_> {
    type Error = OutOfSteps;

    fn shift(&mut self) -> Result<(), OutOfSteps> {
        self.record(Event::Shift(TerminalId(self.terminal.0)))
    }

    fn reduce(&mut self, production: Production) -> Result<Shape, OutOfSteps> {
        self.record(Event::Reduce(ProductionId(production.0))).map(|()| self.tracer.tables.shape(production))
    }

    fn predict(&mut self, alternative: State) -> Result<(), OutOfSteps> {
        let (rule, position) = self.tracer.alternatives[&alternative.0];
        self.record(Event::Predict(rule, position))
    }

    fn settled(&mut self, stack: &S) {
        if matches!(self.tracer.tables.driver, Driver::Lr(_)) {
            self.events.push(Event::Enter(StateId(stack.top().0)));
        }
    }
}
