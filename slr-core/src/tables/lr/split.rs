//! Which actions `#[split]` marks, and the cells in which the parser follows several.
//!
//! A marked action competes with no other: it is always followed. The unmarked actions of a cell still compete among
//! themselves, so a mark never hides a conflict between two alternatives that both lack it.

use super::{Action, Automaton, Row, StateId};
use crate::grammar::{Grammar, ProductionId, TableKind, TerminalId};
use crate::index::IndexVec;
use std::borrow::Cow;

/// The productions that split.
pub struct Marks {
    /// Empty if none does.
    productions: IndexVec<ProductionId, bool>,
    /// Whether the table is `glr`, where accepting is marked too.
    covers_all: bool,
}

impl Marks {
    pub(super) fn new(grammar: &Grammar, kind: TableKind) -> Self {
        let covers_all = kind == TableKind::Glr;
        let marked: Vec<ProductionId> =
            grammar.productions.ids().filter(|&id| covers_all || grammar.productions[id].splits).collect();
        let productions = if marked.is_empty() { IndexVec::default() } else { grammar.with_helpers(marked) };
        Self { productions, covers_all }
    }

    pub fn is_empty(&self) -> bool {
        self.productions.is_empty()
    }

    /// `None` is an augmented start production.
    pub fn covers(&self, production: Option<ProductionId>) -> bool {
        production.map_or(self.covers_all, |id| !self.is_empty() && self.productions[id])
    }
}

impl Automaton {
    /// A shift is marked if all the items that it advances are.
    pub fn is_marked(&self, action: Action) -> bool {
        match action {
            Action::Reduce(production) => self.marks.covers(Some(production)),
            Action::Accept => self.marks.covers(None),
            Action::Shift(target) => {
                self.states[target].kernel.iter().all(|&item| self.marks.covers(self.items[item].production))
            }
        }
    }

    /// A state's row without its marked actions. Whatever is contested in it is a conflict.
    pub fn unmarked(&self, state: StateId) -> Cow<'_, Row> {
        let row = &self.states[state].row;
        if self.marks.is_empty() || row.reductions.is_empty() {
            return Cow::Borrowed(row);
        }
        let mut row = row.clone();
        row.accepts &= !self.is_marked(Action::Accept);
        row.shifts.retain(|shift| !self.is_marked(Action::Shift(shift.1)));
        row.reductions.retain(|reduction| !self.is_marked(Action::Reduce(reduction.0)));
        Cow::Owned(row)
    }

    /// What the parser does in a cell: all the marked actions, and the first of the others.
    pub fn followed(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let row = &self.states[state].row;
        if row.forbidden.contains(&terminal) {
            return Vec::new();
        }
        let mut actions = row.actions(terminal);
        let mut has_unmarked = false;
        actions.retain(|&action| self.is_marked(action) || !std::mem::replace(&mut has_unmarked, true));
        actions
    }

    /// The cells of a state in which several actions are followed, as [`Row::splits`] has them.
    pub fn splits(&self, grammar: &Grammar, state: StateId) -> Vec<(TerminalId, Vec<Action>)> {
        if self.marks.is_empty() {
            return Vec::new();
        }
        let contested = self.states[state].row.contested(grammar);
        let cells = contested.iter().map(|terminal| (terminal, self.followed(state, terminal)));
        cells.filter(|(_, actions)| actions.len() > 1).collect()
    }

    pub fn split_cells(&self, grammar: &Grammar) -> usize {
        self.states.ids().map(|state| self.splits(grammar, state).len()).sum()
    }
}

impl Row {
    /// The actions of a split cell, or `None` if the cell has at most one.
    pub fn split_on(&self, terminal: TerminalId) -> Option<&[Action]> {
        self.splits.binary_search_by_key(&terminal, |split| split.0).ok().map(|at| &self.splits[at].1[..])
    }
}
