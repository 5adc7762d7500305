//! Writes out the alternatives that a range stands for: `0 | 1 | ... | 9`, `0..9` and `[0-9]`.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use slr_core::diagnostic::{Diagnostic, Place};

use super::classify::ClassifiedLines;
use super::scan::{Kind, Piece};

pub const ELLIPSES: [&str; 6] = [".....", "....", "...", "..", "…", "⋯"];

/// The characters from one to another, if both are digits, small letters or capitals.
pub fn range(first: char, last: char) -> Option<RangeInclusive<char>> {
    let classes = ['0'..='9', 'a'..='z', 'A'..='Z', 'α'..='ω', 'а'..='я'];
    (first < last && classes.iter().any(|class| class.contains(&first) && class.contains(&last)))
        .then_some(first..=last)
}

impl ClassifiedLines<'_> {
    pub fn write_out_ranges(&mut self) {
        let heads: HashSet<&str> = self.rules.iter().map(|rule| rule.head.name).collect();
        let mut added = 0;
        for rule in &mut self.rules {
            let alternatives: Vec<&[Piece]> = rule.alternatives().collect();
            let texts: Vec<String> = alternatives.iter().map(|it| it.iter().map(Piece::text).collect()).collect();
            let mut pieces: Vec<Piece> = Vec::new();
            for (position, (&alternative, text)) in alternatives.iter().zip(&texts).enumerate() {
                let place = alternative.first().zip(alternative.last()).map(|(first, last)| first.place.to(last.place));
                let place = place.unwrap_or(rule.head.place);
                let neighbour = |at: Option<usize>| texts.get(at?)?.parse::<char>().ok();
                let (before, after) = (neighbour(position.checked_sub(1)), neighbour(Some(position + 1)));
                let ellipsis = ELLIPSES
                    .into_iter()
                    .find(|it| alternative.iter().filter_map(Piece::word).any(|word| word.contains(it)));
                let members = match (ellipsis, alternative) {
                    (Some(ellipsis), _) => text.split_once(ellipsis).and_then(|ends| elided(ends, before, after)),
                    (None, [Piece { kind: Kind::Word(word), .. }]) => hyphenated(word),
                    _ => None,
                };
                // `A..Z` may be a rule about `A`, but not if the letters between have rules too.
                let is_about_rules = |members: &Vec<char>| {
                    let has_rule = |member: &char| heads.contains(member.to_string().as_str());
                    *text != ellipsis.unwrap_or_default()
                        && members.first().is_some_and(has_rule)
                        && members.last().is_some_and(has_rule)
                };
                let members = members.filter(|it| !is_about_rules(it));
                if members.is_none() && ellipsis == Some(text) && position > 0 && text != ".." {
                    self.warnings.push(unknown_range(place));
                } else if members.is_some() && ellipsis.is_none() && !text.starts_with('[') {
                    let message = format!("`{text}` was read as a range of characters, but could be terminals");
                    let help = "put spaces around a `-` that is a terminal, and write a range as `[a-z]`";
                    self.warnings.push(Diagnostic::warning(place, message).with_help(help));
                }
                // Past the limit the grammar is refused anyway.
                let members = members.filter(|_| added <= super::MAX_RULES);
                added += members.as_ref().map_or(0, Vec::len);
                let bar = Piece { kind: Kind::Bar, place };
                match members {
                    None if ellipsis == Some(text) => {
                        pieces.extend([Piece { kind: Kind::Quoted(text.clone()), place }, bar])
                    }
                    None => pieces.extend(alternative.iter().cloned().chain([bar])),
                    Some(members) => pieces.extend(
                        members
                            .iter()
                            .flat_map(|it| [Piece { kind: Kind::Quoted(it.to_string()), place }, bar.clone()]),
                    ),
                }
            }
            pieces.pop();
            rule.pieces = pieces;
        }
    }
}

pub fn unknown_range(place: Place) -> Diagnostic {
    Diagnostic::warning(place, "this `...` was read as a terminal, since it is not plain what it leaves out")
        .with_help("write the alternatives out, or a range as `0 | ... | 9`; write '...' for the terminal")
}

/// `ends` stand on either side of an ellipsis. Where one is missing, the next alternative is the end.
fn elided(ends: (&str, &str), before: Option<char>, after: Option<char>) -> Option<Vec<char>> {
    let end = |own: &str, neighbour: Option<char>| if own.is_empty() { neighbour } else { own.parse().ok() };
    let (first, last) = (end(ends.0, before)?, end(ends.1, after)?);
    let is_own = |member: &char| !(ends.0.is_empty() && *member == first || ends.1.is_empty() && *member == last);
    Some(range(first, last)?.filter(is_own).collect())
}

/// `[a-zA-Z_]`, or without brackets a whole alphabet: `a-z`, `0-9` or `1-9`.
fn hyphenated(word: &str) -> Option<Vec<char>> {
    let inside = word.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    let signs: Vec<char> =
        inside.or(["a-z", "A-Z", "0-9", "1-9"].into_iter().find(|it| *it == word))?.chars().collect();
    let (mut members, mut rest): (Vec<char>, &[char]) = (Vec::new(), &signs);
    while !rest.is_empty() {
        rest = match rest {
            [first, '-', last, rest @ ..] => {
                members.extend(range(*first, *last)?);
                rest
            }
            [sign, rest @ ..] if !sign.is_alphanumeric() && *sign != '^' => {
                members.push(*sign);
                rest
            }
            _ => return None,
        };
    }
    members.iter().any(|it| it.is_alphanumeric()).then_some(members)
}
