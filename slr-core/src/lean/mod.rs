//! Ordered collections and sorting that are cheap to compile.
//!
//! Every user compiles this crate for the macro. The standard B-trees and sorts are instantiated afresh for each
//! type, while these compile their searching and merging once.

mod map;
mod order;
mod set;

use std::cmp::Ordering;

pub use map::SortedMap;
pub use set::SortedSet;

/// A stable sort. Only comparing and swapping two items are compiled for each type.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = sorted_positions(items.len(), &|a, b| compare(&items[a], &items[b]));
    arrange(sources, &mut |a, b| items.swap(a, b));
}

/// Brings the item at `sources[position]` to each position.
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut position = start;
        while sources[position] != start {
            let source = std::mem::replace(&mut sources[position], position);
            swap(position, source);
            position = source;
        }
        sources[position] = position;
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// Empty if the items are in order already.
fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    let mut positions: Vec<usize> = (0..len).collect();
    let mut merged: Vec<usize> = positions.clone();
    let mut width: usize = 1;
    while width < len {
        let mut start: usize = 0;
        while start < len {
            let end: usize = len.min(start + 2 * width);
            merge(&positions[start..end], width, &mut merged[start..end], compare);
            start = end;
        }
        std::mem::swap(&mut positions, &mut merged);
        width *= 2;
    }
    positions
}

/// Merges the sorted runs before and after `middle`.
fn merge(runs: &[usize], middle: usize, merged: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    let (mut left, mut right, mut filled) = (0, middle, 0);
    while filled < runs.len() {
        let takes_left = right >= runs.len() || left < middle && compare(runs[left], runs[right]).is_le();
        let taken: &mut usize = if takes_left { &mut left } else { &mut right };
        merged[filled] = runs[*taken];
        *taken += 1;
        filled += 1;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::testing::Random;

    #[test]
    fn they_behave_as_the_standard_ones() {
        let random = &mut Random(3);
        for len in [0, 1, 2, 7, 300, 3_000] {
            let items: Vec<_> = (0..len).map(|value| (random.below(len), value)).collect();
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);

            let (mut ours, mut theirs) = (SortedMap::new(), BTreeMap::new());
            for (key, value) in items {
                assert_eq!(ours.get(&value), theirs.get(&value));
                assert_eq!(ours.insert(key, value), theirs.insert(key, value));
                *ours.get_or_insert_with(value / 2, |_| 0) += 1;
                *theirs.entry(value / 2).or_insert(0) += 1;
            }
            assert!(ours.into_entries().into_iter().eq(theirs));
        }
    }
}
