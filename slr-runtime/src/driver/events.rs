//! Hears what becomes of each token where the engine runs the loop: everywhere but in the fast loops of `parse`.

use core::convert::Infallible;

use super::sink::Sink;
use crate::base::Span;
use crate::error::ErrorDetails;
use crate::lexer::{Lexeme, TokenOrSkip};
use crate::source::Origin;
use crate::tables::{Production, Shape, Symbol, Tables};

pub trait Listener {
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) {}

    /// `lookahead` is the token being fed.
    fn reduce(&mut self, _production: Production, _lookahead: Span) {}

    /// Whether a pattern's `if` holds of the text at `span`.
    fn holds(&mut self, _condition: u32, _span: Span) -> bool {
        true
    }

    /// Whether the parse should stop, because an action has failed.
    fn has_failed(&self) -> bool {
        false
    }
}

/// A listener for a parse that only checks its input.
pub struct NullSink;

impl Listener for NullSink {}

/// Tells a listener what the driver does with one token.
pub struct Relay<'a> {
    pub tables: &'a Tables,
    pub listener: &'a mut dyn Listener,
    pub lexeme: Lexeme,
    pub origin: Origin,
}

impl<S> Sink<S> for Relay<'_> {
    type Error = Infallible;

    fn shift(&mut self) -> Result<(), Infallible> {
        self.listener.shift(self.lexeme, self.origin);
        Ok(())
    }

    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        self.listener.reduce(production, self.lexeme.span);
        Ok(self.tables.shape(production))
    }
}

/// Hears what becomes of the tokens of a recovering parse. Each is in time shifted or skipped, in order.
pub trait Client: Listener {
    fn skip(&mut self, _lexeme: Lexeme) {}

    /// The symbol on top is given up.
    fn discard(&mut self, _symbol: Symbol) {}

    fn report(&mut self, _details: ErrorDetails) {}

    fn wants_skipped_text(&self) -> bool {
        false
    }

    /// Comes before anything else that concerns the token after it, the end of the input included.
    fn skipped_text(&mut self, _piece: TokenOrSkip) {}
}

impl Client for NullSink {}
