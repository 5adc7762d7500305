//! What came of trying terminals on the deep parts of a stack.

use alloc::vec::Vec;

use super::{MemoKey, Outcome};
use crate::tables::{State, Terminal};

/// A try notes one point in each stretch of this many states.
pub const BLOCK: usize = 16;

/// A point in a try, from which the rest depends only on the `depth` states under `top`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Point {
    pub depth: usize,
    pub top: State,
    pub key: MemoKey,
    pub terminal: Terminal,
}

#[derive(Default)]
pub struct ProbeMemo {
    pub known: KnownPoints,
    /// Room for the states that a try pushes and the points that it passes, kept to spare each try an allocation.
    pub pushed: Vec<State>,
    pub trail: Vec<Point>,
}

#[derive(Default)]
pub struct KnownPoints {
    blocks: Vec<Vec<(Point, Outcome)>>,
    /// By depth, for [`BaseStack::recall_admitted`](super::BaseStack::recall_admitted).
    pub admitted: Vec<Vec<(State, Terminal, bool)>>,
}

impl KnownPoints {
    pub fn get(&self, point: Point) -> Option<Outcome> {
        self.blocks.get(point.depth / BLOCK)?.iter().find(|known| known.0 == point).map(|known| known.1)
    }

    pub fn insert(&mut self, point: Point, outcome: Outcome) {
        while self.blocks.len() <= point.depth / BLOCK {
            self.blocks.push(Vec::new());
        }
        self.blocks[point.depth / BLOCK].push((point, outcome));
    }

    /// The state at `index` changes.
    pub fn forget_from(&mut self, index: usize) {
        self.blocks.truncate(index / BLOCK);
        self.admitted.truncate(index);
    }
}
