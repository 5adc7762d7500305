//! A set that iterates in order.

use super::{Collection, SortedMap};
use crate::lean::Gather;

#[derive(Clone)]
pub struct SortedSet<T>(SortedMap<T, ()>);

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> SortedSet<T> {
    pub fn new() -> Self {
        Self(SortedMap::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }

    pub fn into_vec(self) -> Vec<T> {
        self.0.into_entries().into_iter().map(|entry| entry.0).gather()
    }
}

impl<T: Ord> SortedSet<T> {
    /// Returns whether it is new.
    pub fn insert(&mut self, member: T) -> bool {
        self.0.insert(member, ()).is_none()
    }

    pub fn contains(&self, member: &T) -> bool {
        self.0.get(member).is_some()
    }
}

impl<T: Ord> Collection<T> for SortedSet<T> {
    fn add_one(&mut self, member: T) {
        self.insert(member);
    }
}
