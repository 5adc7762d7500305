//! Removes left recursion, direct or not, by the left-corner transform (Rosenkrantz and Lewis 1970), applied only
//! within each family of mutually left-recursive rules (Moore 2000).
//!
//! `A/X` matches the rest of an `A` whose front has been found to be an `X`. With `#` for a production's marker:
//!
//! ```text
//! A   → β # A/B    for each B → β of the family that does not begin with one of the family
//! A/X → γ # A/B    for each B → X γ of the family
//! A/A → ε
//! ```

use super::draft::{Alternative, Draft, Part, Rules};
use super::operators::operand_levels;
use super::{Dot, LlRuleId, LlStep, Operands};
use crate::analyse::LeftRecursion;
use crate::analyse::digraph::components;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol};
use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::tables::common::budget::Budget;

/// `A` or `A/X`, for an operand at some level of precedence or for any other use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Goal {
    nonterminal: NonterminalId,
    found: Option<NonterminalId>,
    level: Option<u32>,
}

/// Also gives `LlTable::operands`.
pub fn transform(
    grammar: &Grammar,
    recursion: &LeftRecursion,
    budget: &mut Budget,
) -> Result<(Draft, Operands), Diagnostic> {
    // The productions of each family that need none of the family first.
    let mut seeds: Vec<Vec<ProductionId>> = vec![Vec::new(); grammar.nonterminals.len()];
    for (id, production) in grammar.productions.entries() {
        let family = recursion.family[production.lhs];
        if production.corner().is_none_or(|corner| recursion.family[corner] != family) {
            seeds[family].push(id);
        }
    }
    let rules: Rules = grammar.nonterminals.ids().map(|_| Vec::new()).collect();
    let mut transform = Transform {
        grammar,
        recursion,
        operand_levels: operand_levels(grammar, recursion),
        rules,
        ids: SortedMap::new(),
        pending: Vec::new(),
    };
    for &nonterminal in &grammar.starts {
        transform.rule(Goal { nonterminal, found: None, level: None });
    }
    let mut operands: Operands = Vec::new();
    while let Some((rule, goal)) = transform.pending.pop() {
        if goal.found.is_none() && goal.level.is_some() {
            operands.push((rule, goal.nonterminal));
        }
        let productions = match goal.found {
            None => &seeds[recursion.family[goal.nonterminal]],
            Some(found) => &recursion.extensions[found],
        };
        budget.spend(productions.iter().map(|&id| 32 + 8 * grammar.productions[id].rhs.len()).sum())?;
        transform.rules[rule] = productions.iter().map(|&id| transform.alternative(goal, id)).collect();
        if goal.found == Some(goal.nonterminal) {
            transform.rules[rule].push(Alternative::default());
        }
    }
    Ok((Draft::new(grammar, transform.rules, budget)?, operands))
}

struct Transform<'a> {
    grammar: &'a Grammar,
    recursion: &'a LeftRecursion,
    operand_levels: IndexVec<ProductionId, Option<u32>>,
    rules: Rules,
    ids: SortedMap<Goal, LlRuleId>,
    pending: Vec<(LlRuleId, Goal)>,
}

impl Transform<'_> {
    fn rule(&mut self, goal: Goal) -> LlRuleId {
        *self.ids.get_or_insert_with(goal, |_| {
            let is_plain = goal.found.is_none() && goal.level.is_none();
            let rule: LlRuleId = if is_plain { LlRuleId(goal.nonterminal.0) } else { self.rules.push(Vec::new()) };
            self.pending.push((rule, goal));
            rule
        })
    }

    fn alternative(&mut self, goal: Goal, id: ProductionId) -> Alternative {
        let Production { lhs, rhs, .. } = &self.grammar.productions[id];
        let mut parts: Vec<Part> = Vec::with_capacity(rhs.len() + 2);
        for dot in usize::from(goal.found.is_some())..=rhs.len() {
            let step: LlStep = match rhs.get(dot) {
                Some(&Symbol::Terminal(terminal)) => LlStep::Match(terminal),
                Some(&Symbol::Nonterminal(nonterminal)) => {
                    let level = self.operand_levels[id].filter(|_| dot + 1 == rhs.len());
                    LlStep::Call(self.rule(Goal { nonterminal, found: None, level }))
                }
                None => LlStep::Reduce(id),
            };
            parts.push(Part { step, source: Some(Dot { production: id, dot }) });
        }
        if !self.recursion.extensions[*lhs].is_empty() {
            parts.push(Part { step: LlStep::Call(self.rule(Goal { found: Some(*lhs), ..goal })), source: None });
        }
        Alternative { parts, ..Alternative::default() }
    }
}

/// The error for left recursion behind a nullable symbol, as in `A → O A x`. No rewriting can remove it: the parser
/// would have to know how many empty `O`s to reduce before it has read anything.
pub fn hidden_recursion(grammar: &Grammar, draft: &Draft) -> Option<Diagnostic> {
    let corners = draft.left_corners();
    let component = components(&corners);
    let recursive = draft.calls().filter(|&(at, callee)| {
        component[at.rule] == component[callee]
            && draft.is_nullable(&draft.rules[at.rule][at.alternative as usize].parts[..at.step as usize])
    });
    let Dot { production, .. } =
        recursive.filter_map(|(at, _)| draft.rest(at)[0].source).max_by_key(|source| source.dot)?;
    let Production { lhs, place, .. } = grammar.productions[production];
    let message = format!(
        "`{}` is left-recursive behind a symbol that can be empty, which LL(1) cannot parse",
        grammar.nonterminals[lhs].name
    );
    Some(Diagnostic::error(place, message).with_help("write this alternative once with that symbol and once without"))
}
