//! Cells with several actions, and how precedence and yacc's defaults settle them.

use super::{Automaton, Row, State, StateId};
use crate::grammar::{Associativity, Grammar, Overlap, Precedence, ProductionId, TerminalId, TerminalSet};
use crate::tables::common::settlements::Settlements;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Accept,
    Reduce(ProductionId),
}

impl Action {
    pub fn reduction(self) -> Option<ProductionId> {
        match self {
            Action::Reduce(production) => Some(production),
            Action::Shift(_) | Action::Accept => None,
        }
    }
}

/// A cell of ACTION with several actions.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// As [`Row::actions`] orders them.
    pub actions: Vec<Action>,
}

/// The actions that compete for one terminal in one state. Accepting counts as a shift.
pub struct Cell {
    pub shifts: bool,
    /// In the grammar's order.
    pub reductions: Vec<ProductionId>,
    /// Whether `nonassoc` made the terminal an error.
    pub is_forbidden: bool,
}

impl Cell {
    /// Weighs each reduction in turn against the shift for as long as that remains, as Bison does.
    pub fn after_precedence(
        grammar: &Grammar,
        terminal: TerminalId,
        shifts: bool,
        reductions: Vec<ProductionId>,
    ) -> Cell {
        let mut cell = Cell { shifts, reductions, is_forbidden: false };
        cell.reductions.retain(|&production| {
            let kept: Option<(bool, bool)> =
                match (grammar.terminals[terminal].precedence, grammar.productions[production].precedence) {
                    (Some(shift), Some(reduce)) if cell.shifts => Some(weigh(shift, reduce)),
                    _ => None,
                };
            let Some((keeps_shift, keeps_reduction)) = kept else { return true };
            cell.shifts = keeps_shift;
            cell.is_forbidden = !keeps_shift && !keeps_reduction;
            keeps_reduction
        });
        if cell.shifts {
            cell.reductions.retain(|&production| !grammar.productions[production].prefers_shift);
        }
        cell
    }
}

/// Whether the shift and the reduction each remain.
pub fn weigh(shift: Precedence, reduce: Precedence) -> (bool, bool) {
    match (shift.level.cmp(&reduce.level), shift.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
        (Ordering::Equal, Associativity::Nonassoc) => (false, false),
        (Ordering::Equal, Associativity::Unspecified) => (true, true),
    }
}

impl Row {
    /// The terminals that are shifted, with `$` if it accepts.
    pub fn shifted(&self, grammar: &Grammar) -> TerminalSet {
        let mut shifted = grammar.no_terminals();
        for shift in &self.shifts {
            shifted.insert(shift.0);
        }
        if self.accepts {
            shifted.insert(TerminalId::END);
        }
        shifted
    }

    /// The terminals that have more than one action.
    pub fn contested(&self, grammar: &Grammar) -> TerminalSet {
        if self.reductions.is_empty() {
            return grammar.no_terminals();
        }
        let mut overlap = Overlap::new(self.shifted(grammar));
        for reduction in self.reductions.iter() {
            overlap.add(&reduction.1);
        }
        overlap.repeated
    }

    /// The contested cells of this row, which is that of `state`.
    pub fn conflicts(&self, grammar: &Grammar, state: StateId) -> Vec<Conflict> {
        self.contested(grammar)
            .iter()
            .map(|terminal| Conflict { state, terminal, actions: self.actions(terminal) })
            .collect()
    }

    fn apply_precedence(&mut self, grammar: &Grammar, settlements: &mut Settlements) {
        let mut unshifted = grammar.no_terminals();
        let mut contested = self.contested(grammar);
        if !contested.is_empty() {
            contested.intersect_with(&self.shifted(grammar));
        }
        for terminal in contested.iter() {
            let mut reductions: Vec<ProductionId> = Vec::new();
            for (production, lookaheads) in
                self.reductions.iter_mut().filter(|reduction| reduction.1.contains(terminal))
            {
                reductions.push(*production);
                settlements.note(grammar, terminal, *production);
                lookaheads.remove(terminal);
            }
            let cell = Cell::after_precedence(grammar, terminal, true, reductions);
            for (production, lookaheads) in &mut self.reductions {
                if cell.reductions.binary_search(production).is_ok() {
                    lookaheads.insert(terminal);
                }
            }
            if !cell.shifts {
                unshifted.insert(terminal);
            }
            if cell.is_forbidden {
                self.forbidden.push(terminal);
            }
        }
        self.accepts &= !unshifted.contains(TerminalId::END);
        // A yacc grammar can name `$` in a rule. Where that meets accepting, the parser accepts.
        if self.accepts {
            unshifted.insert(TerminalId::END);
        }
        if !unshifted.is_empty() {
            self.shifts.retain(|shift| !unshifted.contains(shift.0));
        }
        self.reductions.retain(|reduction| !reduction.1.is_empty());
    }

    /// This row with only the first action of each cell.
    pub(super) fn settled(&self, grammar: &Grammar) -> Row {
        let mut row = self.clone();
        if !row.reductions.is_empty() {
            let mut taken = self.shifted(grammar);
            for &terminal in self.forbidden.iter() {
                taken.insert(terminal);
            }
            row.reductions.retain_mut(|(_, lookaheads)| {
                lookaheads.subtract(&taken);
                taken.union_with(lookaheads)
            });
        }
        row
    }
}

impl Automaton {
    /// Removes the actions that precedence and `prefers_shift` rule out, and the states that only they led to.
    pub(super) fn apply_precedence(&mut self, grammar: &Grammar) {
        let mut lost_a_shift = false;
        for State { row, .. } in self.states.iter_mut() {
            let shifts = row.shifts.len();
            row.apply_precedence(grammar, &mut self.settlements);
            lost_a_shift |= row.shifts.len() < shifts;
        }
        if lost_a_shift && !grammar.keeps_unreachable_states {
            self.drop_unreachable(grammar);
        }
    }
}
