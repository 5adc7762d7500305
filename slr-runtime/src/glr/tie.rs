//! Puts two readings of one phrase into words.

use alloc::{format, string::String, vec::Vec};

use super::forest::{Family, ParseForest, PhraseId};
use super::graph::SplitTables;
use crate::base::Span;
use crate::error::{ErrorDetails, ErrorKind};
use crate::tables::{Production, Terminal};

/// Of a longer part, this many characters are shown at each end.
const MAX_SHOWN: usize = 20;

/// A phrase with two readings of the same priority.
pub struct Tie {
    rule: &'static str,
    readings: [Vec<Part>; 2],
    /// Where the first token after the base's symbols starts.
    after_base: usize,
    /// Where it stands if it is empty.
    at: usize,
}

/// A symbol of a right side, and all that it derives.
struct Part {
    name: &'static str,
    is_rule: bool,
    leaves: Vec<Leaf>,
}

#[derive(Clone, Copy)]
enum Leaf {
    Token(&'static str, Span),
    /// A symbol that was complete before the split, by the number above it.
    Base(&'static str, usize),
}

impl Tie {
    /// `tied` is `symbol` or a tail of its right side, and has two families.
    pub(super) fn new(tables: SplitTables<'_>, forest: &ParseForest, [symbol, tied]: [PhraseId; 2], at: usize) -> Self {
        let mut walk = Walk { tables, forest, second_at: None, rule: "" };
        let (first, first_rule) = (walk.parts(symbol), walk.rule);
        walk.second_at = Some(tied);
        let mut readings = [first, walk.parts(symbol)];
        // Tables that pass over a rule of one symbol leave only the two rules under it.
        if first_rule != walk.rule {
            for (parts, name) in readings.iter_mut().zip([first_rule, core::mem::replace(&mut walk.rule, "phrase")]) {
                let leaves = parts.drain(..).flat_map(|part| part.leaves).collect();
                parts.push(Part { name, is_rule: true, leaves });
            }
        }
        Self { rule: walk.rule, readings, after_base: forest.tokens.first().map_or(at, |it| it.lexeme.span.start), at }
    }

    pub(super) fn describe(&self, start_of: &dyn Fn(usize) -> usize, text: Option<&str>) -> ErrorDetails {
        let span_of = |leaves: &mut dyn Iterator<Item = &Leaf>| {
            let spans = leaves.map(|leaf| match *leaf {
                Leaf::Token(_, span) => span,
                Leaf::Base(_, below) => {
                    let span = Span::new(start_of(below), below.checked_sub(1).map_or(self.after_base, start_of));
                    let trimmed = text.and_then(|text| text.get(span.range())).map(str::trim_end);
                    trimmed.map_or(span, |trimmed| Span::new(span.start, span.start + trimmed.len()))
                }
            });
            spans.fold(Span::at(self.at), Span::then)
        };
        let show = |parts: &[Part], names_rules: bool| {
            let shown = parts.iter().filter_map(|part| {
                let names = || part.leaves.iter().map(|&(Leaf::Token(name, _) | Leaf::Base(name, _))| name).collect();
                let own = text.and_then(|text| text.get(span_of(&mut part.leaves.iter()).range()));
                let words: Vec<&str> = own.map_or_else(names, |own| own.split_whitespace().collect());
                let inside = shorten(&words.join(" "));
                match () {
                    () if names_rules && (part.is_rule || inside != part.name) => {
                        Some(format!("{}[{inside}]", part.name))
                    }
                    () if words.len() > 1 || part.leaves.len() > 1 => Some(format!("[{inside}]")),
                    () => (!inside.is_empty()).then_some(inside),
                }
            });
            shown.collect::<Vec<String>>().join(" ")
        };
        let [first, second] = &self.readings;
        let is_alike = |parts: &[Part]| parts.iter().filter(|part| !part.leaves.is_empty()).count() <= 1;
        let names_rules = show(first, false) == show(second, false) || is_alike(first) || is_alike(second);
        let (first_shown, second_shown) = (show(first, names_rules), show(second, names_rules));
        let message = format!("this {} is ambiguous: it reads as `{first_shown}` and as `{second_shown}`", self.rule);
        ErrorDetails::new(ErrorKind::Ambiguous, span_of(&mut first.iter().flat_map(|part| &part.leaves)), message)
    }
}

fn shorten(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}");
    match (text.char_indices().nth(MAX_SHOWN), text.char_indices().nth_back(MAX_SHOWN - 1)) {
        (Some((head, _)), Some((tail, _))) if head < tail => format!("{}…{}", &text[..head], &text[tail..]),
        _ => text,
    }
}

/// Follows the first family of each phrase but one.
struct Walk<'a> {
    tables: SplitTables<'a>,
    forest: &'a ParseForest,
    second_at: Option<PhraseId>,
    /// The name of the symbol last walked.
    rule: &'static str,
}

impl Walk<'_> {
    fn family(&self, phrase: PhraseId) -> Option<Family> {
        self.forest.families(phrase).get(usize::from(self.second_at == Some(phrase))).copied()
    }

    fn parts(&mut self, mut symbol: PhraseId) -> Vec<Part> {
        // The whole input is its start symbol and the end.
        if let Some(Family::Tail(start, _)) = self.family(symbol) {
            symbol = start;
        }
        let children = match self.family(symbol) {
            Some(Family::Rule(production, tail)) => {
                self.rule = self.tables.splits.names[self.tables.all.shape(production).lhs.0 as usize];
                self.children(production, tail)
            }
            _ => alloc::vec![(symbol, 0)],
        };
        let part = |(child, number): (PhraseId, u32)| {
            let is_rule = number as usize >= self.tables.all.terminals.len();
            Part { name: self.name(number), is_rule, leaves: self.leaves(child, number) }
        };
        children.into_iter().map(part).collect()
    }

    /// Each phrase of a right side, with the number of its symbol.
    fn children(&self, production: Production, mut tail: PhraseId) -> Vec<(PhraseId, u32)> {
        let first: usize = (0..production.0).map(|earlier| self.tables.all.shape(Production(earlier)).len).sum();
        let mut children: Vec<(PhraseId, u32)> = Vec::new();
        while let Some(Family::Tail(child, rest)) = self.family(tail) {
            children.push((child, self.tables.splits.symbols.get(first + children.len())));
            tail = rest;
        }
        children
    }

    fn leaves(&self, phrase: PhraseId, symbol: u32) -> Vec<Leaf> {
        let (mut leaves, mut pending) = (Vec::new(), alloc::vec![(phrase, symbol)]);
        while let Some((phrase, symbol)) = pending.pop() {
            match self.family(phrase) {
                Some(Family::Rule(production, tail)) => {
                    pending.extend(self.children(production, tail).into_iter().rev())
                }
                Some(Family::Token(token, _)) => {
                    let lexeme = self.forest.tokens[token.0 as usize].lexeme;
                    leaves.push(Leaf::Token(self.tables.all.info(lexeme.terminal).name, lexeme.span));
                }
                _ => leaves.extend(phrase.in_base().map(|below| Leaf::Base(self.name(symbol), below))),
            }
        }
        leaves
    }

    fn name(&self, symbol: u32) -> &'static str {
        match (symbol as usize).checked_sub(self.tables.all.terminals.len()) {
            Some(rule) => self.tables.splits.names[rule],
            None => self.tables.all.info(Terminal(symbol)).name,
        }
    }
}
