//! Parsing one token at a time.

use alloc::string::String;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};

use crate::base::Span;
use crate::diagnostics::syntax_error;
use crate::driver::{FlatBase, probe_once};
use crate::error::{BoxError, Error, ErrorDetails, ErrorKind};
use crate::run::{Fast, Recognizer, Stepper, TableSet};
use crate::source::Token;
use crate::stream::{Item, QueuedToken, StreamError, StreamStepper};
use crate::tables::{Entry, Terminal};
use crate::values::{Evaluator, Grammar, Start};

/// A parser that is given its tokens one at a time, for streams, prompts and completion.
///
/// Actions run as tokens arrive, and the parser keeps no token that it has reduced. In a split they wait until one
/// reading is left.
pub struct PushParser<
    'input,
    G: Grammar<'input, Tok, E>,
    const RULE: usize,
    Tok = Token<'input>,
    E = BoxError,
    const LEXER_ERRORS: bool = false,
> {
    evaluator: Evaluator<'input, G, Tok, E>,
    recognizer: Recognizer,
    stream: StreamStepper<'input, Tok>,
    /// Set while actions run, so that it stays set if one fails or panics.
    is_broken: bool,
    /// Set by `expected`, which cannot keep what it learns of a deep stack. The next `push` learns it again.
    is_asked: AtomicBool,
}

impl<'input, G: Grammar<'input, Tok, E>, const RULE: usize, Tok, E, const LEXER_ERRORS: bool>
    PushParser<'input, G, RULE, Tok, E, LEXER_ERRORS>
{
    pub(crate) fn new(grammar: G, entry: Entry) -> Self {
        Self {
            evaluator: Evaluator::new(grammar, entry.max_depth),
            recognizer: Recognizer::new(entry),
            stream: StreamStepper::new(Stepper::for_pushing()),
            is_broken: false,
            is_asked: AtomicBool::new(false),
        }
    }

    /// Takes the next token, in any form that [`IntoToken`](crate::IntoToken) lists.
    ///
    /// # Errors
    /// A token that cannot come next is refused, and the parser stays as it was. After an action has failed, every
    /// call fails.
    pub fn push(&mut self, token: impl Item<Tok, G::Values, E, LEXER_ERRORS>) -> Result<(), Error<E>> {
        if core::mem::take(self.is_asked.get_mut()) && self.stream.stepper.is_deep(&self.recognizer) {
            self.stream.stepper.expected(Fast::<G>::ENGINE, &mut self.recognizer);
        }
        let (count, end_gap) = (self.stream.queue.count(), self.stream.queue.end_gap);
        let queued = QueuedToken::of::<G, LEXER_ERRORS>(token, count, end_gap.start);
        self.run(queued.lexeme.span, Some(queued)).inspect_err(|_| {
            if self.stream.queue.count() > count {
                self.stream.queue.unpush(end_gap);
            }
            self.stream.stepper.take_back();
        })
    }

    /// The names of exactly the terminals that can come next, sorted, with `end of input` last.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + use<G, RULE, Tok, E, LEXER_ERRORS> {
        self.is_asked.store(true, Ordering::Relaxed);
        let (engine, tables, recognizer) = (Fast::<G>::ENGINE, G::FAST_TABLES, &self.recognizer);
        let base = || FlatBase::to_read(&recognizer.slots, recognizer.top);
        let admits = &mut |terminal: Terminal| {
            let tried = probe_once(tables, &recognizer.slots, recognizer.top, terminal);
            engine.is_admitted(tried, terminal, base)
        };
        let in_split = self.stream.stepper.expected_in_split(tables, base());
        in_split.unwrap_or_else(|| syntax_error::expected(tables, admits)).into_iter().map(|it| tables.info(it).name)
    }

    /// Ends the input and gives the rule's value.
    ///
    /// # Errors
    /// If the input cannot end here, or an action fails.
    pub fn finish<T>(mut self) -> Result<T, Error<E>>
    where
        G::Values: Start<RULE, T>,
    {
        self.stream.queue.is_ended = true;
        self.run(Span::at(self.stream.queue.end_gap.start), None)?;
        Ok(self.evaluator.values.finish())
    }

    fn run(&mut self, span: Span, next: Option<QueuedToken<'input, Tok, E>>) -> Result<(), Error<E>> {
        if core::mem::replace(&mut self.is_broken, true) {
            let message = String::from("the parser cannot go on, because an action has failed");
            return Err(ErrorDetails::new(ErrorKind::Action, span, message).into_error());
        }
        let result = self.stream.catch_up(&mut self.evaluator, &mut self.recognizer, next, &mut |_| {}, None);
        self.is_broken = matches!(result, Err(StreamError::Fatal(_)));
        result.map(drop).map_err(|(StreamError::Refused(error) | StreamError::Fatal(error))| error)
    }
}

impl<'input, G: Grammar<'input, Tok, E>, const RULE: usize, Tok, E, const LEXER_ERRORS: bool> fmt::Debug
    for PushParser<'input, G, RULE, Tok, E, LEXER_ERRORS>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("tokens", &self.stream.queue.count()).finish_non_exhaustive()
    }
}
