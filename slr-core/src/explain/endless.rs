//! Rules that derive no sentence, and grammars whose parser could reduce for ever without reading anything.

use super::words::{list, terminal_name};
use crate::analyse::digraph::{Relation, components};
use crate::analyse::{Sets, productive};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Production, Symbol, TerminalId};
use crate::index::IndexVec;
use crate::lean::sort_by_key;
use crate::tables::lr::{LrTable, StateId};

/// The reductions that the search for a growing stack may play through.
const MAX_SIMULATED_REDUCTIONS: usize = 1_000_000;

/// One error for each group of rules that need each other. Rules that merely use them are not to blame.
pub fn barren_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let is_productive = productive(grammar);
    let mut needs: Relation<NonterminalId> = IndexVec::filled(Vec::new(), is_productive.len());
    for production in grammar.productions.iter().filter(|production| !is_productive[production.lhs]) {
        needs[production.lhs]
            .extend(production.rhs.iter().filter_map(|symbol| symbol.nonterminal()).filter(|&id| !is_productive[id]));
    }
    let component = components(&needs);
    let mut is_reported = vec![false; needs.len()];
    for (id, needed) in needs.entries() {
        is_reported[component[id]] |=
            is_productive[id] || needed.iter().any(|&other| component[other] != component[id]);
    }
    let mut rules: Vec<(NonterminalId, &Nonterminal)> = grammar.nonterminals.entries().collect();
    sort_by_key(&mut rules, |(_, rule)| rule.is_helper);
    rules.retain(|&(id, _)| !std::mem::replace(&mut is_reported[component[id]], true));
    let error = |(id, rule): (NonterminalId, &Nonterminal)| {
        let help = match needs[id].is_empty() {
            true => "give it an alternative".to_owned(),
            false => format!("add an alternative that does not lead back to `{}`", rule.name),
        };
        Diagnostic::error(rule.place, format!("`{}` derives no sentence, so it can never be parsed", rule.name))
            .with_help(help)
    };
    rules.into_iter().map(error).collect()
}

/// One error for each cycle `A ⇒+ A`, which gives a sentence endlessly many trees.
pub fn cycles(grammar: &Grammar, sets: &Sets) -> Vec<Diagnostic> {
    // The symbols that a production can derive alone, with all its others empty.
    let alone = |production: &Production| {
        let solid: Vec<Symbol> = production.rhs.iter().copied().filter(|&symbol| !sets.is_nullable(symbol)).collect();
        let symbols: &[Symbol] = match solid.len() {
            0 => &production.rhs,
            1 => &solid,
            _ => &[],
        };
        symbols.iter().filter_map(|symbol| symbol.nonterminal()).collect::<Vec<_>>()
    };
    let mut derives: Relation<NonterminalId> = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for production in grammar.productions.iter() {
        derives[production.lhs].extend(alone(production));
    }
    let component = components(&derives);
    let mut is_reported = vec![false; derives.len()];
    let mut errors: Vec<Diagnostic> = Vec::new();
    for production @ Production { lhs, rhs, place, .. } in grammar.productions.iter() {
        let Some(inner) = alone(production).into_iter().find(|&inner| component[inner] == component[*lhs]) else {
            continue;
        };
        if std::mem::replace(&mut is_reported[component[*lhs]], true) {
            continue;
        }
        let name: &str = &grammar.nonterminals[*lhs].name;
        let mut empty = rhs.clone();
        empty.remove(rhs.iter().position(|&symbol| symbol == Symbol::Nonterminal(inner)).unwrap_or(0));
        empty.dedup();
        let empty = list(empty.iter().map(|&symbol| format!("`{}`", grammar.name(symbol))));
        let help = match rhs.len() {
            1 => format!("remove this alternative, or another by which `{name}` leads back to itself"),
            _ => format!("{empty} can be empty: make what is repeated match at least one token"),
        };
        let message = format!("`{name}` can derive itself without any input, so its parser could reduce for ever");
        errors.push(Diagnostic::error(*place, message).with_help(help));
    }
    errors
}

/// Settling a conflict for an empty production can make the parser push it again and again, as in `A → O A x`.
pub fn growing_stack(grammar: &Grammar, sets: &Sets, table: &LrTable) -> Option<Diagnostic> {
    let on_empty: Relation<StateId> = table
        .rows
        .iter()
        .map(|row| row.gotos.iter().filter(|goto| sets.nullable[goto.0]).map(|goto| goto.1).collect())
        .collect();
    let component = components(&on_empty);
    let mut steps = MAX_SIMULATED_REDUCTIONS;
    for state in on_empty.ids().filter(|&state| on_empty[state].iter().any(|&next| component[next] == component[state]))
    {
        for &(production, ref lookaheads) in &table.rows[state].reductions {
            if let Some(terminal) =
                lookaheads.iter().find(|&terminal| returns_deeper(grammar, table, state, terminal, &mut steps))
            {
                let Production { lhs, place, .. } = grammar.productions[production];
                let (name, before): (&str, String) =
                    (&grammar.nonterminals[lhs].name, terminal_name(grammar, terminal));
                let error = Diagnostic::error(
                    place,
                    format!("the parser could reduce an empty `{name}` for ever before {before}"),
                );
                return Some(error.with_help(format!(
                    "a rule begins with `{name}` and then itself: write that rule once with `{name}` and once without"
                )));
            }
        }
    }
    None
}

/// Whether reductions alone lead from `state` to the same state higher on the stack. A way through a split cell does
/// not count: readings share their stacks, so the parser goes round it once.
fn returns_deeper(grammar: &Grammar, table: &LrTable, state: StateId, terminal: TerminalId, steps: &mut usize) -> bool {
    let mut stack = vec![state];
    let reduce = |stack: &mut Vec<StateId>| {
        let row = &table.rows[*stack.last()?];
        let id = row.actions(terminal).first().filter(|_| row.split_on(terminal).is_none())?.reduction()?;
        stack.truncate(stack.len().saturating_sub(grammar.productions[id].rhs.len()));
        let target = table.rows[*stack.last()?].goto(Symbol::Nonterminal(grammar.productions[id].lhs))?;
        stack.push(target);
        Some(target)
    };
    while *steps > 0 && stack.len() <= table.rows.len() {
        *steps -= 1;
        match reduce(&mut stack) {
            Some(target) if target == state => return true,
            Some(_) => {}
            None => return false,
        }
    }
    false
}

/// Whether `rule` derives a form that begins with itself.
pub fn is_left_recursive(grammar: &Grammar, sets: &Sets, rule: NonterminalId) -> bool {
    let mut begins_with: Relation<NonterminalId> = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for Production { lhs, rhs, .. } in grammar.productions.iter() {
        let corners = rhs.iter().position(|&symbol| !sets.is_nullable(symbol)).map_or(rhs.len(), |last| last + 1);
        begins_with[*lhs].extend(rhs[..corners].iter().filter_map(|symbol| symbol.nonterminal()));
    }
    let component = components(&begins_with);
    begins_with[rule].iter().any(|&corner| component[corner] == component[rule])
}
