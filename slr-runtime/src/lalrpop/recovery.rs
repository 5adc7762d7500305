//! Recovery by `!`, which gives the same values as LALRPOP's.
//!
//! It first reduces as `!` calls for. Then it looks down the stack for a state where `!` and the next token can come,
//! and drops tokens until there is one. Unlike yacc, it reports every error, and a token that is no terminal ends it.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::SyntaxError;
use super::feeder::Feeder;
use super::input::Input;
use super::stack::{can_follow, expected_names, lowest};
use crate::base::Span;
use crate::driver::{StackView, Steps, admits_at_once};
use crate::lexer::Lexeme;
use crate::run::{Recognizer, Running};
use crate::source::Origin;
use crate::tables::{Driver, Terminal};
use crate::values::{Actions, Grammar, Payload, out_of_step};

/// An error, and the tokens that were dropped after it.
type Recovery<L, T> = (SyntaxError<L, T>, Vec<(L, T, L)>);

/// The value of each `!`, from when the parser recovers until an action takes it.
#[derive(Debug)]
pub struct Recoveries<L, T>(RefCell<Vec<(Span, Recovery<L, T>)>>);

impl<L, T> Default for Recoveries<L, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L, T> Recoveries<L, T> {
    /// With none yet.
    pub const fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    /// The error and the dropped tokens of the `error` symbol at `span`.
    ///
    /// # Panics
    /// If the parser was not run by [`parse_text`](super::parse_text) or [`parse_tokens`](super::parse_tokens).
    pub fn take(&self, span: Span) -> Recovery<L, T> {
        let mut all = self.0.borrow_mut();
        let position = all.iter().rposition(|(known, _)| *known == span);
        all.remove(position.expect("only a drop-in parser gives `!` its value")).1
    }
}

/// Recovers from a refused token, and returns the one to go on with. The feeder is moved here and back, so that the
/// fast loop can keep it in registers.
#[cold]
#[inline(never)]
pub fn recover<'a, 'input, G: Grammar<'input, Tok, E>, Tok, E, L, T>(
    mut feeder: Feeder<'a, 'input, G, Tok, E>,
    mut next: Lexeme,
    recognizer: &mut Recognizer,
    source: &mut impl Input<'input, Tok, L, T, E>,
    recoveries: &Recoveries<L, T>,
    convert: fn(SyntaxError<L, T>) -> E,
) -> Result<(Feeder<'a, 'input, G, Tok, E>, Lexeme), E> {
    let (tables, error) = (G::FAST_TABLES, refuse(&feeder, next, recognizer.view(), source));
    if const { G::FAST_TABLES.error.is_none() } || next.terminal == tables.invalid() {
        return Err(convert(error));
    }
    let bang = tables.error.unwrap_or_else(|| out_of_step());
    while admits_at_once(tables, recognizer.top.state, bang).is_none() {
        step(&mut feeder, recognizer, Lexeme { terminal: bang, ..next })?;
    }

    let stack = recognizer.view();
    let shifts = |&depth: &usize| admits_at_once(tables, lowest(stack, depth).1.state, bang) == Some(true);
    let depths: Vec<usize> = (0..=stack.1.depth).rev().filter(shifts).collect();
    let (mut dropped, mut dropped_span, mut refused) = (Vec::new(), None::<Span>, Vec::new());
    let depth = loop {
        let Lexeme { terminal, span } = next;
        if !refused.contains(&terminal) {
            match depths.iter().find(|&&depth| can_follow(tables, lowest(stack, depth), &[bang, terminal])) {
                Some(&depth) => break depth,
                None if terminal == Terminal::END => return Err(convert(error)),
                None => refused.push(terminal),
            }
        }
        let token = source.token(next, &feeder.payload);
        dropped.push((source.location(span.start), token, source.location(span.end)));
        dropped_span.get_or_insert(span).end = span.end;
        (next, feeder.payload) = source.next(span.end)?;
        if next.terminal == tables.invalid() {
            return Err(convert(refuse(&feeder, next, recognizer.view(), source)));
        }
    };

    // `!` covers the symbols that are discarded and the tokens that were dropped, or else the gap before the next.
    let (count, spans) = (stack.1.depth - depth, &feeder.evaluator.spans);
    let discarded = (count > 0).then(|| Span::new(spans.start_at(count - 1), spans.end_at(0)));
    let gap_start = if depth > 0 { spans.end_at(count) } else { 0 };
    let gap = Span::new(gap_start, if next.terminal == Terminal::END { gap_start } else { next.span.start });
    let span =
        Span::new(discarded.or(dropped_span).unwrap_or(gap).start, dropped_span.or(discarded).unwrap_or(gap).end);
    for symbol in feeder.symbols.drain(depth..).rev() {
        feeder.evaluator.values.discard(symbol);
        feeder.evaluator.spans.pop();
    }
    recognizer.top = lowest(stack, depth).1;
    recoveries.0.borrow_mut().push((span, (error, dropped)));

    let payload = core::mem::replace(&mut feeder.payload, Payload::None);
    step(&mut feeder, recognizer, Lexeme { terminal: bang, span })?;
    Ok((Feeder { payload, ..feeder }, next))
}

/// Takes the one action that the state on top has for `lexeme`.
#[inline(never)]
fn step<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    feeder: &mut Feeder<'_, 'input, G, Tok, E>,
    recognizer: &mut Recognizer,
    lexeme: Lexeme,
) -> Result<(), E> {
    let Driver::Lr(lr) = &G::FAST_TABLES.driver else { out_of_step() };
    let cell = lr.action.get(recognizer.top.state.0, lexeme.terminal.0);
    let mut running: Running<'_, false> = recognizer.start();
    _ = running.drive(G::FAST_TABLES, (lexeme, Origin::Assumed), Steps::Follow(&[cell]), feeder);
    running.stop();
    feeder.failure.take().map_or(Ok(()), Err)
}

/// The error for a token that cannot come next.
fn refuse<'input, G: Grammar<'input, Tok, E>, Tok, E, L, T, S: Input<'input, Tok, L, T, E>>(
    feeder: &Feeder<'_, 'input, G, Tok, E>,
    lexeme: Lexeme,
    stack: StackView<'_>,
    source: &S,
) -> SyntaxError<L, T> {
    let location = source.location(lexeme.span.start);
    if lexeme.terminal == G::FAST_TABLES.invalid() && !S::HAS_FOREIGN_TOKENS {
        return SyntaxError::InvalidToken { location };
    }
    let expected = expected_names(G::FAST_TABLES, stack, source.terminals());
    if lexeme.terminal == Terminal::END {
        return SyntaxError::UnrecognizedEof { location, expected };
    }
    let token = (location, source.token(lexeme, &feeder.payload), source.location(lexeme.span.end));
    SyntaxError::UnrecognizedToken { token, expected }
}
