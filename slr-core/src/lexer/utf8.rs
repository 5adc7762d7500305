//! Turns a DFA over characters into one over the bytes of valid UTF-8. Equal states inside characters are made once,
//! so a minimal DFA stays minimal.

use super::alphabet::Alphabet;
use super::char_set::{CharRange, END_OF_CHARS};
use super::dfa::{ChainId, Dfa, DfaState, DfaStateId};
use super::nfa::{Ending, EndingId};
use super::spec::{PatternId, TooLarge};
use crate::index::{IndexVec, define_id};
use crate::lean::SortedMap;

const MAX_STATES: usize = 40_000;
const FIRST_NON_ASCII: u32 = 0x80;
/// The lead bytes of longer characters, with the number of bytes that follow them.
const LEAD_BYTES: [(std::ops::Range<usize>, u32); 3] = [(0xC0..0xE0, 1), (0xE0..0xF0, 2), (0xF0..0xF5, 3)];

define_id!(ByteStateId);

impl ByteStateId {
    pub const DEAD: ByteStateId = ByteStateId(0);

    fn of(state: DfaStateId) -> Self {
        Self(state.0 + 1)
    }
}

pub struct ByteDfa {
    pub states: IndexVec<ByteStateId, ByteState>,
    /// By mode. Those of long look-aheads come after the grammar's.
    pub starts: Vec<ByteStateId>,
    pub chains: IndexVec<ChainId, Vec<EndingId>>,
    pub endings: IndexVec<EndingId, Ending>,
}

pub struct ByteState {
    pub next: [ByteStateId; 256],
    pub accepts: Option<ChainId>,
}

/// Where the characters beyond ASCII lead from one state, in order and without gaps.
type Targets = Vec<(CharRange, ByteStateId)>;

pub fn encode(
    dfa: &Dfa,
    alphabet: &Alphabet,
    chains: IndexVec<ChainId, Vec<EndingId>>,
    endings: IndexVec<EndingId, Ending>,
) -> Result<ByteDfa, TooLarge> {
    let accepts = [None].into_iter().chain(dfa.states.iter().map(|state| state.accepts));
    let states = accepts.map(|accepts| ByteState { next: [ByteStateId::DEAD; 256], accepts }).collect();
    let mut encoder = Encoder { states, inner: SortedMap::new(), chains: SortedMap::new() };

    let mut is_wide = vec![false; alphabet.len];
    for (range, letter) in &alphabet.ranges {
        is_wide[letter.0 as usize] |= range.end > FIRST_NON_ASCII;
    }
    // Many states treat all wide characters alike, as those of keywords do with an identifier's.
    let mut encoded: SortedMap<Vec<(u32, u32)>, ByteStateId> = SortedMap::new();
    for (id, DfaState { edges, .. }) in dfa.states.entries() {
        let id = ByteStateId::of(id);
        let mut by_letter = vec![ByteStateId::DEAD; alphabet.len];
        for &(letter, target) in edges.iter() {
            by_letter[letter.0 as usize] = ByteStateId::of(target);
        }
        let mut next = [ByteStateId::DEAD; 256];
        for (range, letter) in alphabet.ranges.iter().take_while(|(range, _)| range.start < FIRST_NON_ASCII) {
            next[range.start as usize..range.end.min(FIRST_NON_ASCII) as usize].fill(by_letter[letter.0 as usize]);
        }

        let wide = edges.iter().filter(|edge| is_wide[edge.0.0 as usize]);
        let wide: Vec<(u32, u32)> = wide.map(|&(letter, target)| (letter.0, target.0)).collect();
        if by_letter.iter().zip(&is_wide).all(|(&target, &is_wide)| !is_wide || target == id) {
            // The input is valid UTF-8, so a state that loops on every wide character can loop on their bytes.
            next[FIRST_NON_ASCII as usize..].fill(id);
        } else if let Some(&like) = encoded.get(&wide) {
            next[FIRST_NON_ASCII as usize..].copy_from_slice(&encoder.states[like].next[FIRST_NON_ASCII as usize..]);
        } else {
            encoder.lead_bytes(&mut next, &wide_targets(alphabet, &by_letter));
            encoded.insert(wide, id);
        }
        encoder.states[id].next = next;
        if encoder.states.len() > MAX_STATES {
            let chain = encoder.states.iter().skip(id.0 as usize).find_map(|state| state.accepts);
            return Err(TooLarge {
                pattern: chain.map_or(PatternId(0), |chain| endings[chains[chain][0]].pattern),
                limit: MAX_STATES,
                unit: "DFA states over bytes",
            });
        }
    }
    Ok(ByteDfa {
        states: encoder.states,
        starts: dfa.starts.iter().copied().map(ByteStateId::of).collect(),
        chains,
        endings,
    })
}

fn wide_targets(alphabet: &Alphabet, by_letter: &[ByteStateId]) -> Targets {
    let mut targets: Targets = Vec::new();
    for &(range, letter) in alphabet.ranges.iter().filter(|(range, _)| range.end > FIRST_NON_ASCII) {
        let target = by_letter[letter.0 as usize];
        match targets.last_mut() {
            Some((last, same)) if *same == target => last.end = range.end,
            _ => targets.push((range, target)),
        }
    }
    targets
}

struct Encoder {
    states: IndexVec<ByteStateId, ByteState>,
    /// The states inside characters, by where each continuation byte leads.
    inner: SortedMap<[u32; 64], ByteStateId>,
    /// The state that reaches a target after so many bytes, whatever they are.
    chains: SortedMap<(ByteStateId, u32), ByteStateId>,
}

impl Encoder {
    fn lead_bytes(&mut self, next: &mut [ByteStateId; 256], targets: &[(CharRange, ByteStateId)]) {
        for (bytes, following) in LEAD_BYTES {
            for byte in bytes.clone() {
                next[byte] = self.inside(targets, ((byte - bytes.start) as u32) << (6 * following), following);
            }
        }
    }

    /// The state with `following` bytes still to come of a character from `first` on. Code points that cannot be
    /// encoded this way never occur, and are treated as their neighbours.
    fn inside(&mut self, targets: &[(CharRange, ByteStateId)], first: u32, following: u32) -> ByteStateId {
        let skipped = targets[..targets.len() - 1].partition_point(|(range, _)| range.end <= first);
        let targets: &[(CharRange, ByteStateId)] = &targets[skipped..];
        let (range, target) = targets[0];
        let is_uniform = range.end >= (first + (1 << (6 * following))).min(END_OF_CHARS);
        if following == 0 || is_uniform && target == ByteStateId::DEAD {
            return target;
        } else if is_uniform && let Some(&chain) = self.chains.get(&(target, following)) {
            return chain;
        }
        let mut row: [u32; 64] = [0; 64];
        let mut remaining = targets;
        for (low_bits, cell) in row.iter_mut().enumerate() {
            let start: u32 = first + ((low_bits as u32) << (6 * (following - 1)));
            while remaining.len() > 1 && remaining[0].0.end <= start {
                remaining = &remaining[1..];
            }
            *cell = if following == 1 { remaining[0].1.0 } else { self.inside(remaining, start, following - 1).0 };
        }
        let state = *self.inner.get_or_insert_with(row, |_| {
            let mut next = [ByteStateId::DEAD; 256];
            next[0x80..0xC0].copy_from_slice(&row.map(ByteStateId));
            self.states.push(ByteState { next, accepts: None })
        });
        if is_uniform {
            self.chains.insert((target, following), state);
        }
        state
    }
}
