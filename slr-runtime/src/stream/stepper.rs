//! The stepper over a stream of tokens.

use core::cell::RefCell;

use super::{Pull, Queue, QueuedToken, StreamSource};
use crate::error::Error;
use crate::run::{Cause, Fast, Parse, Progress, Recognizer, Refusal, Stepper, TableSet};
use crate::source::Lookahead;
use crate::values::{ActionSink, Actions, Evaluator, Grammar};

/// A stepper, with the tokens that it has yet to shift.
pub struct StreamStepper<'input, Tok> {
    pub stepper: Stepper,
    /// It holds no error of the lexer between steps, since such a token is refused at once.
    pub queue: Queue<'input, Tok, ()>,
}

pub enum StreamError<E> {
    /// Only the last token cannot come, so another can be tried.
    Refused(Error<E>),
    /// The parse cannot go on.
    Fatal(Error<E>),
}

impl<'input, Tok> StreamStepper<'input, Tok> {
    pub fn new(stepper: Stepper) -> Self {
        Self { stepper, queue: Queue::new(0) }
    }

    /// Adds `next`, and steps until every token that has been read is shifted, or the next has to be waited for.
    #[inline(never)]
    pub fn catch_up<G: Grammar<'input, Tok, E>, E>(
        &mut self,
        evaluator: &mut Evaluator<'input, G, Tok, E>,
        recognizer: &mut Recognizer,
        next: Option<QueuedToken<'input, Tok, E>>,
        pull: Pull<'_, 'input, Tok, E>,
        mut first: Option<Lookahead>,
    ) -> Result<Progress, StreamError<E>> {
        let queue = &RefCell::new(core::mem::replace(&mut self.queue, Queue::new(0)).retyped());
        next.into_iter().for_each(|next| queue.borrow_mut().push(next));
        let (source, mut sink) = (&mut StreamSource { queue, pull }, ActionSink::new(evaluator, queue));
        let parse = &mut Parse { engine: Fast::<G>::ENGINE, recognizer, source, sink: &mut sink };
        let stepped = loop {
            match self.stepper.step(parse, first.take()) {
                Ok(Progress::Moved) if queue.borrow().is_ended || !queue.borrow().is_empty() => {}
                stepped => break stepped.map_err(|refusal| (refusal, self.stepper.describe(parse, refusal))),
            }
        };
        let lexer_error =
            stepped.as_ref().err().and_then(|refused| queue.borrow_mut().take_error(refused.0.at.position));
        self.queue = queue.replace(Queue::new(0)).retyped();
        sink.finish().map_err(StreamError::Fatal)?;
        stepped.map_err(|(Refusal { cause, at, .. }, details)| {
            let error = Error::new(details, lexer_error, G::Values::ERROR_VIEWS);
            let is_last = self.queue.count() <= at.position + 1;
            if is_last && cause != Cause::Tie { StreamError::Refused(error) } else { StreamError::Fatal(error) }
        })
    }
}
