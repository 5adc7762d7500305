//! Runs the repairs that work side by side, to see which parses furthest.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{Candidate, Search};
use crate::driver::Outcome;
use crate::recover::session::{CONFIRMATION, Edit, Fix, PlacedEdit, Position, WINDOW};
use crate::tables::{Bracket, Terminal};

/// Rival repairs are compared over at most this many tokens.
const HORIZON: usize = 10_000;

#[derive(Default)]
struct Round {
    survivors: Vec<Candidate>,
    accepted: Vec<Candidate>,
    fallen: Vec<Candidate>,
}

impl Search<'_, '_> {
    /// The winner among the working repairs. Ties go by rank, then to one that needs no value, then to the one found
    /// first, which is the nearest to the error and deletes least.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn race(&mut self) -> Option<Fix> {
        let mut rivals = core::mem::take(&mut self.working);
        rivals.sort_by_key(|rival| (rival.rank, self.needs_value(&rival.fix)));
        let start = self.explorer().stacks.steps;
        // Those that fell in each round, and last those that did not.
        let mut groups: Vec<Vec<Candidate>> = Vec::new();
        let mut fix = None;
        for round in 0..HORIZON {
            let is_settled = matches!(&rivals[..], [only] if round >= WINDOW && !self.may_upset_brackets(&only.fix));
            if rivals.is_empty() || is_settled || self.explorer().stacks.steps - start >= self.allowance / 2 {
                break;
            }
            let Round { survivors, accepted, fallen } = self.round(rivals, round);
            (fix, rivals) = (winner(accepted), survivors);
            groups.extend((!fallen.is_empty()).then_some(fallen));
            if fix.is_some() {
                break;
            }
        }
        groups.push(rivals);
        let mut known: BTreeMap<Terminal, bool> = BTreeMap::default();
        while fix.is_none()
            && let Some(mut group) = groups.pop()
        {
            group.retain(|rival| {
                let Some(closer) = self.opened_by(&rival.fix) else { return true };
                *known.entry(closer).or_insert_with(|| self.is_closed_later(closer))
            });
            fix = winner(group);
        }
        let spent = self.explorer().stacks.steps - start;
        (self.deadline, self.allowance) =
            (self.deadline + spent.min(self.allowance), self.allowance.saturating_sub(spent));
        fix
    }

    /// Moves the hindmost past one token.
    #[cfg_attr(debug_assertions, inline)]
    fn round(&mut self, rivals: Vec<Candidate>, number: usize) -> Round {
        let (hindmost, is_alone) = (rivals.iter().map(|rival| rival.position.cursor).min(), rivals.len() == 1);
        let (mut round, mut places) = (Round::default(), BTreeMap::default());
        for mut rival in rivals {
            let advance = (Some(rival.position.cursor) == hindmost).then(|| self.advance(&mut rival));
            let Position { config, cursor, .. } = rival.position;
            match advance {
                Some(advance) if advance.outcome == Outcome::Accepted => round.accepted.push(rival),
                Some(advance) if advance.outcome != Outcome::Shifted => {
                    rival.fix.fall = Some((advance.token, CONFIRMATION + number));
                    round.fallen.push(rival);
                }
                _ if is_alone => round.survivors.push(rival),
                _ => match *places
                    .entry((self.explorer().stacks.fingerprint(config), cursor))
                    .or_insert(round.survivors.len())
                {
                    twin if twin < round.survivors.len() => round.survivors[twin].absorb(rival),
                    _ => round.survivors.push(rival),
                },
            }
        }
        round
    }

    /// A wrong bracket shows only much later, so such a repair runs on even when it has no rival.
    fn may_upset_brackets(&self, fix: &Fix) -> bool {
        let tables = self.session.tables;
        let closes =
            |placed: &PlacedEdit| matches!(placed.edit, Edit::Insert(it) if tables.info(it).bracket == Bracket::Close);
        self.is_line_left_open || fix.edits.iter().any(|placed| placed.touches_bracket(tables) && !closes(placed))
    }

    /// The closer of a bracket that a repair opens and does not close.
    fn opened_by(&self, fix: &Fix) -> Option<Terminal> {
        let (mut open, bracket): (Vec<Terminal>, _) = (Vec::new(), |it: Terminal| self.session.tables.info(it).bracket);
        for placed in &fix.edits {
            match placed.edit.inserted().map(bracket) {
                // One opener in place of its like changes nothing.
                Some(opener @ Bracket::Open(closer)) if placed.removes.map(bracket) != Some(opener) => {
                    open.push(closer)
                }
                Some(Bracket::Close) => drop(open.pop()),
                _ => {}
            }
        }
        open.pop()
    }

    /// Whether the input after the error has one more of this closer than it needs.
    #[cfg_attr(debug_assertions, inline)]
    fn is_closed_later(&mut self, closer: Terminal) -> bool {
        let tables = self.session.tables;
        let change = |terminal: Terminal| match tables.info(terminal).bracket {
            Bracket::Open(own) => isize::from(own == closer),
            _ => -isize::from(terminal == closer),
        };
        let before =
            self.session.symbols.brackets.open().iter().rev().take(HORIZON).copied().chain(self.session.pending());
        let (open, steps) = before.fold((0, 0), |(open, steps), lexeme| (open + change(lexeme.terminal), steps + 1));
        self.explorer().stacks.steps += steps / 16;
        let (mut position, mut depth) = (Position { planned: None, ..self.session.current() }, 0);
        let mut is_closed = false;
        for _ in 0..HORIZON.min(WINDOW + self.allowance as usize) {
            let token = self.explorer().next_of_input(position);
            self.explorer().stacks.steps += 1;
            (position.cursor, depth) = (token.next, depth + change(token.lexeme.terminal));
            is_closed |= depth < 0;
            if token.lexeme.terminal == Terminal::END || open + depth < 0 {
                return open + depth < 0;
            }
        }
        is_closed
    }
}

/// The first of some that are tied.
fn winner(tied: Vec<Candidate>) -> Option<Fix> {
    let first = tied.into_iter().reduce(|mut first, other| {
        first.absorb(other);
        first
    });
    first.map(|first| first.fix)
}

impl Candidate {
    /// Takes note of one that has the same future, and does not come first.
    fn absorb(&mut self, other: Candidate) {
        if other.rank == self.rank {
            self.fix.rivals.extend(other.fix.edits.first().into_iter().chain(&other.fix.rivals));
        }
    }
}
