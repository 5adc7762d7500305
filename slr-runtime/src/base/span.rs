//! Places in the input.

use core::{fmt, ops::Range};

/// A stretch of the input: bytes of a text, or indices of tokens that came without a range.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    #[inline]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The same stretch as a range, to slice the input with.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of bytes.
    #[inline]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it covers nothing.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// Whether it covers the byte at `offset`. That at `end` is outside, and an empty span covers none.
    #[inline]
    pub const fn contains(self, offset: usize) -> bool {
        self.start <= offset && offset < self.end
    }

    /// From the earlier start to the later end, with all that lies between. An empty span counts as its place.
    #[inline]
    #[must_use]
    pub fn join(self, other: Span) -> Span {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    #[inline]
    pub(crate) const fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// This span followed by `next`. An empty side adds nothing, so it never pulls in skipped text.
    #[inline]
    pub(crate) fn then(self, next: Span) -> Span {
        match (self.is_empty(), next.is_empty()) {
            (_, true) => self,
            (true, false) => next,
            (false, false) => Span::new(self.start, next.end),
        }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl PartialEq<Range<usize>> for Span {
    fn eq(&self, range: &Range<usize>) -> bool {
        self.range() == *range
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}
