//! The ways to write the empty alternative.

use std::collections::{HashMap, HashSet};

use slr_core::diagnostic::Diagnostic;

use super::classify::ClassifiedLines;
use super::scan::{Kind, Piece};
use super::split::Splitter;

/// Each stands for the empty alternative when it is all of one.
const EMPTY_WORDS: [&str; 12] = ["ε", "λ", "Λ", "є", "Є", "Ɛ", "∈", "∊", "ℇ", "epsilon", "eps", "%empty"];
/// Each does so in some course, and is a terminal in another.
const STAND_INS: [&str; 14] =
    ["e", "#", "@", "$", "^", "&", "€", "ξ", "∅", "null", "nil", "empty", "lambda", "nothing"];
/// What becomes of ε and λ in a Greek code page, in one without them, and in UTF-8 taken for Latin-1.
const DAMAGED_EMPTY_WORDS: [&str; 6] = ["å", "ë", "?", "\u{fffd}", "Îµ", "Î»"];

pub fn is_empty_word(word: &str) -> bool {
    EMPTY_WORDS.iter().any(|empty| empty.eq_ignore_ascii_case(word))
}

/// An alternative's only word, without the brackets of `(empty)` or `<empty>`.
fn lone_word<'a>(pieces: &[Piece<'a>]) -> Option<&'a str> {
    let is_named = |name: &&str| is_empty_word(name) || name.eq_ignore_ascii_case("empty");
    match *pieces {
        [Piece { kind: Kind::Angled(name), .. }] => Some(name).filter(is_named),
        [Piece { kind: Kind::Word(word), .. }] => {
            Some(word.trim_matches(['(', ')', '<', '>'])).filter(|it| it.len() > 2 && is_named(it)).or(Some(word))
        }
        _ => None,
    }
}

/// The words that are the empty alternative in one file.
pub struct EmptyWords<'a>(HashSet<&'a str>);

impl<'a> EmptyWords<'a> {
    pub fn of(classified: &ClassifiedLines<'a>, splitter: &Splitter<'a>, warnings: &mut Vec<Diagnostic>) -> Self {
        let heads: HashSet<&str> = classified.rules.iter().map(|rule| rule.head.name).collect();
        let mut alternatives: HashMap<&str, Vec<&[Piece]>> = HashMap::new();
        // The symbols of the alternatives that are more than one.
        let mut used: HashSet<&str> = HashSet::new();
        let mut lone: Vec<(&str, &Piece, &str)> = Vec::new();
        let mut has_empty = false;
        for rule in &classified.rules {
            for pieces in rule.alternatives() {
                alternatives.entry(rule.head.name).or_default().push(pieces);
                has_empty |= pieces.is_empty();
                let word = lone_word(pieces).filter(|word| !heads.contains(word) && !splitter.is_known(word));
                match word.filter(|word| is_empty_word(word) || is_stand_in(word) || splitter.split(word).len() == 1) {
                    Some(word) => lone.push((word, &pieces[0], rule.head.name)),
                    None => used.extend(pieces.iter().filter_map(Piece::word).flat_map(|word| splitter.split(word))),
                }
            }
        }
        let mut words: HashSet<&str> = lone.iter().map(|it| it.0).filter(|word| is_empty_word(word)).collect();
        has_empty |= !words.is_empty();
        let has_d = used.contains("d") || lone.iter().any(|it| it.0 == "d");

        let mut seen: HashSet<&str> = HashSet::new();
        for (word, piece, head) in lone {
            if DAMAGED_EMPTY_WORDS.contains(&word) && !is_among_signs(&alternatives[head]) && seen.insert(word) {
                let message = format!("`{word}` was read as a terminal, but may be an ε that an encoding damaged");
                let help = format!("save the file as UTF-8 or write `eps`; write '{word}' for the terminal");
                warnings.push(Diagnostic::warning(piece.place, message).with_help(help));
            }
            if !is_stand_in(word) || !seen.insert(word) {
                continue;
            }
            let siblings = &alternatives[head];
            let is_bracketed = piece.word() != Some(word);
            let is_named = ["lambda", "empty"].iter().any(|it| it.eq_ignore_ascii_case(word));
            let is_value = siblings.iter().any(|pieces| matches!(lone_word(pieces), Some("true" | "false")));
            let is_terminal = has_empty || used.contains(word) || siblings.len() == 1 || is_value;
            if is_bracketed || is_named && !used.contains(word) && (!has_empty || word != "empty") {
                words.insert(word);
            } else if !is_terminal && !is_among_signs(siblings) {
                // After `d`, the letter is the next terminal, unless it is what ends a recursion.
                let mut symbols = siblings.iter().copied().flatten().filter_map(Piece::word);
                let is_next_letter = word == "e" && has_d;
                if is_next_letter && !symbols.any(|word| splitter.split(word).contains(&head)) {
                    continue;
                }
                let is_last = siblings.last().is_some_and(|pieces| lone_word(pieces) == Some(word));
                let is_empty = !is_next_letter && (word != "^" || is_last) && !word.eq_ignore_ascii_case("nil");
                words.extend(is_empty.then_some(word));
                let message = match is_empty {
                    true => format!("`{word}` was read as ε, the empty alternative, but could be a terminal"),
                    false => format!("`{word}` was read as a terminal, but could be ε, the empty alternative"),
                };
                let help = format!("write ε or `eps` for the empty alternative, and '{word}' for the terminal");
                warnings.push(Diagnostic::warning(piece.place, message).with_help(help));
            }
        }
        Self(words)
    }

    pub fn contains(&self, word: &str) -> bool {
        self.0.contains(word) || self.0.contains(word.trim_matches(['(', ')', '<', '>']))
    }

    pub fn is_empty(&self, alternative: &[Piece]) -> bool {
        lone_word(alternative).is_some_and(|word| self.0.contains(word))
    }
}

fn is_stand_in(word: &str) -> bool {
    STAND_INS.iter().any(|it| *it == word || it.len() > 2 && it.is_ascii() && it.eq_ignore_ascii_case(word))
}

/// As in `op -> + | - | @`.
fn is_among_signs(alternatives: &[&[Piece]]) -> bool {
    let is_sign = |word: &str| word.chars().all(|c| c.is_ascii_punctuation());
    alternatives.len() > 2
        && alternatives.iter().all(|pieces| pieces.len() == 1 && pieces[0].word().is_none_or(is_sign))
}
