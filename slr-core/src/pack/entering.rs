//! Decides what each shift and goto comes to, so that the driver takes as few steps as it can.
//!
//! - A state that could only reduce is *fused* with the step into it.
//! - A reduction of one symbol leads back to the state before that symbol, so where it goes from there is known as soon
//!   as the symbol is entered. If it has nothing to do, as in `sum { product }`, it is passed over. Where only some
//!   terminals call for it, the symbol leads to a *merged* state, which does at once what would have followed (after
//!   Pager, "Eliminating unit productions from LR parsers", 1977).

use super::PackingLevel;
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::tables::lr::{LrTable, Row, StateId};

/// Merging may make this many times as many states.
const MAX_GROWTH: usize = 3;
/// The longest chain of rules that is merged.
const MAX_CHAIN: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entering {
    /// The packed state with this number.
    State(u32),
    Fused(ProductionId),
}

/// Each reduction that a merged state passes over, with what it would have entered.
type Shortcuts = Vec<(ProductionId, Entering)>;

pub struct PackedState {
    /// The states of the table that it stands for. The first is the one that is entered.
    pub members: Vec<StateId>,
    /// Empty unless it is merged. The states that they name come earlier.
    pub shortcuts: Shortcuts,
}

pub struct States {
    pub all: Vec<PackedState>,
    /// For each state of the table, what its shifts and then its gotos come to.
    pub transitions: IndexVec<StateId, Vec<Entering>>,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    all: Vec<PackedState>,
    plain: IndexVec<StateId, Entering>,
    /// For each state, its reductions that may be passed over.
    idle: IndexVec<StateId, Vec<ProductionId>>,
    merged: SortedMap<(StateId, Shortcuts), Entering>,
    max_states: usize,
    /// What entering each state from the present one comes to, with the number of that one.
    known: IndexVec<StateId, Option<(StateId, Entering)>>,
}

/// Merging stops at `max_states`.
pub fn states(grammar: &Grammar, table: &LrTable, level: PackingLevel<'_>, max_states: usize) -> States {
    let (all, plain, idle, merged) = Default::default();
    let known = IndexVec::filled(None, table.rows.len());
    let mut finder = Finder { grammar, table, all, plain, idle, merged, max_states: 0, known };
    for (id, row) in table.rows.entries() {
        let can_fuse = |&it: &ProductionId| !level.is_exact() && !grammar.productions[it].rhs.is_empty();
        let entering: Entering = match only_reduction(grammar, row).filter(can_fuse) {
            Some(production) => Entering::Fused(production),
            None => finder.add(PackedState { members: vec![id], shortcuts: Vec::new() }),
        };
        finder.plain.push(entering);
        let mut idle: Vec<ProductionId> = Vec::new();
        for &(it, _) in &row.reductions {
            if grammar.productions[it].rhs.len() == 1 && grammar.productions[it].priority == 0 && level.passes_over(it)
            {
                idle.push(it);
            }
        }
        finder.idle.push(idle);
    }
    if matches!(level, PackingLevel::Merged(_)) {
        finder.max_states = max_states.min(MAX_GROWTH * finder.all.len());
    }
    let mut transitions: IndexVec<StateId, Vec<Entering>> = IndexVec::default();
    for (id, row) in table.rows.entries() {
        let mut own: Vec<Entering> = Vec::new();
        for target in row.successors() {
            own.push(finder.enter(id, target, 0));
        }
        transitions.push(own);
    }
    States { all: finder.all, transitions }
}

/// The one thing that a state can do, if that is a reduction which need not wait for the next token.
pub fn only_reduction(grammar: &Grammar, row: &Row) -> Option<ProductionId> {
    let [(production, _)] = row.reductions[..] else { return None };
    let does_more = row.accepts || !row.shifts.is_empty() || !row.forbidden.is_empty() || !row.splits.is_empty();
    (!does_more && !grammar.productions[production].waits).then_some(production)
}

impl Finder<'_> {
    fn add(&mut self, state: PackedState) -> Entering {
        self.all.push(state);
        Entering::State(self.all.len() as u32 - 1)
    }

    /// `chain` counts the reductions that have been passed over on the way here.
    fn enter(&mut self, from: StateId, target: StateId, chain: usize) -> Entering {
        let plain: Entering = self.plain[target];
        let is_fused: bool = matches!(plain, Entering::Fused(_));
        if self.idle[target].is_empty() || chain == MAX_CHAIN || !is_fused && self.max_states == 0 {
            return plain;
        } else if let Some((_, known)) = self.known[target].filter(|known| known.0 == from) {
            return known;
        }
        let mut shortcuts: Shortcuts = Vec::new();
        for production in self.idle[target].clone() {
            let lhs = Symbol::Nonterminal(self.grammar.productions[production].lhs);
            if let Some(next) = self.table.rows[from].goto(lhs) {
                shortcuts.push((production, self.enter(from, next, chain + 1)));
            }
        }
        let entering: Entering = match shortcuts[..] {
            [] => plain,
            [(_, next)] if is_fused => next,
            _ => self.merge(target, shortcuts),
        };
        self.known[target] = Some((from, entering));
        entering
    }

    fn merge(&mut self, state: StateId, mut shortcuts: Shortcuts) -> Entering {
        let key: (StateId, Shortcuts) = (state, shortcuts.clone());
        if let Some(&known) = self.merged.get(&key) {
            return known;
        }
        let mut members: Vec<StateId> = vec![state];
        shortcuts.retain(|&(_, next)| {
            let Entering::State(number) = next else { return true };
            let more: &[StateId] = &self.all[number as usize].members;
            let fits = more.iter().all(|&new| members.iter().all(|&old| old == new || self.are_apart(old, new)));
            members.extend_from_slice(if fits { more } else { &[] });
            fits
        });
        let is_wanted: bool = !shortcuts.is_empty() && self.all.len() < self.max_states;
        let entering = if is_wanted { self.add(PackedState { members, shortcuts }) } else { self.plain[state] };
        self.merged.insert(key, entering);
        entering
    }

    /// Whether no symbol leads on from both, so that each tells which of them a merged state stood for.
    fn are_apart(&self, a: StateId, b: StateId) -> bool {
        let (a, b): (&Row, &Row) = (&self.table.rows[a], &self.table.rows[b]);
        a.shifts.iter().all(|shift| b.goto(Symbol::Terminal(shift.0)).is_none())
            && a.gotos.iter().all(|goto| b.goto(Symbol::Nonterminal(goto.0)).is_none())
    }
}
