//! Whether a terminal can come next on the stacks that share a node.
//!
//! The answer may lie at the bottom of a deep stack. So each long search notes the answer for the points that it has
//! passed: those in the graph with the graph, and those in the base with the base, which outlasts the split.

use alloc::{collections::BTreeMap, vec::Vec};

use super::graph::{Choice, Graph, NodeId, SplitTables};
use crate::driver::BaseStack;
use crate::tables::{Production, State, Tables, Terminal};

/// On how many of the stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Admitters {
    None,
    Some,
    All,
}

/// A search passes this many points before it asks about any or notes it. Most end sooner.
const SHORT_SEARCH: usize = 8;

/// The stacks of one of the graph's own nodes with a state pushed on them, and a terminal.
pub type Point = (NodeId, u32, Terminal);
pub type Known = BTreeMap<Point, Admitters>;

#[cfg_attr(debug_assertions, inline)]
pub fn by_base(tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> bool {
    let (graph, known) = (&Graph::default(), &Known::new());
    Admission::new(SplitTables::of(tables), graph, known, base).admitters(NodeId::TOP_OF_BASE, terminal)
        != Admitters::None
}

/// The stacks of a node, with states pushed on them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stacks {
    node: NodeId,
    pushed: Vec<u32>,
}

pub struct Admission<'a> {
    tables: SplitTables<'a>,
    graph: &'a Graph,
    known: &'a Known,
    base: &'a mut dyn BaseStack,
    terminal: Terminal,
    /// What the caller may add to `known`.
    pub learnt: Vec<(Point, Admitters)>,
    pub steps: usize,
}

impl<'a> Admission<'a> {
    pub fn new(tables: SplitTables<'a>, graph: &'a Graph, known: &'a Known, base: &'a mut dyn BaseStack) -> Self {
        Self { tables, graph, known, base, terminal: Terminal::END, learnt: Vec::new(), steps: 0 }
    }

    /// On how many of a node's stacks `terminal` can come next.
    #[cfg_attr(debug_assertions, inline)]
    pub fn admitters(&mut self, node: NodeId, terminal: Terminal) -> Admitters {
        self.search(Stacks { node, pushed: Vec::new() }, terminal, SHORT_SEARCH)
    }

    /// Whether pushing `state` on a node leads to no shift of `terminal`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn is_dead_end(&mut self, node: NodeId, state: u32, terminal: Terminal) -> bool {
        self.search(Stacks { node, pushed: alloc::vec![state] }, terminal, 0) == Admitters::None
    }

    /// The first `unnoted` points are neither asked about nor noted.
    #[cfg_attr(debug_assertions, inline)]
    fn search(&mut self, mut stacks: Stacks, terminal: Terminal, mut unnoted: usize) -> Admitters {
        self.terminal = terminal;
        let (mut reached, mut trail): (Vec<NodeId>, Vec<Stacks>) = Default::default();
        // As long as there is one way on, the others need not be kept.
        let answer = loop {
            if unnoted > 0 {
                unnoted -= 1;
            } else if let Some(known) = self.recall(&stacks) {
                break known;
            } else {
                trail.push(stacks.clone());
            }
            let mut choices = self.choices(&stacks);
            match (choices.next(), choices.len()) {
                (None, _) => break Admitters::None,
                (Some(Choice::Shift(_) | Choice::Accept), _) => break Admitters::All,
                (Some(Choice::Reduce(production, _)), 0) => {
                    let kept = self.pop(&stacks, production, &mut reached);
                    let [node] = reached[..] else { break self.explore(stacks) };
                    stacks.node = node;
                    stacks.pushed.truncate(kept);
                    if !self.goto(&mut stacks, production) {
                        break Admitters::None;
                    }
                }
                _ => break self.explore(stacks),
            }
        };
        trail.iter().for_each(|stacks| self.learn(stacks, answer));
        answer
    }

    fn recall(&mut self, stacks: &Stacks) -> Option<Admitters> {
        let [state] = stacks.pushed[..] else { return None };
        let Err(below) = stacks.node.index() else {
            return self.known.get(&(stacks.node, state, self.terminal)).copied();
        };
        let is_admitted = self.base.recall_admitted(below, State(state), self.terminal)?;
        Some(if is_admitted { Admitters::All } else { Admitters::None })
    }

    fn learn(&mut self, stacks: &Stacks, answer: Admitters) {
        match (&stacks.pushed[..], stacks.node.index()) {
            (&[state], Ok(_)) => self.learnt.push(((stacks.node, state, self.terminal), answer)),
            (&[state], Err(below)) if self.recall(stacks).is_none() => {
                self.base.learn_admitted(below, State(state), self.terminal, answer != Admitters::None);
            }
            _ => {}
        }
    }

    /// A stack admits the terminal if any choice leads to its shift. So all do if some choice does for each path.
    #[cfg_attr(debug_assertions, inline)]
    fn explore(&mut self, first: Stacks) -> Admitters {
        let mut numbers: BTreeMap<Stacks, usize> = BTreeMap::from([(first.clone(), 0)]);
        let mut found = alloc::vec![first];
        // Each choice, with the stacks that make it and those that it leads to.
        let mut choices: Vec<(usize, Vec<usize>, bool)> = Vec::new();
        let (mut next, mut reached) = (0, Vec::new());
        while let Some(stacks) = found.get(next).cloned() {
            let known = if next > SHORT_SEARCH { self.recall(&stacks) } else { None };
            choices
                .extend(known.filter(|&it| it != Admitters::None).map(|it| (next, Vec::new(), it == Admitters::All)));
            for choice in self.choices(&stacks).filter(|_| known.is_none()) {
                let (mut targets, mut is_whole) = (Vec::new(), true);
                if let Choice::Reduce(production, _) = choice {
                    let kept = self.pop(&stacks, production, &mut reached);
                    for &node in &reached {
                        let mut after = Stacks { node, pushed: stacks.pushed[..kept].to_vec() };
                        if !self.goto(&mut after, production) {
                            is_whole = false;
                            continue;
                        }
                        targets.push(*numbers.entry(after.clone()).or_insert_with(|| {
                            found.push(after);
                            found.len() - 1
                        }));
                    }
                }
                if is_whole || !targets.is_empty() {
                    choices.push((next, targets, is_whole));
                }
            }
            next += 1;
        }
        let (mut by_some, mut by_all) = (alloc::vec![false; found.len()], alloc::vec![false; found.len()]);
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for (from, targets, is_whole) in choices.iter().rev() {
                self.steps += targets.len();
                let some = targets.is_empty() || targets.iter().any(|&target| by_some[target]);
                let all = *is_whole && targets.iter().all(|&target| by_all[target]);
                has_changed |= some && !core::mem::replace(&mut by_some[*from], true);
                has_changed |= all && !core::mem::replace(&mut by_all[*from], true);
            }
        }
        let answer = |index: usize| match (by_some[index], by_all[index]) {
            (false, _) => Admitters::None,
            (true, false) => Admitters::Some,
            (true, true) => Admitters::All,
        };
        (SHORT_SEARCH..found.len()).for_each(|index| self.learn(&found[index], answer(index)));
        answer(0)
    }

    fn top(&mut self, stacks: &Stacks) -> u32 {
        stacks.pushed.last().copied().unwrap_or_else(|| self.graph.state(stacks.node, self.base))
    }

    /// Sets `reached` to the nodes that popping a right side leaves, and returns how many pushed states stay.
    #[cfg_attr(debug_assertions, inline)]
    fn pop(&mut self, stacks: &Stacks, production: Production, reached: &mut Vec<NodeId>) -> usize {
        let len = self.tables.all.shape(production).len;
        reached.clear();
        reached.push(stacks.node);
        for _ in stacks.pushed.len()..len {
            let above = reached.len();
            for index in 0..above {
                let node = reached[index];
                reached.extend(self.graph.edges(node).map(|edge| edge.below));
            }
            self.steps += reached.len();
            reached.drain(..above);
            reached.sort_unstable();
            reached.dedup();
        }
        stacks.pushed.len().saturating_sub(len)
    }

    /// Returns false once empty rules have gone round a loop twice, since a third time could lead to nothing new.
    #[cfg_attr(debug_assertions, inline)]
    fn goto(&mut self, stacks: &mut Stacks, production: Production) -> bool {
        self.steps += 1;
        let state = self.tables.lr.goto.get(self.tables.all.shape(production).lhs.0, self.top(stacks));
        stacks.pushed.push(state);
        stacks.pushed.iter().filter(|&&pushed| pushed == state).count() <= 2
    }

    fn choices(&mut self, stacks: &Stacks) -> impl ExactSizeIterator<Item = Choice> + use<'a> {
        self.tables.choices(self.top(stacks), self.terminal)
    }
}
