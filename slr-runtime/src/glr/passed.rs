//! What an error report needs to know of the tokens that a reading has passed.
//!
//! It is worked out once for each token, and only when an error asks. So a push parser can refuse any number of tokens
//! in a long split without walking that split each time.

use alloc::vec::Vec;

use super::forest::TokenId;
use crate::base::Span;
use crate::lexer::Lexeme;
use crate::source::Lookahead;
use crate::tables::{Bracket, Tables};

#[derive(Clone, Copy, Default)]
pub struct Passed {
    /// The innermost bracket that they leave open, and the token before that bracket.
    open: Option<(Lexeme, Option<TokenId>)>,
    /// How many brackets from before the split they close.
    pub closed: usize,
    /// The first of them that begins something which the input ends inside.
    pub unfinished: Option<Span>,
}

impl Passed {
    pub fn open(&self) -> Option<Lexeme> {
        self.open.map(|open| open.0)
    }
}

#[derive(Default)]
pub struct History {
    /// By token, the one before it in some reading.
    pub previous: Vec<Option<TokenId>>,
    /// By token, as far as has been asked.
    passed: Vec<Passed>,
}

impl History {
    pub fn clear(&mut self) {
        self.previous.clear();
        self.passed.clear();
    }

    /// For the tokens up to `last`.
    pub fn passed(&mut self, tables: &Tables, tokens: &[Lookahead], last: TokenId) -> Passed {
        while self.passed.len() <= last.0 as usize {
            let (token, previous) = (tokens[self.passed.len()], self.previous[self.passed.len()]);
            let up_to = |id: Option<TokenId>| id.map_or(Passed::default(), |id| self.passed[id.0 as usize]);
            let mut passed = up_to(previous);
            match (tables.info(token.lexeme.terminal).bracket, passed.open) {
                (Bracket::None, _) => {}
                (Bracket::Open(_), _) => passed.open = Some((token.lexeme, previous)),
                (Bracket::Close, Some((_, before))) => passed.open = up_to(before).open,
                (Bracket::Close, None) => passed.closed += 1,
            }
            passed.unfinished = passed.unfinished.or(token.is_unfinished.then_some(token.lexeme.span));
            self.passed.push(passed);
        }
        self.passed[last.0 as usize]
    }
}
