//! `glr` on random grammars with conflicts, empty rules and hidden left recursion, against Earley's recogniser and a
//! counter of trees.

use slr_core::diagnostic::Place;
use slr_core::grammar::{Grammar, TableKind, TerminalId};
use slr_core::lexer::{LexerSpec, Pattern, build};
use slr_core::pack::terminals::of_grammar;
use slr_core::pack::{self, PackingLevel};
use slr_core::tables::Table;
use slr_core::testing::{self, Earley, Event, Random, Trees, random_grammar, random_input, show};
use slr_runtime::__private::engine::{
    self, Entry, ErrorDetails, ErrorKind, Lexeme, Recognizer, Span, SplitInput, Tables, Terminal, Until,
};

use super::input::{Input, NoRust};
use super::load;
use super::recovery::{ParseStep, Recording, all_trees, record};
use super::tests::table_without_conflicts;

fn glr(grammar: &mut Grammar) -> Option<Table> {
    grammar.table = Some(TableKind::Glr);
    table_without_conflicts(grammar)
}

fn loaded(
    grammar: &Grammar,
    table: &Table,
    liberty: PackingLevel<'_>,
    lexer: Option<&LexerSpec>,
) -> (&'static Tables, Entry) {
    let tables = load::tables(&pack::pack(grammar, table, liberty), grammar, of_grammar(grammar), lexer);
    (tables, Entry::new(tables, 0, 10_000))
}

fn lexemes(input: &[TerminalId]) -> Vec<Lexeme> {
    input
        .iter()
        .enumerate()
        .map(|(index, it)| Lexeme { terminal: Terminal(it.0), span: Span::new(index, index + 1) })
        .collect()
}

fn parse((tables, entry): (&'static Tables, Entry), input: Input<'_>) -> Result<Vec<Event>, Box<ErrorDetails>> {
    let mut recording = Recording::default();
    match input.with_source(|source| engine::first_error(&engine::Engine::new(tables), entry, source, &mut recording)) {
        Some(error) => Err(Box::new(error)),
        None => Ok(events(&recording.steps)),
    }
}

fn events(steps: &[ParseStep]) -> Vec<Event> {
    let event = |step: &ParseStep| match *step {
        ParseStep::Shift(lexeme) => Event::Shift(TerminalId(lexeme.terminal.0)),
        ParseStep::Reduce(production) => Event::Reduce(production),
    };
    steps.iter().map(event).collect()
}

#[test]
fn glr_finds_exactly_the_trees_that_there_are() {
    let random = &mut Random(8);
    // How many inputs had no tree, one best tree, one best of several, and a tie.
    let mut met = [0; 4];
    for round in 0..700 {
        let mut grammar = random_grammar(random, false);
        for production in grammar.productions.iter_mut().filter(|_| round % 2 == 1) {
            production.priority = random.pick(&[0, 0, 0, 1, -1, 2]);
        }
        let Some(table) = glr(&mut grammar) else { continue };
        let [compact, exact, fast] = [PackingLevel::Compact, PackingLevel::Exact, PackingLevel::Fast(&|_| true)]
            .map(|it| loaded(&grammar, &table, it, None));
        for _ in 0..if compact.0.splits.is_some() { 6 } else { 0 } {
            let mut sentence = random_input(&grammar, random);
            sentence.truncate(9);
            let (truth, text, lexemes) =
                (Trees::of(&grammar, &sentence), "x".repeat(sentence.len()), lexemes(&sentence));
            let (input, context) = (Input::Listed(&text, &lexemes), format!("{sentence:?} {}", show(&grammar)));
            assert_eq!(truth.count > 0, Earley::new(&grammar, &sentence).accepts());
            for (tables, is_whole) in [(compact, true), (exact, true), (fast, false)] {
                match (truth.best_count, parse(tables, input)) {
                    (1, Ok(events)) => assert!(!is_whole || events == truth.best, "{context}"),
                    (2.., Err(error)) => assert_eq!(error.kind, ErrorKind::Ambiguous, "{context}"),
                    (0, Err(error)) => {
                        let mut viable = (0..=sentence.len())
                            .rev()
                            .map(|len| (len, Earley::new(&grammar, &sentence[..len]).expected()));
                        let (len, expected) = viable.find(|it| !it.1.is_empty()).unwrap();
                        let mut names: Vec<_> =
                            expected.iter().map(|id| tables.0.terminals[id.0 as usize].name).collect();
                        names.sort_by_key(|name| (*name == "end of input", *name));
                        assert_eq!(
                            (error.kind, error.span.start, error.expected),
                            (ErrorKind::UnexpectedToken, len, names),
                            "{context}"
                        );
                    }
                    (trees, result) => panic!("{trees} trees, but {result:?}: {context}"),
                }
            }
            let recovered = record(compact.0, compact.1, input);
            assert_eq!(recovered.errors.is_empty(), truth.best_count == 1, "{context}");
            assert!(truth.best_count != 1 || events(&recovered.steps) == truth.best, "{context}");

            let (trees, count) = all_trees(compact.0, compact.1, input).unwrap_or_default();
            let trees: Vec<_> = trees.iter().map(|steps| events(steps)).collect();
            assert_eq!((count, trees.len() as u64), (truth.best_count, truth.best_count.min(10)), "{context}");
            assert!((0..trees.len()).all(|index| !trees[..index].contains(&trees[index])), "{context}");
            met[truth.count.min(2) as usize + usize::from(truth.best_count > 1)] += 1;
        }
    }
    assert!(met.iter().all(|&count| count > 20), "{met:?}");
}

/// Which sequences of tokens a stack reads, where `>>` is taken if that stack lets it come next.
#[test]
fn stacks_that_share_a_top_still_read_their_own_tokens() {
    let mut grammar = testing::grammar("S -> A N > > x | B N >> y; A -> a; B -> a; N -> ( n )");
    let table = glr(&mut grammar).unwrap();
    let pattern = |id: TerminalId| Pattern {
        is_literal: true,
        is_contextual: grammar.terminals[id].name == ">>",
        ..Pattern::regex(&grammar.terminals[id].name, Some(id), Place::default())
    };
    let spec = LexerSpec {
        patterns: grammar.terminals.ids().skip(1).map(pattern).collect(),
        modes: 1,
        pieces: Vec::new(),
        layout: None,
    };
    let lexicon = load::lexicon(
        &pack::lexicon::pack(&build(&spec, &mut Vec::new()).unwrap(), &spec, grammar.terminals.len(), &[]),
        &spec,
    );
    let tables = loaded(&grammar, &table, PackingLevel::Compact, Some(&spec));
    for (text, is_accepted) in [("a(n)>>x", true), ("a(n)>>y", true), ("a(n)>y", false)] {
        assert_eq!(parse(tables, Input::Text(text, lexicon)).is_ok(), is_accepted, "{text}");
    }
}

fn steps(grammar: &str, input: &str) -> u64 {
    let mut grammar = testing::grammar(grammar);
    let table = glr(&mut grammar).unwrap();
    let (tables, entry) = loaded(&grammar, &table, PackingLevel::Compact, None);
    let (mut splitter, start, mut steps) = ((engine::GLR.splitter)(), Recognizer::new(entry), 0);
    Input::Listed("", &lexemes(&testing::terminals(&grammar, input))).with_source(|source| {
        splitter.begin(source.start(), None);
        splitter.run(
            &mut SplitInput { tables, base: &mut start.view(), source, sink: &mut NoRust, steps: &mut steps },
            Until::End,
        )
    });
    assert!(splitter.trees() > 0);
    steps
}

#[test]
fn work_is_linear_where_readings_die_and_cubic_at_worst() {
    let nested = "E -> ( E ) | id | id = E | ( P ) => E; P -> id = E";
    let deep = |depth: usize| steps(nested, &format!("{} id {}", "( id = ".repeat(depth), ") ".repeat(depth)));
    assert!(deep(200) < 11 * deep(20));
    let list = |len: usize| steps("L -> L I | I; I -> A x y | B x z; A -> a; B -> a", &"a x y a x z ".repeat(len));
    assert!(list(1000) < 11 * list(100));
    let worst = |len: usize| steps("S -> S S S S | S S | b", &"b ".repeat(len));
    assert!(worst(60) < 10 * worst(30));
}
