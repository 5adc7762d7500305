//! A stream of tokens as a source. Those read and not yet shifted wait in a queue.

use alloc::collections::VecDeque;
use core::cell::RefCell;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Item, Located};
use crate::base::Span;
use crate::lexer::{Cursor, Lexeme, ParserContext};
use crate::source::{Gap, Lookahead, Origin, Source};
use crate::values::{Actions, Grammar, Payload, Supply};

/// An item of a stream, classified.
pub struct QueuedToken<'input, Tok, E> {
    pub lexeme: Lexeme,
    pub gap: Gap,
    /// Whether only skipped text follows it, with a line break in that.
    pub ends_last_line: bool,
    /// Of a token of the built-in lexer.
    pub text: Option<&'input str>,
    /// Or the lexer's error, if that is kept.
    pub token: Result<Tok, Option<E>>,
}

impl<'input, Tok, E> QueuedToken<'input, Tok, E> {
    /// The item at `index`, after a token that ended at `last_end`.
    #[inline(always)]
    pub fn of<G: Grammar<'input, Tok, E>, const LEXER_ERRORS: bool>(
        item: impl Item<Tok, G::Values, E, LEXER_ERRORS>,
        index: usize,
        last_end: usize,
    ) -> Self {
        let (token, located) = item.open();
        let built_in = token.as_ref().ok().and_then(G::Values::built_in);
        let span = match located {
            Located::At(span) => span,
            Located::ByIndex => built_in.map_or(Span::new(index, index + 1), |token| token.span()),
            Located::AfterTheLast => Span::at(last_end),
        };
        let gap = Gap { start: last_end, has_line_break: built_in.is_some_and(|token| token.follows_line_break) };
        let (terminal, token) = match token {
            Ok(token) => {
                // Kept apart from the test of the result, the match on the token becomes a look-up and not a jump.
                core::hint::black_box(());
                let (terminal, token) = G::Values::classify(token);
                (terminal, Ok(token))
            }
            Err(error) => (G::FAST_TABLES.invalid(), Err(error)),
        };
        let ends_last_line = built_in.is_some_and(|token| token.ends_last_line);
        Self { lexeme: Lexeme { terminal, span }, gap, ends_last_line, text: built_in.map(|token| token.text()), token }
    }

    /// The gap before the end, if that comes next.
    #[inline(always)]
    pub fn end_gap(&self) -> Gap {
        Gap { start: self.lexeme.span.end, has_line_break: self.ends_last_line }
    }

    /// The same with another value.
    #[inline(always)]
    pub fn with<T, F>(&self, token: Result<T, Option<F>>) -> QueuedToken<'input, T, F> {
        QueuedToken { lexeme: self.lexeme, gap: self.gap, ends_last_line: self.ends_last_line, text: self.text, token }
    }
}

pub struct Queue<'input, Tok, E> {
    waiting: VecDeque<QueuedToken<'input, Tok, ()>>,
    /// The lexer's errors among them, by index. They lie apart so that a queue can rest without its type naming them.
    errors: VecDeque<(usize, E)>,
    /// The index of the first of them.
    first: usize,
    /// The tokens just before them, whose values are gone, and how many of those to keep for recovery to read again.
    taken: VecDeque<(Lexeme, Gap, Option<&'input str>)>,
    history: usize,
    /// What lies between the last token read and the end, if that comes next.
    pub end_gap: Gap,
    pub is_ended: bool,
}

impl<'input, Tok, E> Queue<'input, Tok, E> {
    pub fn new(history: usize) -> Self {
        let (waiting, errors, taken) = Default::default();
        Self { waiting, errors, taken, history, first: 0, end_gap: Gap::at(0), is_ended: false }
    }

    /// The same queue without its lexer's errors.
    pub fn retyped<F>(self) -> Queue<'input, Tok, F> {
        let Self { waiting, first, taken, history, end_gap, is_ended, .. } = self;
        Queue { waiting, errors: VecDeque::new(), first, taken, history, end_gap, is_ended }
    }

    /// Lets an empty queue go on after `count` tokens that did not pass through it.
    pub fn restart(&mut self, count: usize, end_gap: Gap) {
        (self.first, self.end_gap) = (count, end_gap);
    }

    /// How many tokens have been read.
    pub fn count(&self) -> usize {
        self.first + self.waiting.len()
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn push(&mut self, queued: QueuedToken<'input, Tok, E>) {
        self.end_gap = queued.end_gap();
        let (index, bare) = (self.count(), queued.with::<(), ()>(Ok(())));
        let token = queued.token.map_err(|error| self.errors.extend(error.map(|error| (index, error))));
        self.waiting.push_back(bare.with(token.map_err(|()| None)));
    }

    /// Takes back the last token pushed, before which the queue had this `end_gap`.
    pub fn unpush(&mut self, end_gap: Gap) {
        self.waiting.pop_back();
        self.end_gap = end_gap;
    }

    /// Gives up the oldest token.
    pub fn take(&mut self) -> Result<Tok, Option<E>> {
        self.first += 1;
        let QueuedToken { lexeme, gap, text, token, .. } = self.waiting.pop_front().ok_or(None)?;
        if self.history > 0 {
            self.taken.drain(..self.taken.len().saturating_sub(self.history));
            self.taken.push_back((lexeme, gap, text));
        }
        token.map_err(|_| self.take_error(self.first - 1))
    }

    /// Takes the lexer's error at this index, if it is the oldest.
    pub fn take_error(&mut self, index: usize) -> Option<E> {
        self.errors.front().filter(|oldest| oldest.0 == index)?;
        self.errors.pop_front().map(|oldest| oldest.1)
    }

    fn get(&self, index: usize) -> Option<(Lexeme, Gap, Option<&'input str>)> {
        match index.checked_sub(self.first) {
            Some(index) => self.waiting.get(index).map(|queued| (queued.lexeme, queued.gap, queued.text)),
            None => self.taken.get((index + self.taken.len()).checked_sub(self.first)?).copied(),
        }
    }
}

// A push parser is safe to unwind through if its values are: a panic marks it as broken, and no token is used after that.
impl<Tok, E> UnwindSafe for Queue<'_, Tok, E> {}
impl<Tok, E> RefUnwindSafe for Queue<'_, Tok, E> {}
impl<Tok, E> Unpin for Queue<'_, Tok, E> {}

/// Pushes the stream's next item or ends the queue; or does neither, if there is none yet.
pub type Pull<'a, 'input, Tok, E> = &'a mut dyn FnMut(&mut Queue<'input, Tok, E>);

/// The [`Pull`] of an iterator.
pub fn pull<'input, G: Grammar<'input, Tok, E>, Tok, E, const LEXER_ERRORS: bool>(
    items: &mut impl Iterator<Item: Item<Tok, G::Values, E, LEXER_ERRORS>>,
    queue: &mut Queue<'input, Tok, E>,
) {
    match items.next() {
        Some(item) => queue.push(QueuedToken::of::<G, LEXER_ERRORS>(item, queue.count(), queue.end_gap.start)),
        None => queue.is_ended = true,
    }
}

pub struct StreamSource<'a, 'input, Tok, E> {
    /// Shared with the sink, which takes the tokens as they are shifted.
    pub queue: &'a RefCell<Queue<'input, Tok, E>>,
    pub pull: Pull<'a, 'input, Tok, E>,
}

impl<Tok, E> Source for StreamSource<'_, '_, Tok, E> {
    fn read(&mut self, at: Cursor, _context: &mut dyn ParserContext) -> Option<Lookahead> {
        let queue = &mut *self.queue.borrow_mut();
        if at.position == queue.count() && !queue.is_ended {
            (self.pull)(queue);
        }
        let (lexeme, position) = match queue.get(at.position) {
            Some((lexeme, ..)) => (lexeme, at.position + 1),
            None if queue.is_ended => (Lexeme::end_at(queue.end_gap.start), at.position),
            None => return None,
        };
        Some(Lookahead::new(lexeme, Origin::Input, Cursor { position, ..Cursor::default() }))
    }

    fn gap(&self, at: Cursor, _token: &Lookahead) -> Gap {
        let queue = self.queue.borrow();
        queue.get(at.position).map_or(queue.end_gap, |(_, gap, _)| gap)
    }

    fn text_of(&self, token: &Lookahead) -> Option<&str> {
        let queue = self.queue.borrow();
        queue.get(token.next.position.checked_sub(1)?).filter(|(lexeme, ..)| lexeme.span == token.lexeme.span)?.2
    }
}

impl<'input, Tok, E> Supply<'input, Tok, E> for &RefCell<Queue<'input, Tok, E>> {
    fn payload(&mut self, origin: Origin) -> Payload<'input, Tok> {
        match origin {
            Origin::Assumed => Payload::None,
            Origin::Implied => Payload::Empty,
            Origin::Input => self.borrow_mut().take().map_or(Payload::None, Payload::Token),
        }
    }

    fn skip(&mut self) -> Option<E> {
        self.borrow_mut().take().err().flatten()
    }
}
