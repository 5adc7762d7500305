//! Finds the part of the DFA that reads names and keywords, and makes a perfect hash to stand for it.
//!
//! In most lexers a letter starts a tree of keywords, every branch of which falls into one looping state, that of a name.
//! The scanner can then pass a whole word at once, and look up what it matches. This reads that tree off the DFA, so it
//! holds whatever the patterns are. A word that it cannot answer for is left to the DFA.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use crate::lean::sort_by_key;
use crate::lexer::utf8::{ByteDfa, ByteStateId};
use crate::pack::Cells;
use crate::pack::format::{CASE_BIT, KEY_BYTES, LONG_KEY, RANGES_PER_LOOP};

/// A name goes on with at least this many different bytes.
const FEWEST_LETTERS: usize = 26;
/// The most states that are tried as that of a name, and the most starts of keywords that are followed for each.
const MAX_CANDIDATES: usize = 4;
const MAX_PREFIXES: usize = 4_000;
const MAX_SLOTS: usize = 1 << 14;
const MAX_MULTIPLIERS: usize = 2_000;

/// The arguments of the runtime's `Words::new`, but for the name's state, which has no number yet.
pub struct PackedWords {
    pub name: ByteStateId,
    pub letters: Letters,
    pub ignores_case: bool,
    pub multiplier: u64,
    pub slots: Cells,
    pub keys: Vec<u8>,
    pub matches: Cells,
    /// The bytes with which such a word can start.
    pub first_bytes: Vec<u8>,
}

/// The arguments of the runtime's `AsciiSet::new`.
#[derive(Clone, Copy)]
pub struct Letters {
    pub ranges: [[u8; 2]; RANGES_PER_LOOP],
    pub has_capitals: bool,
}

struct Tree<'a> {
    dfa: &'a ByteDfa,
    matched: &'a dyn Fn(ByteStateId) -> u32,
    name: ByteStateId,
    letters: Vec<u8>,
    /// The bytes that end a name.
    stops: Vec<u8>,
    ignores_case: bool,
    first_bytes: Vec<u8>,
    /// The key of each word that is not simply a name, with the number of its match, or 0 if the DFA must read it.
    entries: Vec<(u64, u32)>,
    prefixes: usize,
}

/// Nothing if the first mode has no keywords among names. `matched` gives the number of a state's match.
pub fn pack(dfa: &ByteDfa, matched: &dyn Fn(ByteStateId) -> u32) -> Option<PackedWords> {
    let mut best: Option<Tree<'_>> = None;
    for name in candidates(dfa, matched) {
        let [exact, folded] = [false, true].map(|ignores_case| Tree::new(dfa, matched, name, ignores_case));
        let tree: Tree<'_> = if folded.first_bytes.len() >= exact.first_bytes.len() { folded } else { exact };
        if !tree.entries.is_empty() && best.as_ref().is_none_or(|best| best.entries.len() < tree.entries.len()) {
            best = Some(tree);
        }
    }
    let Tree { name, ignores_case, first_bytes, entries, .. } = best?;
    let (multiplier, slots) = perfect_hash(&entries)?;
    let (mut keys, mut matches): (Vec<u8>, Vec<u32>) = Default::default();
    for (key, number) in entries {
        keys.extend(key.to_le_bytes());
        matches.push(number);
    }
    let (slots, matches) = (Cells::new(&slots), Cells::new(&matches));
    Some(PackedWords {
        name,
        letters: Letters::of(dfa, name),
        ignores_case,
        multiplier,
        slots,
        keys,
        matches,
        first_bytes,
    })
}

/// Sorted bytes, as ranges.
pub fn ranges_of(bytes: &[u8]) -> Vec<RangeInclusive<u8>> {
    let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
    for &byte in bytes {
        match ranges.last_mut() {
            Some(last) if *last.end() + 1 == byte => *last = *last.start()..=byte,
            _ => ranges.push(byte..=byte),
        }
    }
    ranges
}

impl Letters {
    /// The widest ranges of the ASCII that keeps `state` where it is. No key has the byte 0.
    fn of(dfa: &ByteDfa, state: ByteStateId) -> Self {
        let mut bytes: Vec<u8> = (1..0x80).filter(|&byte| dfa.states[state].next[byte as usize] == state).collect();
        let has_capitals: bool = (b'a'..=b'z').chain(b'A'..=b'Z').all(|letter| bytes.contains(&letter));
        bytes.retain(|byte| !has_capitals || !byte.is_ascii_alphabetic());
        let mut all: Vec<RangeInclusive<u8>> = ranges_of(&bytes);
        sort_by_key(&mut all, |range| Reverse((range.contains(&b'_'), range.len())));
        all.splice(..0, has_capitals.then_some(b'a'..=b'z'));
        let mut ranges: [[u8; 2]; RANGES_PER_LOOP] = [[0; 2]; RANGES_PER_LOOP];
        for (position, range) in ranges.iter_mut().enumerate() {
            *range = all.get(position).or(all.last()).map_or(*range, |it| [*it.start(), *it.end()]);
        }
        Self { ranges, has_capitals }
    }

    fn bytes(self) -> Vec<u8> {
        let is_in = |byte: &u8| self.ranges.iter().any(|[first, last]| (first..=last).contains(&byte));
        (1..0x80).filter(|byte| is_in(byte) || self.has_capitals && byte.is_ascii_uppercase()).collect()
    }
}

/// The states with a match in which a long run of one letter ends up.
fn candidates(dfa: &ByteDfa, matched: &dyn Fn(ByteStateId) -> u32) -> Vec<ByteStateId> {
    let mut found: Vec<ByteStateId> = Vec::new();
    for letter in (b'a'..=b'z').chain(b'A'..=b'Z') {
        let state = (0..KEY_BYTES).fold(dfa.starts[0], |state, _| dfa.states[state].next[letter as usize]);
        if found.len() < MAX_CANDIDATES && matched(state) != 0 && !found.contains(&state) {
            found.extend((Letters::of(dfa, state).bytes().len() >= FEWEST_LETTERS).then_some(state));
        }
    }
    found
}

impl<'a> Tree<'a> {
    fn new(dfa: &'a ByteDfa, matched: &'a dyn Fn(ByteStateId) -> u32, name: ByteStateId, ignores_case: bool) -> Self {
        let stops = (0..=u8::MAX).filter(|&byte| dfa.states[name].next[byte as usize] == ByteStateId::DEAD).collect();
        let (letters, first_bytes, entries) = (Letters::of(dfa, name).bytes(), Vec::new(), Vec::new());
        let mut tree = Self { dfa, matched, name, letters, stops, ignores_case, first_bytes, entries, prefixes: 0 };
        for byte in tree.letters.clone() {
            let known: usize = tree.entries.len();
            if tree.step(dfa.starts[0], byte, 0, 0) {
                tree.first_bytes.push(byte);
            } else {
                tree.entries.truncate(known);
            }
        }
        if ignores_case {
            // A capital has the entries of its small letter, and so needs that to have some.
            let all: Vec<u8> = tree.first_bytes.clone();
            tree.first_bytes
                .retain(|&byte| all.contains(&(byte | CASE_BIT)) || !tree.letters.contains(&(byte | CASE_BIT)));
        }
        tree
    }

    /// Follows `byte` from the `state` that a word of `len` bytes has led to. Returns whether the scanner can answer
    /// for all words that start so.
    fn step(&mut self, state: ByteStateId, byte: u8, key: u64, len: usize) -> bool {
        let all: &[ByteStateId; 256] = &self.dfa.states[state].next;
        let (next, folded) = (all[byte as usize], if self.ignores_case { byte | CASE_BIT } else { byte });
        if folded != byte && self.letters.contains(&folded) {
            return next == all[folded as usize];
        } else if next == self.name {
            return true;
        }
        self.prefixes += 1;
        next != ByteStateId::DEAD
            && next != state
            && self.prefixes <= MAX_PREFIXES
            && self.add(next, key | u64::from(folded) << (8 * len), len + 1)
    }

    fn add(&mut self, state: ByteStateId, key: u64, len: usize) -> bool {
        let next: &[ByteStateId; 256] = &self.dfa.states[state].next;
        let goes_on: bool = self.stops.iter().any(|&byte| next[byte as usize] != ByteStateId::DEAD);
        let number: u32 = if goes_on { 0 } else { (self.matched)(state) };
        if number != (self.matched)(self.name) {
            self.entries.push((key, number));
        }
        if len == KEY_BYTES {
            if self.letters.iter().any(|&byte| next[byte as usize] != self.name) {
                self.entries.push((key | LONG_KEY, 0));
            }
            return true;
        }
        (0..self.letters.len()).all(|index| self.step(state, self.letters[index], key, len))
    }
}

/// A multiplier, and for each value of a product's top bits the one entry that may have it.
fn perfect_hash(entries: &[(u64, u32)]) -> Option<(u64, Vec<u32>)> {
    let size: usize = (entries.len() * entries.len() / 8).next_power_of_two().clamp(16, MAX_SLOTS);
    // Which try last took each slot, so that they need no clearing.
    let (mut slots, mut takers): (Vec<u32>, Vec<usize>) = (vec![0; size], vec![0; size]);
    let mut multiplier: u64 = 1;
    for attempt in 1..=MAX_MULTIPLIERS {
        // The next number of Knuth's MMIX generator.
        multiplier = multiplier.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let mut slot_of_each =
            entries.iter().map(|entry| (entry.0.wrapping_mul(multiplier) >> (64 - size.ilog2())) as usize);
        if slot_of_each.clone().all(|slot| std::mem::replace(&mut takers[slot], attempt) != attempt) {
            (0..).zip(&mut slot_of_each).for_each(|(entry, slot)| slots[slot] = entry);
            return Some((multiplier, slots));
        }
    }
    None
}
