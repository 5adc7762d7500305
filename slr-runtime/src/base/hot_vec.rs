//! Pushing to a vector inside the driver's loop.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// What a stack starts with. Allocators hand out a block of this size as quickly as a smaller one.
const FIRST_BYTES: usize = 1_000;

/// As `Vec::push`, which keeps the value in memory in case growing fails. Here it can stay in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if stack.len() == stack.capacity() {
        grow(stack);
    }
    // Always true, and it shows the compiler that `Vec::push` need not check again.
    if stack.len() != stack.capacity() {
        stack.push(ManuallyDrop::into_inner(value));
    }
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    if stack.capacity() == 0 {
        // Much quicker than growing, which counts in a short parse.
        *stack = Vec::with_capacity((FIRST_BYTES / size_of::<T>().max(1)).max(4));
    } else {
        stack.reserve(1);
    }
}
