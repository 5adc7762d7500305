//! The edits that are tried at one place.

use alloc::{string::String, vec::Vec};

use super::{Candidate, Rank, Scope, Search};
use crate::base::Span;
use crate::driver::Outcome;
use crate::recover::clues::{Likeness, MAX_SPELLED, is_deeper, is_one_line, is_word, likeness};
use crate::recover::session::{Advance, BYTES_PER_STEP, Edit, PlacedEdit, Position};
use crate::source::{Lookahead, Opening};
use crate::tables::{Bracket, Terminal};

/// One edit deletes at most this many invalid tokens.
const MAX_RUN: usize = 10_000;
/// A token is replaced by one that looks nothing like it only this near to the error.
const MAX_BACK_TO_REPLACE: usize = 2;
/// A string of one line that seems closed is doubted only this near to the error.
const MAX_BACK_TO_SHORTEN: usize = 16;
/// The ends that are tried for an unclosed token: within its first line, and at its later lines.
const MAX_ENDS: usize = 48;
/// Ends are looked for within this many bytes of its first line.
const MAX_LINE: usize = 400;

/// What one deletion takes: a token, or a whole run of what is no token.
#[derive(Clone, Copy)]
struct Removal {
    first: Lookahead,
    span: Span,
    count: usize,
    after: Position,
}

impl Search<'_, '_> {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn first_edits(&mut self, seed: &Candidate, scope: Scope) {
        let removal = self.removal(seed.position);
        if let Some(removal) = removal {
            self.close(seed, removal.first);
            self.respell(seed, removal);
        }
        if scope == Scope::Slips {
            return;
        }
        self.insert(seed);
        let Some(removal) = removal else { return };
        self.delete(seed, removal);
        if seed.back <= MAX_BACK_TO_REPLACE {
            let rank = Rank::Replaced { likeness: Likeness::None, is_earlier: seed.back > 0 };
            for terminal in self.session.tables.tokens() {
                self.replace(seed, removal, terminal, Likeness::None, rank);
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn further_edits(&mut self, candidate: &Candidate) {
        // Inserting after a deletion gives what deleting after the insertion does.
        let last = candidate.fix.edits.last();
        if !last.is_some_and(|last| matches!(last.edit, Edit::Delete(count) if last.index + count == candidate.index)) {
            self.insert(candidate);
        }
        if let Some(removal) = self.removal(candidate.position) {
            self.delete(candidate, removal);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn insert(&mut self, parent: &Candidate) {
        let (tables, from) = (self.session.tables, parent.position);
        let next = self.explorer().next_of_input(from);
        let source = &*self.session.explorer.source;
        let gap = source.gap(from.cursor, &next);
        let ends_line = gap.has_line_break && !is_deeper(source.whole_text(), next.lexeme.span.start, gap.start);
        let is_earlier = parent.back > 0 && parent.fix.edits.is_empty();
        let is_unfinished_line = is_earlier && ends_line && !self.can_end(from);
        for terminal in tables.tokens() {
            if let Advance { outcome: Outcome::Shifted, to, .. } = self.explorer().insert(from, terminal, Span::at(0)) {
                let rank = match is_earlier {
                    false => Rank::AtError,
                    true if is_unfinished_line && self.can_end(to) => Rank::FinishesLine,
                    true => Rank::Earlier(Likeness::None),
                };
                let (edit, span) = (Edit::Insert(terminal), Span::at(gap.start));
                let child = self.child(parent, PlacedEdit { index: parent.index, edit, span, removes: None }, rank, to);
                self.attempt(child, !is_earlier);
            }
        }
    }

    /// Whether the input or a bracket could end here.
    #[cfg_attr(debug_assertions, inline)]
    fn can_end(&mut self, position: Position) -> bool {
        let tables = self.session.tables;
        let closers = tables.tokens().filter(|&terminal| tables.info(terminal).bracket == Bracket::Close);
        closers.chain([Terminal::END]).any(|terminal| self.explorer().stacks.admits(position.config, terminal))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn removal(&mut self, from: Position) -> Option<Removal> {
        let (first, invalid) = (self.explorer().next_of_input(from), self.session.tables.invalid());
        let after = self.explorer().without(from, first);
        let mut removal = Removal { first, span: first.lexeme.span, count: 1, after };
        while first.lexeme.terminal == invalid && removal.count < MAX_RUN {
            let next = self.explorer().next_of_input(removal.after);
            if next.lexeme.terminal != invalid {
                break;
            }
            removal = removal.and(next);
        }
        self.explorer().stacks.steps += removal.count as u64;
        (first.lexeme.terminal != Terminal::END).then_some(removal)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn delete(&mut self, parent: &Candidate, removal: Removal) {
        let is_earlier = parent.back > 0 && parent.fix.edits.is_empty();
        let rank = if is_earlier { Rank::Earlier(Likeness::None) } else { Rank::AtError };
        let child = self.child(parent, removal.placed(parent, Edit::Delete(removal.count)), rank, removal.after);
        self.attempt(child, !is_earlier);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn replace(&mut self, seed: &Candidate, removal: Removal, terminal: Terminal, likeness: Likeness, rank: Rank) {
        let advance = self.explorer().insert(removal.after, terminal, Span::at(0));
        if advance.outcome == Outcome::Shifted {
            let edit = Edit::Replace { count: removal.count, terminal, likeness };
            let child = self.child(seed, removal.placed(seed, edit), rank, advance.to);
            self.attempt(child, edit.is_slip());
        }
    }

    /// Replaces a token with each literal that it looks like, and two with one that they nearly spell together.
    #[cfg_attr(debug_assertions, inline)]
    fn respell(&mut self, seed: &Candidate, removal: Removal) {
        let tables = self.session.tables;
        let second = self.explorer().next_of_input(removal.after);
        let source = &*self.session.explorer.source;
        let text_of = |token| source.text_of(token).filter(|text| text.len() <= MAX_SPELLED).map(String::from);
        let Some(written) = text_of(&removal.first).filter(|_| removal.count == 1) else { return };
        let (is_joined, is_keyword) = (
            second.lexeme.span.start == removal.span.end,
            !tables.info(removal.first.lexeme.terminal).quoted.is_empty(),
        );
        let is_same_line = !source.gap(removal.after.cursor, &second).has_line_break;
        let both = text_of(&second).filter(|text| is_same_line && !text.is_empty()).map(|text| written.clone() + &text);
        self.explorer().stacks.steps += 1 + tables.terminals.len() as u64 / 8;
        for terminal in tables.tokens().filter(|&terminal| terminal != removal.first.lexeme.terminal) {
            let meant = tables.info(terminal).quoted;
            let alone = match likeness(&written, meant) {
                Likeness::Word(_) if is_keyword => Likeness::Faint,
                likeness => likeness,
            };
            let together = both.as_deref().filter(|both| {
                *both == meant
                    || is_joined
                        && !is_word(meant)
                        && both.len() == meant.len()
                        && removal.first.lexeme.terminal == tables.invalid()
            });
            let together = together.map_or(Likeness::None, |both| likeness(both, meant));
            for (likeness, removal) in [(alone, removal), (together, removal.and(second))] {
                let rank = match likeness {
                    Likeness::None => continue,
                    Likeness::Word(_) => Rank::Misspelt(likeness),
                    Likeness::Faint => Rank::Replaced { likeness, is_earlier: seed.back > 0 },
                    _ if seed.back < removal.count => Rank::Mistyped(likeness),
                    _ => Rank::Earlier(likeness),
                };
                self.replace(seed, removal, terminal, likeness, rank);
            }
        }
    }

    /// Takes a string or the like for one that was not closed, and tries each place where the code could resume.
    #[cfg_attr(debug_assertions, inline)]
    fn close(&mut self, seed: &Candidate, token: Lookahead) {
        let (span, is_invalid) = (token.lexeme.span, token.lexeme.terminal == self.session.tables.invalid());
        let source = &*self.session.explorer.source;
        // What follows a token that runs on and on may run as far, so reading it has to be paid for.
        let cost = (span.len() / BYTES_PER_STEP) as u64;
        let is_short = || source.whole_text().is_none_or(|text| is_one_line(text, span.start, span.end));
        if !is_invalid && seed.back > MAX_BACK_TO_SHORTEN && is_short() || cost > 2 * self.allowance {
            return;
        }
        let (Some(opening), Some(text)) = (Opening::of(source, &token), source.whole_text()) else { return };
        let Some(terminal) = opening.terminal else { return };
        let (bytes, first) = (text.as_bytes(), span.start + opening.len);
        let is_break = |&at: &usize| matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
        let is_in_word = |at: usize| bytes[at].is_ascii_alphanumeric() && bytes[at - 1].is_ascii_alphanumeric();
        let is_end = |&at: &usize| {
            is_break(&at) || text.is_char_boundary(at) && !is_in_word(at) && (at == first || bytes[at - 1] != b' ')
        };
        let line_end = |from: usize| (from..from + MAX_LINE).find(is_break).unwrap_or(from + MAX_LINE);
        let ends: Vec<usize> = if is_invalid && !opening.is_unclosed {
            // The lexer stopped at something inside it, such as a bad escape.
            (span.end..=line_end(span.end)).filter(is_end).take(MAX_ENDS).collect()
        } else {
            let (line_end, last) = (line_end(first), span.end - usize::from(!is_invalid));
            let within = (first..=line_end.min(last)).rev().filter(is_end).take(MAX_ENDS);
            let later = (line_end + 1..=last).filter(|at| is_break(at) && bytes[at - 1] != b'\r').take(MAX_ENDS);
            within.chain(later).collect()
        };
        self.explorer().stacks.steps += cost;
        let rank = if is_invalid { Rank::Unclosed } else { Rank::Shortened };
        for (tried, end) in ends.into_iter().enumerate() {
            let edit = Edit::Close { terminal, end };
            let Some(edited) = self.explorer().edit(seed.position, edit) else { return };
            let (span, removes) = (Span::new(span.start, end), Some(token.lexeme.terminal));
            let child = self.child(seed, PlacedEdit { index: seed.index, edit, span, removes }, rank, edited.to);
            self.attempt(child, is_invalid && tried == 0);
        }
    }
}

impl Removal {
    fn and(self, next: Lookahead) -> Self {
        let after = Position { cursor: next.next, ..self.after };
        Self { span: self.span.then(next.lexeme.span), count: self.count + 1, after, ..self }
    }

    fn placed(self, parent: &Candidate, edit: Edit) -> PlacedEdit {
        PlacedEdit { index: parent.index, edit, span: self.span, removes: Some(self.first.lexeme.terminal) }
    }
}
