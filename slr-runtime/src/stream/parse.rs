//! The fast loop over a stream of tokens. A stream cannot be read twice, so it keeps the records for an error report.

use super::{Item, Pull, Queue, QueuedToken, StreamError, StreamStepper, pull};
use crate::driver::Outcome;
use crate::error::Error;
use crate::lexer::{Cursor, Lexeme};
use crate::run::{Exit, Fast, FastContext, Progress, Reader, Recognizer, Stepper, TableSet, run_fast, try_token};
use crate::source::{Gap, Lookahead, Origin, adjust};
use crate::tables::Entry;
use crate::values::{ActionSink, Evaluator, Grammar, Payload};

/// One copy serves all of a grammar's entry points.
#[inline(never)]
pub fn parse_tokens<'input, G: Grammar<'input, Tok, E>, Tok, E, const LEXER_ERRORS: bool>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    mut items: impl Iterator<Item: Item<Tok, G::Values, E, LEXER_ERRORS>>,
) -> Result<(), Error<E>> {
    let last =
        QueuedToken { lexeme: Lexeme::end_at(0), gap: Gap::at(0), ends_last_line: false, text: None, token: Ok(()) };
    let mut reader = StreamReader::<_, E, LEXER_ERRORS> { items: &mut items, count: 0, last, at: Cursor::default() };
    let (recognizer, mut slow) = (&mut Recognizer::new(entry), None);
    loop {
        let (mut running, mut sink) = (recognizer.start(), ActionSink::new(evaluator, Payload::None));
        let exit = run_fast::<Fast<G>, _, true>(&mut running, &mut reader, &mut sink);
        let payload: Payload<'input, Tok> = sink.finish()?;
        let outcome = match exit {
            Exit::Outcome(Outcome::Accepted) | Exit::Halted => return Ok(()),
            Exit::Outcome(outcome) => Some(outcome),
            Exit::Paused => None,
        };
        running.stop();
        // The stepper takes over at this token. One that was refused has run its actions, and is now only described.
        let can_go_on = const { G::FAST_TABLES.splits.is_some() || !G::FAST_TABLES.implied.is_empty() };
        let is_refused = !can_go_on || !matches!(outcome, None | Some(Outcome::Split));
        // What the stepper has no use for, the loop need not keep.
        let index = if can_go_on { reader.count - 1 } else { 0 };
        reader.last.gap = if can_go_on { reader.last.gap } else { Gap::at(0) };
        let slow = slow.get_or_insert_with(|| StreamStepper::new(Stepper::new(Cursor::default(), None)));
        slow.stepper.try_first = is_refused.then_some(try_token);
        slow.stepper.cursor = Cursor { position: index, ..reader.at };
        slow.queue.restart(index, reader.last.gap);
        let token = match (payload, core::mem::replace(&mut reader.last.token, Ok(()))) {
            (Payload::Token(token), _) => Some(reader.last.with(Ok(token))),
            (_, error) => error.err().map(|error| reader.last.with(Err(error))),
        };
        slow.queue.is_ended = token.is_none();
        let mut next = Cursor { position: index + usize::from(token.is_some()), ..Cursor::default() };
        next.line.follows = G::FAST_TABLES.follows(reader.last.lexeme.terminal);
        let first = outcome.map(|_| Lookahead::new(reader.last.lexeme, Origin::Input, next));
        let pull = &mut |queue: &mut Queue<'input, Tok, E>| pull::<G, Tok, E, LEXER_ERRORS>(reader.items, queue);
        // Where the iterator is never lent, it can stay in registers.
        let pull: Pull<'_, 'input, Tok, E> = if is_refused { &mut |_| {} } else { pull };
        match slow.catch_up(evaluator, recognizer, token, pull, first) {
            Ok(Progress::Moved) if !is_refused => {}
            Ok(_) => return Ok(()),
            Err(StreamError::Refused(error) | StreamError::Fatal(error)) => return Err(error),
        }
        reader.at.line.follows = slow.stepper.cursor.line.follows;
        reader.count = slow.queue.count();
        Gap { start: reader.last.lexeme.span.end, has_line_break: reader.last.ends_last_line } = slow.queue.end_gap;
    }
}

type TokenSink<'a, 'input, G, Tok, E> = ActionSink<'a, 'input, G, Tok, E, Payload<'input, Tok>>;

struct StreamReader<'input, I, E, const LEXER_ERRORS: bool> {
    items: I,
    /// How many tokens have been read. The end of the input counts as one.
    count: usize,
    /// The last of them, but for its value, which the sink has.
    last: QueuedToken<'input, (), E>,
    /// It has only what `line_break_after` needs.
    at: Cursor,
}

impl<'input, G, Tok, E, I, const LEXER_ERRORS: bool> Reader<TokenSink<'_, 'input, G, Tok, E>>
    for StreamReader<'input, I, E, LEXER_ERRORS>
where
    G: Grammar<'input, Tok, E>,
    I: Iterator<Item: Item<Tok, G::Values, E, LEXER_ERRORS>>,
{
    /// It pauses where a token is implied, since the token after that has to wait in a queue.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance<T: TableSet>(
        &mut self,
        context: &mut FastContext<'_, T>,
        sink: &mut TokenSink<'_, 'input, G, Tok, E>,
    ) -> Result<(), Exit> {
        let (index, end, last) = (self.count, self.last.lexeme.span.end, &mut self.last);
        self.count += 1;
        match self.items.next().map(|item| QueuedToken::of::<G, LEXER_ERRORS>(item, index, end)) {
            Some(queued) => {
                (last.lexeme, last.gap, last.text) = (queued.lexeme, queued.gap, queued.text);
                last.ends_last_line = queued.ends_last_line;
                match queued.token {
                    Ok(token) => sink.supply = Payload::Token(token),
                    Err(error) => {
                        last.token = Err(error);
                        return Err(Exit::Outcome(Outcome::Rejected));
                    }
                }
            }
            None => (last.lexeme, last.gap, last.text) = (Lexeme::end_at(end), last.end_gap(), None),
        }
        if adjust(T::TABLES, &mut last.lexeme.terminal, self.at, last.gap.has_line_break, context).is_some() {
            return Err(Exit::Paused);
        }
        self.at.line.follows = T::TABLES.follows(last.lexeme.terminal);
        Ok(())
    }

    #[inline(always)]
    fn token(&self) -> (Lexeme, Origin) {
        (self.last.lexeme, Origin::Input)
    }
}
