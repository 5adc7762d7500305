//! Parsing a stream of tokens.

use core::borrow::BorrowMut;
use core::cell::RefCell;

use crate::diagnostics::Found;
use crate::driver::{Outcome, Slots};
use crate::error::Error;
use crate::grammar::Syntax;
use crate::lexer::{Cursor, Lexeme};
use crate::run::{
    Cause, Caution, ErrorContext, Fast, FastContext, Parse, Progress, Recognizer, Refusal, Stepper, admits_slowly,
};
use crate::source::{Gap, Lookahead, Origin};
use crate::stream::{Item, Pull, Queue, QueuedToken, StreamSource, Supply};
use crate::tables::Entry;
use crate::values::{ActionSink, Actions, Evaluator, Grammar, Payload};
use crate::{source, stream};

type FastRecognizer<'a> = Recognizer<&'a mut Slots, &'a mut ErrorContext>;

#[inline(never)]
pub fn tokens<'input, G: Grammar<'input, Tok, E>, Tok, E, const LEXER_ERRORS: bool>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    mut items: impl Iterator<Item: Item<Tok, G::Values, E, LEXER_ERRORS>>,
) -> Result<(), Error<E>> {
    let tables = G::FAST_TABLES;
    let (mut slots, mut error_context) = (Slots::default(), ErrorContext::default());
    let mut recognizer: FastRecognizer<'_> = Recognizer::on(&mut slots, &mut error_context, entry);
    let mut stepping: Option<Stepping<'input, Tok, E>> = None;
    let (mut index, mut end) = (0, 0);
    let (outcome, lexeme, text, error) = loop {
        let (mut lexeme, gap, text, mut payload) =
            match items.next().map(|item| QueuedToken::of::<G, LEXER_ERRORS>(item, index, end)) {
                Some(QueuedToken { lexeme, token: Err(error), .. }) => break (Outcome::Rejected, lexeme, None, error),
                Some(QueuedToken { lexeme, gap, text, token: Ok(token) }) => (lexeme, gap, text, Payload::Token(token)),
                None => (Lexeme::end_at(end), Gap { start: end, has_line_break: false }, None, Payload::None),
            };
        let context = &mut FastContext::<Fast<G>>::of(&mut recognizer.stack);
        lexeme.terminal = source::counts_as(tables, lexeme.terminal, gap.has_line_break, context);
        let is_implied = source::imply(tables, 0, lexeme.terminal, gap.has_line_break, context).is_some();
        if !is_implied {
            let mut sink = evaluator.sink(lexeme.terminal, lexeme.span, payload);
            match recognizer.feed(tables, lexeme, &mut sink)? {
                Outcome::Shifted => {
                    (index, end) = (index + 1, lexeme.span.end);
                    continue;
                }
                Outcome::Accepted => return Ok(()),
                Outcome::Split if const { G::FAST_TABLES.splits.is_some() } => payload = sink.payload,
                refusal => break (refusal, lexeme, text, None),
            }
        }
        if const { G::FAST_TABLES.splits.is_some() || !G::FAST_TABLES.implied.is_empty() } {
            let stepping = stepping.get_or_insert_with(|| Stepping::new(Caution::None));
            let next = stepping.resume(index, end, payload, lexeme, gap, text);
            let first = (!is_implied).then_some(Lookahead::new(lexeme, Origin::Input, next));
            let pull =
                &mut |queue: &mut Queue<'input, Tok, E>| stream::pull::<G, Tok, E, LEXER_ERRORS>(&mut items, queue);
            match catch_up(evaluator, recognizer, stepping, pull, first)? {
                Some(moved) => (recognizer, index, end) = (moved, stepping.queue.count(), stepping.queue.last_end),
                None => return Ok(()),
            }
        }
    };
    Err(refuse::<G, Tok, E>(recognizer, outcome, lexeme, text, error))
}

/// Steps until every token that has been read is shifted. Gives the recognizer back, unless the input is accepted.
#[cold]
#[inline(never)]
fn catch_up<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    mut recognizer: FastRecognizer<'a>,
    stepping: &mut Stepping<'input, Tok, E>,
    pull: Pull<'_, 'input, Tok, E>,
    mut first: Option<Lookahead>,
) -> Result<Option<FastRecognizer<'a>>, Error<E>> {
    loop {
        match stepping.step(evaluator, &mut recognizer, pull, first.take()).map_err(|stop| stop.error)? {
            Progress::Accepted => return Ok(None),
            _ if stepping.queue.is_empty() && !stepping.queue.is_ended => return Ok(Some(recognizer)),
            _ => {}
        }
    }
}

#[cold]
#[inline(never)]
fn refuse<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    mut recognizer: FastRecognizer<'_>,
    outcome: Outcome,
    lexeme: Lexeme,
    text: Option<&str>,
    error: Option<E>,
) -> Error<E> {
    let found = Found { lexeme, text, unfinished: None, unclosed_skip: None, unclosed: None };
    Error::new(
        recognizer.describe(G::FAST_TABLES, outcome, found, &admits_slowly::<Fast<G>>),
        error,
        G::Values::ERROR_VIEWS,
    )
}

/// A stepper, with the tokens that it has yet to shift.
pub struct Stepping<'input, Tok, E> {
    pub stepper: Stepper,
    pub queue: Queue<'input, Tok, E>,
}

pub struct Stop<E> {
    pub error: Error<E>,
    /// Whether it was only that the last token cannot come, so that another can be tried.
    pub is_harmless: bool,
}

impl<'input, Tok, E> Stepping<'input, Tok, E> {
    pub fn new(caution: Caution) -> Self {
        Self { stepper: Stepper::new(Cursor::default(), caution), queue: Queue::after(0, 0) }
    }

    /// Takes over from a fast loop at the token with this index, and returns the cursor after that token.
    fn resume(
        &mut self,
        index: usize,
        last_end: usize,
        payload: Payload<'input, Tok>,
        lexeme: Lexeme,
        gap: Gap,
        text: Option<&'input str>,
    ) -> Cursor {
        self.queue.restart(index, last_end);
        self.stepper.cursor = Cursor { position: index, ..Cursor::default() };
        match payload {
            Payload::Token(token) => self.queue.push(QueuedToken { lexeme, gap, text, token: Ok(token) }),
            _ => self.queue.is_ended = true,
        }
        Cursor { position: self.queue.count(), ..Cursor::default() }
    }

    pub fn step<G: Grammar<'input, Tok, E>>(
        &mut self,
        evaluator: &mut Evaluator<'input, G, Tok, E>,
        recognizer: &mut Recognizer<impl BorrowMut<Slots>, impl BorrowMut<ErrorContext>>,
        pull: Pull<'_, 'input, Tok, E>,
        first: Option<Lookahead>,
    ) -> Result<Progress, Stop<E>> {
        let queue = RefCell::new(core::mem::replace(&mut self.queue, Queue::after(0, 0)));
        let mut actions = ActionSink::new(evaluator, Supply::Stream(&queue));
        let parse = &mut Parse {
            tables: <G as Syntax>::FAST_TABLES,
            recognizer,
            source: &mut StreamSource { queue: &queue, pull },
            listener: &mut actions,
        };
        let stepped =
            self.stepper.step(parse, first).map_err(|refusal| (refusal, self.stepper.describe(parse, refusal)));
        let acted = actions.finish();
        self.queue = queue.into_inner();
        acted.map_err(|error| Stop { error, is_harmless: false })?;
        stepped.map_err(|(Refusal { cause, at, .. }, details)| Stop {
            error: Error::new(details, self.queue.take_error(at), G::Values::ERROR_VIEWS),
            is_harmless: cause != Cause::Tie && self.queue.count() <= at.position + 1,
        })
    }
}
