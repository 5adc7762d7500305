//! Where the tokens come from, and how an error shows one.

use core::marker::PhantomData;

use super::locations::Locate;
use super::stack::is_named;
use crate::grammar::{Lexical, loops_of};
use crate::lexer::{FastScanner, Lexeme, every_token};
use crate::values::{Actions, Grammar, Payload, out_of_step};

/// Gives a parser tokens of the type `Tok`, which errors show as `(L, T, L)`.
pub trait Input<'input, Tok, L, T, E> {
    /// Whether input that is no terminal is still a token.
    const HAS_FOREIGN_TOKENS: bool;

    /// The end of the input stands at `last_end`.
    fn next(&mut self, last_end: usize) -> Result<(Lexeme, Payload<'input, Tok>), E>;

    fn location(&self, offset: usize) -> L;

    fn token(&self, lexeme: Lexeme, payload: &Payload<'input, Tok>) -> T;

    /// The order of terminals in errors, and their names there, unless those are as the grammar declares them.
    fn terminals(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }
}

pub struct Text<'a, 'input, G, T> {
    pub scanner: FastScanner<'a, 'input>,
    pub text: &'input str,
    pub terminals: &'static [(&'static str, &'static str)],
    pub token: fn(usize, &'input str) -> T,
    pub grammar: PhantomData<G>,
}

impl<'input, G: Lexical, Tok, T, E> Input<'input, Tok, usize, T, E> for Text<'_, 'input, G, T> {
    const HAS_FOREIGN_TOKENS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, last_end: usize) -> Result<(Lexeme, Payload<'input, Tok>), E> {
        const { assert!(G::LEXICON.guards.is_none(), "this lexer needs `parse` or `recover`, and no drop-in parser") };
        let at = self.scanner.cursor(G::LEXICON);
        let lexeme = self.scanner.next_token(G::LEXICON, loops_of::<G>(), &mut every_token);
        let lexeme = self.scanner.layout_before(G::LEXICON, at, lexeme).unwrap_or(lexeme);
        let end = Lexeme::end_at(last_end);
        Ok((if lexeme.terminal == end.terminal { end } else { lexeme }, Payload::Text(self.text)))
    }

    fn location(&self, offset: usize) -> usize {
        offset
    }

    fn token(&self, lexeme: Lexeme, _payload: &Payload<'input, Tok>) -> T {
        let info = G::FAST_TABLES.info(lexeme.terminal);
        let number = self.terminals.iter().position(|&names| is_named(info, names)).unwrap_or(self.terminals.len());
        (self.token)(number, &self.text[lexeme.span.range()])
    }

    fn terminals(&self) -> &'static [(&'static str, &'static str)] {
        self.terminals
    }
}

pub struct Stream<'a, G, Items, Kept> {
    pub items: Items,
    pub locations: &'a Kept,
    pub grammar: PhantomData<G>,
}

impl<'input, G, Items, Kept, L, T: Clone, X, E: From<X>> Input<'input, T, L, T, E> for Stream<'_, G, Items, Kept>
where
    G: Grammar<'input, T, E>,
    Items: Iterator<Item = Result<(L, T, L), X>>,
    Kept: Locate<L>,
{
    const HAS_FOREIGN_TOKENS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, last_end: usize) -> Result<(Lexeme, Payload<'input, T>), E> {
        let Some(item) = self.items.next() else { return Ok((Lexeme::end_at(last_end), Payload::None)) };
        let (start, token, end) = item?;
        let (terminal, token) = G::Values::classify(token);
        Ok((Lexeme { terminal, span: self.locations.span(start, end) }, Payload::Token(token)))
    }

    fn location(&self, offset: usize) -> L {
        self.locations.location(offset)
    }

    fn token(&self, _lexeme: Lexeme, payload: &Payload<'input, T>) -> T {
        if let Payload::Token(token) = payload { token.clone() } else { out_of_step() }
    }
}
