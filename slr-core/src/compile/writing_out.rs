//! Decides how far optional parts and groups are written out. Each one doubles an alternative's productions, so the
//! later ones stay helpers unless that leaves the grammar with a conflict.

use crate::analyse::{self, Sets};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::explain::{self, Detail};
use crate::grammar::Grammar;
use crate::lower::{self, Lowered, MAX_WRITTEN_OUT};
use crate::read::ast::Definition;
use crate::tables::machine::Machine;

pub fn lower(definition: &Definition, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let earlier = diagnostics.clone();
    let mut limit = MAX_WRITTEN_OUT[0];
    let mut lowered = lower::lower(definition, limit, diagnostics);
    if lowered.unwritten.is_empty() || has_errors(diagnostics) || has_conflicts(&lowered.grammar) != Some(true) {
        return lowered;
    }
    for &next in &MAX_WRITTEN_OUT[1..] {
        let mut found = earlier.clone();
        let larger = lower::lower(definition, next, &mut found);
        let Some(has_conflicts) = has_conflicts(&larger.grammar).filter(|_| !has_errors(&found)) else { break };
        (lowered, limit, *diagnostics) = (larger, next, found);
        if !has_conflicts || lowered.unwritten.is_empty() {
            return lowered;
        }
    }
    diagnostics.extend(limit_at_fault(&lowered, limit));
    lowered
}

/// Nothing if the grammar is too large to tell.
fn has_conflicts(grammar: &Grammar) -> Option<bool> {
    analyse::check_size(grammar).ok()?;
    Some(!Machine::new(grammar, &Sets::new(grammar), None).ok()?.is_as_expected())
}

/// The error for an alternative that reached the limit, if a conflict is blamed on a helper that it was left with.
fn limit_at_fault(Lowered { grammar, unwritten, .. }: &Lowered, limit: usize) -> Option<Diagnostic> {
    let sets = Sets::new(grammar);
    let review = explain::review(&Machine::new(grammar, &sets, None).ok()?, Detail::USUAL).ok()?;
    unwritten.iter().find_map(|&(place, id)| {
        let helper = &grammar.nonterminals[id];
        let mut faults = review.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let conflict: &Diagnostic = faults.find(|fault| fault.place == helper.place).or_else(|| {
            let mut causes = review.conflicts.explanations.iter();
            Some(&causes.find(|it| it.diagnostic.place == helper.place || it.rules.contains(&id))?.diagnostic)
        })?;
        let message =
            format!("writing out `{}` here passes the limit of {limit} productions for an alternative", helper.name);
        let error = Diagnostic::error(place, message)
            .with_note(format!("As a rule of its own, it has a conflict: {}", conflict.message));
        Some(
            error.with_help(
                "move other optional parts or groups of this alternative into a rule, or remove an #[inline]",
            ),
        )
    })
}
