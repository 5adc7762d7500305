//! Traces each contested cell of the LALR(1) table back to the kernel lookaheads that decide it.

use crate::analyse::{LeftRecursion, Sets};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};
use crate::index::IndexVec;
use crate::tables::common::budget::Budget;
use crate::tables::common::interner::Interner;
use crate::tables::lr::flow::{Flows, Origin};
use crate::tables::lr::precedence::Cell;
use crate::tables::lr::{Action, Automaton, Conflict, ItemId, State, StateId};

/// How the lookaheads of one state bear on a contested cell, in that state or in one that it leads to.
pub struct Annotation {
    pub terminal: TerminalId,
    /// Whether the cell has a shift, which no split can take away.
    shifts: bool,
    /// Whether `#[split]` marks one of its actions, so that each of them counts and not only the first.
    is_marked: bool,
    /// The reductions that can get into the cell from here.
    contributions: Vec<(ProductionId, Condition)>,
}

/// How the states treat the reductions that `#[split]` marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Splits {
    /// A cell is split only where the canonical table's is. Each such lookahead can double the states.
    Exact,
    /// Their lookaheads merge as in LALR(1) wherever that takes no action away. A needless reading dies before it shifts.
    Merged,
}

/// When a reduction gets into the cell.
#[derive(Clone)]
enum Condition {
    Always,
    /// If a kernel item at one of these positions has the terminal as a lookahead.
    Lookahead(Vec<u32>),
}

/// What the parser does in a cell once precedence and yacc's defaults have settled it: the dominant contribution.
#[derive(Clone, PartialEq, Eq)]
pub enum Outcome {
    /// The cell is empty, which suits any other outcome: the error is only found a few reductions later.
    Undecided,
    Shift,
    Reduce(ProductionId),
    /// `nonassoc` made it an error.
    Error,
    /// All that is left in a marked cell: whether the shift is, and these reductions.
    Each(bool, Vec<ProductionId>),
}

impl Annotation {
    /// The outcome if the kernel has these lookaheads.
    pub fn outcome(&self, grammar: &Grammar, lookaheads: &[TerminalSet]) -> Outcome {
        self.outcome_with(grammar, |_, positions| {
            positions.iter().any(|&at| lookaheads[at as usize].contains(self.terminal))
        })
    }

    /// The kernel positions that any condition looks at.
    pub fn positions(&self) -> impl Iterator<Item = u32> {
        self.contributions.iter().flat_map(|(_, condition)| condition.positions()).copied()
    }

    fn outcome_with(&self, grammar: &Grammar, holds: impl Fn(ProductionId, &[u32]) -> bool) -> Outcome {
        let present = self.contributions.iter().filter(|(production, condition)| match condition {
            Condition::Always => true,
            Condition::Lookahead(positions) => holds(*production, positions),
        });
        let cell = Cell::after_precedence(grammar, self.terminal, self.shifts, present.map(|it| it.0).collect());
        match cell.reductions.first() {
            _ if cell.is_forbidden => Outcome::Error,
            Some(_) if self.is_marked => Outcome::Each(cell.shifts, cell.reductions),
            _ if cell.shifts => Outcome::Shift,
            Some(&production) => Outcome::Reduce(production),
            None => Outcome::Undecided,
        }
    }

    /// Whether the lookaheads can change the outcome. Two sets of reductions with one outcome have it together too,
    /// so trying each doubtful reduction alone is enough.
    fn can_split(&self, grammar: &Grammar) -> bool {
        let mut doubtful = self.contributions.iter().filter(|it| matches!(it.1, Condition::Lookahead(_))).peekable();
        if doubtful.peek().is_none() {
            return false;
        }
        let certain = self.outcome_with(grammar, |_, _| false);
        doubtful.any(|&(one, _)| self.outcome_with(grammar, |production, _| production == one) != certain)
    }

    fn key(&self, state: StateId) -> Vec<u32> {
        let mut key = vec![state.0, self.terminal.0, u32::from(self.shifts), u32::from(self.is_marked)];
        for (production, condition) in &self.contributions {
            key.extend_from_slice(&[production.0, condition.positions().len() as u32]);
            key.extend_from_slice(condition.positions());
        }
        key
    }
}

impl Condition {
    fn positions(&self) -> &[u32] {
        match self {
            Condition::Always => &[],
            Condition::Lookahead(positions) => positions,
        }
    }
}

/// For each LALR(1) state, the annotations that could call for splitting it.
pub fn annotate(
    grammar: &Grammar,
    sets: &Sets,
    lalr: &Automaton,
    splits: Splits,
    flows: &mut Flows,
    budget: &mut Budget,
) -> Result<IndexVec<StateId, Vec<Annotation>>, Diagnostic> {
    let mut annotator = Annotator { grammar, lalr, flows, budget, seen: Interner::default(), pending: Vec::new() };
    let LeftRecursion { always_follow, .. } = LeftRecursion::new(grammar, sets);
    for mut conflict in lalr.states.entries().flat_map(|(id, state)| state.row.conflicts(grammar, id)) {
        if splits == Splits::Merged && !lalr.marks.is_empty() && !can_lose_its_shift(grammar, &conflict) {
            conflict.actions.retain(|&action| action.reduction().is_none() || !lalr.is_marked(action));
        }
        let is_marked = conflict.actions.iter().any(|&action| lalr.is_marked(action));
        let mut annotation =
            Annotation { terminal: conflict.terminal, shifts: false, is_marked, contributions: Vec::new() };
        for action in conflict.actions {
            let Action::Reduce(production) = action else {
                annotation.shifts = true;
                continue;
            };
            // Most contested cells are between operators. This spares tracing each through every state of an expression.
            if always_follow[grammar.productions[production].lhs].contains(conflict.terminal) {
                annotation.contributions.push((production, Condition::Always));
                continue;
            }
            let complete = lalr.items.at(production, grammar.productions[production].rhs.len());
            let condition = annotator.condition(conflict.state, conflict.terminal, [complete])?;
            annotation.contributions.extend(condition.map(|condition| (production, condition)));
        }
        annotator.offer(conflict.state, annotation)?;
    }

    let mut annotations: IndexVec<StateId, Vec<Annotation>> = lalr.states.ids().map(|_| Vec::new()).collect();
    if annotator.pending.is_empty() {
        return Ok(annotations);
    }
    let predecessors = lalr.predecessors();
    while let Some((state, annotation)) = annotator.pending.pop() {
        for &predecessor in &predecessors[state] {
            annotator.trace_back(&annotation, &lalr.states[state], predecessor)?;
        }
        annotations[state].push(annotation);
    }
    Ok(annotations)
}

fn can_lose_its_shift(grammar: &Grammar, Conflict { terminal, actions, .. }: &Conflict) -> bool {
    let beats_shift = |production| !Cell::after_precedence(grammar, *terminal, true, vec![production]).shifts;
    actions[0].reduction().is_none() && actions.iter().filter_map(|action| action.reduction()).any(beats_shift)
}

struct Annotator<'a, 'f> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: &'a mut Flows<'f>,
    budget: &'a mut Budget,
    seen: Interner,
    /// Annotations that have not yet been traced to their state's predecessors.
    pending: Vec<(StateId, Annotation)>,
}

impl Annotator<'_, '_> {
    fn offer(&mut self, state: StateId, annotation: Annotation) -> Result<(), Diagnostic> {
        let size = annotation.contributions.len();
        self.budget.spend(size * (size + 2))?;
        if annotation.can_split(self.grammar) && self.seen.intern(&annotation.key(state)).1 {
            self.budget.spend(16 + size * 8)?;
            self.pending.push((state, annotation));
        }
        Ok(())
    }

    /// Restates an annotation of `state` in terms of a predecessor's kernel.
    fn trace_back(&mut self, annotation: &Annotation, state: &State, predecessor: StateId) -> Result<(), Diagnostic> {
        let mut earlier = Annotation { contributions: Vec::new(), ..*annotation };
        for (production, condition) in &annotation.contributions {
            let condition = match condition {
                Condition::Always => Some(Condition::Always),
                Condition::Lookahead(positions) => {
                    self.budget.spend(positions.len())?;
                    let items = positions.iter().map(|&position| state.kernel[position as usize].retreated());
                    self.condition(predecessor, annotation.terminal, items)?
                }
            };
            if let Some(condition) = condition {
                earlier.contributions.push((*production, condition));
            }
        }
        self.offer(predecessor, earlier)
    }

    /// When one of these items of `state` has `terminal` as a lookahead, or `None` if that never happens.
    fn condition(
        &mut self,
        id: StateId,
        terminal: TerminalId,
        items: impl IntoIterator<Item = ItemId>,
    ) -> Result<Option<Condition>, Diagnostic> {
        let state = &self.lalr.states[id];
        let mut positions: Vec<u32> = Vec::new();
        for item in items {
            match state.origin(self.grammar, &self.lalr.items, item, self.budget)? {
                Origin::Kernel(position) => positions.push(position),
                Origin::Goto(goto) => {
                    let flow = self.flows.of(id, self.budget)?;
                    if flow.always[goto].contains(terminal) {
                        return Ok(Some(Condition::Always));
                    }
                    positions.extend_from_slice(&flow.kernel_items[goto]);
                }
            }
        }
        positions.retain(|&position| state.lookaheads[position as usize].contains(terminal));
        if positions.len() > 1 {
            positions.sort_unstable();
            positions.dedup();
        }
        Ok((!positions.is_empty()).then_some(Condition::Lookahead(positions)))
    }
}
