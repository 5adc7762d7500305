//! Builds the table that a grammar asks for, and explains whatever stands in its way.

use crate::analyse::{self, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TableKind};
use crate::tables::Table;
use crate::tables::ll::LlTable;
use crate::tables::lr::{Action, Automaton};

/// The grammar's table, or `None` with at least one error added to `diagnostics`.
pub fn checked_table(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Table> {
    build(grammar).map_err(|errors| diagnostics.extend(errors)).ok()
}

fn build(grammar: &Grammar) -> Result<Table, Vec<Diagnostic>> {
    analyse::check_size(grammar).map_err(|error| vec![error])?;
    let productive = analyse::productive(grammar);
    if let Some(barren) = grammar.nonterminals.ids().find(|&id| !productive[id]) {
        let rule = &grammar.nonterminals[barren];
        return Err(vec![Diagnostic::error(rule.place, format!("`{}` derives no sentence", rule.name))]);
    }
    let sets: Sets = Sets::new(grammar);
    let automaton: Automaton = match grammar.table {
        Some(TableKind::Ll1) => {
            let table: LlTable = LlTable::plain(grammar, &sets);
            if table.rules.iter().any(|rule| !rule.contested(grammar).is_empty()) {
                return Err(vec![Diagnostic::error(grammar.place, "the grammar is not LL(1)")]);
            }
            return Ok(Table::Ll(table));
        }
        Some(kind) => Automaton::new(grammar, &sets, kind),
        None => Automaton::by_default(grammar, &sets).map(|built| built.0),
    }
    .map_err(|error| vec![error])?;
    let counts = automaton.conflict_counts(grammar);
    let expected = grammar.expect.map_or((0, 0), |expect| (expect.shift_reduce, expect.reduce_reduce));
    if (counts.shift_reduce, counts.reduce_reduce) == expected {
        return Ok(Table::Lr(automaton.table(grammar)));
    }
    Err(vec![match automaton.conflicts(grammar).next().map(|conflict| (conflict.terminal, conflict.actions[1])) {
        Some((terminal, Action::Reduce(production))) => Diagnostic::error(
            grammar.productions[production].place,
            format!("conflict before `{}`", grammar.terminals[terminal].name),
        ),
        _ => Diagnostic::error(grammar.place, "the expected conflicts do not occur"),
    }])
}
