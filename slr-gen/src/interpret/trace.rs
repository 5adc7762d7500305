//! Records each step that a driver takes on the textbook's table.

use std::collections::BTreeMap;

use slr_core::grammar::{Grammar, ProductionId, TerminalId};
use slr_core::lexer::LexerSpec;
use slr_core::pack::terminals::PackedTerminal;
use slr_core::pack::{self, PackingLevel};
use slr_core::tables::Table;
use slr_core::tables::ll::LlRuleId;
use slr_core::tables::lr::StateId;
use slr_runtime::__private::engine::{
    Cause, Driver, Engine, Entry, EventSink, Halt, Lexeme, Origin, Parse, Production, Progress, Recognizer, Shape,
    Span, State, Stepper, Tables, Terminal,
};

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
        let (engine, recognizer) =
            (&Engine::new(self.tables), &mut Recognizer::new(Entry::new(self.tables, start, max_events)));
        let mut recorder = Recorder { tracer: self, events: Vec::new(), lexemes: Vec::new(), max_events };
        input.with_source(|source| {
            let mut stepper = Stepper::new(source.start(), None);
            // How many tokens the whole steps have shifted, and the place after them.
            let (ending, shifted, after) = loop {
                let (shifted, after) = (recorder.lexemes.len(), stepper.cursor);
                let parse = &mut Parse { engine, recognizer, source, sink: &mut recorder };
                let mut stepped = stepper.step(parse, None);
                if let Err(refusal) = stepped {
                    let expected =
                        stepper.expected(engine, parse.recognizer).iter().map(|it| TerminalId(it.0)).collect();
                    if matches!(refusal.cause, Cause::Tie | Cause::NoReading) {
                        stepper.make_plan(self.tables);
                        stepped = stepper.follow_plan(parse);
                    }
                    if matches!(
                        (refusal.cause, stepped),
                        (Cause::Unexpected, _) | (Cause::NoReading, Ok(Progress::Moved))
                    ) {
                        recorder.lexemes.push(refusal.token.lexeme);
                        break (Ending::Rejected(expected), recorder.lexemes.len(), refusal.token.next);
                    }
                }
                match stepped {
                    Ok(Progress::Moved) => {}
                    Ok(Progress::Accepted) => break (Ending::Accepted, recorder.lexemes.len(), stepper.cursor),
                    _ => break (Ending::OutOfSteps, shifted, after),
                }
            };
            let read = recorder.lexemes[..shifted].iter().copied().filter(|lexeme| lexeme.terminal != Terminal::END);
            let unread = rest(source, after).take_while(|_| ending != Ending::Accepted);
            Run { lexemes: read.chain(unread).collect(), events: std::mem::take(&mut recorder.events), ending }
        })
    }
}

/// Halts the parse when it has `max_events`.
struct Recorder<'a> {
    tracer: &'a Tracer,
    events: Vec<Event>,
    /// Those that were shifted.
    lexemes: Vec<Lexeme>,
    max_events: usize,
}

impl Recorder<'_> {
    fn record(&mut self, event: Event) -> Result<(), Halt> {
        (self.events.len() < self.max_events).then(|| self.events.push(event)).ok_or(Halt)
    }
}

impl EventSink for Recorder<'_> {
    fn shift(&mut self, lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        self.lexemes.push(lexeme);
        self.record(Event::Shift(TerminalId(lexeme.terminal.0)))
    }

    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        self.record(Event::Reduce(ProductionId(production.0))).map(|()| tables.shape(production))
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        NoRust.holds(condition, span)
    }

    fn predict(&mut self, alternative: State) -> Result<(), Halt> {
        let (rule, position) = self.tracer.alternatives[&alternative.0];
        self.record(Event::Predict(rule, position))
    }

    fn settled(&mut self, top: State) {
        if matches!(self.tracer.tables.driver, Driver::Lr(_)) {
            self.events.push(Event::Enter(StateId(top.0)));
        }
    }
}
