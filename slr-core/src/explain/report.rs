//! The explanations of a table's conflicts, as data and as diagnostics.

use super::causes::{self, Cause};
use super::cure::{self, Case, Cure};
use super::cure_tester::CureTester;
use super::example::{Example, Finder, Fork};
use super::help::Adviser;
use super::loss::Losses;
use super::message;
use crate::analyse::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Notation, TableKind, TerminalId};
use crate::tables::ConflictCounts;
use crate::tables::ll::LlConflicts;
use crate::tables::lr::Automaton;
use crate::tables::machine::Machine;

/// How many causes are worth showing to a person at once.
pub const MAX_CAUSES: usize = 10;

/// One cause of conflicts.
pub struct Explanation {
    pub diagnostic: Diagnostic,
    /// The rules that it is blamed on, which may be the same.
    pub rules: [NonterminalId; 2],
    /// The lookahead that the example shows.
    #[cfg(feature = "inspect")]
    pub terminal: TerminalId,
    /// The two items at odds, one for each reading of the example, and the states that have both.
    #[cfg(feature = "inspect")]
    pub fork: Fork,
    /// `None` only if the conflict needs a useless rule or an enormous sentence.
    #[cfg(feature = "inspect")]
    pub example: Option<Example>,
    #[cfg(test)]
    pub(super) cure: Cure,
    #[cfg(test)]
    pub(super) lost: Option<Vec<TerminalId>>,
}

#[cfg(feature = "inspect")]
impl Explanation {
    /// The sentence that the diagnostic gives as its example.
    pub fn sentence(&self) -> &[TerminalId] {
        self.example.as_ref().map_or(&[], |example| &example.shown(self.terminal).sentence)
    }

    /// Whether that sentence was found to have two trees.
    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(Example::is_ambiguous)
    }
}

#[derive(Default)]
pub struct ConflictReport {
    /// In the order of the source.
    pub explanations: Vec<Explanation>,
    /// The causes past the limit, which are only counted.
    pub unexplained: usize,
}

impl ConflictReport {
    /// Explains at most `limit` causes of the conflicts in a table.
    pub fn of(machine: &Machine, limit: usize) -> Result<ConflictReport, Diagnostic> {
        match machine {
            Machine::Lr(lr) => Ok(Self::of_lr(lr.grammar, lr.sets, &lr.automaton, lr.kind, limit)),
            Machine::Ll(ll) => Self::of_ll(ll.grammar, ll.sets, &ll.conflicts, limit),
        }
    }

    /// Explains at most `limit` causes of the conflicts in `automaton`, which is of this `kind`.
    pub(super) fn of_lr(
        grammar: &Grammar,
        sets: &Sets,
        automaton: &Automaton,
        kind: TableKind,
        limit: usize,
    ) -> ConflictReport {
        let causes = causes::of_lr(grammar, automaton);
        if causes.is_empty() {
            return ConflictReport::default();
        }
        let counts = Some(automaton.conflict_counts(grammar));
        Explainer { grammar, sets, automaton, kind, counts, is_plain: false }.report(&causes, limit)
    }

    /// Explains at most `limit` causes of the conflicts in a predictive table. Fails past the limits on LR tables,
    /// since examples are sought in the LR(0) automaton.
    pub(super) fn of_ll(
        grammar: &Grammar,
        sets: &Sets,
        conflicts: &LlConflicts,
        limit: usize,
    ) -> Result<ConflictReport, Diagnostic> {
        if conflicts.cells.is_empty() {
            return Ok(ConflictReport::default());
        }
        let automaton = &Automaton::before_precedence(grammar, sets, TableKind::Lr0)?;
        let causes = causes::of_ll(grammar, &automaton.items, &conflicts.cells);
        let LlConflicts { counts, is_plain, .. } = *conflicts;
        Ok(Explainer { grammar, sets, automaton, kind: TableKind::Ll1, counts, is_plain }.report(&causes, limit))
    }

    /// An error for each of the first [`MAX_CAUSES`] causes, and one that counts the rest.
    pub fn diagnostics(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let shown = self.explanations.iter().take(MAX_CAUSES);
        let mut diagnostics: Vec<Diagnostic> = shown.map(|explanation| explanation.diagnostic.clone()).collect();
        match self.explanations.len() + self.unexplained - diagnostics.len() {
            0 => {}
            1 => diagnostics.push(Diagnostic::error(grammar.place, "1 more cause of conflicts is not shown")),
            more => diagnostics
                .push(Diagnostic::error(grammar.place, format!("{more} more causes of conflicts are not shown"))),
        }
        diagnostics
    }
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    kind: TableKind,
    counts: Option<ConflictCounts>,
    is_plain: bool,
}

/// What has been found out about one cause.
struct Finding<'a> {
    cause: &'a Cause,
    forks: Vec<Fork>,
    example: Option<Example>,
    cure: Cure,
    lost: Option<Vec<TerminalId>>,
}

impl Explainer<'_> {
    fn report(&self, causes: &[Cause], limit: usize) -> ConflictReport {
        let mut finder = Finder::new(self.grammar, self.sets, self.automaton);
        let mut tester = CureTester::new(self.grammar, self.sets, self.kind, self.automaton, causes.len());
        let mut findings: Vec<Finding> =
            causes.iter().take(limit).map(|cause| self.look_into(cause, &mut finder, &mut tester)).collect();
        let mut losses = Losses::new(self.grammar, self.automaton);
        // Textbook notation has no way to take sides.
        if self.grammar.notation != Notation::Textbook && findings.iter().any(|it| it.cure.may_take_sides()) {
            for Finding { cause, forks, lost, .. } in &mut findings {
                *lost = losses.lost_sentence(&mut finder, cause, forks);
            }
        }
        let all_lost: Vec<Vec<TerminalId>> =
            findings.iter().filter_map(|it| it.lost.clone()).take(MAX_CAUSES).collect();
        let all_lost: Vec<&[TerminalId]> = all_lost.iter().map(Vec::as_slice).collect();
        let explanations: Vec<Explanation> =
            findings.into_iter().map(|finding| self.explain(finding, &all_lost, &mut losses)).collect();
        ConflictReport { unexplained: causes.len() - explanations.len(), explanations }
    }

    fn case<'c>(&'c self, cause: &'c Cause, forks: &'c [Fork], example: Option<&'c Example>) -> Case<'c> {
        let (fork, ambiguous) = (&forks[example.map_or(0, |it| it.fork)], example.is_some_and(Example::is_ambiguous));
        Case { grammar: self.grammar, sets: self.sets, items: &self.automaton.items, cause, fork, example, ambiguous }
    }

    fn look_into<'c>(&self, cause: &'c Cause, finder: &mut Finder, tester: &mut CureTester) -> Finding<'c> {
        let forks = cause.forks(self.grammar, self.sets, self.automaton);
        let table_cure = if self.kind == TableKind::Ll1 { None } else { cure::stronger_table(tester, cause) };
        let may_be_ambiguous = table_cure.is_none() && tester.table_without_conflicts().is_none();
        let example = finder.example(&forks, may_be_ambiguous);
        let case = self.case(cause, &forks, example.as_ref());
        let cure = table_cure.unwrap_or_else(|| match self.kind {
            TableKind::Ll1 => case.cure_for_ll(tester, self.is_plain),
            _ => case.cure_for_lr(tester),
        });
        Finding { cause, forks, example, cure, lost: None }
    }

    fn explain(&self, finding: Finding, all_lost: &[&[TerminalId]], losses: &mut Losses) -> Explanation {
        let Finding { cause, forks, example, cure, lost } = finding;
        let case = self.case(cause, &forks, example.as_ref());
        let needs_first_reading =
            case.exclusion().and(case.example).is_some_and(|example| losses.is_only_reading(&example.readings[0]));
        let adviser = Adviser {
            case: &case,
            table: self.kind,
            counts: self.counts,
            lost: lost.as_deref(),
            lost_elsewhere: all_lost,
            needs_first_reading,
        };
        Explanation {
            diagnostic: message::describe(&case, &cure).with_help(adviser.help(&cure)),
            rules: message::blamed_rules(&case),
            #[cfg(feature = "inspect")]
            terminal: case.fork.terminal,
            #[cfg(feature = "inspect")]
            fork: case.fork.clone(),
            #[cfg(feature = "inspect")]
            example,
            #[cfg(test)]
            cure,
            #[cfg(test)]
            lost,
        }
    }
}
