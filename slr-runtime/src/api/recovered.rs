//! Runs a grammar's actions over a recovering parse.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::{Span, sort_by_key};
use crate::driver::{Client, Listener};
use crate::error::{BoxError, Error, ErrorDetails, ErrorKind};
use crate::grammar::{Lexical, next_token};
use crate::lexer::{Lexeme, Scanner};
use crate::recover::{Mark, Player, RecordKind, Stretch, Tape, can_tape, record, recover, sprint};
use crate::source::{Origin, Source, TextSource};
use crate::stream::Supply;
use crate::tables::{Entry, Production, Symbol};
use crate::values::{Actions, Evaluator, Grammar, Payload, Salvager};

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

/// Recovers with the actions running as the tokens are read.
pub fn run<'input, G: Grammar<'input, Tok, E>, Tok, T, E>(
    grammar: G,
    entry: Entry,
    is_partial: bool,
    (source, supply): (&mut dyn Source, Supply<'_, 'input, Tok, E>),
    finish: fn(&mut G::Values) -> T,
) -> Recovered<T, E> {
    let mut client = RecoveringSink::new(grammar, entry.max_depth, is_partial, supply);
    let is_accepted = recover(G::TABLES, entry, source, &mut client);
    client.finish(is_accepted, finish)
}

/// Finds and repairs all errors first, and then runs the actions, unless they steer the lexer.
pub fn text<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, T, E>(
    grammar: G,
    entry: Entry,
    is_partial: bool,
    text: &'input str,
    finish: fn(&mut G::Values) -> T,
) -> Recovered<T, E> {
    let scanner = &mut Scanner::new(G::LEXICON, text);
    let source = &mut TextSource::with(scanner, next_token::<G>);
    if !can_tape(source) {
        return run(grammar, entry, is_partial, (source, Supply::Text(text)), finish);
    }
    let mut client = RecoveringSink::new(grammar, entry.max_depth, is_partial, Supply::Text(text));
    let player: Player<'_> = &mut |stretch, source| play(&mut client, stretch, source, text);
    let (summary, reports) = record(G::TABLES, entry, source, Some(sprint::<G>), false, player);
    reports.into_iter().for_each(|details| client.report(details));
    client.finish(summary.is_accepted, finish)
}

/// Runs the actions of a stretch: by the evaluator alone, and from the first lacking value on by the salvager.
fn play<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    client: &mut RecoveringSink<'_, 'input, G, Tok, E>,
    Stretch { tape, events, symbols }: Stretch<'_>,
    source: &mut dyn Source,
    text: &'input str,
) {
    let (salvager, mut mark) = (&mut client.salvager, Mark::default());
    if salvager.hand_back() {
        let Err((stop, failure)) = evaluate(&mut salvager.evaluator, tape, events, text) else { return };
        salvager.take_over(symbols.symbols_at(G::TABLES, tape, stop).map(|frame| (frame.symbol, frame.span)));
        mark = stop;
        if failure.is_some() && stop.reductions < tape.events[stop.events].reduced() {
            salvager.reduce_lacking(tape.reductions[stop.reductions], tape.lookahead(stop.events).1, true);
            mark.reductions += 1;
        } else if failure.is_some() {
            salvager.shift_lacking(tape.events[stop.events].lexeme());
            mark.events += 1;
        }
        client.errors.extend(failure);
    }
    tape.play(mark, events, source, client);
}

/// Runs the actions as `parse` does, for as long as every symbol has its value. Then it says where it stopped: before
/// an action that has failed, or an event that it cannot deal with.
#[inline(never)]
fn evaluate<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    tape: &Tape,
    count: usize,
    text: &'input str,
) -> Result<(), (Mark, Option<Error<E>>)> {
    let (mut reductions, all) = (0, &tape.reductions[..]);
    let mut next = (0, Span::at(0));
    for (events, event) in tape.events[..count].iter().enumerate() {
        let (kind, lexeme) = (event.kind(), event.lexeme());
        if kind != RecordKind::Input && next.0 <= events {
            next = tape.lookahead(events);
        }
        let lookahead = if kind == RecordKind::Input { lexeme.span } else { next.1 };
        while reductions < event.reduced() {
            if let Err(error) = evaluator.reduce(all[reductions], lookahead) {
                return Err((Mark { events, reductions }, Some(error)));
            }
            reductions += 1;
        }
        let shifted = match kind {
            RecordKind::Input => evaluator.shift(lexeme, Payload::Text(text)),
            RecordKind::Skip | RecordKind::Report | RecordKind::End => continue,
            RecordKind::Implied => shift_textless(evaluator, lexeme, Payload::Empty),
            RecordKind::Assumed if !G::TABLES.info(lexeme.terminal).has_value => {
                shift_textless(evaluator, lexeme, Payload::None)
            }
            _ => return Err((Mark { events, reductions }, None)),
        };
        if let Err(error) = shifted {
            return Err((Mark { events, reductions }, Some(error)));
        }
    }
    Ok(())
}

#[inline(never)]
fn shift_textless<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    lexeme: Lexeme,
    payload: Payload<'input, Tok>,
) -> Result<(), Error<E>> {
    evaluator.shift(lexeme, payload)
}

/// What [`Steering`](crate::grammar::Steering) comes to for a lexer with conditions.
pub fn steer<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    grammar: G,
    text: &'input str,
    max_depth: usize,
    parse: &mut dyn FnMut(&mut dyn Client),
) {
    parse(&mut RecoveringSink::new(grammar, max_depth, false, Supply::Text(text)));
}

struct RecoveringSink<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> {
    supply: Supply<'a, 'input, Tok, E>,
    salvager: Salvager<'input, G, Tok, E>,
    errors: Vec<Error<E>>,
    /// Those of skipped tokens. One that a syntax error was reported at becomes that error.
    lexer_errors: Vec<(Span, E)>,
    /// How many of them there were at the last report.
    reported: usize,
    /// A tie gives no value, since that would be a silent choice.
    is_ambiguous: bool,
}

impl<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E> RecoveringSink<'a, 'input, G, Tok, E> {
    fn new(grammar: G, max_depth: usize, is_partial: bool, supply: Supply<'a, 'input, Tok, E>) -> Self {
        let salvager = Salvager::new(Evaluator::new(grammar, max_depth), is_partial);
        Self { supply, salvager, errors: Vec::new(), lexer_errors: Vec::new(), reported: 0, is_ambiguous: false }
    }

    fn finish<T>(self, is_accepted: bool, finish: fn(&mut G::Values) -> T) -> Recovered<T, E> {
        let Self { salvager, mut errors, lexer_errors, is_ambiguous, .. } = self;
        let value = salvager.finish().filter(|_| is_accepted && !is_ambiguous).map(|mut values| finish(&mut values));
        for (span, error) in lexer_errors {
            let details = ErrorDetails::new(ErrorKind::InvalidToken, span, String::new());
            errors.push(Error::new(details, Some(error), G::Values::ERROR_VIEWS));
        }
        // Actions run behind the search for errors, and an error may be repaired long before it shows.
        sort_by_key(&mut errors, |error| error.span().start);
        Error::share_lines(&mut errors);
        Recovered { value, errors }
    }

    /// The oldest token of a stream is about to be taken.
    fn remember(&self) {
        if let Supply::Stream(queue) = self.supply {
            queue.borrow_mut().remember_oldest();
        }
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Listener for RecoveringSink<'_, 'input, G, Tok, E> {
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) {
        if origin == Origin::Input {
            self.remember();
        }
        self.errors.extend(self.salvager.shift(lexeme, self.supply.payload(origin)).err());
    }

    fn reduce(&mut self, production: Production, lookahead: Span) {
        self.errors.extend(self.salvager.reduce(production, lookahead).err());
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.supply.holds(&mut self.salvager.evaluator.values, condition, span)
    }
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Client for RecoveringSink<'_, 'input, G, Tok, E> {
    fn skip(&mut self, lexeme: Lexeme) {
        self.remember();
        if let Supply::Stream(queue) = self.supply
            && let Err(Some(error)) = queue.borrow_mut().take()
        {
            self.lexer_errors.push((lexeme.span, error));
        }
    }

    fn discard(&mut self, _symbol: Symbol) {
        self.salvager.discard();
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
