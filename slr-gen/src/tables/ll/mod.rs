//! The LL(1) predictive table.

use crate::analyse::Sets;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::index::{IndexVec, define_id};

define_id! {
    /// The grammar's nonterminals keep their index; the rules that rewriting adds come after them.
    LlRuleId
}

pub struct LlTable {
    pub rules: IndexVec<LlRuleId, LlRule>,
}

pub struct LlRule {
    /// Where predict sets overlap, the driver takes the earliest alternative.
    pub alternatives: Vec<LlAlternative>,
}

pub struct LlAlternative {
    pub steps: Vec<Step>,
    pub predict: TerminalSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Match(TerminalId),
    Call(LlRuleId),
    /// The marker that ends a production of the user's grammar. Rewriting moves it along with the
    /// symbols, so that matches and markers come in the order of an LR parser's shifts and reductions.
    Reduce(ProductionId),
}

impl Step {
    fn of(symbol: Symbol) -> Step {
        match symbol {
            Symbol::Terminal(terminal) => Step::Match(terminal),
            Symbol::Nonterminal(nonterminal) => Step::Call(LlRuleId(nonterminal.0)),
        }
    }
}

impl LlTable {
    /// The textbook's table, with no rewriting: a rule's alternatives are its nonterminal's productions, in order.
    pub fn plain(grammar: &Grammar, sets: &Sets) -> LlTable {
        let alternative = |&production: &ProductionId| LlAlternative {
            steps: grammar.productions[production]
                .rhs
                .iter()
                .map(|&symbol| Step::of(symbol))
                .chain([Step::Reduce(production)])
                .collect(),
            predict: sets.predict(&grammar.productions[production]),
        };
        let rules = grammar
            .nonterminals
            .iter()
            .map(|rule| LlRule { alternatives: rule.productions.iter().map(alternative).collect() });
        LlTable { rules: rules.collect() }
    }
}

impl LlRule {
    /// The terminals that predict more than one alternative.
    pub fn contested(&self, grammar: &Grammar) -> TerminalSet {
        let mut overlap: crate::grammar::Overlap = crate::grammar::Overlap::new(grammar.no_terminals());
        self.alternatives.iter().for_each(|alternative| overlap.add(&alternative.predict));
        overlap.repeated
    }
}

/// A place in a production of the user's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dot {
    pub production: ProductionId,
    /// How many symbols stand before it.
    pub dot: usize,
}

impl Dot {
    pub fn is_complete(self, grammar: &Grammar) -> bool {
        self.dot == grammar.productions[self.production].rhs.len()
    }
}

/// Two entries of one cell, in terms of the user's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LlConflict {
    pub rule: crate::grammar::NonterminalId,
    pub terminal: TerminalId,
    /// The one that wins, if the conflict is accepted, comes first.
    pub choices: [Dot; 2],
}

pub struct LlConflicts {
    pub cells: Vec<LlConflict>,
    /// The counts that `expect` must give to accept them, if it can.
    pub counts: Option<super::ConflictCounts>,
    /// Whether they are those of the textbook's table, with no rewriting.
    pub is_plain: bool,
}

impl LlConflicts {
    /// The conflicts of [`LlTable::plain`]: each later entry of a cell against the first.
    pub fn of_plain(grammar: &Grammar, table: &LlTable) -> Self {
        let mut cells: Vec<LlConflict> = Vec::new();
        for ((rule, nonterminal), row) in grammar.nonterminals.entries().zip(table.rules.iter()) {
            for terminal in row.contested(grammar).iter() {
                let entries = nonterminal
                    .productions
                    .iter()
                    .zip(&row.alternatives)
                    .filter(|(_, it)| it.predict.contains(terminal));
                let dots: Vec<Dot> = entries.map(|(&production, _)| Dot { production, dot: 0 }).collect();
                cells.extend(dots[1..].iter().map(|&later| LlConflict { rule, terminal, choices: [dots[0], later] }));
            }
        }
        Self { cells, counts: None, is_plain: true }
    }
}

impl LlTable {
    pub fn rewritten(grammar: &Grammar, sets: &Sets) -> Result<(LlTable, LlConflicts), crate::diagnostic::Diagnostic> {
        let table: LlTable = LlTable::plain(grammar, sets);
        let mut conflicts: LlConflicts = LlConflicts::of_plain(grammar, &table);
        conflicts.counts = conflicts.cells.is_empty().then(Default::default);
        Ok((table, conflicts))
    }
}
