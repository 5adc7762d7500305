//! Walks the automaton backwards, over sets of states.
//!
//! A search that chose one predecessor at a time would try hundreds of states that differ in nothing it cares about.
//! It carries all that fit instead, and narrows the set when it picks an enclosing item.

use crate::grammar::{NonterminalId, Symbol};
use crate::index::{IndexVec, define_id};
use crate::lean::{SortedMap, sort_by_key};
use crate::tables::common::interner::Interner;
use crate::tables::lr::{Automaton, ItemId, StateId};
use std::rc::Rc;

define_id! {
    /// A set of states that the parser could be in.
    ContextId
}

/// Items that wait for one nonterminal, each with the states that have it.
type Parents = Rc<[(ItemId, ContextId)]>;

pub struct Contexts<'a> {
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// Sorted state numbers.
    sets: Interner,
    earlier: SortedMap<ContextId, ContextId>,
    parents: SortedMap<(ContextId, NonterminalId), Parents>,
    /// The steps taken here since the search last paid for them.
    pub work: usize,
}

impl<'a> Contexts<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let predecessors = automaton.predecessors();
        Self {
            automaton,
            predecessors,
            sets: Interner::default(),
            earlier: SortedMap::new(),
            parents: SortedMap::new(),
            work: 0,
        }
    }

    /// `states` must be in order.
    pub fn of(&mut self, states: impl IntoIterator<Item = StateId>) -> ContextId {
        let numbers: Vec<u32> = states.into_iter().map(|state| state.0).collect();
        ContextId(self.sets.intern(&numbers).0)
    }

    /// The states one symbol earlier.
    pub fn earlier(&mut self, context: ContextId) -> ContextId {
        if let Some(&known) = self.earlier.get(&context) {
            return known;
        }
        let mut earlier: Vec<StateId> = Vec::new();
        for &state in self.sets.key(context.0) {
            earlier.extend_from_slice(&self.predecessors[StateId(state)]);
        }
        self.work += earlier.len() / 4;
        sort_by_key(&mut earlier, |state| state.0);
        earlier.dedup();
        let earlier = self.of(earlier);
        self.earlier.insert(context, earlier);
        earlier
    }

    /// The items of these states that have `nonterminal` after the dot.
    pub fn parents(&mut self, context: ContextId, nonterminal: NonterminalId) -> Parents {
        if let Some(known) = self.parents.get(&(context, nonterminal)) {
            return Rc::clone(known);
        }
        let mut by_target: SortedMap<StateId, Vec<StateId>> = SortedMap::new();
        for &state in self.sets.key(context.0) {
            if let Some(target) = self.automaton.states[StateId(state)].row.goto(Symbol::Nonterminal(nonterminal)) {
                by_target.get_or_default(target).push(StateId(state));
            }
        }
        let mut by_item: SortedMap<ItemId, Vec<StateId>> = SortedMap::new();
        for (target, states) in by_target.into_entries() {
            for item in &self.automaton.states[target].kernel {
                by_item.get_or_default(item.retreated()).extend_from_slice(&states);
                self.work += 1 + states.len() / 8;
            }
        }
        let narrowed = by_item.into_entries().into_iter().map(|(item, mut states)| {
            sort_by_key(&mut states, |state| state.0);
            (item, self.of(states))
        });
        let parents: Parents = narrowed.collect::<Vec<_>>().into();
        self.parents.insert((context, nonterminal), Rc::clone(&parents));
        parents
    }
}
