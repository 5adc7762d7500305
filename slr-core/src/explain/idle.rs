//! Warns of precedence and attributes that change nothing in the table, since their author believes that they do.

use super::words::list;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Attribute, AttributeKind, Grammar, LevelMember, Production, ProductionId, last_terminal};
use crate::index::IndexVec;
use crate::tables::common::settlements::Settlements;
use crate::tables::lr::Action;
use crate::tables::machine::Machine;

/// `is_ambiguous` tells whether a sentence was found that has two readings under the table.
pub fn warnings(machine: &Machine, is_ambiguous: bool) -> Vec<Diagnostic> {
    let (grammar, settlements) = (machine.grammar(), machine.settlements());
    let mut warnings = idle_levels(grammar, settlements);
    if grammar.declarations.attributes.is_empty() {
        return warnings;
    }
    let in_split = in_split_cells(machine);
    let has_splits = in_split.contains(&true);
    let is_useful = |kind: AttributeKind, id: ProductionId| {
        let is_settled = settlements.weighed[id] || settlements.yielded[id];
        match kind {
            AttributeKind::Prec => settlements.weighed[id],
            AttributeKind::Prefer => settlements.yielded[id],
            AttributeKind::Split => grammar.productions[id].splits && in_split[id],
            // A priority counts wherever it stands in a reading, however far from the cell that split.
            AttributeKind::Priority => in_split[id] || is_ambiguous || has_splits && !is_settled,
        }
    };
    // Nothing follows a rule that is never used, which has a warning of its own.
    let is_judged = |Production { lhs, .. }: &Production| {
        !grammar.nonterminals[*lhs].is_helper && !machine.sets().follow[*lhs].is_empty()
    };
    for &Attribute { kind, place, scope } in &grammar.declarations.attributes {
        let is_reached = |it: &Production| scope.is_none_or(|scope| scope.contains(it.place)) && is_judged(it);
        let mut reached = grammar.productions.entries().filter(|(_, production)| is_reached(production)).peekable();
        if reached.peek().is_some() && !reached.any(|(id, _)| is_useful(kind, id)) {
            let (message, help) = wording(kind);
            warnings.push(Diagnostic::warning(place, message).with_help(help));
        }
    }
    warnings
}

fn wording(kind: AttributeKind) -> (&'static str, &'static str) {
    match kind {
        AttributeKind::Prec => (
            "this #[prec] settles no conflict",
            "remove it: precedence only chooses between ending an alternative and taking a token that has a level",
        ),
        AttributeKind::Prefer => (
            "this #[prefer(shift)] settles no conflict",
            "remove it: no token competes with ending this alternative, or precedence has chosen first",
        ),
        AttributeKind::Split => (
            "this #[split] splits no conflict",
            "remove it: no conflict names what it marks, or precedence or #[prefer(shift)] has settled each one first",
        ),
        AttributeKind::Priority => (
            "this #[priority] chooses between no readings",
            "remove it: it counts only where #[split] leaves two readings, after precedence has settled what it can",
        ),
    }
}

/// One warning for each level that has idle members. A member that `#[prec]` names is judged at that attribute.
fn idle_levels(grammar: &Grammar, settlements: &Settlements) -> Vec<Diagnostic> {
    let mut useful = settlements.terminals.clone();
    for (_, production) in grammar.productions.entries().filter(|(id, _)| settlements.weighed[*id]) {
        if let Some(last) = last_terminal(&production.rhs)
            && grammar.terminals[last].precedence == production.precedence
        {
            useful.insert(last);
        }
    }
    let is_idle =
        |member: &&LevelMember| !member.is_named_by_prec && !member.terminal.is_some_and(|id| useful.contains(id));
    let warning = |members: &Vec<LevelMember>| {
        let idle: Vec<&LevelMember> = members.iter().filter(is_idle).collect();
        let (first, names) = (idle.first()?, list(idle.iter().map(|member| format!("`{}`", member.name))));
        let help = match first.terminal {
            Some(_) => {
                "the rules alone decide how it groups. Remove it from `precedence`, or let the level decide: \
                 make the operands the rule itself, as in `expr \"+\" expr`"
            }
            None => "it is no token, and no #[prec] names it: remove it from `precedence`",
        };
        Some(Diagnostic::warning(first.place, format!("the precedence of {names} settles no conflict")).with_help(help))
    };
    grammar.declarations.levels.iter().filter_map(warning).collect()
}

/// The productions that a split cell reduces or shifts in, and those that such a helper is a part of.
fn in_split_cells(machine: &Machine) -> IndexVec<ProductionId, bool> {
    let grammar = machine.grammar();
    let mut is_in = IndexVec::filled(false, grammar.productions.len());
    let Machine::Lr(lr) = machine else { return is_in };
    let automaton = &lr.automaton;
    let mut pending: Vec<ProductionId> = Vec::new();
    for action in automaton.states.ids().flat_map(|state| automaton.splits(grammar, state)).flat_map(|split| split.1) {
        match action {
            Action::Shift(target) => pending
                .extend(automaton.states[target].kernel.iter().filter_map(|&item| automaton.items[item].production)),
            _ => pending.extend(action.reduction()),
        }
    }
    let mut users: IndexVec<_, Vec<ProductionId>> = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for (id, production) in grammar.productions.entries() {
        let used = production.rhs.iter().filter_map(|symbol| symbol.nonterminal());
        used.filter(|&used| grammar.nonterminals[used].is_helper).for_each(|helper| users[helper].push(id));
    }
    while let Some(id) = pending.pop() {
        is_in[id] = true;
        pending.append(&mut users[grammar.productions[id].lhs]);
    }
    is_in
}
