//! Recovery by `!`, which gives the same values as LALRPOP's.
//!
//! It first reduces as `!` calls for. Then it looks down the stack for a state where `!` and the next token can come,
//! and drops tokens until there is one. Unlike yacc, it reports every error, and a token that is no terminal ends it.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::SyntaxError;
use super::feeder::{Feeder, refuse};
use super::input::Input;
use super::stack::States;
use crate::base::Span;
use crate::driver::{Stack, follow};
use crate::lexer::Lexeme;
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

/// Recovers from the token that `feeder` was refused, and returns the one to go on with.
#[cold]
#[inline(never)]
pub fn recover<'input, G: Grammar<'input, Tok, E>, Tok, E, L, T>(
    mut feeder: Feeder<'_, 'input, G, Tok, E>,
    states: &mut States<'_>,
    source: &mut impl Input<'input, Tok, L, T, E>,
    recoveries: &Recoveries<L, T>,
    convert: fn(SyntaxError<L, T>) -> E,
) -> Result<(Lexeme, Payload<'input, Tok>), E> {
    let (tables, error) = (G::FAST_TABLES, refuse(&feeder, states, source));
    if const { G::FAST_TABLES.error.is_none() } || feeder.lexeme.terminal == tables.invalid() {
        return Err(convert(error));
    }
    let bang = tables.error.unwrap_or_else(|| out_of_step());
    while states.reduces_on(tables, states.depth(), bang) {
        step(&mut feeder, states, bang)?;
    }

    let depths: Vec<usize> = (0..=states.depth()).rev().filter(|&depth| states.shifts(tables, depth, bang)).collect();
    let (mut dropped, mut dropped_span, mut refused) = (Vec::new(), None::<Span>, Vec::new());
    let depth = loop {
        let Lexeme { terminal, span } = feeder.lexeme;
        if !refused.contains(&terminal) {
            match depths.iter().find(|&&depth| states.admits(tables, depth, &[bang, terminal])) {
                Some(&depth) => break depth,
                None if terminal == Terminal::END => return Err(convert(error)),
                None => refused.push(terminal),
            }
        }
        let token = source.token(feeder.lexeme, &feeder.payload);
        dropped.push((source.location(span.start), token, source.location(span.end)));
        dropped_span.get_or_insert(span).end = span.end;
        (feeder.lexeme, feeder.payload) = source.next(span.end)?;
        if feeder.lexeme.terminal == tables.invalid() {
            return Err(convert(refuse(&feeder, states, source)));
        }
    };

    // `!` covers the symbols that are discarded and the tokens that were dropped, or else the gap before the next.
    let (count, spans, next) = (states.depth() - depth, &feeder.evaluator.spans, feeder.lexeme);
    let discarded = (count > 0).then(|| Span::new(spans.start_at(count - 1), spans.end_at(0)));
    let gap_start = if depth > 0 { spans.end_at(count) } else { 0 };
    let gap = Span::new(gap_start, if next.terminal == Terminal::END { gap_start } else { next.span.start });
    let span =
        Span::new(discarded.or(dropped_span).unwrap_or(gap).start, dropped_span.or(discarded).unwrap_or(gap).end);
    for symbol in feeder.symbols.drain(depth..).rev() {
        feeder.evaluator.values.discard(symbol);
        feeder.evaluator.spans.pop();
    }
    states.pop(count);
    recoveries.0.borrow_mut().push((span, (error, dropped)));

    let payload = core::mem::replace(&mut feeder.payload, Payload::None);
    feeder.lexeme = Lexeme { terminal: bang, span };
    step(&mut feeder, states, bang)?;
    Ok((next, payload))
}

/// Takes the one action that the state on top has for `terminal`.
#[inline(never)]
fn step<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    feeder: &mut Feeder<'_, 'input, G, Tok, E>,
    states: &mut States<'_>,
    terminal: Terminal,
) -> Result<(), E> {
    let Driver::Lr(lr) = &G::FAST_TABLES.driver else { out_of_step() };
    follow(G::FAST_TABLES, states, &[lr.action.get(states.top().0, terminal.0)], feeder).map(drop)
}
