//! Repairs a line that was left half typed, which may lack many tokens at its end.
//!
//! Trying every sequence would be hopeless. So among the same brackets each terminal is tried only once, by the shortest
//! way that leads to it, and a bracket stays open only if the next line is indented further.

use alloc::{collections::BTreeSet, vec::Vec};

use super::{Candidate, Rank, Search, better};
use crate::base::Span;
use crate::driver::Outcome;
use crate::recover::clues::is_deeper;
use crate::recover::session::{Advance, Edit, Fix, PlacedEdit};
use crate::tables::{Bracket, Role, Terminal};

/// The last lines before the error that may be the one.
const MAX_LINES: usize = 3;
const MAX_INSERTED: usize = 8;
/// The brackets that may be open in a completion at once.
const MAX_OPENED: usize = 2;

/// A completion so far.
struct Partial {
    candidate: Candidate,
    /// Where the line ends.
    end: usize,
    /// Whether the next line is indented further.
    has_body: bool,
    /// The closers of the brackets that it has opened, and how many others it has closed.
    opened: Vec<Terminal>,
    closed: usize,
}

impl Search<'_, '_> {
    /// The completion that parses furthest, of the nearest line and then the shortest. `edited` are the candidates
    /// with one edit. With `may_close`, it may close brackets that it has not opened.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn complete_line(&mut self, seeds: &[Candidate], edited: &[Candidate], may_close: bool) -> Option<Fix> {
        let slips = edited.iter().filter(|candidate| candidate.fix.edits[0].edit.is_telling());
        let mut lines: Vec<Partial> = slips.filter_map(|slip| self.at_line_end(slip)).take(MAX_LINES).collect();
        lines.extend(seeds.iter().filter_map(|seed| self.at_line_end(seed)).take(MAX_LINES));
        let (share, mut found) = (self.deadline.saturating_sub(self.session.explorer.stacks.steps) / 2, None);
        for line in lines {
            let (mut level, mut seen, steps) = (alloc::vec![line], BTreeSet::default(), self.explorer().stacks.steps);
            let raced = self.deadline;
            for _ in 0..MAX_INSERTED {
                let mut longer: Vec<Partial> = Vec::new();
                for partial in &level {
                    // Limits the steps for one line, so that the lines before it still get some.
                    if self.has_time() && self.explorer().stacks.steps - steps < share + (self.deadline - raced) {
                        self.lengthen(partial, may_close, &mut seen, &mut longer);
                    }
                }
                let winner = self.race();
                (found, level) = (better(found, winner), longer);
                if found.as_ref().is_some_and(|fix| fix.fall.is_none()) {
                    return found;
                }
            }
        }
        found
    }

    #[cfg_attr(debug_assertions, inline)]
    fn at_line_end(&mut self, candidate: &Candidate) -> Option<Partial> {
        let next = self.explorer().next_of_input(candidate.position);
        let source = &*self.session.explorer.source;
        let gap = source.gap(candidate.position.cursor, &next);
        let has_body = is_deeper(source.whole_text(), next.lexeme.span.start, gap.start);
        (gap.has_line_break || next.lexeme.terminal == Terminal::END && candidate.back == 0).then(|| Partial {
            candidate: candidate.clone(),
            end: gap.start,
            has_body,
            opened: Vec::new(),
            closed: 0,
        })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn lengthen(
        &mut self,
        partial: &Partial,
        may_close: bool,
        seen: &mut BTreeSet<Attempt>,
        longer: &mut Vec<Partial>,
    ) {
        let (tables, parent) = (self.session.tables, &partial.candidate);
        let mut siblings = BTreeSet::default();
        for terminal in tables.tokens().filter(|&terminal| tables.info(terminal).role != Role::Operator) {
            let Advance { outcome: Outcome::Shifted, to, .. } =
                self.explorer().insert(parent.position, terminal, Span::at(0))
            else {
                continue;
            };
            let (mut opened, mut closed) = (partial.opened.clone(), partial.closed);
            match tables.info(terminal).bracket {
                Bracket::Open(closer) => opened.push(closer),
                Bracket::Close => closed += usize::from(opened.pop().is_none()),
                Bracket::None => {}
            }
            // Which siblings are alike depends on the table, so that must not decide what counts as seen.
            if opened.len() > MAX_OPENED
                || closed > 0 && !may_close
                || !seen.insert((terminal, opened.clone(), closed))
                || !siblings.insert(self.explorer().stacks.fingerprint(to.config))
            {
                continue;
            }
            let (edit, span) = (Edit::Insert(terminal), Span::at(partial.end));
            let candidate =
                self.child(parent, PlacedEdit { index: parent.index, edit, span, removes: None }, Rank::AtError, to);
            // Single edits have been tried.
            if candidate.fix.edits.len() > 1 && (partial.has_body || opened.is_empty()) {
                self.attempt(candidate.clone(), false);
            }
            longer.push(Partial { candidate, end: partial.end, has_body: partial.has_body, opened, closed });
        }
    }
}

/// The last terminal put in, and the brackets opened and closed.
type Attempt = (Terminal, Vec<Terminal>, usize);
