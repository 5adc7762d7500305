//! Whether a terminal can come next on the stacks that share a node.

use alloc::{collections::BTreeMap, vec::Vec};

use super::graph::{Choice, Graph, NodeId, SplitTables};
use crate::driver::BaseStack;
use crate::tables::{Production, Tables, Terminal};

/// On how many of the stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Admitters {
    None,
    Some,
    All,
}

pub fn by_base(tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> bool {
    let mut admission =
        Admission { tables: SplitTables::of(tables), graph: &Graph::default(), base, terminal, steps: 0 };
    admission.admitters(NodeId::TOP_OF_BASE) != Admitters::None
}

/// The stacks of a node, with states pushed on them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stacks {
    node: NodeId,
    pushed: Vec<u32>,
}

pub struct Admission<'a> {
    pub tables: SplitTables<'a>,
    pub graph: &'a Graph,
    pub base: &'a mut dyn BaseStack,
    pub terminal: Terminal,
    pub steps: usize,
}

impl<'a> Admission<'a> {
    pub fn admitters(&mut self, node: NodeId) -> Admitters {
        let mut stacks = Stacks { node, pushed: Vec::new() };
        let mut reached: Vec<NodeId> = Vec::new();
        // As long as there is one way on, nothing need be kept.
        loop {
            let mut choices = self.choices(&stacks);
            match (choices.next(), choices.len()) {
                (None, _) => return Admitters::None,
                (Some(Choice::Shift(_) | Choice::Accept), _) => return Admitters::All,
                (Some(Choice::Reduce(production, _)), 0) => {
                    let kept = self.pop(&stacks, production, &mut reached);
                    let [node] = reached[..] else { return self.explore(stacks) };
                    stacks.node = node;
                    stacks.pushed.truncate(kept);
                    if !self.goto(&mut stacks, production) {
                        return Admitters::None;
                    }
                }
                _ => return self.explore(stacks),
            }
        }
    }

    /// A stack admits the terminal if any choice leads to its shift. So all do if some choice does for each path.
    fn explore(&mut self, first: Stacks) -> Admitters {
        let mut numbers: BTreeMap<Stacks, usize> = BTreeMap::from([(first.clone(), 0)]);
        let mut found = alloc::vec![first];
        // Each choice, with the stacks that make it and those that it leads to.
        let mut choices: Vec<(usize, Vec<usize>, bool)> = Vec::new();
        let (mut next, mut reached) = (0, Vec::new());
        while let Some(stacks) = found.get(next).cloned() {
            for choice in self.choices(&stacks) {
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
        match (by_some[0], by_all[0]) {
            (false, _) => Admitters::None,
            (true, false) => Admitters::Some,
            (true, true) => Admitters::All,
        }
    }

    fn top(&mut self, stacks: &Stacks) -> u32 {
        stacks.pushed.last().copied().unwrap_or_else(|| self.graph.state(stacks.node, self.base))
    }

    /// Sets `reached` to the nodes that popping a right side leaves, and returns how many pushed states stay.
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
