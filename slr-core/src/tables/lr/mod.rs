//! The LR family: LR(0), SLR(1), LALR(1), minimal and canonical LR(1).

mod canonical;
mod flow;
mod ielr;
mod ielr_annotations;
mod items;
mod lalr;
mod lr0;
mod precedence;
mod renumber;
mod split;
#[cfg(test)]
mod tests;

use super::common::budget::Budget;
use super::common::settlements::Settlements;
use crate::analyse::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TableKind, TerminalId, TerminalSet};
use crate::index::{IndexVec, define_id};
use crate::tables::common::counts::ConflictCounts;
pub use items::{Closure, Item, ItemId, Items};
pub use precedence::{Action, Cell, Conflict};
use split::Marks;

define_id!(StateId);

/// ACTION and GOTO. State `i` is the start state of `Grammar::starts[i]`.
pub struct LrTable {
    pub rows: IndexVec<StateId, Row>,
}

/// What one state does. In an [`LrTable`] conflicts are settled: each terminal has at most one action.
#[derive(Clone, Default)]
pub struct Row {
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Each reduction with its lookaheads, of which it has at least one. Sorted by production.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// Whether `$` accepts.
    pub accepts: bool,
    /// Terminals that `nonassoc` made errors, which a default reduction must not take.
    pub forbidden: Vec<TerminalId>,
    /// In an [`LrTable`], the terminals on which the parser follows several actions, sorted, each with all of them.
    /// The fields above have the first.
    pub splits: Vec<(TerminalId, Vec<Action>)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
}

impl Row {
    /// The state that follows on `symbol`.
    pub fn goto(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(id) => {
                self.shifts.binary_search_by_key(&id, |shift| shift.0).ok().map(|at| self.shifts[at].1)
            }
            Symbol::Nonterminal(id) => self.goto_position(id).map(|at| self.gotos[at].1),
        }
    }

    fn goto_position(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0).ok()
    }

    /// The targets of the shifts, then those of the gotos.
    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|shift| shift.1).chain(self.gotos.iter().map(|goto| goto.1))
    }

    fn successors_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        self.shifts.iter_mut().map(|shift| &mut shift.1).chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    /// Everything in one cell of ACTION: the shift or accept, then the reductions. Yacc takes the first.
    pub fn actions(&self, terminal: TerminalId) -> Vec<Action> {
        let accept = (self.accepts && terminal == TerminalId::END).then_some(Action::Accept);
        let mut actions: Vec<Action> =
            Vec::from_iter(accept.or(self.goto(Symbol::Terminal(terminal)).map(Action::Shift)));
        for (production, lookaheads) in &self.reductions {
            if lookaheads.contains(terminal) {
                actions.push(Action::Reduce(*production));
            }
        }
        actions
    }
}

/// An item set and what it does.
#[derive(Clone, Default)]
pub struct State {
    /// In the order in which the items were found.
    pub kernel: Vec<ItemId>,
    /// One set for each kernel item; none in an LR(0) or SLR(1) automaton.
    pub lookaheads: Vec<TerminalSet>,
    pub row: Row,
}

type States = IndexVec<StateId, State>;

/// The item sets, with the actions of a table whose conflicts are still visible.
pub struct Automaton {
    pub items: Items,
    pub states: IndexVec<StateId, State>,
    pub marks: Marks,
    pub settlements: Settlements,
}

impl Automaton {
    /// Builds the automaton of an LR `kind` and applies the grammar's precedence. Fails only past a size limit.
    pub fn new(grammar: &Grammar, sets: &Sets, kind: TableKind) -> Result<Self, Diagnostic> {
        let mut automaton = Self::before_precedence(grammar, sets, kind)?;
        automaton.apply_precedence(grammar);
        Ok(automaton)
    }

    /// The automaton with every action that its items call for.
    pub fn before_precedence(grammar: &Grammar, sets: &Sets, kind: TableKind) -> Result<Self, Diagnostic> {
        Self::lr0_collection(grammar, sets, kind)?.with_lookaheads(grammar, sets, kind)
    }

    /// SLR(1) where that table has no conflict at all, and otherwise minimal LR(1) with precedence applied.
    pub fn by_default(grammar: &Grammar, sets: &Sets) -> Result<(Self, TableKind), Diagnostic> {
        let slr = Self::before_precedence(grammar, sets, TableKind::Slr)?;
        if slr.states.iter().all(|state| state.row.contested(grammar).is_empty()) {
            return Ok((slr, TableKind::Slr));
        }
        let mut lr1 = slr.with_lookaheads(grammar, sets, TableKind::Lr1)?;
        lr1.apply_precedence(grammar);
        Ok((lr1, TableKind::Lr1))
    }

    fn lr0_collection(grammar: &Grammar, sets: &Sets, kind: TableKind) -> Result<Self, Diagnostic> {
        let items = Items::new(grammar, sets);
        let states = lr0::collection(grammar, &items, &mut Budget::new(grammar, kind))?;
        Ok(Self { items, states, marks: Marks::new(grammar, kind), settlements: Settlements::new(grammar) })
    }

    /// Decides on which terminals the states of an LR(0) collection reduce, splitting them if `kind` does.
    fn with_lookaheads(mut self, grammar: &Grammar, sets: &Sets, kind: TableKind) -> Result<Self, Diagnostic> {
        let budget = &mut Budget::new(grammar, kind);
        match kind {
            TableKind::Lr0 => {
                let mut all = grammar.no_terminals();
                for terminal in grammar.terminals.ids() {
                    all.insert(terminal);
                }
                self.reduce_on(|_| &all);
            }
            TableKind::Slr => self.reduce_on(|production| &sets.follow[grammar.productions[production].lhs]),
            TableKind::Lalr => lalr::add_lookaheads(grammar, sets, &mut self, budget)?,
            TableKind::Lr1 | TableKind::Glr => {
                lalr::add_lookaheads(grammar, sets, &mut self, budget)?;
                if ielr::split(grammar, sets, &mut self, kind)? {
                    self.number_breadth_first(grammar);
                    lalr::add_lookaheads(grammar, sets, &mut self, &mut Budget::new(grammar, kind))?;
                }
            }
            TableKind::Canonical => {
                self.states = canonical::split(grammar, sets, &self, budget)?;
                self.number_breadth_first(grammar);
            }
            TableKind::Ll1 => unreachable!("LL(1) has no LR automaton"),
        }
        // Settling a crowded cell and naming its causes take time for each reduction.
        for State { row, .. } in self.states.iter().filter(|state| state.row.reductions.len() > 8) {
            budget.spend(row.contested(grammar).len() * row.reductions.len())?;
        }
        Ok(self)
    }

    fn reduce_on<'a>(&mut self, lookaheads: impl Fn(ProductionId) -> &'a TerminalSet) {
        for (production, set) in self.states.iter_mut().flat_map(|state| &mut state.row.reductions) {
            set.clone_from(lookaheads(*production));
        }
    }

    /// For each state, the states that have a transition to it, in order.
    pub fn predecessors(&self) -> IndexVec<StateId, Vec<StateId>> {
        let mut predecessors: IndexVec<StateId, Vec<StateId>> = IndexVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            for target in state.row.successors() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }

    /// The cells with several actions that no `#[split]` marks, by state and then by terminal.
    pub fn conflicts<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Conflict> {
        self.states.ids().flat_map(move |state| self.unmarked(state).conflicts(grammar, state))
    }

    pub fn conflict_counts(&self, grammar: &Grammar) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for row in self.states.ids().map(|state| self.unmarked(state)).filter(|row| !row.reductions.is_empty()) {
            let mut reduced = grammar.no_terminals();
            for (_, lookaheads) in &row.reductions {
                counts.reduce_reduce += lookaheads.len();
                reduced.union_with(lookaheads);
            }
            counts.reduce_reduce -= reduced.len();
            reduced.intersect_with(&row.shifted(grammar));
            counts.shift_reduce += reduced.len();
        }
        counts
    }

    /// The table, with conflicts settled as yacc settles them: for the shift, or else for the earliest production.
    pub fn table(&self, grammar: &Grammar) -> LrTable {
        let row =
            |(id, state): (StateId, &State)| Row { splits: self.splits(grammar, id), ..state.row.settled(grammar) };
        LrTable { rows: self.states.entries().map(row).collect() }
    }

    /// A state's items, kernel first, each with its lookaheads unless the automaton is LR(0) or SLR(1).
    #[cfg(feature = "inspect")]
    pub fn item_set(&self, grammar: &Grammar, sets: &Sets, state: StateId) -> Vec<(ItemId, Option<TerminalSet>)> {
        let state = &self.states[state];
        let closure = Closure::new(grammar, &self.items).of(&state.kernel).to_vec();
        if state.lookaheads.is_empty() {
            return closure.into_iter().map(|item| (item, None)).collect();
        }
        let lookaheads = self.items.closure_lookaheads(grammar, sets, &closure, &state.lookaheads);
        closure.into_iter().zip(lookaheads.into_iter().map(Some)).collect()
    }
}
