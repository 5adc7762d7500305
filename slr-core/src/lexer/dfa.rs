//! The subset construction.

use super::alphabet::{Alphabet, Letter};
use super::nfa::{Ending, EndingId, Nfa, NfaState, NfaStateId, Role};
use super::spec::{PatternId, TooLarge};
use crate::index::{IndexVec, define_id};
use crate::lean::{SortedMap, sort_by_key};

const MAX_STATES: usize = 20_000;
/// Few states can still be large ones.
const MAX_STEPS: usize = 20_000_000;

define_id!(DfaStateId);
define_id! {
    /// The endings that match one text, best first, up to one that cannot be turned down.
    ChainId
}

/// A DFA with no dead state.
pub struct Dfa {
    pub states: IndexVec<DfaStateId, DfaState>,
    /// By mode.
    pub starts: Vec<DfaStateId>,
}

pub struct DfaState {
    /// Sorted by letter.
    pub edges: Vec<(Letter, DfaStateId)>,
    pub accepts: Option<ChainId>,
}

/// A DFA and the NFA states that each of its states stands for.
pub struct Subsets {
    pub dfa: Dfa,
    pub members: IndexVec<DfaStateId, Vec<NfaStateId>>,
    pub chains: IndexVec<ChainId, Vec<EndingId>>,
}

/// Builds one DFA for all `modes`. Where several patterns match, the one added to the NFA first wins.
pub fn subset_construction(nfa: &Nfa, alphabet: &Alphabet, modes: &[Vec<PatternId>]) -> Result<Subsets, TooLarge> {
    let subsets = Subsets {
        dfa: Dfa { states: IndexVec::default(), starts: Vec::new() },
        members: IndexVec::default(),
        chains: IndexVec::default(),
    };
    let visited_by: IndexVec<NfaStateId, Option<DfaStateId>> = IndexVec::filled(None, nfa.states.len());
    let mut builder =
        Builder { nfa, subsets, by_kernel: SortedMap::new(), chains: SortedMap::new(), visited_by, steps: 0 };
    for patterns in modes {
        let start: DfaStateId =
            builder.state_of(patterns.iter().map(|&pattern| nfa.patterns[pattern].start).collect())?;
        builder.subsets.dfa.starts.push(start);
    }
    let mut state = DfaStateId(0);
    while (state.0 as usize) < builder.subsets.members.len() {
        for (letter, kernel) in moves(nfa, alphabet, &builder.subsets.members[state]) {
            let target = builder.state_of(kernel)?;
            builder.subsets.dfa.states[state].edges.push((letter, target));
        }
        state.0 += 1;
    }
    Ok(builder.subsets)
}

/// The textbook's `move`, for each letter that leads anywhere.
pub fn moves(nfa: &Nfa, alphabet: &Alphabet, members: &[NfaStateId]) -> Vec<(Letter, Vec<NfaStateId>)> {
    let mut kernels: SortedMap<Letter, Vec<NfaStateId>> = SortedMap::new();
    // A lazy pattern that has matched if some letter is next does not go on with that letter.
    let mut stops: Vec<(NfaStateId, Letter)> = Vec::new();
    for &member in members {
        let (state, Role { branch, ending }) = (&nfa.states[member], nfa.roles[member]);
        if let Some((set, target)) = state.edge {
            for &letter in &alphabet.letters_of[set] {
                if stops.is_empty() || !stops.contains(&(branch, letter)) {
                    kernels.get_or_default(letter).push(target);
                }
            }
        } else if let Some(next) = ending.and_then(|ending| nfa.endings[ending].next)
            && nfa.patterns[state.pattern].is_lazy
        {
            stops.extend(alphabet.letters_of[next].iter().map(|&letter| (branch, letter)));
        }
    }
    kernels.into_entries()
}

struct Builder<'a> {
    nfa: &'a Nfa,
    subsets: Subsets,
    by_kernel: SortedMap<Vec<NfaStateId>, DfaStateId>,
    chains: SortedMap<Vec<EndingId>, ChainId>,
    visited_by: IndexVec<NfaStateId, Option<DfaStateId>>,
    steps: usize,
}

impl Builder<'_> {
    fn state_of(&mut self, mut kernel: Vec<NfaStateId>) -> Result<DfaStateId, TooLarge> {
        let nfa = self.nfa;
        // Only a lazy pattern's states have an order to keep.
        sort_by_key(&mut kernel, |&member| {
            let pattern = nfa.states[member].pattern;
            if nfa.patterns[pattern].is_lazy { nfa.patterns[pattern].start.0 } else { member.0 }
        });
        self.steps += 4 * kernel.len();
        if self.steps > MAX_STEPS {
            return Err(TooLarge { pattern: self.culprit(&kernel), limit: MAX_STEPS, unit: "steps to build its DFA" });
        } else if let Some(&known) = self.by_kernel.get(&kernel) {
            return Ok(known);
        } else if self.subsets.members.len() == MAX_STATES {
            return Err(TooLarge { pattern: self.culprit(&kernel), limit: MAX_STATES, unit: "DFA states" });
        }
        let state = DfaStateId(self.subsets.members.len() as u32);
        let (members, chain) = self.epsilon_closure(&kernel, state);
        let accepts = (!chain.is_empty())
            .then(|| *self.chains.get_or_insert_with(chain, |it| self.subsets.chains.push(it.clone())));
        self.steps += members.len();
        self.subsets.members.push(members);
        self.subsets.dfa.states.push(DfaState { edges: Vec::new(), accepts });
        self.by_kernel.insert(kernel, state);
        Ok(state)
    }

    /// The closure in order of preference, and the endings that can win. Once a lazy pattern has matched, its less
    /// preferred states are left out, which is what stops its repetition.
    fn epsilon_closure(&mut self, kernel: &[NfaStateId], state: DfaStateId) -> (Vec<NfaStateId>, Vec<EndingId>) {
        let nfa = self.nfa;
        let (mut members, mut chain): (Vec<NfaStateId>, Vec<EndingId>) = Default::default();
        let mut stopped: Option<NfaStateId> = None;
        let mut pending: Vec<NfaStateId> = kernel.iter().rev().copied().collect();
        while let Some(member) = pending.pop() {
            let (NfaState { pattern, epsilons, .. }, Role { branch, ending }) =
                (&nfa.states[member], nfa.roles[member]);
            if stopped == Some(branch) || self.visited_by[member].replace(state) == Some(state) {
                continue;
            }
            members.push(member);
            pending.extend(epsilons.iter().rev());
            if let Some(ending) = ending {
                if !chain.iter().any(|&earlier| hides(nfa, &nfa.endings[earlier], &nfa.endings[ending])) {
                    chain.push(ending);
                }
                stopped = (nfa.patterns[*pattern].is_lazy && nfa.endings[ending].next.is_none()).then_some(branch);
            }
        }
        (members, chain)
    }

    /// The pattern that has most states in `kernel`.
    fn culprit(&self, kernel: &[NfaStateId]) -> PatternId {
        let pattern_of = |member: &NfaStateId| self.nfa.states[*member].pattern;
        let longest = kernel.chunk_by(|a, b| pattern_of(a) == pattern_of(b)).max_by_key(|run| run.len());
        longest.map_or(PatternId(0), |run| pattern_of(&run[0]))
    }
}

/// Whether `earlier` is taken wherever `later` could be.
fn hides(nfa: &Nfa, earlier: &Ending, later: &Ending) -> bool {
    (!nfa.patterns[earlier.pattern].is_conditional || earlier.pattern == later.pattern)
        && earlier.looks.iter().all(|look| later.looks.iter().any(|own| own.implies(look)))
}
