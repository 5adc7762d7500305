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

/// How much of a reading a message spells out. It takes the first that shows the two to differ.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// Brackets around each part of several tokens.
    Brackets,
    /// Each part with its name.
    Names,
    /// The same with every blank, since blanks can be tokens.
    Blanks,
}

/// A symbol of a right side, and all that it derives.
struct Part {
    /// Empty for a list or a group.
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
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(tables: SplitTables<'_>, forest: &ParseForest, [symbol, tied]: [PhraseId; 2], at: usize) -> Self {
        let mut walk = Walk { tables, forest, second_at: None, rule: "" };
        let (first, first_rule) = (walk.parts(symbol), walk.rule);
        walk.second_at = Some(tied);
        let mut readings = [first, walk.parts(symbol)];
        // Tables that pass over a rule of one symbol leave only the two rules under it.
        if first_rule != walk.rule {
            for (parts, name) in readings.iter_mut().zip([first_rule, core::mem::take(&mut walk.rule)]) {
                let leaves = parts.drain(..).flat_map(|part| part.leaves).collect();
                parts.push(Part { name, is_rule: true, leaves });
            }
        }
        Self { rule: walk.rule, readings, after_base: forest.tokens.first().map_or(at, |it| it.lexeme.span.start), at }
    }

    #[cfg_attr(debug_assertions, inline)]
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
        let show_part = |part: &Part, detail: Detail| {
            let names = part
                .leaves
                .iter()
                .map(|&(Leaf::Token(name, _) | Leaf::Base(name, _))| if name.is_empty() { "…" } else { name });
            let own = text.and_then(|text| text.get(span_of(&mut part.leaves.iter()).range()));
            let words: Vec<&str> = own.map_or_else(|| names.collect(), |own| own.split_whitespace().collect());
            let inside = match own.filter(|_| detail == Detail::Blanks && !part.leaves.is_empty()) {
                Some(own) => shorten(&own.replace(' ', "␣").replace('\n', "⏎").replace('\t', "⇥")),
                None => shorten(&words.join(" ")),
            };
            if detail >= Detail::Names && (part.is_rule || inside != part.name) {
                Some(format!("{}[{inside}]", part.name))
            } else if words.len() > 1 || part.leaves.len() > 1 {
                Some(format!("[{inside}]"))
            } else {
                (!inside.is_empty()).then_some(inside)
            }
        };
        let show = |parts: &[Part], detail: Detail| {
            parts.iter().filter_map(|part| show_part(part, detail)).collect::<Vec<String>>().join(" ")
        };
        let [first, second] = &self.readings;
        // Brackets around the whole say nothing.
        let is_whole = |parts: &[Part]| parts.iter().filter(|part| !part.leaves.is_empty()).count() <= 1;
        let details = [Detail::Brackets, Detail::Names, Detail::Blanks].into_iter();
        let mut shown = details
            .skip(usize::from(is_whole(first) || is_whole(second)))
            .map(|it| (show(first, it), show(second, it)));
        let readings = match shown.find(|(first, second)| first != second) {
            Some((first, second)) => format!("as `{first}` and as `{second}`"),
            None => format!("as `{}` by two different rules", show(first, Detail::Names)),
        };
        let message = format!(
            "this {} is ambiguous: it reads {readings}",
            if self.rule.is_empty() { "phrase" } else { self.rule }
        );
        ErrorDetails::new(ErrorKind::Ambiguous, span_of(&mut first.iter().flat_map(|part| &part.leaves)), message)
    }
}

#[cfg_attr(debug_assertions, inline)]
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
        let part = |(mut child, mut number): (PhraseId, u32)| {
            // A list or a group of one symbol goes by the name of that.
            while self.name(number).is_empty()
                && let Some(Family::Rule(production, tail)) = self.family(child)
                && let [only] = self.children(production, tail)[..]
            {
                (child, number) = only;
            }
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
