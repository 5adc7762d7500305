//! What the DFA comes to from a state at a place, which keeps lexing linear when text is read more than once.
//!
//! This is Reps's table ("Maximal-munch" tokenization in linear time, 1998), kept only at every `STRIDE`th byte.

use alloc::vec::Vec;

use super::LexState;

pub const STRIDE: usize = 64;

#[derive(Clone, Default)]
pub struct StrideMemo {
    /// For each stride from `first` on.
    strides: Vec<Vec<(LexState, u32)>>,
    first: usize,
}

impl StrideMemo {
    pub fn get(&self, position: usize, state: LexState) -> Option<u32> {
        debug_assert_eq!(position % STRIDE, 0);
        let known = self.strides.get((position / STRIDE).wrapping_sub(self.first))?;
        known.iter().find(|known| known.0 == state).map(|known| known.1)
    }

    pub fn insert(&mut self, position: usize, state: LexState, answer: u32) {
        let stride = position / STRIDE;
        // Only a second reading goes back before the first stride, and it starts afresh.
        if self.strides.is_empty() || stride < self.first {
            self.clear();
            self.first = stride;
        }
        while self.strides.len() <= stride - self.first {
            self.strides.push(Vec::new());
        }
        self.strides[stride - self.first].push((state, answer));
    }

    pub fn clear(&mut self) {
        self.strides.clear();
    }
}
