//! The LL(1) predictive table, of a grammar as it stands or as rewritten to suit it.
//!
//! Rewriting works on a `Draft`: `left_corner` removes left recursion, `factor` merges alternatives
//! that begin alike, and `settle` fills in the predict sets and applies precedence. Markers are moved and factored
//! like any other symbol, so no step changes the order in which actions run.

mod draft;
mod factor;
mod first_actions;
mod left_corner;
mod operators;
#[cfg(feature = "inspect")]
mod plain;
mod settle;
mod tails;
#[cfg(test)]
mod tests;

use super::common::budget::Budget;
use super::common::settlements::Settlements;
use crate::analyse::{LeftRecursion, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Overlap, ProductionId, TableKind, TerminalId, TerminalSet};
use crate::index::{IndexVec, define_id};
use crate::tables::common::counts::ConflictCounts;
use tails::Tails;

/// Each round of factoring can uncover a list whose end depends on what follows it. Real grammars need two.
const MAX_ROUNDS: usize = 4;

define_id! {
    /// The grammar's nonterminals keep their index; the rules that rewriting adds come after them.
    LlRuleId
}

#[derive(Clone)]
pub struct LlTable {
    pub rules: IndexVec<LlRuleId, LlRule>,
    pub operands: Operands,
}

/// Each rule that is the copy of a nonterminal for one level of precedence, with that nonterminal.
pub type Operands = Vec<(LlRuleId, NonterminalId)>;

#[derive(Clone)]
pub struct LlRule {
    /// Where predict sets overlap, the driver takes the earliest alternative. With none, the rule rejects all input.
    pub alternatives: Vec<LlAlternative>,
}

#[derive(Clone)]
pub struct LlAlternative {
    pub steps: Vec<LlStep>,
    pub predict: TerminalSet,
    /// Each step that reads the second symbol of one of the user's productions, as an operator does, with that
    /// production. Empty unless the grammar was rewritten.
    pub seconds: Vec<(usize, ProductionId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LlStep {
    Match(TerminalId),
    Call(LlRuleId),
    /// The marker that ends a production of the user's grammar. Rewriting moves it along with the
    /// symbols, so that matches and markers come in the order of an LR parser's shifts and reductions.
    Reduce(ProductionId),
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
    pub rule: NonterminalId,
    pub terminal: TerminalId,
    /// The one that wins, if the conflict is accepted, comes first.
    pub choices: [Dot; 2],
}

pub struct LlConflicts {
    pub cells: Vec<LlConflict>,
    /// The counts that `expect` must give to accept them, if it can.
    pub counts: Option<ConflictCounts>,
    /// Whether they are those of the textbook's table, with no rewriting.
    pub is_plain: bool,
    /// What kept other cells from being among them.
    pub settlements: Settlements,
}

impl LlRule {
    /// The terminals that predict more than one alternative.
    pub fn contested(&self, grammar: &Grammar) -> TerminalSet {
        let mut overlap = Overlap::new(grammar.no_terminals());
        for alternative in self.alternatives.iter() {
            overlap.add(&alternative.predict);
        }
        overlap.repeated
    }
}

impl LlTable {
    /// The table of the rewritten grammar, with its conflicts settled as yacc would, and those conflicts.
    /// The grammar must have no cycle.
    pub fn rewritten(grammar: &Grammar, sets: &Sets) -> Result<(LlTable, LlConflicts), Diagnostic> {
        let budget = &mut Budget::new(grammar, TableKind::Ll1);
        let recursion = LeftRecursion::new(grammar, sets);
        let (source, operands) = left_corner::transform(grammar, &recursion, budget)?;
        let mut tails = Tails::new(grammar, &source);
        let mut rounds = 0;
        let mut settled = loop {
            let factored = factor::left_factor(grammar, &source, &tails, budget)?;
            let settled = settle::settle(grammar, sets, &factored.draft, &recursion, budget)?;
            rounds += 1;
            if rounds == MAX_ROUNDS || !tails.learn(grammar, &factored, &settled.undecided_ends) {
                break settled;
            }
        };
        if let Some(error) = left_corner::hidden_recursion(grammar, &source) {
            if settled.conflicts.cells.is_empty() {
                return Err(error);
            }
            settled.conflicts.counts = None;
        }
        Ok((LlTable { operands, ..settled.table }, settled.conflicts))
    }
}
