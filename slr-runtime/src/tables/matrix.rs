//! Arrays and matrices of numbers, read in place from byte strings.

/// Little-endian numbers of one width.
#[derive(Clone, Copy)]
pub enum Cells {
    U8(&'static [u8]),
    U16(&'static [[u8; 2]]),
    U32(&'static [[u8; 4]]),
}

impl Cells {
    pub const NONE: Cells = Cells::U8(&[]);

    pub const fn new(width: usize, bytes: &'static [u8]) -> Self {
        match width {
            1 => Self::U8(bytes),
            2 => Self::U16(bytes.as_chunks().0),
            _ => Self::U32(bytes.as_chunks().0),
        }
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        match *self {
            Self::U8(cells) => cells.len(),
            Self::U16(cells) => cells.len(),
            Self::U32(cells) => cells.len(),
        }
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> u32 {
        match *self {
            Self::U8(cells) => cells[index] as u32,
            Self::U16(cells) => u16::from_le_bytes(cells[index]) as u32,
            Self::U32(cells) => u32::from_le_bytes(cells[index]),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Matrix {
    /// Every cell, in rows `1 << shift` long, padded to a power of two so that a mask replaces the bounds check.
    Dense { cells: Cells, shift: u32 },
    /// Every cell, column by column, each `stride` long. A parser looks up one terminal in several states.
    Columns { cells: Cells, stride: u32 },
    /// Rows laid over one another, each from its base. It is for a matrix whose empty cells are never read.
    Overlaid { bases: Cells, cells: Cells },
    /// As `Packed` with no parents, so that a look-up is two loads and no branch. Each row is its base and its default,
    /// and each cell its column and its value, in 16 bits apiece.
    Flat { rows: &'static [[u8; 4]], cells: &'static [[u8; 4]] },
    /// Rows laid over one another. A row's cell for a column is at `base[row] + column`, if `check` has that column
    /// there; no two different rows share a base. Otherwise it is looked up in the row's `parent`, a similar row, and
    /// failing that it is the row's `default`. A row that has no parent names itself.
    Packed { base: Cells, parent: Cells, default: Cells, check: Cells, cells: Cells },
}

impl Matrix {
    pub const fn dense(cells: Cells, shift: u32) -> Self {
        Self::Dense { cells, shift }
    }

    pub const fn columns(cells: Cells, stride: u32) -> Self {
        Self::Columns { cells, stride }
    }

    pub const fn overlaid(bases: Cells, cells: Cells) -> Self {
        Self::Overlaid { bases, cells }
    }

    pub const fn flat(rows: &'static [u8], cells: &'static [u8]) -> Self {
        Self::Flat { rows: rows.as_chunks().0, cells: cells.as_chunks().0 }
    }

    pub const fn packed([base, parent, default, check, cells]: [Cells; 5]) -> Self {
        Self::Packed { base, parent, default, check, cells }
    }

    #[inline(always)]
    pub fn get(&self, row: u32, column: u32) -> u32 {
        match self {
            Self::Dense { cells, shift } => {
                cells.get((((row as usize) << shift) + column as usize) & (cells.len() - 1))
            }
            Self::Columns { cells, stride } => cells.get(column as usize * *stride as usize + row as usize),
            Self::Overlaid { bases, cells } => cells.get(bases.get(row as usize) as usize + column as usize),
            Self::Flat { rows, cells } => {
                let row = u32::from_le_bytes(rows[row as usize]);
                let cell = u32::from_le_bytes(cells[(row & 0xFFFF) as usize + column as usize]);
                core::hint::select_unpredictable(cell & 0xFFFF == column, cell, row) >> 16
            }
            Self::Packed { base, parent, default, check, cells } => {
                let own = (base.get(row as usize) + column) as usize;
                if check.get(own) == column {
                    return cells.get(own);
                }
                let inherited = (base.get(parent.get(row as usize) as usize) + column) as usize;
                if check.get(inherited) == column { cells.get(inherited) } else { default.get(row as usize) }
            }
        }
    }
}
