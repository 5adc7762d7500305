//! Parsing one token at a time.

use alloc::string::String;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};

use super::tokens::Stepping;
use crate::base::Span;
use crate::diagnostics::syntax_error;
use crate::error::{BoxError, Error, ErrorDetails, ErrorKind};
use crate::run::{Caution, Progress, Recognizer};
use crate::source::Token;
use crate::stream::{Item, QueuedToken};
use crate::tables::{Entry, Terminal};
use crate::values::{Evaluator, Grammar, Start};

/// Up to this depth, trying a terminal is quick however far it unwinds the stack.
const SHALLOW: usize = 128;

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
    stepping: Stepping<'input, Tok, E>,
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
            stepping: Stepping::new(Caution::TryImpliedToo),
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
        if core::mem::take(self.is_asked.get_mut()) && self.recognizer.view().1.depth > SHALLOW {
            syntax_error::expected(G::FAST_TABLES, &mut |terminal| self.recognizer.admits(G::FAST_TABLES, terminal));
        }
        let queue = &mut self.stepping.queue;
        let queued = QueuedToken::of::<G, LEXER_ERRORS>(token, queue.count(), queue.last_end);
        let span = queued.lexeme.span;
        queue.push(queued);
        self.run(span).inspect_err(|_| {
            self.stepping.queue.unpush();
            self.stepping.stepper.take_back();
        })
    }

    /// The names of exactly the terminals that can come next, sorted, with `end of input` last.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + use<G, RULE, Tok, E, LEXER_ERRORS> {
        self.is_asked.store(true, Ordering::Relaxed);
        let tables = G::FAST_TABLES;
        let admits = &mut |terminal: Terminal| {
            let in_split = self.stepping.stepper.admits_in_split(tables, &self.recognizer, terminal);
            in_split.unwrap_or_else(|| self.recognizer.view().admits(tables, terminal))
        };
        syntax_error::expected(tables, admits).into_iter().map(|terminal| tables.info(terminal).name)
    }

    /// Ends the input and gives the rule's value.
    ///
    /// # Errors
    /// If the input cannot end here, or an action fails.
    pub fn finish<T>(mut self) -> Result<T, Error<E>>
    where
        G::Values: Start<RULE, T>,
    {
        self.stepping.queue.is_ended = true;
        self.run(Span::at(self.stepping.queue.last_end))?;
        Ok(self.evaluator.values.finish())
    }

    fn run(&mut self, span: Span) -> Result<(), Error<E>> {
        if core::mem::replace(&mut self.is_broken, true) {
            let message = String::from("the parser cannot go on, because an action has failed");
            return Err(ErrorDetails::new(ErrorKind::Action, span, message).into_error());
        }
        loop {
            match self.stepping.step(&mut self.evaluator, &mut self.recognizer, &mut |_| {}, None) {
                Ok(Progress::Moved) if self.stepping.queue.is_ended || !self.stepping.queue.is_empty() => {}
                Ok(_) => {
                    self.is_broken = false;
                    return Ok(());
                }
                Err(stop) => {
                    self.is_broken = !stop.is_harmless;
                    return Err(stop.error);
                }
            }
        }
    }
}

impl<'input, G: Grammar<'input, Tok, E>, const RULE: usize, Tok, E, const LEXER_ERRORS: bool> fmt::Debug
    for PushParser<'input, G, RULE, Tok, E, LEXER_ERRORS>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("tokens", &self.stepping.queue.count()).finish_non_exhaustive()
    }
}
