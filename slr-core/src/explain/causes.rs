//! Groups conflicts by cause. The cause of a shift/reduce conflict is the alternative that could end, whatever the
//! state and the terminal; that of any other conflict is the two alternatives that compete.

use super::example::Fork;
use crate::analyse::Sets;
use crate::diagnostic::Place;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::lean::SortedMap;
use crate::tables::ll::LlConflict;
use crate::tables::lr::{Automaton, Item, ItemId, Items, Row, State, StateId};
use std::borrow::Cow;

/// The forks of one cause that a search starts from. More would only thin out its steps.
const MAX_FORKS: usize = 16;
/// The states of one cause that a search starts from.
const MAX_STATES_PER_CAUSE: usize = 1000;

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
    cells: Vec<Cells>,
    /// Whether its cells are split, and so no conflicts.
    is_split: bool,
}

/// The cells of one row that have a cause, with the items at odds.
struct Cells {
    /// `None` in a predictive table.
    state: Option<StateId>,
    terminals: TerminalSet,
    /// `None` for a shift, whose items depend on the terminal.
    first: Option<ItemId>,
    second: ItemId,
}

pub fn written(grammar: &Grammar, production: ProductionId) -> Written {
    (grammar.productions[production].place, grammar.productions[production].lhs)
}

/// Causes in the order of the source.
#[derive(Default)]
struct Causes(SortedMap<Key, Cause>);

impl Causes {
    fn entry(
        &mut self,
        grammar: &Grammar,
        kind: ConflictKind,
        blamed: ProductionId,
        rival: Option<ProductionId>,
    ) -> &mut Cause {
        let key = (written(grammar, blamed), rival.map(|rival| written(grammar, rival)));
        self.0.get_or_insert_with(key, |_| Cause {
            key,
            kind,
            blamed,
            terminals: grammar.no_terminals(),
            cells: Vec::new(),
            is_split: false,
        })
    }
}

pub fn of_lr(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    of_rows(grammar, automaton, &|state| automaton.unmarked(state))
}

/// The causes of split cells, as if they were conflicts.
pub fn of_splits(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    let mut causes = of_rows(grammar, automaton, &|state| {
        let mut split = grammar.no_terminals();
        automaton.splits(grammar, state).iter().for_each(|cell| split.insert(cell.0));
        let mut row = automaton.states[state].row.clone();
        row.reductions.iter_mut().for_each(|reduction| reduction.1.intersect_with(&split));
        Cow::Owned(row)
    });
    causes.iter_mut().for_each(|cause| cause.is_split = true);
    causes
}

fn of_rows<'a>(grammar: &Grammar, automaton: &Automaton, row: &dyn Fn(StateId) -> Cow<'a, Row>) -> Vec<Cause> {
    let complete = |id: ProductionId| automaton.items.at(id, grammar.productions[id].rhs.len());
    let mut causes = Causes::default();
    for state in automaton.states.ids().filter(|&state| !automaton.states[state].row.reductions.is_empty()) {
        let row = row(state);
        if row.contested(grammar).is_empty() {
            continue;
        }
        let (shifted, mut reduced) = (row.shifted(grammar), grammar.no_terminals());
        for &(production, ref lookaheads) in &row.reductions {
            if lookaheads.intersects(&shifted) {
                let cause: &mut Cause = causes.entry(grammar, ConflictKind::ShiftReduce, production, None);
                cause.add(Some(state), &lookaheads.intersection(&shifted), None, complete(production));
            }
            // On each terminal, the rival is the earliest reduction.
            let mut taken = lookaheads.intersection(&reduced);
            for &(rival, ref rival_lookaheads) in &row.reductions {
                if taken.is_empty() {
                    break;
                } else if taken.intersects(rival_lookaheads) {
                    let cause = causes.entry(grammar, ConflictKind::ReduceReduce, production, Some(rival));
                    cause.add(
                        Some(state),
                        &taken.intersection(rival_lookaheads),
                        Some(complete(rival)),
                        complete(production),
                    );
                    taken.subtract(rival_lookaheads);
                }
            }
            reduced.union_with(lookaheads);
        }
    }
    causes.0.into_values()
}

pub fn of_ll(grammar: &Grammar, items: &Items, conflicts: &[LlConflict]) -> Vec<Cause> {
    let mut causes = Causes::default();
    for &LlConflict { rule, terminal, choices: [first, second] } in conflicts {
        let could_end = second.dot > 0 && second.is_complete(grammar) && !first.is_complete(grammar);
        let cause =
            causes.entry(grammar, ConflictKind::Ll1(rule), second.production, (!could_end).then_some(first.production));
        let mut terminals = grammar.no_terminals();
        terminals.insert(terminal);
        cause.add(
            None,
            &terminals,
            Some(items.at(first.production, first.dot)),
            items.at(second.production, second.dot),
        );
    }
    causes.0.into_values()
}

impl Cause {
    fn add(&mut self, state: Option<StateId>, terminals: &TerminalSet, first: Option<ItemId>, second: ItemId) {
        self.terminals.union_with(terminals);
        if self.cells.len() < MAX_STATES_PER_CAUSE {
            self.cells.push(Cells { state, terminals: terminals.clone(), first, second });
        }
    }

    /// At least one fork, though that of an LL(1) conflict in an unused rule has no states.
    pub fn forks(&self, grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Vec<Fork> {
        let follow = &sets.follow[grammar.productions[self.blamed].lhs];
        let mut forks: Vec<Fork> = Vec::new();
        // LR(0) has conflicts on terminals that cannot follow at all, which make the poorest examples.
        let has_telling = self.cells.iter().any(|cells| cells.state.is_some() && cells.terminals.intersects(follow));
        let is_telling = |terminal: &TerminalId| !has_telling || follow.contains(*terminal);
        let cells = self.cells.iter().flat_map(|cells| {
            cells.terminals.iter().filter(is_telling).take(MAX_FORKS).map(move |terminal| (cells, terminal))
        });
        for (&Cells { state, first, second, .. }, terminal) in cells {
            let firsts: Vec<ItemId> = match (first, state) {
                (None, Some(state)) => {
                    let mut items = shifting_items(automaton, state, terminal);
                    items.retain(|&item| self.is_split || !automaton.marks.covers(automaton.items[item].production));
                    items
                }
                _ => Vec::from_iter(first),
            };
            for first in firsts {
                let items = [first, second];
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
