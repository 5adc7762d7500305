//! Numbers what the lexer's DFA can match: 0 for nothing, then the terminals, a plain skip, and the effects.

use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::lexer::dfa::ChainId;
use crate::lexer::nfa::EndingId;
use crate::lexer::utf8::ByteDfa;
use crate::lexer::{LexerSpec, Look, Pattern, PatternId};

/// A match that does more than give a terminal, or that can be turned down.
pub struct PackedEffect {
    /// Nothing for the match of a look-ahead's regex.
    pub pattern: Option<PatternId>,
    pub looks: Vec<Look>,
    /// The number of the next best match of the same length.
    pub otherwise: u32,
    /// Which of the named skips it is, from 1.
    pub skip_name: u32,
}

pub struct Effects {
    /// The number of each chain's first match.
    pub numbers: IndexVec<ChainId, u32>,
    pub effects: Vec<PackedEffect>,
    /// The first effects are named skips that do nothing else.
    pub plain_skips: u32,
    /// Whether any match can be turned down.
    pub has_guards: bool,
}

impl Effects {
    /// `invalid` is the number of a plain skip, and `named_skips` are in the order of their numbers.
    pub fn new(dfa: &ByteDfa, spec: &LexerSpec, invalid: u32, named_skips: &[PatternId]) -> Self {
        let pattern_of = |ending: EndingId| spec.patterns.get(dfa.endings[ending].pattern.0 as usize);
        let skip_name =
            |id: PatternId| named_skips.iter().position(|&named| named == id).map_or(0, |index| index as u32 + 1);
        let is_guarded = |ending: EndingId| {
            !dfa.endings[ending].looks.is_empty() || pattern_of(ending).is_none_or(Pattern::is_conditional)
        };
        let mut effects: Vec<PackedEffect> = Vec::new();
        let mut known: SortedMap<(EndingId, u32), u32> = SortedMap::new();
        let mut number = |ending: EndingId, otherwise: u32| {
            let (id, pattern) = (dfa.endings[ending].pattern, pattern_of(ending));
            match pattern {
                Some(plain) if !plain.has_effect() && !is_guarded(ending) && skip_name(id) == 0 => {
                    plain.terminal.map_or(invalid, |terminal| terminal.0)
                }
                _ => *known.get_or_insert_with((ending, otherwise), |_| {
                    let looks = dfa.endings[ending].looks.clone();
                    effects.push(PackedEffect {
                        pattern: pattern.map(|_| id),
                        looks,
                        otherwise,
                        skip_name: skip_name(id),
                    });
                    invalid + effects.len() as u32
                }),
            }
        };
        let is_plain_skip =
            |&ending: &EndingId| !is_guarded(ending) && pattern_of(ending).is_some_and(Pattern::is_plain_skip);
        let last_skip = dfa.endings.ids().filter(is_plain_skip).map(|ending| number(ending, 0)).max();
        let numbers =
            dfa.chains.iter().map(|chain| chain.iter().rev().fold(0, |otherwise, &ending| number(ending, otherwise)));
        Self {
            numbers: numbers.collect(),
            effects,
            plain_skips: last_skip.map_or(0, |last| last - invalid),
            has_guards: dfa.endings.ids().any(is_guarded),
        }
    }
}
