//! A map that iterates in the order of its keys.

use std::borrow::Borrow;

use super::arrange;
use super::order::{Gap, Order};

#[derive(Clone)]
pub struct SortedMap<K, V> {
    /// As they were inserted.
    entries: Vec<(K, V)>,
    order: Order,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> SortedMap<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), order: Order::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.order.positions().into_iter().map(|position| &self.entries[position].0)
    }

    pub fn into_entries(mut self) -> Vec<(K, V)> {
        arrange(self.order.positions(), &mut |a, b| self.entries.swap(a, b));
        self.entries
    }

    pub fn into_values(self) -> Vec<V> {
        self.into_entries().into_iter().map(|entry| entry.1).collect()
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, Gap>
    where
        K: Borrow<Q>,
    {
        let entries: &[(K, V)] = &self.entries;
        self.order.find(&|position| entries[position].0.borrow().cmp(key))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(position) = self.find(key) else { return None };
        Some(&self.entries.as_slice()[position].1)
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(position) => Some(std::mem::replace(&mut self.entries.as_mut_slice()[position].1, value)),
            Err(gap) => {
                self.fill(gap, (key, value));
                None
            }
        }
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let position = match self.find(&key) {
            Ok(position) => position,
            Err(gap) => {
                let value = make(&key);
                self.fill(gap, (key, value))
            }
        };
        &mut self.entries.as_mut_slice()[position].1
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }

    fn fill(&mut self, gap: Gap, entry: (K, V)) -> usize {
        let position = self.entries.len();
        self.entries.push(entry);
        self.order.fill(gap, position);
        position
    }
}
