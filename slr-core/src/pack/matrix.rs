//! Lays out a sparse matrix: whole if it is small, else with its rows laid over one another (Tarjan and Yao, 1979).

use std::cmp::Reverse;

use super::Cells;
use crate::lean::{SortedMap, sort_by_key};

/// A matrix of at most this many cells is padded, so that a look-up needs no bounds check. A larger one would then
/// crowd the cache.
const MAX_PADDED_CELLS: usize = 1 << 12;
/// Up to this many it is stored whole, where a look-up is one load. That is 800 KB.
pub const MAX_WHOLE_CELLS: usize = 400_000;
/// Up to this many, rows are overlaid with all their entries, and a look-up is one load too.
const MAX_OVERLAID_CELLS: usize = 1 << 20;
/// Up to this many entries, rows have no parents. A look-up is then about twice as quick, and the table thrice as large.
const MAX_FLAT_ENTRIES: usize = 50_000;
/// A row with fewer entries neither has a parent nor becomes one.
const SMALLEST_PARENT: usize = 12;
/// The most recently useful parents that a row is compared with.
const PARENTS_TRIED: usize = 24;

#[derive(Clone)]
pub enum Matrix {
    Dense { cells: Cells, shift: u32 },
    Columns { cells: Cells, stride: u32 },
    Overlaid { bases: Cells, cells: Cells },
    Flat { rows: Vec<u8>, cells: Vec<u8> },
    Packed { base: Cells, parent: Cells, default: Cells, check: Cells, cells: Cells },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SparseCell {
    pub column: u32,
    pub value: u32,
}

pub struct SparseRow {
    /// Sorted by column.
    pub entries: Vec<SparseCell>,
    pub default: u32,
}

impl SparseRow {
    /// Its first `len` cells.
    pub fn whole(&self, len: usize) -> Vec<u32> {
        let mut cells: Vec<u32> = vec![self.default; len];
        for entry in self.entries.iter() {
            cells[entry.column as usize] = entry.value;
        }
        cells
    }

    /// A row whose other cells are never read, so that its commonest value can be its default.
    pub fn with_commonest_default(mut entries: Vec<SparseCell>) -> Self {
        let mut counts: SortedMap<u32, usize> = SortedMap::new();
        for entry in entries.iter() {
            *counts.get_or_default(entry.value) += 1;
        }
        let default: u32 =
            counts.into_entries().into_iter().max_by_key(|&(_, count)| count).map_or(0, |(value, _)| value);
        entries.retain(|entry| entry.value != default);
        Self { entries, default }
    }
}

impl Matrix {
    pub fn new(rows: &[SparseRow], columns: usize) -> Self {
        let stride: usize = columns.next_power_of_two();
        if rows.len() * stride <= MAX_PADDED_CELLS {
            let mut cells: Vec<u32> = Vec::new();
            for row in rows {
                cells.append(&mut row.whole(stride));
            }
            cells.resize(cells.len().next_power_of_two(), 0);
            Self::Dense { cells: Cells::new(&cells), shift: stride.ilog2() }
        } else if rows.len() * columns <= MAX_WHOLE_CELLS {
            let mut cells: Vec<u32> = rows.iter().map(|row| row.default).collect::<Vec<u32>>().repeat(columns);
            let (all, stride): (&mut [u32], usize) = (&mut cells, rows.len());
            for (number, row) in rows.iter().enumerate() {
                for entry in row.entries.as_slice() {
                    all[entry.column as usize * stride + number] = entry.value;
                }
            }
            Self::Columns { cells: Cells::new(&cells), stride: stride as u32 }
        } else {
            flat(rows, columns).unwrap_or_else(|| packed(rows, columns))
        }
    }

    /// For a matrix whose other cells are never read, as in GOTO.
    pub fn without_defaults(rows: Vec<Vec<SparseCell>>, columns: usize) -> Self {
        let (size, is_small) = (rows.len() * columns, rows.len() * columns.next_power_of_two() <= MAX_PADDED_CELLS);
        if !is_small
            && size <= MAX_OVERLAID_CELLS
            && let Some(matrix) = overlaid(&rows, columns)
        {
            return matrix;
        }
        Self::new(&rows.into_iter().map(SparseRow::with_commonest_default).collect::<Vec<SparseRow>>(), columns)
    }
}

/// Rows whose other cells are never read, laid over one another. Nothing if they have too many entries.
pub fn overlaid(rows: &[Vec<SparseCell>], columns: usize) -> Option<Matrix> {
    let rows: Vec<&[SparseCell]> = rows.iter().map(Vec::as_slice).collect();
    let Overlay { bases, cells, .. } = overlay(&rows, columns, 2 * MAX_FLAT_ENTRIES)?;
    Some(Matrix::Overlaid { bases: Cells::new(&bases), cells: Cells::new(&cells) })
}

/// The rows laid over one another with no parents, if they are few enough and every number has 16 bits.
pub fn flat(rows: &[SparseRow], columns: usize) -> Option<Matrix> {
    let own: Vec<&[SparseCell]> = rows.iter().map(|row| &row.entries[..]).collect();
    let Overlay { bases, check, cells } = overlay(&own, columns, MAX_FLAT_ENTRIES)?;
    let defaults: Vec<u32> = rows.iter().map(|row| row.default).collect();
    Some(Matrix::Flat { rows: paired(&bases, &defaults)?, cells: paired(&check, &cells)? })
}

fn paired(low: &[u32], high: &[u32]) -> Option<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::with_capacity(4 * low.len());
    for index in 0..low.len() {
        if low[index] | high[index] > 0xFFFF {
            return None;
        }
        bytes.extend_from_slice(&(low[index] | high[index] << 16).to_le_bytes());
    }
    Some(bytes)
}

/// The rows laid over one another, whatever their size.
pub fn packed(rows: &[SparseRow], columns: usize) -> Matrix {
    let (parents, own) = inherit(rows);
    let own: Vec<&[SparseCell]> = own.iter().map(Vec::as_slice).collect();
    let Overlay { bases, check, cells } = overlay(&own, columns, usize::MAX).expect("there is no limit");
    let defaults: Vec<u32> = rows.iter().map(|row| row.default).collect();
    let [base, parent, default, check, cells] =
        [bases, parents, defaults, check, cells].map(|numbers| Cells::new(&numbers));
    Matrix::Packed { base, parent, default, check, cells }
}

struct Overlay {
    bases: Vec<u32>,
    check: Vec<u32>,
    cells: Vec<u32>,
}

/// Nothing if the rows that differ have more than `most` entries.
fn overlay(rows: &[&[SparseCell]], columns: usize, most: usize) -> Option<Overlay> {
    let mut first_like: SortedMap<&[SparseCell], usize> = SortedMap::new();
    let (mut likes, mut distinct, mut entries): (Vec<usize>, Vec<usize>, usize) = (Vec::new(), Vec::new(), 0);
    for &row in rows {
        let index: usize = likes.len();
        likes.push(*first_like.get_or_insert_with(row, |_| index));
        if likes[index] == index {
            distinct.push(index);
            entries += row.len();
        }
        if entries > most {
            return None;
        }
    }
    sort_by_key(&mut distinct, |&row| Reverse(rows[row].len()));
    let (mut comb, mut bases, mut len) = (Comb::default(), vec![0; rows.len()], columns);
    for &row in &distinct {
        bases[row] = comb.place(rows[row]);
        len = len.max(bases[row] as usize + columns);
    }
    let (mut check, mut cells): (Vec<u32>, Vec<u32>) = (vec![columns as u32; len], vec![0; len]);
    for &row in &distinct {
        for entry in rows[row] {
            let index = (bases[row] + entry.column) as usize;
            (check[index], cells[index]) = (entry.column, entry.value);
        }
    }
    Some(Overlay { bases: likes.iter().map(|&like| bases[like]).collect(), check, cells })
}

/// Each row's parent, and the entries in which it differs from it.
fn inherit(rows: &[SparseRow]) -> (Vec<u32>, Vec<Vec<SparseCell>>) {
    let mut recent: Vec<usize> = Vec::new();
    let choose = |(index, row): (usize, &SparseRow)| {
        let mut best: Option<(usize, Vec<SparseCell>)> = None;
        if row.entries.len() >= SMALLEST_PARENT {
            for (rank, &parent) in recent.iter().enumerate() {
                let most: usize = best.as_ref().map_or(row.entries.len() / 3, |(_, changes)| changes.len());
                best = difference(row, &rows[parent].entries, most).map(|changes| (rank, changes)).or(best);
            }
            let parent: usize = best.as_ref().map_or(index, |(rank, _)| recent.remove(*rank));
            recent.insert(0, parent);
            recent.truncate(PARENTS_TRIED);
        }
        best.map_or_else(|| (index as u32, row.entries.clone()), |(_, changes)| (recent[0] as u32, changes))
    };
    rows.iter().enumerate().map(choose).unzip()
}

/// The entries that turn `parent` into `row`, if they are fewer than `most`.
fn difference(row: &SparseRow, parent: &[SparseCell], most: usize) -> Option<Vec<SparseCell>> {
    let own: &[SparseCell] = &row.entries;
    let mut changes: Vec<SparseCell> = Vec::new();
    let (mut i, mut j, mut room) = (0, 0, most);
    if own.len().abs_diff(parent.len()) >= most {
        return None;
    }
    while i < own.len() || j < parent.len() {
        let column = if i < own.len() { own[i].column } else { u32::MAX };
        let parent_column = if j < parent.len() { parent[j].column } else { u32::MAX };
        if column != parent_column || own[i].value != parent[j].value {
            changes.push(if column <= parent_column {
                own[i]
            } else {
                SparseCell { column: parent_column, value: row.default }
            });
            room -= 1;
            if room == 0 {
                return None;
            }
        }
        i += (column <= parent_column) as usize;
        j += (parent_column <= column) as usize;
    }
    Some(changes)
}

/// The cells and the bases that are taken, as bits, so that 64 bases are tried at once.
#[derive(Default)]
struct Comb {
    cells: Vec<u64>,
    bases: Vec<u64>,
}

impl Comb {
    /// Takes the first base at which `entries` fit.
    fn place(&mut self, entries: &[SparseCell]) -> u32 {
        let reach = entries.last().map_or(0, |entry| entry.column as usize / 64) + 2;
        let mut word = 0;
        let base = loop {
            if self.cells.len() < word + reach {
                self.cells.resize(2 * (word + reach), 0);
                self.bases.resize(2 * (word + reach), 0);
            }
            let cells: &[u64] = &self.cells;
            let (mut taken, mut next): (u64, usize) = (self.bases.as_slice()[word], 0);
            while taken != u64::MAX && next < entries.len() {
                let (index, offset) = (word + entries[next].column as usize / 64, entries[next].column % 64);
                taken |= ((cells[index] as u128 | (cells[index + 1] as u128) << 64) >> offset) as u64;
                next += 1;
            }
            if taken != u64::MAX {
                break word * 64 + taken.trailing_ones() as usize;
            }
            word += 1;
        };
        self.bases[base / 64] |= 1 << (base % 64);
        for index in entries.iter().map(|entry| base + entry.column as usize) {
            self.cells[index / 64] |= 1 << (index % 64);
        }
        base as u32
    }
}
