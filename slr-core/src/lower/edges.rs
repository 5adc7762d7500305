//! `@L`, the start of the next symbol. Where no symbol of its production need follow, that is the next token's.

use super::Lowered;
use super::model::options::Locations;
use super::model::value::{Combine, Value};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::index::IndexVec;
use crate::read::ast::Edge;
use crate::read::scan::exits::can_fail;

/// Finds the nullable nonterminals and the productions that wait for the next token, if the grammar has a `@L`.
pub fn mark_waiting(lowered: &mut Lowered) {
    if lowered.options.locations == Locations::ByInliningOrder {
        return mark_waiting_as_lalrpop(lowered);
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

/// LALRPOP sees the next token before every reduction. That shows in where an empty phrase stands, in which of two errors
/// comes first, and in that recovery can go back into a phrase that is complete.
fn mark_waiting_as_lalrpop(lowered: &mut Lowered) {
    let can_fail: Vec<bool> = lowered.actions.iter().map(|action| can_fail(&action.body)).collect();
    let has_recovery = lowered.grammar.error.is_some();
    for (production, value) in lowered.grammar.productions.iter_mut().zip(lowered.values.iter()) {
        production.waits = production.rhs.is_empty() || has_recovery && production.rhs.len() > 1;
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            production.waits |= matches!(value, Value::Sequence(_, Combine::Action(id), _) if can_fail[id.0 as usize]);
            pending.extend(value.parts());
        }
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
