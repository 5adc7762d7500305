//! A tree as a list of events in postorder, at four bytes each.
//!
//! A leaf has its length and no offset: every byte of the text is in one leaf, so offsets are sums. A node has the
//! number of events below it, which stand just before it. Nothing refers to an index, so events can be moved.

use alloc::vec::Vec;

use crate::base::unlikely;

/// What an event is, which says what its `id` means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// A terminal that was read.
    Token,
    /// A terminal that `#[implied]` supplied.
    Implied,
    /// A terminal that recovery inserted.
    Missing,
    /// Which of the named skips it is, from 1; or 0.
    Skipped,
    /// A production, or [`Event::UNFINISHED`].
    Rule,
    /// A production of a list or a group. It has nothing below it and is no node; fields are found by it.
    Helper,
    /// [`Event::ERROR_SYMBOL`] or [`Event::JUNK`].
    Error,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub sort: Sort,
    pub id: u32,
    /// The bytes of a leaf, or the events below a node.
    pub extent: usize,
}

impl Event {
    /// The root of an input that could not be completed.
    pub const UNFINISHED: u32 = u32::MAX;
    /// Input that was left out between two symbols.
    pub const JUNK: u32 = 0;
    /// The `error` of an alternative.
    pub const ERROR_SYMBOL: u32 = 1;

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        (self.sort as u32) < Sort::Rule as u32
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        if self.is_leaf() { self.extent } else { 0 }
    }

    #[inline(always)]
    pub fn below(self) -> usize {
        if self.is_leaf() { 0 } else { self.extent }
    }
}

const SORT_BITS: u32 = 3;
const ID_BITS: u32 = 13;
const EXTENT_SHIFT: u32 = SORT_BITS + ID_BITS;
/// In place of a sort: the other bits are an index among the events that do not fit.
const WIDE: u32 = 7;

/// From its low bits up: the sort, the id and the extent.
#[derive(Clone, Copy)]
pub struct Packed(u32);

impl Packed {
    /// False for a token that does not fit in four bytes.
    #[inline(always)]
    pub fn is_surely_token(self) -> bool {
        self.0 % (1 << SORT_BITS) == Sort::Token as u32
    }
}

#[derive(Default)]
pub struct Events {
    pub list: Vec<Packed>,
    wide: Vec<Event>,
}

impl Events {
    #[inline(always)]
    pub fn pack(&mut self, sort: Sort, id: u32, extent: usize) -> Packed {
        if id < 1 << ID_BITS && extent <= usize::from(u16::MAX) {
            return Packed(sort as u32 | id << SORT_BITS | (extent as u32) << EXTENT_SHIFT);
        }
        self.pack_wide(sort, id, extent)
    }

    #[cold]
    #[inline(never)]
    fn pack_wide(&mut self, sort: Sort, id: u32, extent: usize) -> Packed {
        self.wide.push(Event { sort, id, extent });
        Packed(WIDE | narrow((self.wide.len() - 1) << SORT_BITS))
    }

    #[inline(always)]
    pub fn unpack(&self, Packed(bits): Packed) -> Event {
        let sort = match bits % (1 << SORT_BITS) {
            0 => Sort::Token,
            1 => Sort::Implied,
            2 => Sort::Missing,
            3 => Sort::Skipped,
            4 => Sort::Rule,
            5 => Sort::Helper,
            6 => Sort::Error,
            _ => return self.wide[(bits >> SORT_BITS) as usize],
        };
        Event { sort, id: (bits >> SORT_BITS) % (1 << ID_BITS), extent: (bits >> EXTENT_SHIFT) as usize }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Event {
        self.unpack(self.list[index])
    }

    /// The bytes in the leaves among `start..end`. Every span takes this sum, so it has no branch on an event's sort.
    #[inline]
    pub fn bytes_in(&self, start: usize, end: usize) -> usize {
        let mut bytes = 0;
        for &packed @ Packed(bits) in &self.list[start..end] {
            let sort = bits % (1 << SORT_BITS);
            bytes += (bits >> EXTENT_SHIFT) as usize * usize::from(sort < Sort::Rule as u32);
            if sort == WIDE {
                unlikely();
                bytes += self.unpack(packed).bytes();
            }
        }
        bytes
    }

    /// The events in `start..end` that are below no other one there, last first.
    #[inline]
    pub fn tops(&self, start: usize, mut end: usize) -> impl Iterator<Item = (usize, Event)> {
        core::iter::from_fn(move || {
            let index = (end > start).then(|| end - 1)?;
            let event = self.get(index);
            end = index - event.below();
            Some((index, event))
        })
    }

    /// The children of `node` that stand before `end`, last first.
    #[inline]
    pub fn children_before(&self, node: usize, end: usize) -> impl Iterator<Item = usize> {
        let tops = self.tops(node - self.get(node).below(), end);
        tops.filter(|(_, event)| event.sort != Sort::Helper).map(|(index, _)| index)
    }
}

/// An index as it is stored.
pub fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a tree has at most 2^32 nodes")
}
