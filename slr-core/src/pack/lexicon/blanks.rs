//! Finds the bytes that the fast scanner may drop without starting a token.

use crate::index::IndexVec;
use crate::lexer::Look;
use crate::lexer::char_set::EDGE_OF_TEXT;
use crate::lexer::utf8::{ByteDfa, ByteStateId};

/// The `samples` that are skipped text by themselves, where no match is changed by starting afresh after them.
pub fn blanks(
    dfa: &ByteDfa,
    is_skipped: &dyn Fn(ByteStateId) -> bool,
    start: ByteStateId,
    samples: &[usize],
) -> Vec<usize> {
    let first: &[ByteStateId; 256] = &dfa.states[start].next;
    let is_dead: IndexVec<ByteStateId, bool> = dead_after_the_start(dfa, samples);
    let blanks = samples.iter().copied().filter(|&byte| {
        let after = &dfa.states[first[byte]];
        is_skipped(first[byte]) && after.next.iter().zip(first).all(|(next, afresh)| is_dead[*next] || next == afresh)
    });
    let blanks: Vec<usize> = blanks.collect();

    // A token that can begin with one of them would lose that byte.
    let mut is_reached: IndexVec<ByteStateId, bool> = is_dead;
    let mut pending: Vec<ByteStateId> = blanks.iter().map(|&byte| first[byte]).collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            if dfa.states[id].accepts.is_some() && !is_skipped(id) {
                return Vec::new();
            }
            pending.extend(samples.iter().map(|&byte| dfa.states[id].next[byte]));
        }
    }
    blanks
}

/// The states from which nothing can match but at the start of the text, where the fast scanner is not used.
fn dead_after_the_start(dfa: &ByteDfa, samples: &[usize]) -> IndexVec<ByteStateId, bool> {
    let is_anchor = |look: &Look| matches!(look, Look::Behind(set) if set.0.first() == Some(&EDGE_OF_TEXT));
    let has_anchors = dfa.endings.iter().any(|ending| ending.looks.iter().any(is_anchor));
    let mut is_dead: IndexVec<ByteStateId, bool> = IndexVec::filled(has_anchors, dfa.states.len());
    is_dead[ByteStateId::DEAD] = true;
    let mut has_changed = has_anchors;
    while std::mem::take(&mut has_changed) {
        for id in dfa.states.ids().rev() {
            let state = &dfa.states[id];
            let is_free =
                |chain| dfa.chains[chain].iter().any(|&ending| !dfa.endings[ending].looks.iter().any(is_anchor));
            if is_dead[id]
                && (state.accepts.is_some_and(is_free) || samples.iter().any(|&byte| !is_dead[state.next[byte]]))
            {
                (is_dead[id], has_changed) = (false, true);
            }
        }
    }
    is_dead
}
