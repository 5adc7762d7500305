//! Parts the characters into classes that no pattern tells apart. A Unicode category then costs the subset
//! construction one letter, not hundreds of byte sequences.

use super::char_set::{CharRange, END_OF_CHARS};
use super::nfa::{CharSetId, Nfa};
use crate::index::{IndexVec, define_id};

define_id! {
    /// A class of characters. They are numbered by their first members.
    Letter
}

pub struct Alphabet {
    /// All characters in order, as ranges, each with its letter.
    pub ranges: Vec<(CharRange, Letter)>,
    /// The letters in each of the NFA's sets.
    pub letters_of: IndexVec<CharSetId, Vec<Letter>>,
    pub len: usize,
}

impl Alphabet {
    pub fn new(nfa: &Nfa) -> Self {
        let mut bounds: Vec<u32> = vec![0, END_OF_CHARS];
        for set in nfa.sets.iter() {
            bounds.extend(set.iter().flat_map(|range| [range.start, range.end]));
        }
        bounds.sort_unstable();
        bounds.dedup();
        let pieces = |range: &CharRange| {
            bounds.partition_point(|&bound| bound < range.start)..bounds.partition_point(|&bound| bound < range.end)
        };
        let members: Vec<Vec<usize>> = nfa.sets.iter().map(|set| set.iter().flat_map(pieces).collect()).collect();

        // Each set in turn moves its pieces out of their classes, into one new class for each old one.
        let mut class_of = vec![0; bounds.len() - 1];
        let mut moved_to = vec![0];
        for set in &members {
            let first_new = moved_to.len();
            for &piece in set {
                if moved_to[class_of[piece]] < first_new {
                    moved_to[class_of[piece]] = moved_to.len();
                    moved_to.push(0);
                }
                class_of[piece] = moved_to[class_of[piece]];
            }
        }

        let mut letter_of: Vec<Option<Letter>> = vec![None; moved_to.len()];
        let mut len = 0;
        let mut ranges: Vec<(CharRange, Letter)> = Vec::new();
        for (piece, &class) in class_of.iter().enumerate() {
            let letter = *letter_of[class].get_or_insert(Letter(len as u32));
            len = len.max(letter.0 as usize + 1);
            ranges.push((CharRange { start: bounds[piece], end: bounds[piece + 1] }, letter));
        }
        let letters_of = members.iter().map(|set| {
            let mut is_member = vec![false; len];
            let letters = set.iter().map(|&piece| ranges[piece].1);
            letters.filter(|letter| !std::mem::replace(&mut is_member[letter.0 as usize], true)).collect::<Vec<_>>()
        });
        Self { letters_of: letters_of.collect(), ranges, len }
    }
}
