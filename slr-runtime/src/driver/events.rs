//! Where the events of a parse go: to the actions, a tree, a tape or nowhere.

use super::Halt;
use crate::base::Span;
use crate::error::ErrorDetails;
use crate::lexer::{Lexeme, ParserContext, Question, TokenOrSkip};
use crate::source::Origin;
use crate::tables::{Production, Shape, State, Symbol, Tables, Terminal};

/// Hears what becomes of the input. Each token is in time shifted or, by recovery, skipped; in order.
pub trait EventSink {
    #[inline(always)]
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        Ok(())
    }

    /// `lookahead` is the token being fed. The sink gives the production's shape back, because the actions know it as a
    /// constant, which spares the driver a look-up.
    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        Ok(tables.shape(production))
    }

    /// Whether a pattern's `if` holds of the text at `span`. It may depend on the actions so far.
    fn holds(&mut self, _condition: u32, _span: Span) -> bool {
        true
    }

    /// As `Sink::predict`.
    #[inline(always)]
    fn predict(&mut self, _alternative: State) -> Result<(), Halt> {
        Ok(())
    }

    /// As `Sink::settled`, with the state on top.
    #[inline(always)]
    fn settled(&mut self, _top: State) {}

    /// Recovery leaves this token out.
    fn skip(&mut self, _lexeme: Lexeme) {}

    /// Recovery gives up the symbol on top.
    fn discard(&mut self, _symbol: Symbol) -> Result<(), Halt> {
        Ok(())
    }

    /// Recovery has dealt with an error.
    fn report(&mut self, _details: ErrorDetails) {}

    /// Whether it has no effect but its result, so that recovery may give up on it and start again with another.
    fn can_start_again(&self) -> bool {
        false
    }

    /// Whether to call the next two methods. Reading blanks and comments piece by piece is slower.
    #[inline(always)]
    fn wants_skipped_text(&self) -> bool {
        false
    }

    /// Comes before the token after it is shifted or skipped. The end of the input counts as a token.
    fn skipped_text(&mut self, _piece: TokenOrSkip) {}

    /// The skipped text since the last token is about to be read again.
    fn forget_skipped_text(&mut self) {}
}

/// For a parse that only checks its input.
pub struct NullSink;

impl EventSink for NullSink {}

/// Counts what a driver does.
#[derive(Default)]
pub struct Tally {
    pub reductions: u64,
    /// By how many the symbols that are not yet reduced have grown.
    pub growth: isize,
}

impl EventSink for Tally {
    #[inline(always)]
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        self.growth += 1;
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        let shape = tables.shape(production);
        (self.reductions, self.growth) = (self.reductions + 1, self.growth + 1 - shape.len as isize);
        Ok(shape)
    }
}

/// The lexer's context in which `admits` speaks for the stack, and `sink` decides the conditions.
pub fn context_of(sink: &mut dyn EventSink, mut admits: impl FnMut(Terminal) -> bool) -> impl ParserContext {
    move |question| match question {
        Question::Admits(terminal) => admits(terminal),
        Question::Holds(condition, span) => sink.holds(condition, span),
    }
}
