//! Pushing to a vector inside the driver's loop.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

/// As `Vec::push`, which keeps both the value and the vector in memory for the sake of growing. Here both can stay
/// in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value: ManuallyDrop<T> = ManuallyDrop::new(value);
    if stack.len() == stack.capacity() {
        *stack = grown(mem::take(stack));
    }
    // Always true, and it shows the compiler that `Vec::push` need not check again.
    if stack.len() != stack.capacity() {
        stack.push(ManuallyDrop::into_inner(value));
    }
}

#[cold]
#[inline(never)]
fn grown<T>(mut stack: Vec<T>) -> Vec<T> {
    if stack.capacity() == 0 {
        // Much quicker than growing, which counts in a short parse.
        return Vec::with_capacity(8);
    }
    stack.reserve(1);
    stack
}
