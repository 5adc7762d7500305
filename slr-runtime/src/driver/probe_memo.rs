//! What came of trying terminals on the deep parts of a stack.

use alloc::vec::Vec;

use super::sink::Outcome;
use crate::tables::{State, Terminal};

/// A try notes one point in each stretch of this many states.
pub const BLOCK: usize = 16;

/// A point in a try, from which the rest depends only on the `base` states under `top`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Point {
    pub base: usize,
    pub top: State,
    pub key: u32,
    pub terminal: Terminal,
}

#[derive(Clone, Default)]
pub struct ProbeMemo {
    blocks: Vec<Vec<(Point, Outcome)>>,
    /// Room for the states that a try pushes, kept to spare each one an allocation.
    pub scratch: Vec<State>,
}

impl ProbeMemo {
    pub fn get(&self, point: Point) -> Option<Outcome> {
        self.blocks.get(point.base / BLOCK)?.iter().find(|known| known.0 == point).map(|known| known.1)
    }

    pub fn insert(&mut self, point: Point, outcome: Outcome) {
        while self.blocks.len() <= point.base / BLOCK {
            self.blocks.push(Vec::new());
        }
        self.blocks[point.base / BLOCK].push((point, outcome));
    }

    /// The state at `index` changes.
    pub fn forget_from(&mut self, index: usize) {
        self.blocks.truncate(index / BLOCK);
    }
}
