//! Assertions about the text around a match. Those inside a match are built into the DFA.

use alloc::vec::Vec;

use super::stride_memo::STRIDE;
use super::{Guards, LexState, Scanner};
use crate::base::{Span, after_byte_order_mark};
use crate::tables::{Cells, EDGE_OF_TEXT};

/// A set of characters is the sorted code points at which it starts and stops, in turn.
pub enum Look {
    /// The character before the match is in this set.
    Behind(Cells),
    /// The one after it is.
    Ahead(Cells),
    /// Whether a regex matches after it is `is_wanted`. The regex has a DFA for each set that the last character may
    /// be in, and these are their start states.
    Follows { starts: &'static [(Cells, LexState)], is_wanted: bool },
}

impl Look {
    pub const fn behind(set: Cells) -> Self {
        Self::Behind(set)
    }

    pub const fn ahead(set: Cells) -> Self {
        Self::Ahead(set)
    }

    pub const fn follows(starts: &'static [(Cells, LexState)], is_wanted: bool) -> Self {
        Self::Follows { starts, is_wanted }
    }

    /// Whether one of them holds only at the start of the text.
    pub(super) const fn any_is_anchor(looks: &[Self]) -> bool {
        match looks {
            [] => false,
            [Self::Behind(set), ..] if set.len() > 0 && set.get(0) == EDGE_OF_TEXT => true,
            [_, rest @ ..] => Self::any_is_anchor(rest),
        }
    }

    pub(super) fn is_ahead(&self) -> bool {
        !matches!(self, Self::Behind(_))
    }

    pub(super) fn holds(&self, guards: &Guards, scanner: &mut Scanner<'_>, span: Span) -> bool {
        let text = scanner.text;
        let before = |position: usize| text[after_byte_order_mark(text)..position].chars().next_back();
        match self {
            Self::Behind(set) => contains(set, before(span.start)),
            Self::Ahead(set) => contains(set, text[span.end..].chars().next()),
            Self::Follows { starts, is_wanted } => {
                let start = starts.iter().find(|start| contains(&start.0, before(span.end)));
                start.is_some_and(|start| reaches_match(guards, scanner, start.1, span.end)) == *is_wanted
            }
        }
    }
}

/// What `state` has matched. One that loops on every wide character also loops inside them, where nothing ends.
pub(super) fn matched_at(scanner: &Scanner<'_>, state: LexState, end: usize) -> u32 {
    if scanner.text.is_char_boundary(end) { scanner.lexicon.matched(state) } else { 0 }
}

fn contains(set: &Cells, character: Option<char>) -> bool {
    let code = character.map_or(EDGE_OF_TEXT, u32::from);
    let (mut low, mut high) = (0, set.len());
    while low < high {
        let middle = (low + high) / 2;
        if set.get(middle) <= code { low = middle + 1 } else { high = middle }
    }
    low % 2 == 1
}

/// Runs a look-ahead's DFA, whose matches ask at most about the next character.
fn reaches_match(guards: &Guards, scanner: &mut Scanner<'_>, mut state: LexState, start: usize) -> bool {
    let (lexicon, mut position) = (scanner.lexicon, start);
    let mut strides: Vec<(usize, LexState)> = Vec::new();
    let is_reached = loop {
        if position % STRIDE == 0 && position - start >= STRIDE {
            match scanner.memory().findings.looks.get(position, state) {
                Some(known) => break known != 0,
                None => strides.push((position, state)),
            }
        }
        let mut found =
            guards.chain(lexicon, matched_at(scanner, state, position)).filter_map(|number| guards.of(lexicon, number));
        if found.any(|guard| guard.looks_hold(guards, scanner, Span::at(position))) {
            break true;
        }
        let Some(next) = scanner.step(state, position) else { break false };
        (state, position) = (next, position + 1);
    };
    for (position, state) in strides {
        scanner.memory().findings.looks.insert(position, state, u32::from(is_reached));
    }
    is_reached
}
