//! Sets of characters, in which the start or end of the text counts as one more.

use regex_syntax::hir::Class;

pub const END_OF_CHARS: u32 = char::MAX as u32 + 1;
/// What stands before the first character and after the last.
pub const EDGE_OF_TEXT: u32 = END_OF_CHARS;

/// Code points from `start` up to, and not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharRange {
    pub start: u32,
    pub end: u32,
}

impl CharRange {
    /// A range that ends just before the surrogates takes them in, so that they never form a class of their own.
    pub fn new(first: char, last: char) -> Self {
        Self { start: first as u32, end: if last == '\u{D7FF}' { 0xE000 } else { last as u32 + 1 } }
    }
}

pub fn ranges(class: &Class) -> Vec<CharRange> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| CharRange::new(range.start(), range.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| CharRange::new(range.start().into(), range.end().into())).collect()
        }
    }
}

/// The code points at which the set starts and stops, in turn.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharSet(pub Vec<u32>);

impl CharSet {
    pub fn all() -> Self {
        Self(vec![0, EDGE_OF_TEXT + 1])
    }

    pub fn only(code: u32) -> Self {
        Self(vec![code, code + 1])
    }

    /// `ranges` are in order and do not overlap.
    pub fn of(ranges: &[CharRange]) -> Self {
        Self::default().or(&Self(ranges.iter().flat_map(|range| [range.start, range.end]).collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, code: u32) -> bool {
        self.0.partition_point(|&bound| bound <= code) % 2 == 1
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.without(other).is_empty()
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own && other)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own || other)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own && !other)
    }

    pub fn complement(&self) -> Self {
        Self::all().without(self)
    }

    /// Its real characters.
    pub fn characters(&self) -> Vec<CharRange> {
        let ranges = self.0.chunks(2).map(|pair| CharRange { start: pair[0], end: pair[1].min(END_OF_CHARS) });
        ranges.filter(|range| range.start < range.end).collect()
    }

    fn combine(&self, other: &Self, keeps: fn(bool, bool) -> bool) -> Self {
        let (own, other): (&[u32], &[u32]) = (&self.0, &other.0);
        let (mut bounds, mut passed, mut other_passed) = (Vec::new(), 0, 0);
        while let Some(&bound) = own.get(passed).into_iter().chain(other.get(other_passed)).min() {
            while own.get(passed) == Some(&bound) {
                passed += 1;
            }
            while other.get(other_passed) == Some(&bound) {
                other_passed += 1;
            }
            if keeps(passed % 2 == 1, other_passed % 2 == 1) != (bounds.len() % 2 == 1) {
                bounds.push(bound);
            }
        }
        Self(bounds)
    }
}
