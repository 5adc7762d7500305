//! What a tool needs of a parser, whatever its grammar.

use super::Parser;
use crate::grammar;
use crate::grammar::Steering;
use crate::source::Lexer;
use crate::tree::Tree;

/// A [`Parser`] that reads text, for a tool that is to serve any grammar: a checker, a highlighter, a language server.
///
/// A tool that reads many texts asks for `for<'input> Language<'input> + Copy`. A grammar with a `&mut` argument is not
/// `Copy`, so for those it takes a function that makes the parser. Only `Parser` implements this trait.
///
/// ```
/// use slr_runtime::{Language, grammar};
///
/// fn summary(language: impl for<'input> Language<'input> + Copy, text: &str) -> String {
///     format!("{} tokens, {} errors", language.lexer(text).count(), language.tree(text).errors().len())
/// }
///
/// grammar! { grammar Sum; tokens { skip " ", NUM = r"[0-9]+" } pub sum { sep1<NUM, "+"> } }
/// grammar! { grammar Nest; pub nest { "(" nest* ")" } }
///
/// assert_eq!(summary(Sum::sum(), "1 + 2"), "3 tokens, 0 errors");
/// assert_eq!(summary(Nest::nest(), "(()"), "3 tokens, 1 errors");
/// ```
pub trait Language<'input>: Sealed {
    /// As [`Parser::tree`]: a lossless tree for any text, with its syntax errors.
    fn tree(self, text: &'input str) -> Tree<'input>;

    /// The tokens of a text, as the grammar's `lexer` function gives them.
    fn lexer(&self, text: &'input str) -> Lexer<'input>;
}

/// No other crate can name it, so [`Language`] can gain methods.
pub trait Sealed {}

impl<G, const RULE: usize, const LEXER_ERRORS: bool> Sealed for Parser<G, RULE, LEXER_ERRORS> {}

impl<'input, G: Steering<'input>, const RULE: usize, const ERRORS: bool> Language<'input> for Parser<G, RULE, ERRORS> {
    fn tree(self, text: &'input str) -> Tree<'input> {
        Parser::tree(self, text)
    }

    fn lexer(&self, text: &'input str) -> Lexer<'input> {
        grammar::lexer::<G>(text)
    }
}
