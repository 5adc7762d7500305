//! Runs a grammar's actions over a recovering parse.

use alloc::{string::String, vec::Vec};

use crate::base::Span;
use crate::driver::{EventSink, Halt};
use crate::error::{BoxError, Error, ErrorDetails, ErrorKind};
use crate::lexer::Lexeme;
use crate::recover::{Mark, Stretch};
use crate::source::{Origin, Source};
use crate::tables::{Production, Shape, Symbol, Tables};
use crate::values::{ActionSink, Actions, Evaluator, Grammar, Salvager, Supply};

/// What [`Parser::recover`](crate::Parser::recover) gives.
#[derive(Debug)]
#[must_use]
pub struct Recovered<T, E = BoxError> {
    /// The value of the repaired input. There is none if the input could not be completed; or if a repair needed a token
    /// that has a value, or an action failed, and neither a placeholder nor [`partial`](crate::Parser::partial) made up
    /// for it.
    pub value: Option<T>,
    /// Every error, in order. It is empty exactly when `parse` would succeed.
    pub errors: Vec<Error<E>>,
}

/// Runs the actions of a stretch: as `parse` does while every symbol has its value, and from there on by the salvager.
#[inline(never)]
pub fn play<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    stretch: Stretch<'_>,
    source: &mut dyn Source,
    sink: &mut RecoveringSink<'input, G, Tok, E, &'input str>,
) {
    let (salvager, mut mark) = (&mut sink.salvager, Mark::default());
    if salvager.hand_back() {
        let (tape, symbols, events) = (&mut *stretch.tape, stretch.symbols, stretch.events);
        let mut actions = ActionSink::new(&mut salvager.evaluator, sink.supply);
        let Err(stop) = tape.play(G::TABLES, mark, events, source, &mut actions) else { return };
        let failure = actions.finish().err();
        salvager.take_over(symbols.symbols_at(G::TABLES, tape, stop).map(|frame| (frame.symbol, frame.span)));
        mark = stop;
        if failure.is_some() && stop.reductions < tape.events[stop.events].reduced() {
            salvager.reduce_lacking(tape.reductions[stop.reductions], tape.lookahead(stop.events).1, true);
            mark.reductions += 1;
        } else if failure.is_some() {
            salvager.shift_lacking(tape.events[stop.events].lexeme());
            mark.events += 1;
        }
        sink.errors.extend(failure);
    }
    stretch.play_from(mark, source, sink);
}

/// What [`Steering`](crate::grammar::Steering) comes to for a lexer with conditions.
pub fn steer<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    grammar: G,
    text: &'input str,
    max_depth: usize,
    parse: &mut dyn FnMut(&mut dyn EventSink),
) {
    parse(&mut RecoveringSink::new(grammar, max_depth, false, text));
}

/// Runs the actions whatever fails, and collects the errors. It never halts.
pub struct RecoveringSink<'input, G: Grammar<'input, Tok, E>, Tok, E, S> {
    supply: S,
    salvager: Salvager<'input, G, Tok, E>,
    errors: Vec<Error<E>>,
    /// Those of skipped tokens. One that a syntax error was reported at becomes that error.
    lexer_errors: Vec<(Span, E)>,
    /// How many of them there were at the last report.
    reported: usize,
    /// A tie gives no value, since that would be a silent choice.
    is_ambiguous: bool,
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E, S> RecoveringSink<'input, G, Tok, E, S> {
    pub fn new(grammar: G, max_depth: usize, is_partial: bool, supply: S) -> Self {
        let salvager = Salvager::new(Evaluator::new(grammar, max_depth), is_partial);
        Self { supply, salvager, errors: Vec::new(), lexer_errors: Vec::new(), reported: 0, is_ambiguous: false }
    }

    pub fn finish<T>(self, is_accepted: bool, finish: fn(&mut G::Values) -> T) -> Recovered<T, E> {
        let Self { salvager, mut errors, lexer_errors, is_ambiguous, .. } = self;
        let value = salvager.finish().filter(|_| is_accepted && !is_ambiguous).map(|mut values| finish(&mut values));
        for (span, error) in lexer_errors {
            let details = ErrorDetails::new(ErrorKind::InvalidToken, span, String::new());
            errors.push(Error::new(details, Some(error), G::Values::ERROR_VIEWS));
        }
        Error::arrange(&mut errors);
        Recovered { value, errors }
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E, S: Supply<'input, Tok, E>> EventSink
    for RecoveringSink<'input, G, Tok, E, S>
{
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) -> Result<(), Halt> {
        self.errors.extend(self.salvager.shift(lexeme, self.supply.payload(origin)).err());
        Ok(())
    }

    fn reduce(&mut self, _tables: &Tables, production: Production, lookahead: Span) -> Result<Shape, Halt> {
        self.errors.extend(self.salvager.reduce(production, lookahead).err());
        Ok(G::TABLES.shape(production))
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.supply.holds(&mut self.salvager.evaluator.values, condition, span)
    }

    fn skip(&mut self, lexeme: Lexeme) {
        self.lexer_errors.extend(self.supply.skip().map(|error| (lexeme.span, error)));
    }

    fn discard(&mut self, _symbol: Symbol) -> Result<(), Halt> {
        self.salvager.discard();
        Ok(())
    }

    fn report(&mut self, details: ErrorDetails) {
        self.is_ambiguous |= details.kind == ErrorKind::Ambiguous;
        let is_own = |(span, _): &(Span, E)| details.kind == ErrorKind::InvalidToken && *span == details.span;
        let own = self.lexer_errors[self.reported..].iter().position(is_own);
        let error = own.map(|index| self.lexer_errors.remove(self.reported + index).1);
        self.reported = self.lexer_errors.len();
        self.errors.push(Error::new(details, error, G::Values::ERROR_VIEWS));
    }
}
