//! Turns grammars, tables and traces into something to read.
//!
//! `section` describes each stage as the blocks of `document`, and `render` writes blocks for a terminal or as HTML,
//! Markdown or LaTeX. This file puts the sections of `slr report` in order.

pub mod document;
mod draw;
pub mod render;
pub mod section;

use document::contents::{Contents, Section, Topic};
use document::{Block, Card, code, count, prose};
use section::classes::Classes;
use section::errors::ErrorFunctions;
use section::states::Detail;
use section::table::MAX_COLUMNS;
use slr_core::explain;
use slr_core::lower::Lowered;
use slr_core::tables::lr::StateId;

use crate::workbench::machine::{Lr, Machine};
use crate::workbench::trace::{Lookup, Trace};

/// An automaton with more states or transitions is too tangled to draw whole.
const MAX_DRAWN_STATES: usize = 32;
const MAX_DRAWN_TRANSITIONS: usize = 70;
/// With more items in all, the drawing has only the kernels.
const MAX_DRAWN_ITEMS: usize = 60;
/// With more states than this, a page shows one at a time, and a handout only the first ones.
const MAX_LISTED_STATES: usize = 200;
/// A page lists the item sets only if they have at most this many transitions in all.
const MAX_LISTED_TRANSITIONS: usize = 4000;
/// A larger tree is left out of the simulation.
const MAX_DRAWN_NODES: usize = 1500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Html,
    Markdown,
    Latex,
}

pub struct Report<'a> {
    format: Format,
    contents: Contents<'a>,
}

impl<'a> Report<'a> {
    pub fn new(format: Format, title: String, machine: &'a Machine<'a>, conflicts: &explain::ConflictReport) -> Self {
        let grammar = machine.grammar();
        let summary = format!("{}. {}", section::classes::size(grammar), section::table::summary(machine));
        let summary = Block::Paragraph(prose(summary));
        let is_drawn_whole =
            matches!(machine, Machine::Lr(lr) if is_within(lr, MAX_DRAWN_STATES, MAX_DRAWN_TRANSITIONS));
        let contents = Contents { title, summary, machine, is_drawn_whole, sections: Vec::new(), lookups: None };
        let mut report: Report = Self { format, contents };

        report.add(Topic::Grammar, "Productions", vec![section::productions(grammar)]);
        let sets = section::sets::table(grammar, machine.sets(), grammar.nonterminals.ids());
        report.add(Topic::Sets, "FIRST and FOLLOW", vec![sets]);
        // Past a limit of one of the tables, the report does without.
        if let Ok(Classes { table, determinism, .. }) = section::classes::classes(grammar, machine.sets()) {
            report.add(Topic::Classes, "Classes", std::iter::once(table).chain(determinism).collect());
        }
        let (title, mut table) = match machine {
            Machine::Lr(lr) => {
                report.add(Topic::States, "Item sets", report.item_sets(lr));
                ("ACTION and GOTO", report.parse_table(lr))
            }
            Machine::Ll(ll) => ("Predictive table", section::table::predictive(ll).collect()),
        };
        let errors = ErrorFunctions::of(machine);
        for block in &mut table {
            if let Block::Table(grid) = block {
                errors.fill(grid);
            }
        }
        report.add(Topic::Table, title, table);
        let note =
            prose("A cell with no action calls an error function. Rows that expect the same terminals share one.");
        report.add(Topic::Errors, "Error functions", vec![Block::Paragraph(note), Block::Table(errors.table(grammar))]);
        report.add(Topic::Conflicts, "Conflicts", section::conflicts::conflicts(machine, conflicts));
        report
    }

    /// For a table that is made of the block's own rules.
    pub fn show_labels(&mut self, lowered: &Lowered) {
        self.contents.sections[0].blocks = vec![section::labelled_productions(lowered)];
    }

    pub fn simulate(&mut self, trace: &Trace) {
        let grammar = self.contents.machine.grammar();
        let mut lookups: Vec<Lookup> = Vec::new();
        let tree = trace.replay(grammar, |now, _| lookups.push(trace.lookup(now)));
        let words: Vec<&str> = trace.input.iter().map(|token| token.text.as_str()).collect();
        let input = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
        let steps = section::trace::steps(self.contents.machine, trace);
        let mut blocks = vec![
            Block::Paragraph(prose("Input: ").code(input)),
            Block::Table(steps),
            section::trace::outcome(grammar, trace),
        ];
        if (1..=MAX_DRAWN_NODES).contains(&tree.nodes.len()) {
            let caption = if trace.is_accepted() { "Parse tree" } else { "What was built before the error" };
            blocks.push(Block::Trees(vec![(caption.to_owned(), tree)]));
        }
        self.add(Topic::Simulation, "Simulation", blocks);
        self.contents.lookups = Some(lookups);
    }

    pub fn forgo_simulation(&mut self, reason: &str) {
        self.add(Topic::Simulation, "Simulation", vec![Block::Paragraph(prose(format!("There is none: {reason}.")))]);
    }

    pub fn render(&self) -> String {
        match self.format {
            Format::Html => render::html::html(&self.contents),
            Format::Markdown => render::markdown::markdown(&self.contents),
            Format::Latex => render::latex::latex(&self.contents),
        }
    }

    fn add(&mut self, topic: Topic, title: &'static str, blocks: Vec<Block>) {
        self.contents.sections.push(Section { topic, title, blocks });
    }

    fn item_sets(&self, lr: &Lr) -> Vec<Block> {
        let mut blocks = vec![section::states::introduction(lr)];
        if self.contents.is_drawn_whole {
            let whole = section::states::graph(lr, Detail::Closure);
            let is_small = whole.nodes.iter().map(|node| node.lines.len()).sum::<usize>() <= MAX_DRAWN_ITEMS;
            blocks.push(Block::Graph(if is_small { whole } else { section::states::graph(lr, Detail::Kernel) }));
        }
        if self.format != Format::Html || is_within(lr, MAX_LISTED_STATES, MAX_LISTED_TRANSITIONS) {
            blocks.extend(first_states(lr, section::states::card));
        }
        blocks
    }

    fn parse_table(&self, lr: &Lr) -> Vec<Block> {
        let columns = lr.grammar.terminals.len() + lr.grammar.nonterminals.len();
        if columns <= MAX_COLUMNS && lr.automaton.states.len() <= MAX_LISTED_STATES {
            let mut legend = (code("s3").prose(" shifts and goes to state 3, "))
                .then(code("r2").prose(" reduces by rule 2, "))
                .then(code("acc").prose(" accepts, and "))
                .then(code("e1").prose(" calls error function 1."));
            if !self.contents.machine.is_conflict_free() {
                legend = legend.prose(" A conflict stands in brackets.");
            }
            if self.contents.machine.split_cells() > 0 {
                legend = legend.prose(" The parser follows all the entries in braces.");
            }
            vec![Block::Paragraph(legend), Block::Table(section::table::lr_grid(lr))]
        } else if self.format == Format::Html {
            let text = "The table is too large for one grid. Each row stands beside its item set: start at state ";
            vec![Block::Paragraph(prose(text).state(StateId(0)).prose("."))]
        } else {
            first_states(lr, section::table::lr_row)
        }
    }
}

fn is_within(lr: &Lr, states: usize, transitions: usize) -> bool {
    let rows = lr.automaton.states.iter().map(|state| &state.row);
    rows.len() <= states && rows.map(|row| row.successors().count()).sum::<usize>() <= transitions
}

fn first_states(lr: &Lr, card: fn(&Lr, StateId) -> Card) -> Vec<Block> {
    let cards: Vec<Card> = lr.automaton.states.ids().take(MAX_LISTED_STATES).map(|state| card(lr, state)).collect();
    let others = lr.automaton.states.len() - cards.len();
    let note = format!("This handout leaves out {}. The HTML report has them all.", count(others, "more state"));
    std::iter::once(Block::Cards(cards)).chain((others > 0).then(|| Block::Paragraph(prose(note)))).collect()
}
