//! How deep the values of a grammar's own types nest. Left recursion nests them while the parser's stack stays low.

use alloc::vec::Vec;

use crate::base::push;
use crate::tables::Shape;

/// What a reduction gives in place of its shape where its value would nest too deep. It has then dropped that value,
/// as if its action had failed.
pub const TOO_DEEP: Shape = Shape::new(0, u32::MAX);

/// The depth of each value on one stack that holds others. A leaf has no entry, and so costs nothing.
#[derive(Default)]
pub struct Depths {
    /// The last entry, or one with a count of 0.
    top: Entry,
    below: Vec<Entry>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// How many values the stack has up to this one.
    count: usize,
    depth: usize,
}

impl Depths {
    /// The greatest depth among the values that have just been popped from `stack`.
    #[inline(always)]
    pub fn take<T>(&mut self, stack: &[T]) -> usize {
        let mut deepest = 1;
        while self.top.count > stack.len() {
            deepest = deepest.max(self.top.depth);
            self.top = self.below.pop().unwrap_or_default();
        }
        deepest
    }

    /// Notes the depth of the value on top of `stack`.
    #[inline(always)]
    pub fn put<T>(&mut self, stack: &[T], depth: usize) {
        if self.top.count > 0 {
            push(&mut self.below, self.top);
        }
        self.top = Entry { count: stack.len(), depth };
    }

    /// As `take` and then `put`, for a value that is about to be pushed. It holds those that were popped `levels` down,
    /// and is at least `depth` deep. In a chain such as `1 + 1 + 1`, only `top` changes.
    #[inline(always)]
    pub fn nest<T>(&mut self, stack: &[T], levels: usize, mut depth: usize) -> usize {
        let count = stack.len() + 1;
        while self.top.count > count {
            depth = depth.max(self.top.depth + levels);
            self.top = self.below.pop().unwrap_or_default();
        }
        if self.top.count == count {
            depth = depth.max(self.top.depth + levels);
        } else if self.top.count > 0 {
            push(&mut self.below, self.top);
        }
        self.top = Entry { count, depth };
        depth
    }
}
