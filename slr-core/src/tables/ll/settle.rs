//! Fills in the predict sets, and settles the cells with several entries as an LR table would.

use super::draft::{Alternative, Draft, Position};
use super::first_actions::{Explorer, FirstActions};
use super::{Dot, LlAlternative, LlConflict, LlConflicts, LlRule, LlRuleId, LlStep, LlTable};
use crate::analyse::{LeftRecursion, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Symbol, TerminalId, TerminalSet};
use crate::index::IndexVec;
use crate::lean::{SortedSet, sort_by_key};
use crate::tables::common::budget::Budget;
use crate::tables::common::counts::ConflictCounts;
use crate::tables::common::settlements::Settlements;
use crate::tables::lr::Cell;

/// A grammar with this many cells in conflict is far from LL(1), and the rest are not looked into.
const MAX_CONFLICTS: usize = 2000;

pub struct Settled {
    pub table: LlTable,
    pub conflicts: LlConflicts,
    /// The cells in conflict in which a rule could end.
    pub undecided_ends: Vec<(LlRuleId, TerminalId)>,
}

/// One entry of a contested cell.
struct Contender<'a> {
    index: usize,
    alternative: &'a Alternative,
    actions: FirstActions,
}

pub fn settle(
    grammar: &Grammar,
    sets: &Sets,
    draft: &Draft,
    recursion: &LeftRecursion,
    budget: &mut Budget,
) -> Result<Settled, Diagnostic> {
    let explorer = Explorer::new(grammar, draft);
    let mut resolver = ConflictResolver {
        grammar,
        sets,
        recursion,
        conflicts: SortedSet::new(),
        cells: 0,
        can_be_expected: true,
        settlements: Settlements::new(grammar),
    };
    let mut rules: IndexVec<LlRuleId, LlRule> = draft.rules.ids().map(|rule| predict(grammar, draft, rule)).collect();
    let mut undecided_ends: Vec<(LlRuleId, TerminalId)> = Vec::new();
    let mut dead_end: Option<LlRuleId> = None;
    for rule in draft.rules.ids() {
        let mut forbidden = grammar.no_terminals();
        for terminal in rules[rule].contested(grammar).iter() {
            if resolver.cells >= MAX_CONFLICTS {
                resolver.can_be_expected = false;
                break;
            }
            let mut entries: Vec<Contender> = Vec::new();
            for (index, at) in draft.entries(rule).enumerate() {
                let predict = &mut rules[rule].alternatives[index].predict;
                if predict.contains(terminal) {
                    predict.remove(terminal);
                    entries.push(Contender {
                        index,
                        alternative: &draft.rules[rule][index],
                        actions: explorer.first_actions(at, terminal, budget)?,
                    });
                }
            }
            resolver.apply_precedence(terminal, &mut entries);
            sort_by_key(&mut entries, |entry| {
                (entry.actions.shift.is_none(), entry.actions.reductions.first().copied())
            });
            if entries.len() > 1 {
                resolver.record(terminal, &entries);
                if draft.follow(rule).contains(terminal)
                    && entries.iter().any(|entry| draft.is_nullable(&entry.alternative.parts))
                {
                    undecided_ends.push((rule, terminal));
                }
            }
            match entries.first() {
                Some(winner) => rules[rule].alternatives[winner.index].predict.insert(terminal),
                None => forbidden.insert(terminal),
            }
        }
        // What `nonassoc` forbids is spelled out, so that no default alternative can take it.
        if !forbidden.is_empty() {
            let dead_end: LlRuleId = *dead_end.get_or_insert_with(|| rules.push(LlRule { alternatives: Vec::new() }));
            rules[rule].alternatives.push(LlAlternative {
                steps: vec![LlStep::Call(dead_end)],
                predict: forbidden,
                seconds: Vec::new(),
            });
        }
        rules[rule].alternatives.retain(|alternative| !alternative.predict.is_empty());
    }
    Ok(Settled { table: LlTable { rules, operands: Vec::new() }, conflicts: resolver.into_conflicts(), undecided_ends })
}

/// An alternative is predicted by its FIRST, and by its rule's FOLLOW if it can be empty.
fn predict(grammar: &Grammar, draft: &Draft, rule: LlRuleId) -> LlRule {
    let alternative = |at: Position| {
        let mut predict = grammar.no_terminals();
        if draft.add_first(draft.rest(at), &mut predict) {
            predict.union_with(draft.follow(rule));
        }
        let seconds = draft.rules[rule][at.alternative as usize].seconds.clone();
        LlAlternative { steps: draft.rest(at).iter().map(|part| part.step).collect(), predict, seconds }
    };
    LlRule { alternatives: draft.entries(rule).map(alternative).collect() }
}

struct ConflictResolver<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    recursion: &'a LeftRecursion,
    conflicts: SortedSet<LlConflict>,
    cells: usize,
    /// Whether every conflict is between actions of an LR parser, which yacc's defaults can choose from.
    can_be_expected: bool,
    settlements: Settlements,
}

impl Contender<'_> {
    fn only_shifts(&self) -> bool {
        self.actions.shift.is_some() && self.actions.reductions.is_empty() && !self.actions.depends_on_caller
    }

    fn only_reduces(&self) -> bool {
        self.actions.shift.is_none() && !self.actions.reductions.is_empty()
    }
}

impl ConflictResolver<'_> {
    /// Drops the entries that precedence or `prefers_shift` rule out, whichever rule has called.
    fn apply_precedence(&mut self, terminal: TerminalId, entries: &mut Vec<Contender>) {
        if !entries.iter().any(Contender::only_shifts) {
            return;
        }
        for end in entries.iter().flat_map(|entry| &entry.actions.reductions) {
            self.settlements.note(self.grammar, terminal, end.production);
        }
        let against_shift = |end: &Dot| Cell::after_precedence(self.grammar, terminal, true, vec![end.production]);
        // A reduction may beat a shift only before a terminal that always can follow it. Elsewhere FOLLOW cannot tell
        // whether an LR parser would have had the choice.
        if entries.len() == 2
            && let Some(FirstActions { reductions, depends_on_caller: false, .. }) =
                entries.iter().find(|it| it.only_reduces()).map(|it| &it.actions)
            && reductions.iter().all(|end| {
                self.recursion.always_follow[self.grammar.productions[end.production].lhs].contains(terminal)
            })
        {
            if reductions.iter().all(|end| against_shift(end).is_forbidden) {
                return entries.clear();
            } else if reductions.iter().map(against_shift).all(|cell| !cell.shifts && !cell.is_forbidden) {
                return entries.retain(Contender::only_reduces);
            }
        }
        entries.retain_mut(|entry| {
            let reduces = entry.only_reduces();
            entry.actions.reductions.retain(|end| {
                !reduces
                    || !matches!(against_shift(end), Cell { shifts: true, reductions, .. } if reductions.is_empty())
            });
            !reduces || !entry.actions.reductions.is_empty()
        });
    }

    /// Notes the conflict of the first entry, which wins, with each of the others.
    fn record(&mut self, terminal: TerminalId, entries: &[Contender]) {
        self.cells += 1;
        let winner = &entries[0];
        let Some(first) = winner.actions.shift.or(winner.actions.reductions.first().copied()) else {
            return self.can_be_expected = false;
        };
        self.can_be_expected &= winner.only_shifts() || (winner.only_reduces() && winner.actions.reductions.len() == 1);
        for loser in &entries[1..] {
            if loser.only_reduces() && !loser.actions.reductions.contains(&first) {
                for &end in &loser.actions.reductions {
                    self.can_be_expected &= first.is_complete(self.grammar)
                        || Cell::after_precedence(self.grammar, terminal, true, vec![end.production]).shifts;
                    self.add(terminal, [first, end]);
                }
            } else {
                self.can_be_expected = false;
                let second = loser.actions.shift.unwrap_or(first);
                let (terminal, choices) = self.parting(terminal, winner, loser).unwrap_or((terminal, [first, second]));
                self.add(terminal, choices);
            }
        }
    }

    /// Where two entries that could not be factored began to differ, with a terminal that both admit there.
    fn parting(&self, terminal: TerminalId, one: &Contender, other: &Contender) -> Option<(TerminalId, [Dot; 2])> {
        let first = |origin: Dot| {
            let (rest, mut first): (&[Symbol], TerminalSet) =
                (&self.grammar.productions[origin.production].rhs[origin.dot..], self.grammar.no_terminals());
            self.sets.add_first(rest, &mut first);
            first
        };
        let pairs = one
            .alternative
            .origins
            .iter()
            .flat_map(|&one| other.alternative.origins.iter().map(move |&other| [one.min(other), one.max(other)]));
        pairs.filter(|pair| pair[0] != pair[1]).take(MAX_CONFLICTS).find_map(|pair| {
            let common = first(pair[0]).intersection(&first(pair[1]));
            let shared = if common.contains(terminal) { terminal } else { common.iter().next()? };
            Some((shared, pair))
        })
    }

    fn add(&mut self, terminal: TerminalId, choices: [Dot; 2]) {
        let rule = self.grammar.productions[choices[1].production].lhs;
        self.conflicts.insert(LlConflict { rule, terminal, choices });
    }

    /// Rewriting copies cells, so conflicts are counted once for each terminal and reduction that loses on it.
    fn into_conflicts(self) -> LlConflicts {
        let count = |against_shift: bool| {
            let of_kind =
                self.conflicts.iter().filter(|conflict| conflict.choices[0].is_complete(self.grammar) != against_shift);
            of_kind
                .map(|conflict| (conflict.terminal, conflict.choices[1]))
                .collect::<SortedSet<(TerminalId, Dot)>>()
                .iter()
                .count()
        };
        let counts = ConflictCounts { shift_reduce: count(true), reduce_reduce: count(false) };
        LlConflicts {
            counts: self.can_be_expected.then_some(counts),
            cells: self.conflicts.into_vec(),
            is_plain: false,
            settlements: self.settlements,
        }
    }
}
