//! A set that iterates in order.

use super::SortedMap;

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
        self.0.into_entries().into_iter().map(|entry| entry.0).collect()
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

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<Members: IntoIterator<Item = T>>(&mut self, members: Members) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Ord> FromIterator<T> for SortedSet<T> {
    fn from_iter<Members: IntoIterator<Item = T>>(members: Members) -> Self {
        let mut set: Self = Self::new();
        set.extend(members);
        set
    }
}
