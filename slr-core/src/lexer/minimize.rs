//! Hopcroft's minimisation, for a DFA with no dead state (Valmari and Lehtinen, 2008).

use std::ops::Range;

use super::alphabet::Letter;
use super::dfa::{ChainId, Dfa, DfaState, DfaStateId};
use crate::index::{IndexVec, define_id};
use crate::lean::{SortedMap, sort_by_key};

define_id!(BlockId);

pub struct Minimal {
    pub dfa: Dfa,
    /// The state that each old one became. One that leads to no match became none, unless it is a start.
    #[cfg(feature = "inspect")]
    pub merged_into: IndexVec<DfaStateId, Option<DfaStateId>>,
}

type Incoming = IndexVec<DfaStateId, Vec<(Letter, DfaStateId)>>;

/// New states are numbered in the order of their first old ones.
pub fn minimize(dfa: &Dfa) -> Minimal {
    let mut incoming: Incoming = IndexVec::filled(Vec::new(), dfa.states.len());
    for (source, state) in dfa.states.entries() {
        for &(letter, target) in state.edges.iter() {
            incoming[target].push((letter, source));
        }
    }
    let is_live = live_states(dfa, &incoming);

    let mut by_result: SortedMap<(bool, Option<ChainId>), Vec<DfaStateId>> = SortedMap::new();
    for (id, state) in dfa.states.entries() {
        by_result.get_or_default((is_live[id], state.accepts)).push(id);
    }
    let mut partition = Partition::new(dfa.states.len(), by_result.into_values());
    // Splitting appends the smaller part, so visiting each block once does what Hopcroft's work list does.
    let mut splitter = BlockId(0);
    while (splitter.0 as usize) < partition.blocks.len() {
        let targets = partition.states[partition.blocks[splitter].clone()].iter().filter(|&&target| is_live[target]);
        let mut edges: Vec<(Letter, DfaStateId)> = targets.flat_map(|&target| &incoming[target]).copied().collect();
        sort_by_key(&mut edges, |edge| edge.0.0);
        for same_letter in edges.chunk_by(|a, b| a.0 == b.0) {
            partition.split(same_letter);
        }
        splitter.0 += 1;
    }

    let mut renamed: IndexVec<BlockId, Option<DfaStateId>> = IndexVec::filled(None, partition.blocks.len());
    let mut representatives: IndexVec<DfaStateId, DfaStateId> = IndexVec::default();
    for old in dfa.states.ids().filter(|old| is_live[*old] || dfa.starts.contains(old)) {
        renamed[partition.block_of[old]].get_or_insert_with(|| representatives.push(old));
    }
    let merged_into: IndexVec<DfaStateId, Option<DfaStateId>> =
        partition.block_of.iter().map(|&block| renamed[block]).collect();
    let states = representatives.iter().map(|&old| {
        let edges = dfa.states[old].edges.iter().filter(|edge| is_live[edge.1]);
        let edges: Vec<(Letter, DfaStateId)> =
            edges.filter_map(|&(letter, to)| Some((letter, merged_into[to]?))).collect();
        DfaState { edges, accepts: dfa.states[old].accepts }
    });
    let starts: Vec<DfaStateId> = dfa.starts.iter().filter_map(|&start| merged_into[start]).collect();
    Minimal {
        dfa: Dfa { states: states.collect(), starts },
        #[cfg(feature = "inspect")]
        merged_into,
    }
}

/// The states from which some pattern can still match.
fn live_states(dfa: &Dfa, incoming: &Incoming) -> IndexVec<DfaStateId, bool> {
    let mut is_live: IndexVec<DfaStateId, bool> = IndexVec::filled(false, dfa.states.len());
    let mut pending: Vec<DfaStateId> = dfa.states.ids().filter(|&state| dfa.states[state].accepts.is_some()).collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_live[state], true) {
            pending.extend(incoming[state].iter().map(|edge| edge.1));
        }
    }
    is_live
}

/// Blocks of states, each a stretch of one vector.
struct Partition {
    states: Vec<DfaStateId>,
    position_of: IndexVec<DfaStateId, usize>,
    block_of: IndexVec<DfaStateId, BlockId>,
    blocks: IndexVec<BlockId, Range<usize>>,
    /// How many states at the front of each block are marked. There is room for a block for every state.
    marked: IndexVec<BlockId, usize>,
}

impl Partition {
    fn new(len: usize, blocks: Vec<Vec<DfaStateId>>) -> Self {
        let (position_of, block_of) = (IndexVec::filled(0, len), IndexVec::filled(BlockId(0), len));
        let mut partition: Partition = Self {
            states: Vec::new(),
            position_of,
            block_of,
            blocks: IndexVec::default(),
            marked: IndexVec::filled(0, len),
        };
        for members in blocks {
            let block = partition.blocks.push(partition.states.len()..partition.states.len() + members.len());
            for state in members {
                (partition.position_of[state], partition.block_of[state]) = (partition.states.len(), block);
                partition.states.push(state);
            }
        }
        partition
    }

    /// Parts the sources of these edges from the other states of their blocks.
    fn split(&mut self, edges: &[(Letter, DfaStateId)]) {
        let mut touched: Vec<BlockId> = Vec::new();
        for &(_, state) in edges {
            let block = self.block_of[state];
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let (from, to) = (self.position_of[state], self.blocks[block].start + self.marked[block]);
            self.states.swap(from, to);
            self.position_of[self.states[from]] = from;
            self.position_of[state] = to;
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let (smaller, larger) = if middle - start < end - middle {
                    (start..middle, middle..end)
                } else {
                    (middle..end, start..middle)
                };
                self.blocks[block] = larger;
                let new = self.blocks.push(smaller.clone());
                for &state in self.states[smaller].iter() {
                    self.block_of[state] = new;
                }
            }
        }
    }
}
