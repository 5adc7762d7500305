//! The graph-structured stack: a node for each state that some reading is in, and an edge to each node below it.
//!
//! The plain stack under it is not copied. Its states are nodes by number, each with one edge to the next.

use alloc::vec::Vec;

use super::forest::PhraseId;
use crate::driver::BaseStack;
use crate::tables::{Driver, LrTables, Production, Splits, Tables, Terminal};

const IN_BASE: u32 = 1 << 31;
const NO_EDGE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub const TOP_OF_BASE: NodeId = NodeId(IN_BASE);

    /// Its index among the graph's own nodes, or else how many states of the base lie above it.
    pub fn index(self) -> Result<usize, usize> {
        if self.0 < IN_BASE { Ok(self.0 as usize) } else { Err((self.0 - IN_BASE) as usize) }
    }
}

#[derive(Clone, Copy)]
struct GraphNode {
    /// A shift's or a goto's cell. A fused one counts as a state that can only reduce.
    state: u32,
    /// Its edges are a list, and the oldest is last.
    edge: u32,
    /// Whether just one path leads down from it. It is set once the node can gain no more edges.
    is_linear: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub below: NodeId,
    /// The symbol between the two.
    pub phrase: PhraseId,
    next: u32,
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<GraphNode>,
    edges: Vec<Edge>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn add_node(&mut self, state: u32) -> NodeId {
        self.nodes.push(GraphNode { state, edge: NO_EDGE, is_linear: false });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn add_edge(&mut self, node: NodeId, below: NodeId, phrase: PhraseId) -> Edge {
        let next = core::mem::replace(&mut self.nodes[node.0 as usize].edge, self.edges.len() as u32);
        self.edges.push(Edge { below, phrase, next });
        Edge { below, phrase, next }
    }

    pub fn state(&self, node: NodeId, base: &mut dyn BaseStack) -> u32 {
        node.index().map_or_else(|below| base.state(below).0, |index| self.nodes[index].state)
    }

    pub fn first_edge(&self, node: NodeId) -> Edge {
        match node.index() {
            Ok(index) => self.edges[self.nodes[index].edge as usize],
            Err(below) => Edge { below: NodeId(node.0 + 1), phrase: PhraseId::of_base(below), next: NO_EDGE },
        }
    }

    pub fn next_edge(&self, edge: Edge) -> Option<Edge> {
        self.edges.get(edge.next as usize).copied()
    }

    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        core::iter::successors(Some(self.first_edge(node)), |&edge| self.next_edge(edge))
    }

    pub fn has_one_edge(&self, node: NodeId) -> bool {
        self.first_edge(node).next == NO_EDGE
    }

    /// Gives a node these edges in place of its own, the oldest first.
    pub fn replace_edges(&mut self, node: NodeId, edges: impl Iterator<Item = Edge>) {
        self.nodes[node.0 as usize].edge = NO_EDGE;
        edges.for_each(|edge| _ = self.add_edge(node, edge.below, edge.phrase));
    }

    /// For a node whose edges lead to sealed ones.
    pub fn is_linear(&self, node: NodeId) -> bool {
        let edge = self.first_edge(node);
        edge.next == NO_EDGE && edge.below.index().map_or(true, |below| self.nodes[below].is_linear)
    }

    /// These nodes gain no more edges. A node's only edge leads to an older one, so they are sealed in order.
    pub fn seal(&mut self, nodes: core::ops::Range<usize>) {
        for index in nodes {
            self.nodes[index].is_linear = self.is_linear(NodeId(index as u32));
        }
    }

    /// Copies of `head`, one for each edge of the first node under it that has several. Returns the nodes made.
    #[cfg_attr(debug_assertions, inline)]
    pub fn unshare(&mut self, head: NodeId, copies: &mut Vec<NodeId>) -> usize {
        let (mut above, mut fork) = (Vec::new(), head);
        while self.has_one_edge(fork) {
            debug_assert!(fork.index().is_ok(), "a stack with one path has nothing to part");
            above.push(fork);
            fork = self.first_edge(fork).below;
        }
        let first_new = self.len();
        for edge in self.edges(fork).collect::<Vec<Edge>>() {
            let mut copy = self.copy(fork, edge.below, edge.phrase);
            for &node in above.iter().rev() {
                copy = self.copy(node, copy, self.first_edge(node).phrase);
            }
            copies.push(copy);
        }
        self.seal(first_new..self.len());
        self.len() - first_new
    }

    fn copy(&mut self, node: NodeId, below: NodeId, phrase: PhraseId) -> NodeId {
        let copy = self.add_node(self.nodes[node.0 as usize].state);
        self.add_edge(copy, below, phrase);
        copy
    }
}

#[derive(Clone, Copy)]
pub enum Choice {
    /// With its cell.
    Shift(u32),
    Accept,
    /// With its cell, unless it is fused with the step before and so happens by itself.
    Reduce(Production, Option<u32>),
}

/// The tables of a grammar that has splits.
#[derive(Clone, Copy)]
pub struct SplitTables<'a> {
    pub all: &'a Tables,
    pub lr: &'a LrTables,
    pub splits: &'a Splits,
}

impl<'a> SplitTables<'a> {
    #[inline(always)]
    pub fn of(all: &'a Tables) -> Self {
        let (Driver::Lr(lr), Some(splits)) = (&all.driver, all.splits) else { unreachable!("only LR tables split") };
        Self { all, lr, splits }
    }

    /// All that a node in this state does before `terminal`.
    #[inline(always)]
    pub fn choices(self, state: u32, terminal: Terminal) -> impl ExactSizeIterator<Item = Choice> + use<'a> {
        let lr = self.lr;
        let cell = if state < lr.states { lr.action.get(state, terminal.0) } else { state + lr.productions };
        let listed = match cell.checked_sub(lr.error()) {
            None => 0..1,
            Some(0) => 0..0,
            Some(next) => self.splits.starts.get(next as usize - 1)..self.splits.starts.get(next as usize),
        };
        listed.map(move |index| match if cell < lr.error() { cell } else { self.splits.actions.get(index as usize) } {
            shift if shift < lr.first_reduce() => Choice::Shift(shift),
            accept if accept == lr.accept() => Choice::Accept,
            reduce => Choice::Reduce(Production(reduce - lr.first_reduce()), (state < lr.states).then_some(reduce)),
        })
    }
}
