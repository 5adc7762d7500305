//! Records a recovering parse.

use slr_core::grammar::ProductionId;
use slr_runtime::__private::engine::{
    Client, Ending, Entry, ErrorDetails, Lexeme, Listener, Origin, Plan, Production, Recognizer, Relay, Span,
    SplitInput, Tables, Until, recover,
};

use super::input::{Input, NoRust};

#[derive(Default)]
pub struct Recording {
    /// The shifts and reductions, which describe the parse tree if there is no error.
    pub steps: Vec<ParseStep>,
    /// Each with its repair.
    pub errors: Vec<ErrorDetails>,
}

#[derive(Clone, Copy, Debug)]
pub enum ParseStep {
    Shift(Lexeme),
    Reduce(ProductionId),
}

/// The grammar must have no cycle, or the driver could reduce for ever.
pub fn record(tables: &'static Tables, entry: Entry, input: Input<'_>) -> Recording {
    let mut recording = Recording::default();
    input.with_source(|source| recover(tables, entry, source, &mut recording));
    recording
}

/// The first few trees of an input under a table with splits, and how many it has, up to `u64::MAX`.
pub fn all_trees(tables: &Tables, entry: Entry, input: Input<'_>) -> Option<(Vec<Vec<ParseStep>>, u64)> {
    let (mut splitter, start) = (tables.splits?.splitter(), Recognizer::new(entry));
    let ending = input.with_source(|source| {
        splitter.begin(source.start(), None);
        splitter.run(
            &mut SplitInput { tables, base: &mut start.view(), source, listener: &mut NoRust, steps: &mut 0 },
            Until::End,
        )
    });
    let mut plan = Plan::default();
    let trees = (0..).map_while(|number| {
        let (mut recognizer, mut recording) = (Recognizer::new(entry), Recording::default());
        splitter.plan(tables, number, &mut plan).then_some(())?;
        for (scanned, cells) in &plan.moves {
            let relay = &mut Relay { tables, listener: &mut recording, lexeme: scanned.lexeme, origin: scanned.origin };
            let Ok(_) = recognizer.follow(tables, scanned.lexeme, &plan.cells[cells.clone()], relay);
        }
        Some(recording.steps)
    });
    matches!(ending, Ending::Accepted).then(|| (trees.collect(), splitter.trees()))
}

impl Listener for Recording {
    fn shift(&mut self, lexeme: Lexeme, _origin: Origin) {
        self.steps.push(ParseStep::Shift(lexeme));
    }

    fn reduce(&mut self, production: Production, _lookahead: Span) {
        self.steps.push(ParseStep::Reduce(ProductionId(production.0)));
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        Listener::holds(&mut NoRust, condition, span)
    }
}

impl Client for Recording {
    fn report(&mut self, details: ErrorDetails) {
        self.errors.push(details);
    }
}
