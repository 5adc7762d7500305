//! Finds the loops of the DFA that only one contextual token lies behind, as inside a regex literal. Where that token
//! cannot come, the scanner need not read on.

use crate::grammar::TerminalId;
use crate::index::IndexVec;
use crate::lexer::LexerSpec;
use crate::lexer::utf8::{ByteDfa, ByteStateId};

/// The terminal of all that can match from `state` on, if it is one and contextual.
pub fn gate(dfa: &ByteDfa, spec: &LexerSpec, state: ByteStateId, samples: &[usize]) -> Option<TerminalId> {
    let mut is_reached: IndexVec<ByteStateId, bool> = IndexVec::filled(false, dfa.states.len());
    let (mut pending, mut found): (Vec<ByteStateId>, Option<TerminalId>) = (vec![state], None);
    while let Some(id) = pending.pop() {
        for &ending in dfa.states[id].accepts.map_or(&[][..], |chain| &dfa.chains[chain]) {
            let pattern = spec.patterns.get(dfa.endings[ending].pattern.0 as usize)?;
            let terminal = pattern.terminal.filter(|_| pattern.is_contextual)?;
            if *found.get_or_insert(terminal) != terminal {
                return None;
            }
        }
        for &byte in samples {
            let next = dfa.states[id].next[byte];
            if !std::mem::replace(&mut is_reached[next], true) {
                pending.push(next);
            }
        }
    }
    found
}
