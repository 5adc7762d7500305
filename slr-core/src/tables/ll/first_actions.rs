//! What an alternative does first when it is predicted: the shift or the reduction that an LR parser would make.
//! This puts a cell of the rewritten grammar back in terms of the user's productions and their precedence.

use super::draft::{Draft, Part, Position};
use super::{Dot, LlRuleId, LlStep};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TerminalId};
use crate::index::IndexVec;
use crate::lean::{SortedSet, sort_by};
use crate::tables::common::budget::Budget;

#[derive(Default)]
pub struct FirstActions {
    /// One of the places where the terminal is matched at once.
    pub shift: Option<Dot>,
    /// The ends of the productions that are reduced at once, in order.
    pub reductions: Vec<Dot>,
    /// Whether, for some caller of the rule, the terminal cannot come next at all.
    pub depends_on_caller: bool,
}

/// How a position was reached.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Arrival {
    /// From an unknown caller, so any could be returned to.
    Open,
    /// By a call after which the terminal can or cannot come.
    Called { can_follow: bool },
}

pub struct Explorer<'a> {
    draft: &'a Draft,
    callers: IndexVec<LlRuleId, Vec<Position>>,
    is_start: IndexVec<LlRuleId, bool>,
    /// Whether a rule can return with no match and no marker.
    is_silent: IndexVec<LlRuleId, bool>,
}

impl<'a> Explorer<'a> {
    pub fn new(grammar: &Grammar, draft: &'a Draft) -> Self {
        let mut callers: IndexVec<LlRuleId, Vec<Position>> = IndexVec::filled(Vec::new(), draft.rules.len());
        for (at, callee) in draft.calls() {
            callers[callee].push(at);
        }
        let mut is_start: IndexVec<LlRuleId, bool> = IndexVec::filled(false, callers.len());
        for start in grammar.starts.iter() {
            is_start[LlRuleId(start.0)] = true;
        }

        let mut is_silent: IndexVec<LlRuleId, bool> = IndexVec::filled(false, callers.len());
        let mut found: Vec<LlRuleId> =
            draft.rules.ids().filter(|&rule| draft.rules[rule].iter().any(|it| it.parts.is_empty())).collect();
        while let Some(rule) = found.pop() {
            if !std::mem::replace(&mut is_silent[rule], true) {
                let is_quiet = |part: &Part| matches!(part.step, LlStep::Call(callee) if is_silent[callee]);
                let silenced =
                    callers[rule].iter().filter(|&&at| draft.rest(Position { step: 0, ..at }).iter().all(is_quiet));
                found.extend(silenced.map(|at| at.rule));
            }
        }
        Self { draft, callers, is_start, is_silent }
    }

    pub fn first_actions(
        &self,
        alternative: Position,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Result<FirstActions, Diagnostic> {
        let mut actions = FirstActions::default();
        let mut seen: SortedSet<(Position, Arrival)> = SortedSet::new();
        let mut returned: SortedSet<LlRuleId> = SortedSet::new();
        let mut pending = vec![(alternative, Arrival::Open)];
        while let Some((at, entry)) = pending.pop() {
            budget.spend(2)?;
            let rest = self.draft.rest(at);
            let can_follow = match entry {
                Arrival::Open => self.draft.follow(at.rule).contains(terminal),
                Arrival::Called { can_follow } => can_follow,
            };
            if !self.draft.admits(rest, terminal, can_follow) {
                actions.depends_on_caller |= entry == Arrival::Open;
                continue;
            }
            budget.spend(8)?;
            if !seen.insert((at, entry)) {
                continue;
            }
            match rest.first() {
                Some(&Part { step: LlStep::Match(_), source }) => actions.shift = actions.shift.or(source),
                Some(&Part { step: LlStep::Reduce(_), source }) => actions.reductions.extend(source),
                Some(&Part { step: LlStep::Call(callee), .. }) => {
                    let can_follow = self.draft.admits(&rest[1..], terminal, can_follow);
                    pending.extend((can_follow && self.is_silent[callee]).then_some((at.next(), entry)));
                    pending.extend(self.draft.entries(callee).map(|inner| (inner, Arrival::Called { can_follow })));
                }
                None if entry == Arrival::Open && returned.insert(at.rule) => {
                    actions.depends_on_caller |= self.is_start[at.rule];
                    pending.extend(self.callers[at.rule].iter().map(|call| (call.next(), Arrival::Open)));
                }
                None => {}
            }
        }
        sort_by(&mut actions.reductions, Ord::cmp);
        actions.reductions.dedup();
        Ok(actions)
    }
}
