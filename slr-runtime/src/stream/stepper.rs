//! The stepper over a stream of tokens.

use core::cell::RefCell;

use super::{Pull, Queue, StreamSource};
use crate::error::Error;
use crate::lexer::Cursor;
use crate::run::{Cause, Fast, Parse, Progress, Recognizer, Refusal, Stepper, TableSet, TryFirst};
use crate::source::Lookahead;
use crate::values::{ActionSink, Actions, Evaluator, Grammar};

/// A stepper, with the tokens that it has yet to shift.
pub struct StreamStepper<'input, Tok, E> {
    pub stepper: Stepper,
    pub queue: Queue<'input, Tok, E>,
}

pub enum StreamError<E> {
    /// Only the last token cannot come, so another can be tried.
    Refused(Error<E>),
    /// The parse cannot go on.
    Fatal(Error<E>),
}

impl<'input, Tok, E> StreamStepper<'input, Tok, E> {
    pub fn new(try_first: Option<TryFirst>) -> Self {
        Self { stepper: Stepper::new(Cursor::default(), try_first), queue: Queue::new(0) }
    }

    /// Steps until every token that has been read is shifted, or the next has to be waited for.
    #[inline(never)]
    pub fn catch_up<G: Grammar<'input, Tok, E>>(
        &mut self,
        evaluator: &mut Evaluator<'input, G, Tok, E>,
        recognizer: &mut Recognizer,
        pull: Pull<'_, 'input, Tok, E>,
        mut first: Option<Lookahead>,
    ) -> Result<Progress, StreamError<E>> {
        let queue = &RefCell::new(core::mem::replace(&mut self.queue, Queue::new(0)));
        let (source, mut sink) = (&mut StreamSource { queue, pull }, ActionSink::new(evaluator, queue));
        let parse = &mut Parse { engine: Fast::<G>::ENGINE, recognizer, source, sink: &mut sink };
        let stepped = loop {
            match self.stepper.step(parse, first.take()) {
                Ok(Progress::Moved) if queue.borrow().is_ended || !queue.borrow().is_empty() => {}
                stepped => break stepped.map_err(|refusal| (refusal, self.stepper.describe(parse, refusal))),
            }
        };
        self.queue = queue.replace(Queue::new(0));
        sink.finish().map_err(StreamError::Fatal)?;
        stepped.map_err(|(Refusal { cause, at, .. }, details)| {
            let error = Error::new(details, self.queue.take_error(at), G::Values::ERROR_VIEWS);
            let is_last = self.queue.count() <= at.position + 1;
            if is_last && cause != Cause::Tie { StreamError::Refused(error) } else { StreamError::Fatal(error) }
        })
    }
}
