//! Where each rule with a `#[name]` can start, so that a message can say `expected expression`.

use super::{Cells, PackedTables};
use crate::analyse::Sets;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalSet};
use crate::index::IndexVec;
use crate::lean::sort_by_key;
use crate::lower::Lowered;
use crate::tables::Table;
use crate::tables::lr::LrTable;

/// The arguments of the runtime's `NamedRule::new`.
pub struct PackedRuleName {
    pub name: String,
    pub first: Cells,
    pub places: Cells,
    /// For operators, the argument of `NamedRule::of_operators`.
    pub after_operand: Option<Cells>,
}

/// A named rule, or all the places where an inline one is written out.
struct Named<'a> {
    name: &'a str,
    is_inline: bool,
    first: TerminalSet,
    places: Vec<u32>,
    /// How many symbols it can begin with, itself included. A rule has more than any that it begins with.
    corners: usize,
}

/// A rule comes before those that it can begin with.
pub fn pack(lowered: &Lowered, table: &Table, packed: &PackedTables) -> Vec<PackedRuleName> {
    let has_names = lowered.nonterminals.iter().any(|rule| rule.display_name.is_some())
        || lowered.alternatives.iter().any(|alternative| alternative.display_name.is_some());
    if !has_names {
        return Vec::new();
    }
    let (grammar, sets) = (&lowered.grammar, Sets::new(&lowered.grammar));
    // The places at which `before` has been read of a production of `rule`.
    let places = |rule: NonterminalId, before: &[Symbol]| -> Vec<u32> {
        match table {
            Table::Lr(table) => states_after(table, packed, rule, before),
            Table::Ll(table) => {
                let mut places: Vec<u32> = packed.positions[rule.0 as usize].clone();
                for (copy, _) in table.operands.iter().filter(|operand| operand.1 == rule) {
                    places.extend(&packed.positions[copy.0 as usize]);
                }
                places
            }
        }
    };
    let mut all: Vec<Named<'_>> = Vec::new();
    for (id, rule) in lowered.nonterminals.entries() {
        if let Some(name) = &rule.display_name {
            let (first, corners) = (sets.first[id].clone(), corners(grammar, &sets, &[Symbol::Nonterminal(id)]));
            all.push(Named { name, is_inline: false, first, places: places(id, &[]), corners });
        }
    }
    for (id, production) in grammar.productions.entries() {
        for (name, range) in lowered.named_stretches(id) {
            if range.start == 0 && lowered.nonterminals[production.lhs].display_name.as_deref() == Some(name) {
                continue;
            }
            let index = all.iter().position(|known| known.is_inline && known.name == name).unwrap_or_else(|| {
                all.push(Named {
                    name,
                    is_inline: true,
                    first: grammar.no_terminals(),
                    places: Vec::new(),
                    corners: 0,
                });
                all.len() - 1
            });
            let (named, symbols) = (&mut all[index], &production.rhs[range.clone()]);
            sets.add_first(symbols, &mut named.first);
            named.corners = named.corners.max(corners(grammar, &sets, symbols) + 1);
            // LL code has no place that only the stretch passes.
            if let Table::Lr(_) = table {
                named.places.extend(places(production.lhs, &production.rhs[..range.start]));
            }
        }
    }
    sort_by_key(&mut all, |named| u32::MAX - named.corners as u32);
    let packed = all.into_iter().map(|Named { name, first, mut places, .. }| {
        sort_by_key(&mut places, |&place| place);
        places.dedup();
        let first: Vec<u32> = first.iter().filter(|&it| Some(it) != grammar.error).map(|it| it.0).collect();
        PackedRuleName {
            name: name.to_owned(),
            first: Cells::new(&first),
            places: Cells::new(&places),
            after_operand: None,
        }
    });
    packed.collect()
}

/// The packed states in which `before` has been read of a production of `rule`.
pub(super) fn states_after(table: &LrTable, packed: &PackedTables, rule: NonterminalId, before: &[Symbol]) -> Vec<u32> {
    let starts = table.rows.entries().filter(|(_, row)| row.goto(Symbol::Nonterminal(rule)).is_some());
    let ends = starts.filter_map(|(id, _)| before.iter().try_fold(id, |id, &symbol| table.rows[id].goto(symbol)));
    ends.flat_map(|id| packed.positions[id.0 as usize].iter().copied()).collect()
}

/// How many rules and terminals `symbols` can begin with.
fn corners(grammar: &Grammar, sets: &Sets, symbols: &[Symbol]) -> usize {
    let mut is_reached = IndexVec::filled(false, grammar.nonterminals.len());
    let (mut pending, mut first, mut rules) = (vec![symbols], grammar.no_terminals(), 0);
    sets.add_first(symbols, &mut first);
    while let Some(symbols) = pending.pop() {
        for rule in symbols.iter().map_while(|symbol| symbol.nonterminal()) {
            if !std::mem::replace(&mut is_reached[rule], true) {
                rules += 1;
                pending
                    .extend(grammar.nonterminals[rule].productions.iter().map(|&id| &grammar.productions[id].rhs[..]));
            }
            if !sets.nullable[rule] {
                break;
            }
        }
    }
    rules + first.len()
}
