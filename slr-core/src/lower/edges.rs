//! `@L`, the start of the next symbol. Where no symbol of its production need follow, that is the next token's.

use super::Lowered;
use super::options::Locations;
use super::value::Value;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::index::IndexVec;
use crate::read::ast::Edge;

/// Finds the nullable nonterminals and the productions that wait for the next token, if the grammar has a `@L`.
pub fn mark_waiting(lowered: &mut Lowered) {
    if lowered.options.locations == Locations::ByInliningOrder {
        return super::lalrpop_edges::mark_waiting(lowered);
    } else if !lowered.values.iter().any(|value| value.any(|part| matches!(part, Value::Edge(Edge::Left)))) {
        return;
    }
    lowered.nullable = nullable(&lowered.grammar);
    for id in lowered.values.ids() {
        let (mut waits, mut pending) = (false, vec![&lowered.values[id]]);
        while let Some(value) = pending.pop() {
            match value {
                Value::Edge(Edge::Left) => waits = true,
                Value::Symbol(symbol) | Value::Literal(symbol, _) => waits &= lowered.may_be_empty(*symbol),
                _ => pending.extend(value.parts().iter().rev()),
            }
        }
        lowered.grammar.productions[id].waits = waits;
    }
}

fn nullable(grammar: &Grammar) -> IndexVec<NonterminalId, bool> {
    let mut nullable = IndexVec::filled(false, grammar.nonterminals.len());
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for production in grammar.productions.iter().rev() {
            if !nullable[production.lhs]
                && production.rhs.iter().all(|it| it.nonterminal().is_some_and(|id| nullable[id]))
            {
                (nullable[production.lhs], is_growing) = (true, true);
            }
        }
    }
    nullable
}

impl Lowered {
    /// Only for a grammar that has a `@L`.
    pub fn may_be_empty(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.nullable[id])
    }
}
