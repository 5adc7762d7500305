//! Minimal LR(1): Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1)
//! grammars with conflict resolution", 2010.
//!
//! The LALR(1) automaton is built again, and two ways into a state are kept apart only where merging their
//! lookaheads would change what some contested cell does. Copies of one LALR(1) state are its isocores.

use super::flow::{Flows, Origin};
use super::ielr_annotations::{Annotation, Outcome, Splits, annotate};
use super::{Automaton, State, StateId};
use crate::analyse::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TableKind, TerminalId, TerminalSet};
use crate::index::IndexVec;
use crate::tables::common::budget::Budget;
use std::collections::VecDeque;

/// The states that may be spent on sparing the parser needless readings: so many times LALR's, and so many more.
const MAX_GROWTH: usize = 2;
const MAX_EXTRA_STATES: usize = 200;

/// Splits the states of an LALR(1) automaton, and tells whether any needed it. If so, the lookaheads are stale.
pub fn split(grammar: &Grammar, sets: &Sets, lalr: &mut Automaton, kind: TableKind) -> Result<bool, Diagnostic> {
    let find = |splits, mut budget| find_isocores(grammar, sets, lalr, splits, &mut budget);
    let tight = Budget::new(grammar, kind).with_states(MAX_GROWTH * lalr.states.len() + MAX_EXTRA_STATES);
    let isocores = match (!lalr.marks.is_empty()).then(|| find(Splits::Exact, tight)) {
        Some(Ok(exact)) => exact,
        _ => find(Splits::Merged, Budget::new(grammar, kind))?,
    };
    let states = &mut lalr.states;
    if isocores.len() <= states.len() {
        return Ok(false);
    }
    for isocore in isocores.iter().skip(states.len()) {
        states.push(states[isocore.core].clone());
    }
    for (state, isocore) in states.iter_mut().zip(isocores.iter()) {
        if isocore.targets.iter().any(|(core, target)| core != target) {
            for target in state.row.successors_mut() {
                *target = isocore.target(*target).unwrap_or(*target);
            }
        }
    }
    Ok(true)
}

/// Gives none if no cell could call for a split.
fn find_isocores(
    grammar: &Grammar,
    sets: &Sets,
    lalr: &Automaton,
    splits: Splits,
    budget: &mut Budget,
) -> Result<IndexVec<StateId, Isocore>, Diagnostic> {
    let mut flows = Flows::new(grammar, sets, lalr);
    let annotations = annotate(grammar, sets, lalr, splits, &mut flows, budget)?;
    if annotations.iter().all(Vec::is_empty) {
        return Ok(IndexVec::default());
    }
    let mut splitter = Splitter {
        grammar,
        lalr,
        flows,
        budget,
        relevant: lalr
            .states
            .entries()
            .map(|(id, state)| relevant_lookaheads(grammar, state, &annotations[id]))
            .collect(),
        annotations,
        isocores: lalr.states.ids().map(Isocore::new).collect(),
        isocores_of: lalr.states.ids().map(|core| vec![core]).collect(),
        pending: lalr.states.ids().collect(),
    };
    let mut end = grammar.no_terminals();
    end.insert(TerminalId::END);
    for start in lalr.states.ids().take(grammar.starts.len()) {
        splitter.isocores[start].lookaheads = vec![end.clone()];
    }
    while let Some(state) = splitter.pending.pop_front() {
        splitter.pass_lookaheads_on(state)?;
    }
    Ok(splitter.isocores)
}

/// For each kernel item, the terminals that some annotation looks for in it. Empty if there is no annotation.
fn relevant_lookaheads(grammar: &Grammar, state: &State, annotations: &[Annotation]) -> Vec<TerminalSet> {
    let mut relevant: Vec<TerminalSet> = Vec::new();
    for annotation in annotations {
        relevant.resize_with(state.kernel.len(), || grammar.no_terminals());
        for position in annotation.positions() {
            relevant[position as usize].insert(annotation.terminal);
        }
    }
    relevant
}

struct Isocore {
    core: StateId,
    /// The relevant lookaheads of the kernel items. Empty until a transition brings some.
    lookaheads: Vec<TerminalSet>,
    /// What those lookaheads make of each of the core's annotations.
    outcomes: Vec<Outcome>,
    /// The core's successors that have annotations, each with the isocore that this one leads to. Sorted.
    targets: Vec<(StateId, StateId)>,
    is_pending: bool,
}

impl Isocore {
    fn new(core: StateId) -> Self {
        Self { core, lookaheads: Vec::new(), outcomes: Vec::new(), targets: Vec::new(), is_pending: true }
    }

    fn target(&self, core: StateId) -> Option<StateId> {
        self.targets.binary_search_by_key(&core.0, |target| target.0.0).ok().map(|at| self.targets[at].1)
    }
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: Flows<'a>,
    budget: &'a mut Budget,
    annotations: IndexVec<StateId, Vec<Annotation>>,
    relevant: IndexVec<StateId, Vec<TerminalSet>>,
    /// Each LALR(1) state is its own first isocore.
    isocores: IndexVec<StateId, Isocore>,
    isocores_of: IndexVec<StateId, Vec<StateId>>,
    /// States whose lookaheads have grown since they were last passed on.
    pending: VecDeque<StateId>,
}

impl Splitter<'_> {
    /// Leads each transition of `state` to an isocore that suits the lookaheads that it carries.
    fn pass_lookaheads_on(&mut self, state: StateId) -> Result<(), Diagnostic> {
        self.isocores[state].is_pending = false;
        let mut targets: Vec<(StateId, StateId)> = Vec::new();
        for core in self.lalr.states[self.isocores[state].core].row.successors() {
            self.budget.spend(1)?;
            if !self.annotations[core].is_empty() {
                let lookaheads = self.carried(state, core)?;
                targets.push((core, self.merge_or_split(core, self.isocores[state].target(core), lookaheads)?));
            }
        }
        targets.sort_unstable();
        self.isocores[state].targets = targets;
        Ok(())
    }

    /// The relevant lookaheads that `state` gives to the kernel of its successor `core`.
    fn carried(&mut self, state: StateId, core: StateId) -> Result<Vec<TerminalSet>, Diagnostic> {
        let from = &self.isocores[state];
        let mut carried = self.relevant[core].clone();
        self.budget.spend_on_unions(carried.len() * 2)?;
        for (item, set) in self.lalr.states[core].kernel.iter().zip(&mut carried).filter(|(_, set)| !set.is_empty()) {
            match self.lalr.states[from.core].origin(self.grammar, &self.lalr.items, item.retreated(), self.budget)? {
                Origin::Kernel(position) => match from.lookaheads.get(position as usize) {
                    Some(lookaheads) => set.intersect_with(lookaheads),
                    None => set.clear(),
                },
                Origin::Goto(goto) => {
                    set.intersect_with(&self.flows.of(from.core, self.budget)?.follow(goto, &from.lookaheads))
                }
            }
        }
        Ok(carried)
    }

    /// The first isocore of `core` that these lookaheads can join, trying the `current` target before the others.
    fn merge_or_split(
        &mut self,
        core: StateId,
        current: Option<StateId>,
        lookaheads: Vec<TerminalSet>,
    ) -> Result<StateId, Diagnostic> {
        let likeliest = current.unwrap_or(core);
        if self.isocores[likeliest].lookaheads == lookaheads {
            return Ok(likeliest);
        }
        let outcomes = self.outcomes(core, &lookaheads)?;
        self.budget.spend(outcomes.len() * self.isocores_of[core].len())?;
        let suits = |isocore: &StateId| {
            let mut pairs = self.isocores[*isocore].outcomes.iter().zip(&outcomes);
            pairs.all(|(old, new)| old == new || *old == Outcome::Undecided || *new == Outcome::Undecided)
        };
        let Some(state) = current.iter().chain(&self.isocores_of[core]).copied().find(suits) else {
            let State { kernel, row, .. } = &self.lalr.states[core];
            self.budget.spend(row.shifts.len() + row.gotos.len())?;
            self.budget.spend_on_sets(kernel.len() + row.reductions.len())?;
            self.budget.check_states(self.isocores.len() + 1)?;
            let state = self.isocores.push(Isocore { lookaheads, outcomes, ..Isocore::new(core) });
            self.isocores_of[core].push(state);
            self.pending.push_back(state);
            return Ok(state);
        };
        let isocore = &mut self.isocores[state];
        let mut grew = isocore.lookaheads.is_empty();
        if grew {
            (isocore.lookaheads, isocore.outcomes) = (lookaheads, outcomes);
        } else {
            for (old, new) in isocore.lookaheads.iter_mut().zip(&lookaheads) {
                grew |= old.union_with(new);
            }
            let undecided = isocore.outcomes.iter_mut().zip(outcomes).filter(|(old, _)| **old == Outcome::Undecided);
            for (old, new) in undecided {
                *old = new;
            }
        }
        if grew && !std::mem::replace(&mut isocore.is_pending, true) {
            self.pending.push_back(state);
        }
        Ok(state)
    }

    fn outcomes(&mut self, core: StateId, lookaheads: &[TerminalSet]) -> Result<Vec<Outcome>, Diagnostic> {
        self.budget.spend(self.annotations[core].len() * 3)?;
        Ok(self.annotations[core].iter().map(|annotation| annotation.outcome(self.grammar, lookaheads)).collect())
    }
}
