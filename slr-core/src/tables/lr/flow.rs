//! How lookaheads pass through one LR(0) state, whatever they are. Canonical and minimal LR(1) both build on this.
//!
//! In Denny and Malloy's terms, `always` is `always_follows` and `kernel_items` is `follow_kernel_items`.

use super::{Automaton, ItemId, Items, State, StateId};
use crate::analyse::Sets;
use crate::analyse::digraph::{Relation, propagate};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalSet};
use crate::index::{Id, IndexVec, define_id};
use crate::tables::common::budget::Budget;

define_id! {
    /// A position among one state's gotos.
    LocalGoto
}

/// What follows each goto of a state, which is also the lookahead of the closure items of that goto's nonterminal.
pub struct Flow {
    /// Terminals that follow whatever the kernel's lookaheads are.
    pub always: IndexVec<LocalGoto, TerminalSet>,
    /// The positions of the kernel items whose lookaheads follow too, in order.
    pub kernel_items: IndexVec<LocalGoto, Vec<u32>>,
}

/// Where in a state an item of its closure gets its lookaheads.
#[derive(Clone, Copy)]
pub enum Origin {
    Kernel(u32),
    Goto(LocalGoto),
}

impl Flow {
    fn new(
        grammar: &Grammar,
        sets: &Sets,
        items: &Items,
        state: &State,
        budget: &mut Budget,
    ) -> Result<Self, Diagnostic> {
        let gotos = state.row.gotos.len();
        let mut flow: Flow = Self {
            always: IndexVec::filled(grammar.no_terminals(), gotos),
            kernel_items: IndexVec::filled(Vec::new(), gotos),
        };
        // Adds FIRST of what follows the item's next nonterminal, and gives that goto if the item's lookaheads do too.
        let mut passes_to = |item: ItemId| {
            let Some(Symbol::Nonterminal(next)) = items[item].next else { return None };
            let goto = state.local_goto(next);
            sets.add_first(items.rest(grammar, item.advanced()), &mut flow.always[goto]).then_some(goto)
        };
        let mut includes: Relation<LocalGoto> = IndexVec::filled(Vec::new(), gotos);
        let mut feeds = includes.clone();
        for goto in includes.ids() {
            for &production in &grammar.nonterminals[state.row.gotos[goto.index()].0].productions {
                if let Some(inner) = passes_to(items.initial(production)) {
                    includes[inner].push(goto);
                    feeds[goto].push(inner);
                }
            }
        }
        for (position, &item) in (0..).zip(&state.kernel) {
            let mut pending: Vec<LocalGoto> = Vec::from_iter(passes_to(item));
            while let Some(goto) = pending.pop() {
                if flow.kernel_items[goto].last() != Some(&position) {
                    flow.kernel_items[goto].push(position);
                    pending.extend_from_slice(&feeds[goto]);
                    budget.spend(1 + feeds[goto].len())?;
                }
            }
        }
        budget.spend_on_sets(gotos)?;
        propagate(&includes, &mut flow.always);
        Ok(flow)
    }

    /// What follows a goto, given the lookaheads of the kernel, if it has any.
    pub fn follow(&self, goto: LocalGoto, kernel: &[TerminalSet]) -> TerminalSet {
        let mut follow = self.always[goto].clone();
        for &position in &self.kernel_items[goto] {
            if let Some(lookaheads) = kernel.get(position as usize) {
                follow.union_with(lookaheads);
            }
        }
        follow
    }
}

/// The flows of an automaton's states, each worked out when it is first wanted.
pub struct Flows<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    known: IndexVec<StateId, Option<Flow>>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        Self { grammar, sets, automaton, known: automaton.states.ids().map(|_| None).collect() }
    }

    pub fn of(&mut self, state: StateId, budget: &mut Budget) -> Result<&Flow, Diagnostic> {
        let Automaton { items, states, .. } = self.automaton;
        match &mut self.known[state] {
            Some(flow) => Ok(flow),
            unknown => Ok(unknown.insert(Flow::new(self.grammar, self.sets, items, &states[state], budget)?)),
        }
    }
}

impl State {
    fn local_goto(&self, nonterminal: NonterminalId) -> LocalGoto {
        LocalGoto::new(self.row.goto_position(nonterminal).expect("a goto for each nonterminal after a dot"))
    }

    /// `item` must be in this state's closure.
    pub(super) fn origin(
        &self,
        grammar: &Grammar,
        items: &Items,
        item: ItemId,
        budget: &mut Budget,
    ) -> Result<Origin, Diagnostic> {
        if let (Some(production), 0) = (items[item].production, items[item].dot) {
            return Ok(Origin::Goto(self.local_goto(grammar.productions[production].lhs)));
        }
        let position = self.kernel.iter().position(|own| own.0 == item.0).expect("a kernel item");
        budget.spend(position / 16)?;
        Ok(Origin::Kernel(position as u32))
    }
}
