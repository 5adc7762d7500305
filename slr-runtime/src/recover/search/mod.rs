//! The search for a cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic!", 2020).
//!
//! Inserting, deleting or replacing a token costs one. A repair works when `CONFIRMATION` tokens parse after it, and of
//! the cheapest that work, the one that parses furthest wins. A mistake often shows only some tokens later, so single
//! edits are also tried at each token that is still held back from the sink. If the winner soon meets another error,
//! dearer repairs get their turn.

mod completion;
mod moves;
mod race;

use alloc::{collections::BTreeSet, vec::Vec};

use crate::driver::Outcome;
use crate::lexer::Cursor;
use crate::recover::clues::{Likeness, is_deeper, is_one_line, is_word};
use crate::recover::session::{
    Advance, CONFIRMATION, Edit, Explorer, Fix, PlacedEdit, Position, Route, Session, WINDOW,
};
use crate::source::{Lookahead, Origin};
use crate::tables::{Bracket, Role, Terminal};

/// A further error within this many tokens may be part of the same mistake.
const NEAR: usize = 10;
/// From this many edits on, the search goes on only while it has few choices.
const LONG_REPAIR: usize = 4;
const MAX_LONG_REPAIRS: usize = 64;

/// What a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// All that can be carried out.
    Repairs,
    /// Single edits, also where it is too late for them.
    Hints,
    /// Of those, only the slips of spelling and the unclosed tokens.
    Slips,
}

/// Which kind of repair wins among those that parse equally far: the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Unclosed,
    Misspelt(Likeness),
    /// It completes a line, so that the next line is not taken for the rest of it.
    FinishesLine,
    Mistyped(Likeness),
    AtError,
    Earlier(Likeness),
    Replaced {
        likeness: Likeness,
        is_earlier: bool,
    },
    /// It ends a token sooner that seemed to be closed.
    Shortened,
}

#[derive(Clone)]
struct Candidate {
    position: Position,
    /// The tokens parsed or deleted so far.
    index: usize,
    /// How many tokens before the error it began.
    back: usize,
    rank: Rank,
    fix: Fix,
}

struct Search<'a, 'session> {
    session: &'a mut Session<'session>,
    error_cursor: Cursor,
    /// Whether the line before the error opened a bracket, and yet the next is not indented further.
    is_line_left_open: bool,
    deadline: u64,
    /// What the races may still take. They do not count against the deadline.
    allowance: u64,
    seen: BTreeSet<(u64, Cursor, bool)>,
    /// Candidates that cost one more than those being extended.
    next_level: Vec<Candidate>,
    working: Vec<Candidate>,
}

/// The best repair of the error after the tokens held that about `budget` steps can find.
#[cfg_attr(debug_assertions, inline)]
pub fn cheapest_repair(session: &mut Session<'_>, scope: Scope, budget: u64) -> Option<Fix> {
    session.explorer.is_trying = true;
    let (error_cursor, deadline) = (session.current().cursor, session.explorer.stacks.steps + budget);
    let (is_line_left_open, (seen, next_level, working)) = (is_line_left_open(session), Default::default());
    let fix =
        Search { session, error_cursor, is_line_left_open, deadline, allowance: budget, seen, next_level, working }
            .run(scope);
    session.explorer.is_trying = false;
    fix
}

#[cfg_attr(debug_assertions, inline)]
fn is_line_left_open(session: &mut Session<'_>) -> bool {
    let (end, next) = (session.end(), session.explorer.next_of_input(session.current()).lexeme.span.start);
    let (open, text) = (session.innermost_bracket(), session.explorer.source.whole_text());
    open.zip(text).is_some_and(|(open, whole)| {
        is_one_line(whole, open.span.start, end) && !is_one_line(whole, end, next) && !is_deeper(text, next, end)
    })
}

impl<'session> Search<'_, 'session> {
    fn explorer(&mut self) -> &mut Explorer<'session> {
        &mut self.session.explorer
    }

    fn has_time(&self) -> bool {
        self.session.explorer.stacks.steps < self.deadline
    }

    #[cfg_attr(debug_assertions, inline)]
    fn run(mut self, scope: Scope) -> Option<Fix> {
        let seeds = self.seeds(scope);
        for seed in &seeds {
            if self.has_time() {
                self.first_edits(seed, scope);
            }
        }
        let best = self.race();
        if scope != Scope::Repairs || best.as_ref().is_some_and(|fix| self.is_convincing(fix)) {
            return best;
        }
        let level = core::mem::take(&mut self.next_level);
        // A closer that would only mend an error far ahead is a mistake of its own, unless this line opened it.
        let may_close =
            self.is_line_left_open || best.as_ref().is_none_or(|fix| fix.fall.is_none_or(|fall| fall.1 <= NEAR));
        // Half of what is left is for a line that was cut short.
        let withheld = self.deadline.saturating_sub(self.explorer().stacks.steps) / 2;
        self.deadline -= withheld;
        let completed = self.complete_line(&seeds, &level, may_close);
        self.deadline += withheld;
        let completed = completed.filter(|completed| best.is_none() || self.is_convincing(completed));
        let is_completed = completed.as_ref().is_some_and(|fix| fix.fall.is_none());
        match (self.dearer_repairs(level, best, is_completed), completed) {
            (Some(best), Some(completed))
                if completed.edits.len() <= best.edits.len() || self.is_far_fetched(&best) =>
            {
                better(Some(completed), Some(best))
            }
            (best, completed) => better(best, completed),
        }
    }

    /// Whether no dearer repair need be looked for: what stops this one, if anything, looks like a mistake of its own.
    fn is_convincing(&self, fix: &Fix) -> bool {
        let is_unrelated = |(refused, distance): (Lookahead, usize)| {
            let info = self.session.tables.info(refused.lexeme.terminal);
            let is_about_brackets = info.bracket == Bracket::Close
                || refused.lexeme.terminal == Terminal::END
                || info.role == Role::Continues && is_word(info.quoted);
            distance > NEAR && !is_about_brackets
        };
        fix.fall.is_none_or(is_unrelated) && !self.is_far_fetched(fix)
    }

    /// Whether it takes a token that parsed for one that looks nothing like it.
    fn is_far_fetched(&self, fix: &Fix) -> bool {
        let PlacedEdit { edit, span, .. } = fix.edits[0];
        matches!(edit, Edit::Replace { likeness: Likeness::None, .. }) && span.end <= self.session.end()
    }

    /// Adds one edit after another to those of `level`, until a repair works. If one is known, it adds only one.
    #[cfg_attr(debug_assertions, inline)]
    fn dearer_repairs(&mut self, mut level: Vec<Candidate>, mut best: Option<Fix>, is_known: bool) -> Option<Fix> {
        while !level.is_empty() && best.as_ref().is_none_or(|fix| fix.fall.is_some_and(|fall| fall.1 <= NEAR)) {
            for candidate in &level {
                if self.has_time() {
                    self.further_edits(candidate);
                }
            }
            level = core::mem::take(&mut self.next_level);
            let (is_last, found) = (is_known || best.is_some(), self.race());
            // Getting a little further is no reason to take two mistakes for one.
            let found = found.filter(|found| best.is_none() || self.is_convincing(found));
            best = better(best, found);
            let is_hopeless = level.len() > MAX_LONG_REPAIRS && level[0].fix.edits.len() >= LONG_REPAIR;
            if is_last || is_hopeless || best.is_some() {
                break;
            }
        }
        best
    }

    /// The places for a first edit, nearest to the error first.
    #[cfg_attr(debug_assertions, inline)]
    fn seeds(&mut self, scope: Scope) -> Vec<Candidate> {
        let seed = |position: Position, index: usize, back: usize, route: Route| {
            let fix = Fix { route, edits: Vec::new(), rivals: Vec::new(), fall: None };
            Candidate { position, index, back, rank: Rank::AtError, fix }
        };
        let (held, session) = (self.session.held.len(), &mut *self.session);
        let mut seeds: Vec<Candidate> = (0..=held.min(WINDOW))
            .map(|back| seed(session.position(held - back), held - back, back, Route::Held))
            .collect();
        if scope != Scope::Repairs {
            let past = (held + 1..).zip(session.past.iter().rev());
            seeds.extend(past.map(|(back, &position)| seed(position, 0, back, Route::Past)));
        }
        // The other readings of a split that got as far as the error.
        for first in 0..held {
            let others = session.held[first].planned.map(|id| session.explorer.planned(id).others.clone());
            for other in others.unwrap_or_default() {
                let mut path = alloc::vec![Position { planned: Some(other), ..session.position(first) }];
                while let Advance { outcome: Outcome::Shifted, to, .. } = session.explorer.advance(path[path.len() - 1])
                {
                    path.push(to);
                }
                let steps = path.into_iter().enumerate().skip(1).rev().take(WINDOW).enumerate();
                let route = Route::Reading(first, other);
                seeds.extend(steps.map(|(back, (index, position))| seed(position, first + index, back, route)));
            }
        }
        seeds.sort_by_key(|seed| seed.back);
        seeds
    }

    /// `parent` with one more edit, after which it stands at `position`.
    fn child(&mut self, parent: &Candidate, edit: PlacedEdit, rank: Rank, position: Position) -> Candidate {
        let mut fix = parent.fix.clone();
        let rank = if fix.edits.is_empty() { rank } else { parent.rank };
        fix.edits.push(edit);
        self.explorer().stacks.steps += fix.edits.len() as u64;
        Candidate { position, index: parent.index + edit.edit.removed(), back: parent.back, rank, fix }
    }

    /// Parses on after an edit. With `is_extended`, each place reached can take a further one.
    #[cfg_attr(debug_assertions, inline)]
    fn attempt(&mut self, mut candidate: Candidate, is_extended: bool) {
        let key = (self.session.explorer.stacks.fingerprint(candidate.position.config), candidate.position.cursor);
        // Positions that are the same have the same future. Single edits all run, so that a message can list them.
        let is_new = !is_extended || self.seen.insert((key.0, key.1, self.needs_value(&candidate.fix)));
        if !is_new && candidate.fix.edits.len() > 1 {
            return;
        }
        let mut confirmed = 0;
        while confirmed < CONFIRMATION {
            if is_extended && is_new {
                self.next_level.push(candidate.clone());
            }
            let is_past_error = candidate.position.cursor.position >= self.error_cursor.position;
            let advance = self.advance(&mut candidate);
            match advance.outcome {
                Outcome::Shifted => confirmed += usize::from(is_past_error && advance.token.origin == Origin::Input),
                Outcome::Accepted => break,
                Outcome::Rejected | Outcome::TooDeep | Outcome::Split => return,
            }
        }
        self.working.push(candidate);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn advance(&mut self, candidate: &mut Candidate) -> Advance {
        let advance = self.explorer().advance(candidate.position);
        if advance.outcome == Outcome::Shifted {
            (candidate.position, candidate.index) = (advance.to, candidate.index + 1);
        }
        advance
    }

    fn needs_value(&self, fix: &Fix) -> bool {
        fix.edits.iter().filter_map(|placed| placed.edit.inserted()).any(|it| self.session.tables.info(it).has_value)
    }
}

/// `first`, unless `second` parses further.
fn better(first: Option<Fix>, second: Option<Fix>) -> Option<Fix> {
    if reach(second.as_ref()) > reach(first.as_ref()) { second } else { first }
}

/// How far a repair parses, for comparing.
fn reach(fix: Option<&Fix>) -> Option<(bool, usize)> {
    fix.map(|fix| fix.fall.map_or((true, 0), |fall| (false, fall.0.lexeme.span.start)))
}
