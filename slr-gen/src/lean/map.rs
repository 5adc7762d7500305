//! A map that iterates in the order of its keys.

use crate::lean::Gather;
use std::borrow::Borrow;
use std::cmp::Ordering;

/// A run of this length is halved, which keeps insertion cheap.
const LONGEST_RUN: usize = 256;

#[derive(Clone)]
pub struct SortedMap<K, V> {
    /// In order, and none is empty.
    runs: Vec<Vec<(K, V)>>,
}

/// Where a key is or belongs.
struct Slot {
    run: usize,
    offset: usize,
    is_taken: bool,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> SortedMap<K, V> {
    pub fn new() -> Self {
        Self { runs: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.runs.iter().flatten().map(|entry| &entry.0)
    }

    pub fn into_entries(self) -> Vec<(K, V)> {
        let mut entries: Vec<(K, V)> = Vec::new();
        for mut run in self.runs {
            entries.append(&mut run);
        }
        entries
    }

    pub fn into_values(self) -> Vec<V> {
        self.into_entries().into_iter().map(|entry| entry.1).gather()
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Slot
    where
        K: Borrow<Q>,
    {
        let runs: &[Vec<(K, V)>] = &self.runs;
        let Some(later) = runs.len().checked_sub(1) else { return Slot { run: 0, offset: 0, is_taken: false } };
        let (run, starts_next): (usize, bool) = bisect(later, &|run| runs[run + 1].as_slice()[0].0.borrow().cmp(key));
        if starts_next {
            return Slot { run: run + 1, offset: 0, is_taken: true };
        }
        let entries: &[(K, V)] = &runs[run];
        let (offset, is_taken): (usize, bool) = bisect(entries.len(), &|offset| entries[offset].0.borrow().cmp(key));
        Slot { run, offset, is_taken }
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Slot { run, offset, is_taken } = self.find(key);
        if is_taken { Some(&self.runs[run][offset].1) } else { None }
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let slot: Slot = self.find(&key);
        if slot.is_taken {
            return Some(std::mem::replace(&mut self.runs[slot.run][slot.offset].1, value));
        }
        self.fill(slot, (key, value));
        None
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let slot: Slot = self.find(&key);
        if slot.is_taken {
            return &mut self.runs[slot.run][slot.offset].1;
        }
        let value: V = make(&key);
        self.fill(slot, (key, value))
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }

    fn fill(&mut self, Slot { mut run, mut offset, .. }: Slot, entry: (K, V)) -> &mut V {
        if self.runs.is_empty() || self.runs[run].len() == LONGEST_RUN {
            let upper: Vec<(K, V)> = self.runs.get_mut(run).map_or(Vec::new(), |full| full.split_off(LONGEST_RUN / 2));
            self.runs.insert(self.runs.len().min(run + 1), upper);
            if offset > LONGEST_RUN / 2 {
                (run, offset) = (run + 1, offset - LONGEST_RUN / 2);
            }
        }
        self.runs[run].insert(offset, entry);
        &mut self.runs[run][offset].1
    }
}

/// The first position that is not less than what is sought, and whether it is equal.
fn bisect(len: usize, compare: &dyn Fn(usize) -> Ordering) -> (usize, bool) {
    let (mut low, mut high): (usize, usize) = (0, len);
    while low < high {
        let middle: usize = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return (middle, true),
            Ordering::Greater => high = middle,
        }
    }
    (low, false)
}
