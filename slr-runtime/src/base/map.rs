//! A hash map and a sort with little code for each type. The standard B-trees and sorts would be a quarter of the engine.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

/// It cannot be iterated, so nothing depends on the order of hashes.
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    index: Index,
}

pub type Set<K> = Map<K, ()>;

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index(Vec::new()) }
    }
}

impl<K: Hash + Eq, V: Copy> Map<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        Some(self.entries[self.index.find(hash(key), &|position| self.entries[position].0 == *key)?].1)
    }

    /// Gives the key this value, unless it has one: then that is returned.
    pub fn offer(&mut self, key: K, value: V) -> Option<V> {
        let known = self.get(&key);
        if known.is_none() {
            self.index.add(hash(&key), self.entries.len());
            self.entries.push((key, value));
        }
        known
    }
}

impl<K: Hash + Eq> Set<K> {
    /// Returns whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.offer(key, ()).is_none()
    }
}

/// Open addressing over a power of two of slots, of which at most half are taken.
struct Index(Vec<Slot>);

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    position: u32,
}

const FREE: Slot = Slot { hash: 0, position: u32::MAX };

impl Index {
    fn find(&self, hash: u32, is_sought: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (mask, mut at) = (self.0.len().checked_sub(1)?, hash as usize);
        loop {
            let slot: Slot = self.0[at & mask];
            if slot.position == FREE.position {
                return None;
            } else if slot.hash == hash && is_sought(slot.position as usize) {
                return Some(slot.position as usize);
            }
            at = at.wrapping_add(1);
        }
    }

    fn add(&mut self, hash: u32, position: usize) {
        if 2 * position >= self.0.len() {
            for slot in core::mem::replace(&mut self.0, alloc::vec![FREE; (4 * position).max(16)]) {
                if slot.position != FREE.position {
                    self.place(slot);
                }
            }
        }
        self.place(Slot { hash, position: position as u32 });
    }

    fn place(&mut self, slot: Slot) {
        let mask: usize = self.0.len() - 1;
        let mut at: usize = slot.hash as usize & mask;
        while self.0[at].position != FREE.position {
            at = (at + 1) & mask;
        }
        self.0[at] = slot;
    }
}

fn hash(key: &impl Hash) -> u32 {
    let mut mixer = Mixer(0);
    key.hash(&mut mixer);
    (mixer.finish() >> 32) as u32
}

struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.0 = (self.0.rotate_left(27) ^ u64::from_le_bytes(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// A stable sort.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let sources = sorted_positions(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    arrange(sources, &mut |a, b| items.swap(a, b));
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..len).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[position]` to each position.
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut position = start;
        while sources[position] != start {
            let source = core::mem::replace(&mut sources[position], position);
            swap(position, source);
            position = source;
        }
        sources[position] = position;
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use super::*;

    #[test]
    fn they_behave_as_the_standard_ones() {
        for len in [0, 1, 2, 9, 300, 5_000] {
            let items: Vec<(usize, usize)> = (0..len).map(|value| (value * value * 31 % len, value)).collect();
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);

            let (mut ours, mut theirs) = (Map::default(), BTreeMap::new());
            for (key, value) in items {
                assert_eq!(ours.get(&value), theirs.get(&value).copied());
                assert_eq!(ours.offer(key, value), theirs.get(&key).copied());
                theirs.entry(key).or_insert(value);
            }
        }
    }
}
