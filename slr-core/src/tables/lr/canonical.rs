//! Canonical LR(1) (Knuth 1965). A state is an LR(0) state, its core, with one set of lookaheads for each kernel item.

use super::flow::{Flows, Origin};
use super::{Automaton, StateId, States};
use crate::analyse::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TerminalId, TerminalSet};
use crate::index::{Id, IndexVec};
use crate::lean::SortedMap;
use crate::tables::common::budget::Budget;
use crate::tables::common::interner::Interner;

/// Splits the states of an LR(0) collection by their lookaheads.
pub fn split(grammar: &Grammar, sets: &Sets, cores: &Automaton, budget: &mut Budget) -> Result<States, Diagnostic> {
    let mut flows = Flows::new(grammar, sets, cores);
    let mut origins: IndexVec<StateId, Option<Vec<usize>>> = IndexVec::filled(None, cores.states.len());
    let mut lookaheads = NumberedSets::default();
    // A key is a core, then the number of each kernel item's set.
    let mut keys = Interner::default();
    let mut end = grammar.no_terminals();
    end.insert(TerminalId::END);
    for start in 0..grammar.starts.len() {
        keys.intern(&[start as u32, lookaheads.number(&end)]);
    }
    let mut states = States::default();
    let mut key: Vec<u32> = Vec::new();
    while states.len() < keys.count() {
        let own_key = keys.key(states.len() as u32);
        let (core, mut numbers): (StateId, Vec<u32>) = (StateId(own_key[0]), own_key[1..].to_vec());
        let mut state = cores.states[core].clone();
        state.lookaheads = numbers.iter().map(|&number| lookaheads.sets[number as usize].clone()).collect();
        let flow = flows.of(core, budget)?;
        let follow: Vec<TerminalSet> = flow.always.ids().map(|goto| flow.follow(goto, &state.lookaheads)).collect();
        numbers.extend(follow.iter().map(|set| lookaheads.number(set)));
        state.reduce_on_lookaheads(grammar, &cores.items, |goto| &follow[goto]);

        let mut origins: &[usize] = match &mut origins[core] {
            Some(known) => known,
            unknown => unknown.insert(successor_origins(grammar, cores, core, budget)?),
        };
        budget.spend(origins.len() * 3)?;
        budget.spend_on_sets(numbers.len() * 2)?;
        for target in state.row.successors_mut() {
            key.clear();
            key.push(target.0);
            let own: &[usize];
            (own, origins) = origins.split_at(cores.states[*target].kernel.len());
            for &origin in own {
                key.push(numbers.as_slice()[origin]);
            }
            *target = StateId(keys.intern(&key).0);
        }
        states.push(state);
        budget.check_states(keys.count())?;
    }
    Ok(states)
}

/// For each kernel item of each successor, its origin in `core`, counting kernel items first and then gotos.
fn successor_origins(
    grammar: &Grammar,
    cores: &Automaton,
    core: StateId,
    budget: &mut Budget,
) -> Result<Vec<usize>, Diagnostic> {
    let state = &cores.states[core];
    let successor_items = state.row.successors().flat_map(|target| &cores.states[target].kernel);
    let positions =
        successor_items.map(|item| match state.origin(grammar, &cores.items, item.retreated(), budget)? {
            Origin::Kernel(position) => Ok(position as usize),
            Origin::Goto(goto) => Ok(state.kernel.len() + goto.index()),
        });
    positions.collect()
}

/// Far fewer sets occur than items, so states are compared by the numbers of their sets.
#[derive(Default)]
struct NumberedSets {
    sets: Vec<TerminalSet>,
    numbers: SortedMap<TerminalSet, u32>,
}

impl NumberedSets {
    fn number(&mut self, set: &TerminalSet) -> u32 {
        self.numbers.get(set).copied().unwrap_or_else(|| {
            self.numbers.insert(set.clone(), self.sets.len() as u32);
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }
}
