//! The runtime on packed tables of random grammars, against the Earley recogniser.

use std::sync::OnceLock;

use slr_core::analyse::Sets;
use slr_core::explain::{Detail, review};
use slr_core::grammar::{Grammar, TableKind, TerminalId};
use slr_core::pack::terminals::of_grammar;
use slr_core::pack::{PackingLevel, pack};
use slr_core::tables::Table;
use slr_core::tables::machine::Machine;
use slr_core::testing::{self, Earley, Random, random_grammar, random_input, show};
use slr_runtime::__private::engine::{
    Driver, Engine, Entry, Error, EventSink, Halt, Lexeme, NullSink, Origin, Outcome, Production, Recognizer, Repair,
    Shape, Span, Steps, Tables, Terminal, expected,
};

use super::input::Input;
use super::load;
use super::recovery::{ParseStep, record};
use super::trace::{Ending, Tracer};

/// Calls `test` with each conflict-free table of many grammars. They are built once for all tests.
pub fn for_random_tables(with_precedence: bool, mut test: impl FnMut(&Grammar, &Table, &mut Random)) {
    static TABLES: [OnceLock<Vec<(Grammar, Table)>>; 2] = [OnceLock::new(), OnceLock::new()];
    let random = &mut Random(6);
    for (grammar, table) in TABLES[usize::from(with_precedence)].get_or_init(|| random_tables(with_precedence)) {
        test(grammar, table, random);
    }
}

fn random_tables(with_precedence: bool) -> Vec<(Grammar, Table)> {
    let (random, mut all) = (&mut Random(5), Vec::new());
    let kinds = TableKind::ALL.into_iter().filter(|&kind| kind != TableKind::Glr);
    for _ in 0..500 {
        let mut grammar = random_grammar(random, with_precedence);
        for kind in kinds.clone() {
            grammar.table = Some(kind);
            all.extend(table_without_conflicts(&grammar).map(|table| (grammar.clone(), table)));
        }
    }
    for kind in kinds {
        assert!(all.iter().filter(|it| it.0.table == Some(kind)).count() > 10, "{kind:?}");
    }
    all
}

fn loaded(grammar: &Grammar, table: &Table, liberty: PackingLevel<'_>) -> (&'static Tables, Entry) {
    let tables = load::tables(&pack(grammar, table, liberty), grammar, of_grammar(grammar), None);
    (tables, Entry::new(tables, 0, 1_000))
}

fn lexeme((index, terminal): (usize, &TerminalId)) -> Lexeme {
    Lexeme { terminal: Terminal(terminal.0), span: Span::new(index, index + 1) }
}

/// What may follow each prefix of `input`, up to the first terminal that is refused.
fn expectations((tables, entry): (&'static Tables, Entry), input: &[TerminalId]) -> Vec<Vec<TerminalId>> {
    let (engine, mut recognizer) = (Engine::new(tables), Recognizer::new(entry));
    let mut all = Vec::new();
    for next in input.iter().chain([&TerminalId::END]).enumerate().map(lexeme) {
        let mut expected: Vec<_> = expected(tables, &mut |it| engine.admits(&mut recognizer.slots, recognizer.top, it))
            .iter()
            .map(|terminal| TerminalId(terminal.0))
            .collect();
        expected.sort();
        all.push(expected);
        if engine.drive(&mut recognizer, (next, Origin::Input), Steps::Feed, &mut NullSink) != Ok(Outcome::Shifted) {
            break;
        }
    }
    all
}

#[test]
fn every_table_expects_exactly_what_the_grammar_allows() {
    for_random_tables(false, |grammar, table, random| {
        let packings = [PackingLevel::Exact, PackingLevel::Compact, PackingLevel::Merged(&|_| true)]
            .map(|liberty| loaded(grammar, table, liberty));
        let tracer = Tracer::new(grammar, table, of_grammar(grammar), None);
        for _ in 0..4 {
            let input = random_input(grammar, random);
            let mut truth: Vec<_> =
                (0..=input.len()).map(|len| Earley::new(grammar, &input[..len]).expected()).collect();
            truth.retain(|expected| !expected.is_empty());
            for packing in packings {
                assert_eq!(expectations(packing, &input), truth, "{input:?} {:?} {}", grammar.table, show(grammar));
            }
            assert_eq!(tracer.trace(0, &input, 10_000).1 == Ending::Accepted, Earley::new(grammar, &input).accepts());
        }
    });
}

#[test]
fn packing_changes_nothing_that_precedence_decided() {
    for_random_tables(true, |grammar, table, random| {
        let [exact, compact, fast] = [PackingLevel::Exact, PackingLevel::Compact, PackingLevel::Merged(&|_| true)]
            .map(|liberty| loaded(grammar, table, liberty));
        for _ in 0..4 {
            let input = random_input(grammar, random);
            let truth = expectations(exact, &input);
            assert_eq!(expectations(compact, &input), truth, "{input:?} {:?} {}", grammar.table, show(grammar));
            assert_eq!(expectations(fast, &input), truth, "{input:?} {:?} {}", grammar.table, show(grammar));
        }
    });
}

/// Notes each reduction, and `None` for each shift.
struct Events(Vec<Option<Production>>);

impl EventSink for Events {
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        self.0.push(None);
        Ok(())
    }

    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        self.0.push(Some(production));
        Ok(tables.shape(production))
    }
}

fn events<const UNDO: bool>(
    tables: &'static Tables,
    max_depth: usize,
    input: &[TerminalId],
) -> (Outcome, Vec<Option<Production>>) {
    let (mut recognizer, mut events) = (Recognizer::new(Entry::new(tables, 0, max_depth)), Events(Vec::new()));
    let mut running = recognizer.start::<UNDO>();
    let tokens = input.iter().chain([&TerminalId::END]).enumerate().map(|it| (lexeme(it), Origin::Input));
    let mut outcomes = tokens.map(|token| running.drive(tables, token, Steps::Feed, &mut events));
    (outcomes.find(|outcome| *outcome != Ok(Outcome::Shifted)).unwrap().unwrap(), events.0)
}

#[test]
fn merged_states_change_no_other_event_and_no_limit() {
    let mut merged_tables = 0;
    for_random_tables(true, |grammar, table, random| {
        let Table::Lr(_) = table else { return };
        // Some rules of one symbol have work to do, and must still be reported.
        let is_idle = |id: slr_core::grammar::ProductionId| grammar.productions[id].rhs.len() == 1 && id.0 % 4 != 3;
        let [plain, merged] =
            [PackingLevel::Compact, PackingLevel::Merged(&is_idle)].map(|it| loaded(grammar, table, it).0);
        merged_tables += usize::from(merged.has_merged_states);
        for max_depth in [2, 3, 1_000, 1_000, 1_000] {
            let input = random_input(grammar, random);
            let [truth, seen] = [plain, merged].map(|tables| {
                let (outcome, mut events) = events::<false>(tables, max_depth, &input);
                events.retain(|event| event.is_none_or(|it| !is_idle(slr_core::grammar::ProductionId(it.0))));
                (outcome, events)
            });
            assert_eq!(seen, truth, "{input:?} {:?} {}", grammar.table, show(grammar));
        }
    });
    assert!(merged_tables > 50, "{merged_tables}");
}

#[test]
fn resolved_ll_steps_change_no_event_and_no_limit() {
    let mut outcomes = Vec::new();
    for_random_tables(true, |grammar, table, random| {
        let Table::Ll(_) = table else { return };
        let [plain, resolved] =
            [PackingLevel::Compact, PackingLevel::Fast(&|_| false)].map(|it| loaded(grammar, table, it).0);
        assert!(matches!((&plain.driver, &resolved.driver), (Driver::Ll(_), Driver::ResolvedLl(_))));
        for max_depth in [1, 2, 3, 1_000, 1_000] {
            let input = random_input(grammar, random);
            let truth = events::<true>(plain, max_depth, &input);
            assert_eq!(events::<false>(resolved, max_depth, &input), truth, "{input:?} {}", show(grammar));
            outcomes.push(truth.0);
        }
    });
    assert!([Outcome::Accepted, Outcome::Rejected, Outcome::TooDeep].iter().all(|it| outcomes.contains(it)));
}

#[test]
fn recovery_ends_and_its_repairs_give_a_sentence() {
    let mut repaired = 0;
    for_random_tables(false, |grammar, table, random| {
        let (tables, entry) = loaded(grammar, table, PackingLevel::Compact);
        for pieces in [1, 1, 2] {
            let input: Vec<_> = (0..pieces).flat_map(|_| random_input(grammar, random)).collect();
            let lexemes: Vec<_> = input.iter().enumerate().map(lexeme).collect();
            let recording = record(tables, entry, Input::Listed(&" ".repeat(input.len()), &lexemes));
            let context = format!("{input:?} {:?} {}", grammar.table, show(grammar));
            assert_eq!(recording.errors.is_empty(), Earley::new(grammar, &input).accepts(), "{context}");

            let errors: Vec<Error> = recording.errors.into_iter().map(|details| details.into_error()).collect();
            let mut edited: Vec<Vec<TerminalId>> =
                input.iter().map(|&terminal| vec![terminal]).chain([vec![]]).collect();
            let mut inserted = vec![Vec::new(); edited.len()];
            for repair in errors.iter().flat_map(Error::repairs) {
                match *repair {
                    Repair::Insert { terminal, at, .. } => inserted[at].extend(testing::terminals(grammar, terminal)),
                    Repair::Delete { span, .. } => {
                        span.range().for_each(|index| (edited[index], inserted[index + 1]) = Default::default())
                    }
                    _ => unreachable!(),
                }
            }
            let edited: Vec<_> =
                inserted.into_iter().zip(edited).flat_map(|(before, own)| [before, own].concat()).collect();
            let shifted = recording.steps.iter().filter_map(|step| match step {
                ParseStep::Shift(lexeme) => Some(TerminalId(lexeme.terminal.0)),
                ParseStep::Reduce(_) => None,
            });
            // The last resort discards what was shifted, and may give up.
            if errors.iter().all(|error| error.to_string().ends_with(')') && !error.to_string().contains("could not")) {
                assert_eq!(shifted.collect::<Vec<_>>(), edited, "{errors:?} {context}");
                assert!(Earley::new(grammar, &edited).accepts(), "{errors:?} {context}");
                repaired += errors.len();
            }
        }
    });
    assert!(repaired > 200, "{repaired}");
}

pub fn table_without_conflicts(grammar: &slr_core::grammar::Grammar) -> Option<Table> {
    let sets = Sets::new(grammar);
    review(&Machine::new(grammar, &sets, None).ok()?, Detail { max_causes: 0, ..Detail::USUAL }).ok()?.table
}
