//! Records a recovering parse.

use slr_core::grammar::ProductionId;
use slr_runtime::__private::engine::{
    Ending, Engine, Entry, ErrorDetails, EventSink, Halt, Lexeme, Origin, Plan, Production, Recognizer, Shape, Span,
    SplitInput, Steps, Tables, Until, recover,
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
    input.with_source(|source| {
        recover((&Engine::new(tables), entry, None), source, &mut recording, |stretch, source, sink| {
            stretch.play(source, sink)
        })
    });
    recording.errors.sort_by_key(|error| error.span.start);
    recording
}

/// The first few trees of an input under a table with splits, and how many it has, up to `u64::MAX`.
pub fn all_trees(tables: &'static Tables, entry: Entry, input: Input<'_>) -> Option<(Vec<Vec<ParseStep>>, u64)> {
    let engine = Engine::new(tables);
    let (mut splitter, start) = ((engine.glr?.splitter)(), Recognizer::new(entry));
    let ending = input.with_source(|source| {
        splitter.begin(source.start(), None);
        splitter.run(
            &mut SplitInput { tables, base: &mut start.view(), source, sink: &mut NoRust, steps: &mut 0 },
            Until::End,
        )
    });
    let mut plan = Plan::default();
    let trees = (0..).map_while(|number| {
        let (mut recognizer, mut recording) = (Recognizer::new(entry), Recording::default());
        splitter.plan(tables, number, &mut plan).then_some(())?;
        for (token, cells) in &plan.moves {
            let steps = Steps::Follow(&plan.cells[cells.clone()]);
            engine.drive(&mut recognizer, (token.lexeme, token.origin), steps, &mut recording).ok()?;
        }
        Some(recording.steps)
    });
    matches!(ending, Ending::Accepted).then(|| (trees.collect(), splitter.trees()))
}

impl EventSink for Recording {
    fn shift(&mut self, lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        self.steps.push(ParseStep::Shift(lexeme));
        Ok(())
    }

    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        self.steps.push(ParseStep::Reduce(ProductionId(production.0)));
        Ok(tables.shape(production))
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        NoRust.holds(condition, span)
    }

    fn report(&mut self, details: ErrorDetails) {
        self.errors.push(details);
    }
}
