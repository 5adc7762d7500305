//! The textbook's predictive table, with no rewriting.

use super::{Dot, LlAlternative, LlConflict, LlConflicts, LlRule, LlRuleId, LlStep, LlTable};
use crate::analyse::Sets;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::tables::common::settlements::Settlements;

/// A table with this many conflicts is far from LL(1), and the rest are not listed.
const MAX_LISTED: usize = 100_000;

impl LlTable {
    /// A rule's alternatives are its nonterminal's productions, in order, and their predict sets may overlap.
    pub fn plain(grammar: &Grammar, sets: &Sets) -> LlTable {
        let alternative = |&id: &ProductionId| {
            let production = &grammar.productions[id];
            let steps: Vec<LlStep> =
                production.rhs.iter().map(|&symbol| LlStep::of(symbol)).chain([LlStep::Reduce(id)]).collect();
            LlAlternative { steps, predict: sets.predict(production), seconds: Vec::new() }
        };
        let rule = |nonterminal: &Nonterminal| LlRule {
            alternatives: nonterminal.productions.iter().map(alternative).collect(),
        };
        LlTable { rules: grammar.nonterminals.iter().map(rule).collect(), operands: Vec::new() }
    }
}

impl LlConflicts {
    /// The conflicts of [`LlTable::plain`]: each later entry of a cell against the first.
    pub fn of_plain(grammar: &Grammar, table: &LlTable) -> Self {
        let mut cells: Vec<LlConflict> = Vec::new();
        for ((rule, nonterminal), row) in grammar.nonterminals.entries().zip(table.rules.iter()) {
            for terminal in row.contested(grammar).iter() {
                if cells.len() >= MAX_LISTED {
                    break;
                }
                let entries = nonterminal
                    .productions
                    .iter()
                    .zip(&row.alternatives)
                    .filter(|(_, it)| it.predict.contains(terminal));
                let dots: Vec<Dot> = entries.map(|(&production, _)| Dot { production, dot: 0 }).collect();
                cells.extend(dots[1..].iter().map(|&later| LlConflict { rule, terminal, choices: [dots[0], later] }));
            }
        }
        Self { cells, counts: None, is_plain: true, settlements: Settlements::new(grammar) }
    }
}

impl LlStep {
    fn of(symbol: Symbol) -> LlStep {
        match symbol {
            Symbol::Terminal(terminal) => LlStep::Match(terminal),
            Symbol::Nonterminal(nonterminal) => LlStep::Call(LlRuleId(nonterminal.0)),
        }
    }
}
