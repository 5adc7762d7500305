//! Signs that are terminals in one file and punctuation in another: `;`, `,` and `.` after rules, and `/` as the bar.

use std::collections::HashSet;

use slr_core::diagnostic::{Diagnostic, Place};

use super::classify::{ClassifiedLines, Rule};
use super::empty::is_empty_word;
use super::scan::{Kind, Piece};
use super::text::Text;

impl<'a> ClassifiedLines<'a> {
    pub fn settle_punctuation(&mut self) {
        self.settle_commas_and_stops();
        self.settle_semicolons();
        self.settle_slashes();
    }

    /// A `;` at the end of a rule is a separator if the rules end so throughout, and else a terminal.
    fn settle_semicolons(&mut self) {
        let ends_in_one = |rule: &Rule| rule.pieces.last().is_some_and(|piece| piece.kind == Kind::Semicolon);
        let Some((last, others)) = self.rules.split_last() else { return };
        if !others.iter().all(|rule| rule.is_closed || ends_in_one(rule)) {
            return;
        }
        let is_terminal_elsewhere = self.terminals.contains(&";")
            || self.rules.iter().any(|rule| {
                let is_ended = |pair: &[Piece]| pair[0].kind == Kind::Semicolon && pair[1].kind == Kind::Bar;
                rule.pieces.windows(2).any(is_ended)
            });
        if is_terminal_elsewhere && !(ends_in_one(last) && others.len() > 1) {
            return;
        }
        if !ends_in_one(last)
            && !self.rules.iter().any(|rule| rule.is_closed)
            && let Some([.., before, semicolon]) = others.first().map(|rule| rule.pieces.as_slice())
        {
            // All rules but the last end in one: either they are parted so, or they are those of statements.
            let is_separator = before.place.end == semicolon.place.start || others.len() > 2;
            self.warnings.push(doubtful_semicolon(semicolon.place, is_separator));
            if !is_separator {
                return;
            }
        }
        for rule in self.rules.iter_mut().filter(|rule| !rule.is_closed) {
            rule.pieces.pop_if(|piece| piece.kind == Kind::Semicolon);
        }
    }

    /// Rules may be punctuated as a sentence is: commas between them, and a full stop after each or after the last.
    fn settle_commas_and_stops(&mut self) {
        let Some((last, others)) = self.rules.split_last() else { return };
        let marks: Vec<Option<Terminator>> = self.rules.iter().map(|rule| final_mark(rule, &self.terminals)).collect();
        let ends_in_semicolon = |rule: &Rule| rule.pieces.last().is_some_and(|it| it.kind == Kind::Semicolon);
        let is_throughout = !others.is_empty()
            && (others.iter().zip(&marks))
                .all(|(rule, mark)| rule.is_closed || ends_in_semicolon(rule) || mark.is_some());
        let count = marks.iter().flatten().count();
        let Some(first) = marks.iter().flatten().next() else { return };
        let words = || self.rules.iter().flat_map(|rule| &rule.pieces).filter_map(Piece::word);
        let is_only_at_ends = words().map(|word| word.matches(first.sign).count()).sum::<usize>()
            == marks.iter().flatten().filter(|mark| mark.sign == first.sign).count();
        let is_sure = is_throughout
            && (count > 1
                || first.sign == ',' && first.is_attached
                || last.is_closed
                || others.iter().any(|rule| rule.is_closed));
        // `program -> begin end.` is Pascal.
        let is_at_the_end = marks[others.len()].is_some() || first.sign == ',';
        let is_punctuation = is_sure || first.is_attached && is_only_at_ends && is_at_the_end;
        let is_doubtful =
            is_throughout && first.sign == ',' || is_only_at_ends && (marks[0].is_none() || others.is_empty());
        if !is_sure && (is_punctuation || is_doubtful) {
            let sign = first.sign;
            let message = match is_punctuation {
                true => format!("this `{sign}` was read as the end of its rule, but could be a terminal"),
                false => format!("this `{sign}` was read as a terminal, but could be the end of its rule"),
            };
            let help = format!("write '{sign}' for a terminal, and else leave it out");
            self.warnings.push(Diagnostic::warning(first.place, message).with_help(help));
        }
        let sign = first.sign;
        for (rule, mark) in self.rules.iter_mut().zip(marks) {
            if mark.is_some_and(|mark| is_sure || is_punctuation && mark.sign == sign && mark.is_attached)
                && let Some(Piece { kind: Kind::Word(word), place }) = rule.pieces.pop()
            {
                let place = Place { end: place.end - 1, ..place };
                rule.pieces
                    .extend((word.len() > 1).then(|| Piece { kind: Kind::Word(&word[..word.len() - 1]), place }));
                rule.is_closed = true;
            }
        }
    }

    /// With no bar and one rule for each nonterminal, a grammar would have one sentence at most.
    fn settle_slashes(&mut self) {
        let pieces = || self.rules.iter().flat_map(|rule| &rule.pieces);
        let slashed = |piece: &&Piece| piece.word().is_some_and(|word| word.contains('/') && !word.contains("</"));
        let Some(first) = pieces().find(slashed).filter(|_| !self.terminals.contains(&"/")) else { return };
        let heads: HashSet<&str> = self.rules.iter().map(|rule| rule.head.name).collect();
        let has_bar = pieces().any(|piece| piece.kind == Kind::Bar);
        let parted: Vec<Vec<Piece>> = self.rules.iter().map(|rule| parted_at_slashes(&rule.pieces)).collect();
        let has_empty = |pieces: &[Piece]| {
            let alternatives = pieces.split(|piece| piece.kind == Kind::Bar);
            alternatives.filter(|it| matches!(it, [only] if only.word().is_some_and(is_empty_word))).count()
        };
        let parts_empty =
            self.rules.iter().zip(&parted).any(|(rule, parted)| has_empty(parted) > has_empty(&rule.pieces));
        let is_bar = parts_empty || !has_bar && heads.len() == self.rules.len();
        let divides = pieces().filter_map(Piece::word).any(|word| word.contains(['*', '+', '×', '-']));
        if is_bar || !has_bar && !divides {
            let at = first.place.start + first.word().and_then(|word| word.find('/')).unwrap_or(0) as u32;
            let message = match is_bar {
                true => "`/` was read as the bar between alternatives, but could be a terminal",
                false => "`/` was read as a terminal, but could be the bar between alternatives",
            };
            let warning = Diagnostic::warning(Place { start: at, end: at + 1 }, message);
            self.warnings.push(warning.with_help("write `|` for the bar, and '/' for the terminal"));
        }
        if is_bar {
            self.rules.iter_mut().zip(parted).for_each(|(rule, pieces)| rule.pieces = pieces);
        }
    }
}

fn doubtful_semicolon(place: Place, is_separator: bool) -> Diagnostic {
    let message = match is_separator {
        true => "this `;` was read as the end of its rule, but could be a terminal",
        false => "this `;` was read as a terminal, but could be the end of its rule",
    };
    Diagnostic::warning(place, message).with_help("write ';' for a terminal, or end the last rule with `;` too")
}

/// A comma or a full stop that ends a rule.
struct Terminator {
    sign: char,
    place: Place,
    /// Whether it touches the symbol before it, or follows an ε.
    is_attached: bool,
}

fn final_mark(rule: &Rule, declared: &[&str]) -> Option<Terminator> {
    let alternative = rule.alternatives().last().filter(|_| !rule.is_closed)?;
    let (last, before) = alternative.split_last()?;
    let word = last.word().filter(|word| !word.ends_with("..") && (word.len() > 1 || !before.is_empty()))?;
    let sign = word.chars().last().filter(|sign| matches!(sign, ',' | '.'))?;
    let place = Place { start: last.place.end - 1, ..last.place };
    let is_attached = word.len() > 1
        || before.last().is_some_and(|it| it.place.end == place.start || it.word().is_some_and(is_empty_word));
    (!declared.contains(&&word[word.len() - 1..])).then_some(Terminator { sign, place, is_attached })
}

fn parted_at_slashes<'a>(pieces: &[Piece<'a>]) -> Vec<Piece<'a>> {
    let mut parted: Vec<Piece> = Vec::new();
    for piece in pieces {
        let Some(word) = piece.word() else {
            parted.push(piece.clone());
            continue;
        };
        let mut rest = Text { text: word, start: piece.place.start as usize };
        while !rest.text.is_empty() {
            let part = rest.take(rest.text.find('/').map_or(rest.text.len(), |at| at.max(1)));
            parted.push(Piece {
                kind: if part.text == "/" { Kind::Bar } else { Kind::Word(part.text) },
                place: part.place(),
            });
            rest = rest.skip(part.text.len());
        }
    }
    parted
}
