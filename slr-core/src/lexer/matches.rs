//! Runs the DFA on a short text at build time, for warnings.

use super::char_set::EDGE_OF_TEXT;
use super::look::Look;
use super::spec::{ModeId, PatternId};
use super::utf8::{ByteDfa, ByteStateId};

impl ByteDfa {
    /// The patterns that could match at the start of `text`, each with its length, best first. Assertions are tested,
    /// and whether a contextual token exists or a condition holds is left open.
    pub fn matches(&self, mode: ModeId, text: &str) -> Vec<(PatternId, usize)> {
        let mut found: Vec<(PatternId, usize)> = Vec::new();
        let mut state = self.starts[mode.0 as usize];
        for end in 0..=text.len() {
            let chain = self.states[state]
                .accepts
                .filter(|_| text.is_char_boundary(end))
                .map_or(&[][..], |chain| &self.chains[chain]);
            let endings = chain.iter().rev().map(|&ending| &self.endings[ending]);
            let holding = endings.filter(|ending| ending.looks.iter().all(|look| self.holds(look, text, end)));
            found.extend(holding.map(|ending| (ending.pattern, end)));
            state = text.as_bytes().get(end).map_or(ByteStateId::DEAD, |&byte| self.states[state].next[byte as usize]);
            if state == ByteStateId::DEAD {
                break;
            }
        }
        found.reverse();
        found
    }

    fn holds(&self, look: &Look, text: &str, end: usize) -> bool {
        let code = |character: Option<char>| character.map_or(EDGE_OF_TEXT, u32::from);
        match look {
            Look::Behind(set) => set.contains(EDGE_OF_TEXT),
            Look::Ahead(set) => set.contains(code(text[end..].chars().next())),
            Look::Follows { starts, is_wanted } => {
                let start = starts.iter().find(|start| start.0.contains(code(text[..end].chars().next_back())));
                start.is_some_and(|start| !self.matches(start.1, &text[end..]).is_empty()) == *is_wanted
            }
        }
    }
}
