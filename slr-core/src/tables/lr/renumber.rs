//! Gives states new numbers after some have been split or cut off.

use super::lr0::BySymbol;
use super::{Automaton, Closure, StateId};
use crate::grammar::Grammar;
use crate::index::IndexVec;

impl Automaton {
    /// Numbers the states as the LR(0) collection does: breadth first, taking symbols as they stand after a dot.
    pub(super) fn number_breadth_first(&mut self, grammar: &Grammar) {
        let mut order: Vec<StateId> = self.states.ids().take(grammar.starts.len()).collect();
        let mut reached: IndexVec<StateId, bool> = self.states.ids().map(|id| (id.0 as usize) < order.len()).collect();
        let mut closure = Closure::new(grammar, &self.items);
        let mut targets = BySymbol::new(grammar, StateId(0));
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            targets.load(&self.states[state].row);
            for &item in closure.of(&self.states[state].kernel) {
                if let Some(symbol) = self.items[item].next
                    && !reached[targets[symbol]]
                {
                    reached[targets[symbol]] = true;
                    order.push(targets[symbol]);
                }
            }
            done += 1;
        }
        self.keep_in_order(&order);
    }

    /// Drops the states that no start leads to. The others keep their order.
    pub(super) fn drop_unreachable(&mut self, grammar: &Grammar) {
        let mut order: Vec<StateId> = self.states.ids().take(grammar.starts.len()).collect();
        let mut reached: IndexVec<StateId, bool> = self.states.ids().map(|id| (id.0 as usize) < order.len()).collect();
        while let Some(state) = order.pop() {
            for target in self.states[state].row.successors() {
                if !reached[target] {
                    reached[target] = true;
                    order.push(target);
                }
            }
        }
        order.extend(self.states.ids().filter(|&state| reached[state]));
        if order.len() < self.states.len() {
            self.keep_in_order(&order);
        }
    }

    /// Keeps only the states in `order`, numbered as they stand there.
    fn keep_in_order(&mut self, order: &[StateId]) {
        let mut new_id: IndexVec<StateId, StateId> = IndexVec::filled(StateId(0), self.states.len());
        for (position, &state) in order.iter().enumerate() {
            new_id[state] = StateId(position as u32);
        }
        self.states = order.iter().map(|&state| std::mem::take(&mut self.states[state])).collect();
        for state in self.states.iter_mut() {
            for target in state.row.successors_mut() {
                *target = new_id[*target];
            }
        }
    }
}
