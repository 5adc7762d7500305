//! How many conflicts a table has.

/// Conflicts as Bison counts them: one shift/reduce for a cell with both, and n - 1 reduce/reduce for n reductions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    pub fn expected(expect: crate::grammar::ExpectedConflicts) -> Self {
        Self { shift_reduce: expect.shift_reduce, reduce_reduce: expect.reduce_reduce }
    }
}
