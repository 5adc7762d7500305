//! A record of the precedence and the `#[prefer(shift)]` that building a table had use for.

use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};
use crate::index::IndexVec;

pub struct Settlements {
    /// The lookaheads whose level was weighed against a production's.
    pub terminals: TerminalSet,
    /// Those productions.
    pub weighed: IndexVec<ProductionId, bool>,
    /// The productions that yielded to a shift because they prefer it.
    pub yielded: IndexVec<ProductionId, bool>,
}

impl Settlements {
    pub fn new(grammar: &Grammar) -> Self {
        let none = IndexVec::filled(false, grammar.productions.len());
        Self { terminals: grammar.no_terminals(), weighed: none.clone(), yielded: none }
    }

    /// Notes that reducing `production` competes with shifting `terminal`.
    pub fn note(&mut self, grammar: &Grammar, terminal: TerminalId, production: ProductionId) {
        if grammar.terminals[terminal].precedence.is_some() && grammar.productions[production].precedence.is_some() {
            self.terminals.insert(terminal);
            self.weighed[production] = true;
        } else {
            self.yielded[production] |= grammar.productions[production].prefers_shift;
        }
    }
}
