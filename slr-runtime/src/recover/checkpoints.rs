//! Copies of the stack that the fast loop makes now and then, from which a session can take over.

use alloc::vec::Vec;

use crate::driver::StackView;
use crate::lexer::Cursor;
use crate::recover::session::{Mark, WINDOW};
use crate::tables::State;

/// The fewest tokens between two checkpoints. A deeper stack waits as many as it has states, so copying takes linear time.
const SPACING: usize = 2 * WINDOW;

#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub cursor: Cursor,
    pub mark: Mark,
    /// Where its states start in the list of all.
    pub first_state: usize,
}

#[derive(Default)]
pub struct Checkpoints {
    pub all: Vec<Checkpoint>,
    pub states: Vec<State>,
}

impl Checkpoints {
    /// Returns how many events the tape should hold at the next one. A call would take its arguments out of registers.
    #[inline(always)]
    pub fn add(&mut self, cursor: Cursor, mark: Mark, StackView(states, top): StackView<'_>) -> usize {
        // A run that came to nothing has left one here already.
        self.last_usable(|last| last.mark.events < mark.events);
        self.all.push(Checkpoint { cursor, mark, first_state: self.states.len() });
        self.states.extend((0..top.depth).map(|index| states.get(index)).chain([top.state]));
        mark.events + top.depth.max(SPACING)
    }

    /// Takes the one that the fast loop made as it paused.
    pub fn pop(&mut self) -> (Cursor, Vec<State>) {
        let last = self.all.pop().unwrap_or_else(|| unreachable!("a full tape ends at a checkpoint"));
        (last.cursor, self.states.split_off(last.first_state))
    }

    /// Drops those before the one at `index`, for a tape that has lost all before `cut`.
    pub fn drop_before(&mut self, index: usize, cut: Mark) {
        let states = self.all[index].first_state;
        self.all.drain(..index);
        self.states.drain(..states);
        for checkpoint in &mut self.all {
            (checkpoint.mark, checkpoint.first_state) = (checkpoint.mark.after(cut), checkpoint.first_state - states);
        }
    }

    /// Drops the last ones, until one is left for which `is_usable` holds.
    pub fn last_usable(&mut self, is_usable: impl Fn(&Checkpoint) -> bool) -> Option<Checkpoint> {
        while let Some(dropped) = self.all.pop_if(|last| !is_usable(last)) {
            self.states.truncate(dropped.first_state);
        }
        self.all.last().copied()
    }
}
