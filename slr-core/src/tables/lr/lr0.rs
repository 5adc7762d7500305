//! The canonical collection of LR(0) item sets (Knuth 1965).

use super::{Closure, ItemId, Items, Row, State, StateId, States};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::index::IndexVec;
use crate::lean::sort_by_key;
use crate::tables::common::budget::Budget;
use crate::tables::common::interner::Interner;

/// The states, numbered breadth first, with reductions that have no lookaheads yet.
pub fn collection(grammar: &Grammar, items: &Items, budget: &mut Budget) -> Result<States, Diagnostic> {
    let mut collection = Collection::default();
    for start in 0..grammar.starts.len() {
        collection.state_of(&[Items::start(start)]);
    }
    let mut closure = Closure::new(grammar, items);
    let mut kernels: BySymbol<Vec<ItemId>> = BySymbol::new(grammar, Vec::new());
    let mut targets = BySymbol::new(grammar, StateId(0));
    let mut state = StateId(0);
    while (state.0 as usize) < collection.states.len() {
        let item_set: &[ItemId] = closure.of(&collection.states[state].kernel);
        let mut row = Row::default();
        let mut shifted = grammar.no_terminals();
        let symbols = goto(items, item_set, &mut kernels);
        for &symbol in &symbols {
            let target = collection.state_of(&kernels[symbol]);
            kernels[symbol].clear();
            targets[symbol] = target;
            match symbol {
                Symbol::Terminal(terminal) => shifted.insert(terminal),
                Symbol::Nonterminal(nonterminal) => row.gotos.push((nonterminal, target)),
            }
        }
        row.shifts.reserve_exact(symbols.len() - row.gotos.len());
        row.shifts.extend(shifted.iter().map(|terminal| (terminal, targets.terminals[terminal])));
        sort_by_key(&mut row.gotos, |goto| goto.0.0);
        for &item in item_set {
            match (items[item].next, items[item].production) {
                (None, Some(production)) => row.reductions.push((production, grammar.no_terminals())),
                (None, None) => row.accepts = true,
                (Some(_), _) => {}
            }
        }
        sort_by_key(&mut row.reductions, |reduction| reduction.0);
        budget.spend(item_set.len() * 3)?;
        budget.spend_on_sets(row.reductions.len() + 1)?;
        budget.check_states(collection.states.len())?;
        collection.states[state].row = row;
        state.0 += 1;
    }
    Ok(collection.states)
}

/// Puts the kernel of GOTO(`item_set`, X) in `kernels[X]`, and gives each X in the order in which it follows a dot.
fn goto(items: &Items, item_set: &[ItemId], kernels: &mut BySymbol<Vec<ItemId>>) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = Vec::with_capacity(item_set.len());
    for &item in item_set {
        if let Some(symbol) = items[item].next {
            let kernel = &mut kernels[symbol];
            if kernel.is_empty() {
                symbols.push(symbol);
            }
            kernel.push(item.advanced());
        }
    }
    symbols
}

#[derive(Default)]
struct Collection {
    states: States,
    sorted_kernels: Interner,
    key: Vec<u32>,
}

impl Collection {
    /// The state with this kernel, which is added if it is new.
    fn state_of(&mut self, kernel: &[ItemId]) -> StateId {
        let (state, is_new) = if let [item] = kernel {
            self.sorted_kernels.intern(&[item.0])
        } else {
            self.key.clear();
            self.key.extend(kernel.iter().map(|item| item.0));
            self.key.sort_unstable();
            self.sorted_kernels.intern(&self.key)
        };
        if is_new {
            self.states.push(State { kernel: kernel.to_vec(), lookaheads: Vec::new(), row: Row::default() });
        }
        StateId(state)
    }
}

/// A value for each symbol of a grammar.
pub struct BySymbol<T> {
    terminals: IndexVec<TerminalId, T>,
    nonterminals: IndexVec<NonterminalId, T>,
}

impl<T: Clone> BySymbol<T> {
    pub fn new(grammar: &Grammar, value: T) -> Self {
        Self {
            terminals: IndexVec::filled(value.clone(), grammar.terminals.len()),
            nonterminals: IndexVec::filled(value, grammar.nonterminals.len()),
        }
    }
}

impl BySymbol<StateId> {
    /// Spreads out a row's transitions, so that looking one up needs no search. Other symbols keep stale values.
    pub fn load(&mut self, row: &Row) {
        for &(terminal, target) in &row.shifts {
            self.terminals[terminal] = target;
        }
        for &(nonterminal, target) in &row.gotos {
            self.nonterminals[nonterminal] = target;
        }
    }
}

impl<T> std::ops::Index<Symbol> for BySymbol<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, symbol: Symbol) -> &T {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id],
            Symbol::Nonterminal(id) => &self.nonterminals[id],
        }
    }
}

impl<T> std::ops::IndexMut<Symbol> for BySymbol<T> {
    #[inline(always)]
    fn index_mut(&mut self, symbol: Symbol) -> &mut T {
        match symbol {
            Symbol::Terminal(id) => &mut self.terminals[id],
            Symbol::Nonterminal(id) => &mut self.nonterminals[id],
        }
    }
}
