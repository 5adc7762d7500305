//! Groups conflicts by cause. The cause of a shift/reduce conflict is the alternative that could end, whatever the
//! state and the terminal; that of any other conflict is the two alternatives that compete.

use super::example::Fork;
use crate::diagnostic::Place;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::tables::ll::LlConflict;
use crate::tables::lr::{Action, Automaton, Conflict, Item, ItemId, Items, State, StateId};
use std::collections::BTreeMap;

/// The forks of one cause that a search starts from. More would only thin out its steps.
const MAX_FORKS: usize = 16;
/// A table can have a conflict in nearly every cell. Past this many, a cell only counts towards its cause.
const MAX_CELLS_PER_CAUSE: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
    /// Two entries in a row of the predictive table.
    Ll1(NonterminalId),
}

/// An alternative as the user wrote it: productions that were expanded from one share their rule and place.
pub type Written = (Place, NonterminalId);
/// The alternative to blame, and its rival if that is part of the cause.
pub type Key = (Written, Option<Written>);

pub struct Cause {
    pub key: Key,
    pub kind: ConflictKind,
    /// The production at which the conflict is reported.
    pub blamed: ProductionId,
    pub terminals: TerminalSet,
    /// The cells, each with the items at odds. A shift has no item yet: it may have several.
    cells: Vec<(Option<StateId>, TerminalId, Option<ItemId>, ItemId)>,
}

pub fn written(grammar: &Grammar, production: ProductionId) -> Written {
    (grammar.productions[production].place, grammar.productions[production].lhs)
}

/// Causes in the order of the source.
#[derive(Default)]
struct Causes(BTreeMap<Key, Cause>);

impl Causes {
    fn entry(
        &mut self,
        grammar: &Grammar,
        kind: ConflictKind,
        blamed: ProductionId,
        rival: Option<ProductionId>,
    ) -> &mut Cause {
        let key: Key = (written(grammar, blamed), rival.map(|rival| written(grammar, rival)));
        self.0.entry(key).or_insert_with(|| Cause {
            key,
            kind,
            blamed,
            terminals: grammar.no_terminals(),
            cells: Vec::new(),
        })
    }
}

pub fn of_lr(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    let complete = |id: ProductionId| automaton.items.at(id, grammar.productions[id].rhs.len());
    let mut causes: Causes = Causes::default();
    for Conflict { state, terminal, actions } in automaton.conflicts(grammar) {
        let reductions: Vec<ProductionId> = actions.iter().filter_map(|action| action.reduction()).collect();
        if !matches!(actions[0], Action::Reduce(_)) {
            for &reduction in &reductions {
                causes.entry(grammar, ConflictKind::ShiftReduce, reduction, None).add(
                    Some(state),
                    terminal,
                    None,
                    complete(reduction),
                );
            }
        }
        for &later in &reductions[1..] {
            let cause: &mut Cause = causes.entry(grammar, ConflictKind::ReduceReduce, later, Some(reductions[0]));
            cause.add(Some(state), terminal, Some(complete(reductions[0])), complete(later));
        }
    }
    causes.0.into_values().collect()
}

pub fn of_ll(grammar: &Grammar, items: &Items, conflicts: &[LlConflict]) -> Vec<Cause> {
    let mut causes: Causes = Causes::default();
    for &LlConflict { rule, terminal, choices: [first, second] } in conflicts {
        let could_end: bool = second.dot > 0 && second.is_complete(grammar) && !first.is_complete(grammar);
        let cause: &mut Cause =
            causes.entry(grammar, ConflictKind::Ll1(rule), second.production, (!could_end).then_some(first.production));
        cause.add(None, terminal, Some(items.at(first.production, first.dot)), items.at(second.production, second.dot));
    }
    causes.0.into_values().collect()
}

impl Cause {
    fn add(&mut self, state: Option<StateId>, terminal: TerminalId, first: Option<ItemId>, second: ItemId) {
        self.terminals.insert(terminal);
        if self.cells.len() < MAX_CELLS_PER_CAUSE {
            self.cells.push((state, terminal, first, second));
        }
    }

    /// At least one fork, though that of an LL(1) conflict in an unused rule has no states.
    pub fn forks(&self, grammar: &Grammar, follow: &TerminalSet, automaton: &Automaton) -> Vec<Fork> {
        let mut forks: Vec<Fork> = Vec::new();
        // LR(0) has conflicts on terminals that cannot follow at all, which make the poorest examples.
        let is_telling = |terminal: TerminalId| follow.contains(terminal) || !follow.intersects(&self.terminals);
        for &(state, terminal, first, second) in
            self.cells.iter().filter(|cell| cell.0.is_none() || is_telling(cell.1)).chain(&self.cells[..1])
        {
            let firsts: Vec<ItemId> = match (first, state) {
                (None, Some(state)) => shifting_items(automaton, state, terminal),
                _ => Vec::from_iter(first),
            };
            for first in firsts {
                let items: [ItemId; 2] = [first, second];
                if let Some(fork) = forks.iter_mut().find(|fork| (fork.terminal, fork.items) == (terminal, items)) {
                    fork.states.extend(state.filter(|state| fork.states.last() < Some(state)));
                } else if forks.len() < MAX_FORKS {
                    let states: Vec<StateId> = match (state, forks.iter().find(|fork| fork.items == items)) {
                        (Some(state), _) => vec![state],
                        (None, Some(twin)) => twin.states.clone(),
                        (None, None) => states_with(grammar, automaton, items),
                    };
                    forks.push(Fork { terminal, items, states });
                }
            }
        }
        forks
    }
}

/// The items of `state` that have `terminal` after the dot, or the one that accepts.
fn shifting_items(automaton: &Automaton, state: StateId, terminal: TerminalId) -> Vec<ItemId> {
    match automaton.states[state].row.goto(Symbol::Terminal(terminal)) {
        Some(target) => automaton.states[target].kernel.iter().map(|item| item.retreated()).collect(),
        None => automaton.states[state]
            .kernel
            .iter()
            .copied()
            .filter(|&item| automaton.items[item].production.is_none())
            .collect(),
    }
}

fn states_with(grammar: &Grammar, automaton: &Automaton, items: [ItemId; 2]) -> Vec<StateId> {
    let has = |state: &State, item: ItemId| match automaton.items[item] {
        Item { production: Some(id), dot: 0, .. } => {
            state.row.goto(Symbol::Nonterminal(grammar.productions[id].lhs)).is_some()
        }
        _ => state.kernel.contains(&item),
    };
    automaton
        .states
        .entries()
        .filter(|(_, state)| has(state, items[0]) && has(state, items[1]))
        .map(|(id, _)| id)
        .collect()
}
