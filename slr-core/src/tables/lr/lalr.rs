//! LALR(1) lookaheads (DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets", 1982).
//!
//! The paper's `lookback` ties a reduction to the gotos where its production began. Here every kernel item is tied
//! to them, at little extra cost, because IELR(1) and the listing of states want lookaheads on all items.

use super::lr0::BySymbol;
use super::{Automaton, ItemId, Items, State, StateId, States};
use crate::analyse::Sets;
use crate::analyse::digraph::{Relation, propagate};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId, TerminalSet};
use crate::index::{IndexVec, define_id};
use crate::lean::sort_by_key;
use crate::tables::common::budget::Budget;

define_id! {
    /// A transition on a nonterminal.
    GotoId
}
define_id! {
    /// A kernel item of one state.
    KernelId
}

/// Sets the lookaheads of every kernel item and reduction. The states may be LR(0) states or splits of them.
pub fn add_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &mut Automaton,
    budget: &mut Budget,
) -> Result<(), Diagnostic> {
    let Automaton { items, states, .. } = automaton;
    budget.spend_on_sets(states.iter().map(|state| state.row.gotos.len() + state.kernel.len()).sum())?;
    let paths = Paths::new(grammar, items, states);
    let mut follow = read_sets(grammar, sets, states, budget)?;

    // (q, B) includes (p, A) when A → β B γ leads from p to q by β, and γ is nullable.
    let mut includes: Relation<GotoId> = IndexVec::filled(Vec::new(), follow.len());
    paths.for_each_production(|goto, mut state, mut item, mut next| {
        let mut steps = 1;
        while let Some(kernel_item) = next {
            if let Some(Symbol::Nonterminal(nonterminal)) = items[item].next
                && items[item.advanced()].rest_is_nullable
            {
                includes[paths.goto_id(state, nonterminal)].push(goto);
            }
            (state, next) = paths.kernel_items[kernel_item];
            item = item.advanced();
            steps += 1;
        }
        budget.spend_on_unions(steps)
    })?;
    propagate(&includes, &mut follow);

    let mut lookaheads: IndexVec<KernelId, TerminalSet> =
        IndexVec::filled(grammar.no_terminals(), paths.kernel_items.len());
    paths.for_each_production(|goto, _, _, mut next| {
        while let Some(kernel_item) = next {
            lookaheads[kernel_item].union_with(&follow[goto]);
            next = paths.kernel_items[kernel_item].1;
        }
        Ok(())
    })?;

    let Paths { first_goto, first_kernel_item, .. } = paths;
    for id in states.ids() {
        let state = &mut states[id];
        state.lookaheads = (*lookaheads)[first_kernel_item[id].0 as usize..][..state.kernel.len()].to_vec();
        for (&item, set) in state.kernel.iter().zip(&mut state.lookaheads) {
            if items[item].production.is_none() {
                set.insert(TerminalId::END);
            }
        }
        state.reduce_on_lookaheads(grammar, items, |position| &follow[GotoId(first_goto[id].0 + position as u32)]);
    }
    Ok(())
}

impl State {
    /// Gives each reduction the lookaheads of its kernel item, or for an empty production what follows its goto.
    pub(super) fn reduce_on_lookaheads<'a>(
        &mut self,
        grammar: &Grammar,
        items: &Items,
        follow: impl Fn(usize) -> &'a TerminalSet,
    ) {
        for (&item, lookaheads) in self.kernel.iter().zip(&self.lookaheads) {
            if let (None, Some(production)) = (items[item].next, items[item].production)
                && let Ok(position) = self.row.reductions.binary_search_by_key(&production, |reduction| reduction.0)
            {
                self.row.reductions[position].1 = lookaheads.clone();
            }
        }
        for position in 0..self.row.reductions.len() {
            let production = &grammar.productions[self.row.reductions[position].0];
            if production.rhs.is_empty()
                && let Some(goto) = self.row.goto_position(production.lhs)
            {
                self.row.reductions[position].1 = follow(goto).clone();
            }
        }
    }
}

/// The paper's Read: what can be shifted after each goto, at once or past nullable nonterminals. It depends only on
/// the goto's target, so it is worked out for states.
fn read_sets(
    grammar: &Grammar,
    sets: &Sets,
    states: &States,
    budget: &mut Budget,
) -> Result<IndexVec<GotoId, TerminalSet>, Diagnostic> {
    budget.spend_on_sets(states.len())?;
    let mut read: IndexVec<StateId, TerminalSet> = states.iter().map(|state| state.row.shifted(grammar)).collect();
    let reads: Relation<StateId> = states
        .iter()
        .map(|state| state.row.gotos.iter().filter(|goto| sets.nullable[goto.0]).map(|goto| goto.1).collect())
        .collect();
    propagate(&reads, &mut read);
    Ok(states.iter().flat_map(|state| &state.row.gotos).map(|goto| read[goto.1].clone()).collect())
}

/// The paths that productions take through the automaton.
struct Paths<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    states: &'a States,
    first_goto: IndexVec<StateId, GotoId>,
    first_kernel_item: IndexVec<StateId, KernelId>,
    /// Each kernel item's state, and the kernel item that it becomes when its dot moves.
    kernel_items: IndexVec<KernelId, (StateId, Option<KernelId>)>,
    /// Each state's kernel in the order of item numbers, to search in.
    sorted_kernels: IndexVec<StateId, Vec<(ItemId, KernelId)>>,
}

impl<'a> Paths<'a> {
    fn new(grammar: &'a Grammar, items: &'a Items, states: &'a States) -> Self {
        let mut paths: Paths = Self {
            grammar,
            items,
            states,
            first_goto: IndexVec::default(),
            first_kernel_item: IndexVec::default(),
            kernel_items: IndexVec::default(),
            sorted_kernels: IndexVec::default(),
        };
        let mut gotos: u32 = 0;
        for (id, state) in states.entries() {
            paths.first_goto.push(GotoId(gotos));
            gotos += state.row.gotos.len() as u32;
            paths.first_kernel_item.push(KernelId(paths.kernel_items.len() as u32));
            let mut kernel: Vec<(ItemId, KernelId)> =
                state.kernel.iter().map(|&item| (item, paths.kernel_items.push((id, None)))).collect();
            sort_by_key(&mut kernel, |entry| entry.0.0);
            paths.sorted_kernels.push(kernel);
        }
        for (id, state) in states.entries() {
            for &(item, kernel_item) in &paths.sorted_kernels[id] {
                let target = items[item].next.and_then(|symbol| state.row.goto(symbol));
                paths.kernel_items[kernel_item].1 = target.map(|target| paths.kernel_id(target, item.advanced()));
            }
        }
        paths
    }

    fn goto_id(&self, state: StateId, nonterminal: NonterminalId) -> GotoId {
        let position = self.states[state].row.goto_position(nonterminal).expect("a goto for each dot");
        GotoId(self.first_goto[state].0 + position as u32)
    }

    #[inline(always)]
    fn kernel_id(&self, state: StateId, item: ItemId) -> KernelId {
        let kernel: &[(ItemId, KernelId)] = &self.sorted_kernels[state];
        let (mut low, mut high) = (0, kernel.len());
        while high - low > 1 {
            let middle = (low + high) / 2;
            if kernel[middle].0.0 <= item.0 { low = middle } else { high = middle }
        }
        kernel[low].1
    }

    /// For each goto (p, A) and production of A: the goto, p, the initial item, and the kernel item that follows it.
    fn for_each_production(
        &self,
        mut visit: impl FnMut(GotoId, StateId, ItemId, Option<KernelId>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut targets = BySymbol::new(self.grammar, StateId(0));
        let mut goto = GotoId(0);
        for (id, state) in self.states.entries().filter(|(_, state)| !state.row.gotos.is_empty()) {
            targets.load(&state.row);
            for &(nonterminal, _) in &state.row.gotos {
                for &production in &self.grammar.nonterminals[nonterminal].productions {
                    let item = self.items.initial(production);
                    let next = self.items[item].next.map(|symbol| self.kernel_id(targets[symbol], item.advanced()));
                    visit(goto, id, item, next)?;
                }
                goto.0 += 1;
            }
        }
        Ok(())
    }
}
