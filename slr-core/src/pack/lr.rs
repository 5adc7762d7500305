//! Packs ACTION and GOTO.

use super::matrix::{Matrix, SparseCell, SparseRow};
use super::{PackedDriver, PackedRules, PackingLevel};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::index::IndexVec;
use crate::lean::sort_by_key;
use crate::tables::lr::{Action, LrTable, Row, StateId};

/// What entering a state comes to.
#[derive(Clone, Copy)]
enum Entering {
    /// The state stays, under this number.
    State(u32),
    /// It could only reduce.
    Fused(ProductionId),
}

struct Packer<'a> {
    grammar: &'a Grammar,
    level: PackingLevel<'a>,
    entering: IndexVec<StateId, Entering>,
    states: u32,
    productions: u32,
    has_splits: bool,
    /// The actions of each cell that has several.
    split_cells: Vec<Vec<u32>>,
}

pub fn pack(grammar: &Grammar, table: &LrTable, level: PackingLevel<'_>) -> PackedRules {
    let mut kept: Vec<&Row> = Vec::new();
    let can_fuse = |&production: &ProductionId| !level.is_exact() && !grammar.productions[production].rhs.is_empty();
    let entering = table.rows.iter().map(|row| match only_reduction(grammar, row).filter(can_fuse) {
        Some(production) => Entering::Fused(production),
        None => {
            kept.push(row);
            Entering::State(kept.len() as u32 - 1)
        }
    });
    let entering: IndexVec<StateId, Entering> = entering.collect();
    let (states, productions) = (kept.len() as u32, grammar.productions.len() as u32);
    let has_splits = table.rows.iter().any(|row| !row.splits.is_empty());
    let mut packer = Packer { grammar, level, entering, states, productions, has_splits, split_cells: Vec::new() };

    let actions: Vec<SparseRow> = kept.iter().map(|row| packer.actions(row)).collect();
    let mut gotos: Vec<Vec<SparseCell>> = vec![Vec::new(); grammar.nonterminals.len()];
    for (column, row) in (0..).zip(&kept) {
        for &(nonterminal, target) in &row.gotos {
            gotos[nonterminal.0 as usize].push(SparseCell { column, value: packer.transition(row, target) });
        }
    }
    let gotos: Vec<SparseRow> = gotos.into_iter().map(SparseRow::with_commonest_default).collect();
    let (action, goto) = (Matrix::new(&actions, grammar.terminals.len() + 1), Matrix::new(&gotos, kept.len()));
    PackedRules {
        driver: PackedDriver::Lr { states, productions, action, goto },
        // Start states come first, and are never fused, since all that they can reduce is empty.
        starts: (0..grammar.starts.len() as u32).collect(),
        unconditional: kept.iter().map(|row| only_reduction(grammar, row).map_or(0, |it| packer.reduce(it))).collect(),
        positions: packer
            .entering
            .iter()
            .map(|it| if let Entering::State(number) = *it { vec![number] } else { Vec::new() })
            .collect(),
        after_seconds: Vec::new(),
        split_cells: packer.split_cells,
    }
}

/// The one thing that a state can do, if that is a reduction which need not wait for the next token.
fn only_reduction(grammar: &Grammar, row: &Row) -> Option<ProductionId> {
    let [(production, _)] = row.reductions[..] else { return None };
    let does_more = row.accepts || !row.shifts.is_empty() || !row.forbidden.is_empty() || !row.splits.is_empty();
    (!does_more && !grammar.productions[production].waits).then_some(production)
}

impl Packer<'_> {
    /// The cell for a shift or a goto from `row`.
    fn transition(&self, row: &Row, mut target: StateId) -> u32 {
        loop {
            let id = match self.entering[target] {
                Entering::State(number) => return number,
                Entering::Fused(production) => production,
            };
            // Reducing one symbol comes back to this row, so where that leads is known now.
            let production = &self.grammar.productions[id];
            let is_passed_over = production.rhs.len() == 1 && production.priority == 0 && self.level.passes_over(id);
            match is_passed_over.then(|| row.goto(Symbol::Nonterminal(production.lhs))).flatten() {
                Some(next) => target = next,
                None => return self.states + id.0,
            }
        }
    }

    fn reduce(&self, production: ProductionId) -> u32 {
        self.states + self.productions + production.0
    }

    fn actions(&mut self, row: &Row) -> SparseRow {
        let (accept, error) = (self.states + 2 * self.productions, self.states + 2 * self.productions + 1);
        // A split may hide a loop of empty reductions, which only the right lookahead leads out of.
        let can_default =
            |(id, _): &&(ProductionId, _)| !self.has_splits || !self.grammar.productions[*id].rhs.is_empty();
        let commonest = row.reductions.iter().filter(can_default).max_by_key(|(_, lookaheads)| lookaheads.len());
        let has_defaults = !self.level.is_exact() && self.grammar.has_default_reductions;
        let default = commonest.filter(|_| has_defaults).map_or(error, |&(production, _)| self.reduce(production));

        let entry = |terminal: TerminalId, value: u32| SparseCell { column: terminal.0, value };
        let mut entries: Vec<SparseCell> = Vec::with_capacity(row.shifts.len());
        for (terminal, actions) in &row.splits {
            let cells = actions.iter().map(|action| match *action {
                Action::Shift(target) => self.transition(row, target),
                Action::Reduce(production) => self.reduce(production),
                Action::Accept => accept,
            });
            let cells: Vec<u32> = cells.collect();
            let number = self.split_cells.iter().position(|known| *known == cells).unwrap_or(self.split_cells.len());
            self.split_cells.extend((number == self.split_cells.len()).then_some(cells));
            entries.push(entry(*terminal, error + 1 + number as u32));
        }
        entries.extend(row.accepts.then(|| entry(TerminalId::END, accept)));
        entries.extend(row.shifts.iter().map(|&(terminal, target)| entry(terminal, self.transition(row, target))));
        entries.extend(row.forbidden.iter().filter(|_| default != error).map(|&terminal| entry(terminal, error)));
        for (production, lookaheads) in
            row.reductions.iter().filter(|&&(production, _)| self.reduce(production) != default)
        {
            entries.extend(lookaheads.iter().map(|terminal| entry(terminal, self.reduce(*production))));
        }
        sort_by_key(&mut entries, |entry| entry.column);
        entries.dedup_by_key(|entry| entry.column);
        SparseRow { entries, default }
    }
}
