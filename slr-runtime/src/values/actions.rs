//! The traits through which generated code hands over its actions.
//!
//! The user's token, value and error types are parameters of these traits, not associated types, so that a public
//! grammar can use private types.

use super::{SpanStack, out_of_step};
use crate::base::Span;
use crate::error::{ErrorViews, Fault};
use crate::grammar::Syntax;
use crate::source::Token;
use crate::tables::{Nonterminal, Production, Shape, Symbol, Terminal};

pub trait Grammar<'input, Tok, E>: Syntax {
    type Values: Actions<'input, Tok, E>;

    fn into_values(self) -> Self::Values;
}

/// The value stacks, one for each type, and the actions that work on them.
pub trait Actions<'input, Tok, E> {
    /// Whether some action asks for a span, or can fail and so needs one.
    const TRACKS_SPANS: bool;
    /// Whether each reduction replaces its symbols' spans itself, since it knows their number as a constant.
    const JOINS_SPANS: bool = false;
    /// Whether some reduction asks where the next token starts.
    const LOOKS_AHEAD: bool = false;
    /// Whether symbols have the spans that LALRPOP gives them.
    const FOLLOWS_LALRPOP: bool = false;
    /// Whether the input ends where its last token does, before any skipped text. Then no token may be empty.
    const ENDS_AT_LAST_TOKEN: bool = false;
    /// Whether a reduction can give `TOO_DEEP`.
    const LIMITS_DEPTH: bool = false;
    /// Whether the stacks stay in step after a failed action, which has then taken all its values but a list so far.
    const SALVAGES: bool = false;
    const ERROR_VIEWS: ErrorViews<E> = ErrorViews::NONE;

    #[inline(always)]
    fn limit_depth(&mut self, _max_depth: usize) {}

    /// The token's terminal, and the token again.
    fn classify(token: Tok) -> (Terminal, Tok);

    /// The token, if it is one of the built-in lexer.
    #[inline(always)]
    fn built_in(_token: &Tok) -> Option<Token<'input>> {
        None
    }

    /// Pushes the value, if it has one, of a token of the user's type.
    #[inline(always)]
    fn shift(&mut self, _terminal: Terminal, _token: Tok) -> Result<(), E> {
        Ok(())
    }

    /// Pushes the value, if it has one, of the token at `span` in `text`.
    #[inline(always)]
    fn shift_text(&mut self, _terminal: Terminal, _text: &'input str, _span: Span) -> Result<(), E> {
        Ok(())
    }

    /// Whether the `if` with this number holds of a pattern's match.
    #[inline(always)]
    fn condition(&mut self, _condition: u32, _text: &'input str) -> bool {
        true
    }

    /// Makes the value of a production from those of its symbols. A failure leaves the spans as they were.
    #[inline(always)]
    fn reduce_phrase(&mut self, production: Production, spans: &mut SpanStack) -> Result<Shape, E> {
        self.reduce(production, spans)
    }

    /// What parsers before format 3 have in place of that.
    fn reduce(&mut self, _production: Production, _spans: &SpanStack) -> Result<Shape, E> {
        out_of_step()
    }

    /// Drops the value, if it has one, of the symbol on top.
    fn discard(&mut self, symbol: Symbol);

    /// Pushes what stands in for the lacking value of `symbol`, and says whether anything does.
    fn placeholder(&mut self, _symbol: Symbol, _span: Span) -> bool {
        false
    }

    /// Whether this is the helper of `x+` or `sep1`.
    fn is_list(_nonterminal: Nonterminal) -> bool {
        false
    }

    /// Starts a list that has no item yet.
    fn start_empty_list(&mut self, _list: Nonterminal) {}

    fn fault(error: &E) -> Option<&Fault>;
}

/// Converts the error of the user's lexer, which `#[lexer_error]` names.
#[diagnostic::on_unimplemented(message = "the lexer's error is `{X}`, but `#[lexer_error(...)]` names another type")]
pub trait FromLexer<X, E> {
    fn convert(error: X) -> E;
}

/// Takes the value of entry point `START` once it is accepted.
pub trait Start<const START: usize, T> {
    fn finish(&mut self) -> T;
}
