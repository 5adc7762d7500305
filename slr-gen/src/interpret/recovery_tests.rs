//! Recovery does not depend on the kind of table.

use slr_core::analyse::Sets;
use slr_core::explain::{Detail, review};
use slr_core::grammar::{Grammar, TableKind, TerminalId};
use slr_core::pack::terminals::of_grammar;
use slr_core::pack::{PackingLevel, pack};
use slr_core::tables::machine::Machine;
use slr_core::testing::{Random, random_grammar, random_input, show};
use slr_runtime::__private::engine::{Entry, Lexeme, Span, Tables, Terminal};

use super::input::Input;
use super::load;
use super::recovery::record;

fn tables(grammar: &mut Grammar, kind: TableKind) -> Option<&'static Tables> {
    grammar.table = Some(kind);
    let sets = Sets::new(grammar);
    let machine = Machine::new(grammar, &sets, None).ok()?;
    let table = review(&machine, Detail { max_causes: 0, ..Detail::USUAL }).ok()?.table?;
    Some(load::tables(&pack(grammar, &table, PackingLevel::Compact), grammar, of_grammar(grammar), None))
}

#[test]
fn every_table_recovers_alike_with_error_alternatives() {
    let (random, mut with_error, mut on_ll) = (&mut Random(13), 0, 0);
    for _ in 0..400 {
        let mut grammar = random_grammar(random, false);
        let error = TerminalId(grammar.terminals.len() as u32 - 1);
        grammar.error = Some(error);
        let Some(ll) = tables(&mut grammar, TableKind::Ll1) else { continue };
        let others = [TableKind::Slr, TableKind::Lalr, TableKind::Lr1, TableKind::Canonical];
        let others: Vec<&Tables> = others.into_iter().filter_map(|kind| tables(&mut grammar, kind)).collect();
        for pieces in [1, 1, 2, 2] {
            let input = (0..pieces).flat_map(|_| random_input(&grammar, random)).filter(|&it| it != error);
            let lexeme = |(index, it): (usize, TerminalId)| Lexeme {
                terminal: Terminal(it.0),
                span: Span::new(index, index + 1),
            };
            let lexemes: Vec<Lexeme> = input.enumerate().map(lexeme).collect();
            let text = " ".repeat(lexemes.len());
            let recovered = |tables| {
                let recording = record(tables, Entry::new(tables, 0, 1_000), Input::Listed(&text, &lexemes));
                (format!("{:?}", recording.steps), recording.errors)
            };
            let truth = recovered(ll);
            for &tables in &others {
                assert_eq!(recovered(tables), truth, "{lexemes:?} {}", show(&grammar));
            }
            on_ll += usize::from(!others.is_empty());
            with_error += usize::from(truth.0.contains(&format!("Terminal({})", error.0)));
        }
    }
    assert!(on_ll > 60 && with_error > 10, "{on_ll} {with_error}");
}
