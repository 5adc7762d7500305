//! The LL(1) predictive table.

use crate::grammar::{ProductionId, TerminalId, TerminalSet};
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
