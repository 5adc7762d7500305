//! Packs ACTION and GOTO.

use super::entering::{self, Entering, PackedState, States, only_reduction};
use super::matrix::{MAX_WHOLE_CELLS, Matrix, SparseCell, SparseRow};
use super::{PackedDriver, PackedRules, PackingLevel};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lean::sort_by_key;
use crate::tables::lr::{Action, LrTable, Row};

struct Packer<'a> {
    grammar: &'a Grammar,
    level: PackingLevel<'a>,
    states: u32,
    productions: u32,
    has_splits: bool,
    /// The actions of each cell that has several.
    split_cells: Vec<Vec<u32>>,
}

pub fn pack(grammar: &Grammar, table: &LrTable, level: PackingLevel<'_>) -> PackedRules {
    let columns: usize = grammar.terminals.len() + 1;
    let has_splits: bool = table.rows.iter().any(|row| !row.splits.is_empty());
    let States { all, transitions } =
        entering::states(grammar, table, level, if has_splits { 0 } else { MAX_WHOLE_CELLS / columns });
    let (states, productions) = (all.len() as u32, grammar.productions.len() as u32);
    let mut packer = Packer { grammar, level, states, productions, has_splits, split_cells: Vec::new() };

    let (mut actions, mut unconditional): (Vec<SparseRow>, Vec<u32>) = Default::default();
    let mut gotos: Vec<Vec<SparseCell>> = vec![Vec::new(); grammar.nonterminals.len()];
    let mut positions: Vec<Vec<u32>> = vec![Vec::new(); table.rows.len()];
    for (number, PackedState { members, shortcuts }) in (0..).zip(&all) {
        let row: &Row = &table.rows[members[0]];
        let own: SparseRow = match positions[members[0].0 as usize].first() {
            Some(&plain) => packer.merged(&actions, plain, shortcuts, columns),
            None => packer.actions(row, &transitions[members[0]]),
        };
        actions.push(own);
        unconditional.push(only_reduction(grammar, row).map_or(0, |it| packer.reduce(it)));
        for &member in members {
            let (row, places) = (&table.rows[member], &mut positions[member.0 as usize]);
            if places.last() != Some(&number) {
                places.push(number);
                for (goto, &entering) in row.gotos.iter().zip(&transitions[member][row.shifts.len()..]) {
                    gotos[goto.0.0 as usize].push(SparseCell { column: number, value: packer.transition(entering) });
                }
            }
        }
    }
    let (action, goto) = (Matrix::new(&actions, columns), Matrix::without_defaults(gotos, all.len()));
    let has_merged_states: bool = all.iter().any(|state| !state.shortcuts.is_empty());
    PackedRules {
        driver: PackedDriver::Lr { states, productions, action, goto, has_merged_states },
        // Start states come first, and are never fused, since all that they can reduce is empty.
        starts: (0..grammar.starts.len() as u32).collect(),
        unconditional,
        positions,
        after_seconds: Vec::new(),
        split_cells: packer.split_cells,
    }
}

impl Packer<'_> {
    /// The cell for a shift or a goto.
    fn transition(&self, entering: Entering) -> u32 {
        match entering {
            Entering::State(number) => number,
            Entering::Fused(production) => self.states + production.0,
        }
    }

    /// The row `plain` of `rows`, in which each reduction among `shortcuts` gives way to the cell that would follow it.
    fn merged(
        &self,
        rows: &[SparseRow],
        plain: u32,
        shortcuts: &[(ProductionId, Entering)],
        columns: usize,
    ) -> SparseRow {
        // The default goes last, as the cell of a column that no row lists.
        let mut cells: Vec<u32> = rows[plain as usize].whole(columns + 1);
        let own: Vec<u32> = cells.clone();
        for &(production, entering) in shortcuts {
            let next: Vec<u32> = match entering {
                Entering::State(number) => rows[number as usize].whole(columns + 1),
                Entering::Fused(next) => vec![self.reduce(next); columns + 1],
            };
            let (reduction, mut column): (u32, usize) = (self.reduce(production), 0);
            let (cells, own, next): (&mut [u32], &[u32], &[u32]) = (&mut cells, &own, &next);
            while column <= columns {
                cells[column] = if own[column] == reduction { next[column] } else { cells[column] };
                column += 1;
            }
        }
        let (default, mut entries): (u32, Vec<SparseCell>) = (cells[columns], Vec::new());
        for (column, value) in (0..).zip(cells) {
            if value != default {
                entries.push(SparseCell { column, value });
            }
        }
        SparseRow { entries, default }
    }

    fn reduce(&self, production: ProductionId) -> u32 {
        self.states + self.productions + production.0
    }

    /// `shifts` starts with what each of the row's shifts comes to.
    fn actions(&mut self, row: &Row, shifts: &[Entering]) -> SparseRow {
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
                Action::Shift(_) => self.transition(shifts[row.shifts.partition_point(|shift| shift.0 < *terminal)]),
                Action::Reduce(production) => self.reduce(production),
                Action::Accept => accept,
            });
            let cells: Vec<u32> = cells.collect();
            let number = self.split_cells.iter().position(|known| *known == cells).unwrap_or(self.split_cells.len());
            self.split_cells.extend((number == self.split_cells.len()).then_some(cells));
            entries.push(entry(*terminal, error + 1 + number as u32));
        }
        entries.extend(row.accepts.then(|| entry(TerminalId::END, accept)));
        entries
            .extend(row.shifts.iter().zip(shifts).map(|(shift, &entering)| entry(shift.0, self.transition(entering))));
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
