//! What a grammar that came from LALRPOP needs in order to behave as it did.
//!
//! `slr convert --drop-in` writes the calls. They run a grammar that has `#[lalrpop]` with LALRPOP's errors and its
//! recovery by `!`, and with no limit on depth. This crate does not depend on `lalrpop-util`: the caller says how to
//! make its types.

mod feeder;
mod input;
mod locations;
mod recovery;
mod run;
mod stack;

use alloc::{string::String, vec::Vec};

use crate::api::Parser;
use crate::grammar::Lexical;
use crate::lexer::{FastScanner, Scanner};
use crate::values::{Grammar, Start};
use input::{Stream, Text};
pub use locations::{Item, Locate, Locations, Offsets};
pub use recovery::Recoveries;

/// The variants of `lalrpop_util::ParseError` that a parser makes itself, with the same fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "lalrpop-util describes them")]
pub enum SyntaxError<L, T> {
    InvalidToken { location: L },
    UnrecognizedEof { location: L, expected: Vec<String> },
    UnrecognizedToken { token: (L, T, L), expected: Vec<String> },
}

impl<L, T> SyntaxError<L, T> {
    /// With `expected` in the order that LALRPOP had before 0.21: literals, regexes and names, each by their text.
    #[must_use]
    pub fn sorted(mut self) -> Self {
        if let Self::UnrecognizedEof { expected, .. } | Self::UnrecognizedToken { expected, .. } = &mut self {
            expected.sort_by_cached_key(|name| {
                let literal = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                let regex = name.strip_prefix("r#\"").and_then(|rest| rest.strip_suffix("\"#"));
                (literal.is_none(), regex.is_none(), unescaped(literal.or(regex).unwrap_or(name)))
            });
        }
        self
    }
}

fn unescaped(text: &str) -> String {
    let mut characters = text.chars();
    let next = || match characters.next()? {
        '\\' => Some(match characters.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            same => same,
        }),
        plain => Some(plain),
    };
    core::iter::from_fn(next).collect()
}

/// Parses `text` with the grammar's own lexer.
///
/// `terminals` has each terminal's name in the grammar and in errors, and `token` makes a token from its position in
/// that list and its text.
///
/// # Errors
/// The error of a failed action, or `convert` of the first syntax error from which no `!` recovers.
pub fn parse_text<'input, G, const RULE: usize, const LEXER_ERRORS: bool, V, Tok, T, E>(
    parser: Parser<G, RULE, LEXER_ERRORS>,
    text: &'input str,
    terminals: &'static [(&'static str, &'static str)],
    token: fn(usize, &'input str) -> T,
    recoveries: &Recoveries<usize, T>,
    convert: fn(SyntaxError<usize, T>) -> E,
) -> Result<V, E>
where
    G: Lexical + Grammar<'input, Tok, E, Values: Start<RULE, V>>,
{
    let scanner = &mut Scanner::new(G::LEXICON, text);
    let source = Text::<G, T> { scanner: FastScanner::new(scanner), text, terminals, token, grammar: <_>::default() };
    let mut evaluator = parser.into_evaluator();
    run::run(&mut evaluator, RULE, source, recoveries, convert)?;
    Ok(evaluator.values.finish())
}

/// Parses the tokens of a lexer that was written for LALRPOP, whose error type is `X`.
///
/// # Errors
/// As [`parse_text`], or the lexer's.
pub fn parse_tokens<'input, G, const RULE: usize, const LEXER_ERRORS: bool, V, L, T: Clone, X, E: From<X>>(
    parser: Parser<G, RULE, LEXER_ERRORS>,
    tokens: impl IntoIterator<Item: Item<L, T, X>>,
    locations: &impl Locate<L>,
    recoveries: &Recoveries<L, T>,
    convert: fn(SyntaxError<L, T>) -> E,
) -> Result<V, E>
where
    G: Grammar<'input, T, E, Values: Start<RULE, V>>,
{
    let items = tokens.into_iter().map(Item::into_result);
    let source = Stream::<G, _, _> { items, locations, grammar: <_>::default() };
    let mut evaluator = parser.into_evaluator();
    run::run(&mut evaluator, RULE, source, recoveries, convert)?;
    Ok(evaluator.values.finish())
}
