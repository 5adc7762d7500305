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
