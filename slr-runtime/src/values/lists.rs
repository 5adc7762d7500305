//! Lists under construction. Their items wait on the stack of their own type, where most already are, so a finished
//! list takes one allocation of the right size.

use alloc::vec::Vec;

use super::{out_of_step, pop};
use crate::base::push;

/// A list at least this long that fills its stack takes the stack's memory, rather than a copy.
const LONG: usize = 256;

/// The length of each unfinished list, the innermost last.
#[derive(Default)]
pub struct Lists(Vec<usize>);

impl Lists {
    /// The value on top of some stack starts a list.
    #[inline(always)]
    pub fn start(&mut self) {
        push(&mut self.0, 1);
    }

    /// A list starts whose first item lacked a value.
    pub fn start_empty(&mut self) {
        push(&mut self.0, 0);
    }

    /// The value on top of the innermost list's stack joins it.
    #[inline(always)]
    pub fn extend(&mut self) {
        *self.0.last_mut().unwrap_or_else(|| out_of_step()) += 1;
    }

    /// Ends the innermost list, and gives its length. Its items are still on their stack.
    #[inline(always)]
    pub(super) fn close(&mut self) -> usize {
        pop(&mut self.0)
    }

    /// Drops the innermost list.
    pub fn discard<T>(&mut self, stack: &mut Vec<T>) {
        stack.truncate(stack.len() - self.close());
    }

    /// Takes the innermost list off `stack`.
    #[inline(always)]
    pub fn finish<T>(&mut self, stack: &mut Vec<T>) -> Vec<T> {
        match self.close() {
            len if len >= LONG && len == stack.len() => core::mem::take(stack),
            len => stack.split_off(stack.len() - len),
        }
    }
}
