//! Short texts that the lexer reads as each token, and what it makes of other texts.

use crate::grammar::TerminalId;
use crate::index::IndexVec;
use crate::lexer::utf8::{ByteDfa, ByteStateId};
use crate::lexer::{LexerSpec, ModeId, Pattern, PatternId};

/// The texts that are kept for one regex.
const MAX_TEXTS_PER_PATTERN: usize = 8;
/// The states of the lexer that are visited in search of them.
const MAX_VISITED_STATES: usize = 400;
/// The characters that they are made of, with those that make the most natural examples first.
const CHARACTERS: &[u8] =
    b"abcdefghijklmnopqrstuvwxyz1023456789ABCDEFGHIJKLMNOPQRSTUVWXYZ \n\t\r.!\"#$%&'()*+,-/:;<=>?@[\\]^_`{|}~";

/// One mode of a lexer.
pub struct Mode<'a> {
    spec: &'a LexerSpec,
    dfa: &'a ByteDfa,
    id: ModeId,
    /// For each pattern, texts that it wins, shortest first. There may be none.
    texts: IndexVec<PatternId, Vec<String>>,
    /// Short texts with which a match can begin, if the mode has a regex.
    pub beginnings: Vec<String>,
}

/// A pattern that gives a terminal.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub terminal: TerminalId,
    pub pattern: &'a Pattern,
    /// At least one.
    pub texts: &'a [String],
}

impl<'a> Mode<'a> {
    pub fn new(spec: &'a LexerSpec, dfa: &'a ByteDfa, id: ModeId) -> Self {
        let literal = |it: &Pattern| Vec::from_iter((it.is_literal && it.mode == id).then(|| it.text.clone()));
        let mut mode =
            Self { spec, dfa, id, texts: spec.patterns.iter().map(literal).collect(), beginnings: Vec::new() };
        if spec.patterns.iter().any(|pattern| pattern.mode == id && !pattern.is_literal) {
            mode.find_texts_of_regexes();
        }
        mode
    }

    /// Walks the lexer breadth first, with one text for each state.
    fn find_texts_of_regexes(&mut self) {
        let mut is_reached = IndexVec::filled(false, self.dfa.states.len());
        is_reached[ByteStateId::DEAD] = true;
        let mut reached = vec![(self.start(), String::new())];
        for visited in 0..MAX_VISITED_STATES {
            let Some((state, text)) = reached.get(visited).cloned() else { break };
            if let Some((id, length)) = self.best_match(&text)
                && !self.spec.patterns[id].is_literal
                && self.texts[id].len() < MAX_TEXTS_PER_PATTERN
                && !self.texts[id].iter().any(|known| *known == text[..length])
            {
                self.texts[id].push(text[..length].to_owned());
            }
            for &byte in CHARACTERS {
                let next = self.dfa.states[state].next[usize::from(byte)];
                if !std::mem::replace(&mut is_reached[next], true) {
                    reached.push((next, format!("{text}{}", char::from(byte))));
                }
            }
            self.beginnings.push(text);
        }
    }

    fn start(&self) -> ByteStateId {
        self.dfa.starts[self.id.0 as usize]
    }

    fn best_match(&self, text: &str) -> Option<(PatternId, usize)> {
        self.dfa.matches(self.id, text).first().copied()
    }

    /// The tokens that a text was found for.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        let all = self.spec.patterns.iter().zip(self.texts.iter()).filter(|(_, texts)| !texts.is_empty());
        all.filter_map(|(pattern, texts)| Some(Token { terminal: pattern.terminal?, pattern, texts }))
    }

    /// The pattern that takes all of `text`, if the best match does so wherever the text stands.
    pub fn whole_match(&self, text: &str) -> Option<&'a Pattern> {
        let pattern = &self.spec.patterns[self.best_match(text).filter(|best| best.1 == text.len())?.0];
        (!pattern.is_conditional() && !looks_behind(pattern)).then_some(pattern)
    }

    /// Whether one match of a skip takes all of `text`.
    pub fn skips(&self, text: &str) -> bool {
        self.whole_match(text).is_some_and(|pattern| pattern.terminal.is_none())
    }

    /// Whether some match could begin with these texts, one after the other. It is much cheaper than a match.
    pub fn can_begin(&self, texts: &[&str]) -> bool {
        let mut state = self.start();
        for text in texts {
            for &byte in text.as_bytes() {
                state = self.dfa.states[state].next[usize::from(byte)];
            }
        }
        state != ByteStateId::DEAD
    }
}

fn looks_behind(Pattern { text, is_literal, .. }: &Pattern) -> bool {
    let has_anchor = text.match_indices('^').any(|(at, _)| !text[..at].ends_with(['[', '\\']));
    !is_literal && (has_anchor || ["(?<=", "(?<!", r"\A"].iter().any(|look| text.contains(look)))
}

/// A text in backticks, with its line breaks and other controls escaped.
pub fn quoted(text: &str) -> String {
    let shown = |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.to_string() };
    format!("`{}`", text.chars().map(shown).collect::<String>())
}
