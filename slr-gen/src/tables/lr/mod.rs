//! The LR family: LR(0), SLR(1), LALR(1), minimal and canonical LR(1).

use crate::grammar::{NonterminalId, ProductionId, TerminalId, TerminalSet};
use crate::index::{IndexVec, define_id};

define_id!(StateId);

/// ACTION and GOTO. State `i` is the start state of `Grammar::starts[i]`.
pub struct LrTable {
    pub rows: IndexVec<StateId, Row>,
}

/// What one state does, with conflicts settled: each terminal has at most one action.
pub struct Row {
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Each reduction with its lookaheads, of which it has at least one.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// Whether `$` accepts.
    pub accepts: bool,
    /// Terminals that `nonassoc` made errors, which a default reduction must not take.
    pub forbidden: Vec<TerminalId>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
}
