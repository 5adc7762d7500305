//! Runs a grammar's actions as a driver shifts and reduces.

use alloc::{format, string::String};

use super::{Actions, Grammar, SpanStack, TOO_DEEP};
use crate::base::Span;
use crate::error::{Error, ErrorDetails, ErrorKind};
use crate::lexer::Lexeme;
use crate::tables::{Production, Shape};

/// What a terminal's value is made from.
pub enum Payload<'input, Tok> {
    /// The whole text, in which the lexeme has its span.
    Text(&'input str),
    Token(Tok),
    /// The token is implied, and so has no text.
    Empty,
    None,
}

pub struct Evaluator<'input, G: Grammar<'input, Tok, E>, Tok, E> {
    pub values: G::Values,
    pub spans: SpanStack,
    max_depth: usize,
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E> Evaluator<'input, G, Tok, E> {
    #[inline(always)]
    pub fn new(grammar: G, max_depth: usize) -> Self {
        let mut values = grammar.into_values();
        values.limit_depth(max_depth);
        Self { values, spans: SpanStack::default(), max_depth }
    }

    #[inline(always)]
    pub fn shift(&mut self, lexeme: Lexeme, payload: Payload<'input, Tok>) -> Result<(), Error<E>> {
        if G::Values::TRACKS_SPANS {
            self.spans.push(lexeme.span);
        }
        self.shift_value(lexeme, payload)
    }

    /// As `shift`, but the caller keeps the spans.
    #[inline(always)]
    pub fn shift_value(&mut self, lexeme: Lexeme, payload: Payload<'input, Tok>) -> Result<(), Error<E>> {
        let Lexeme { terminal, span } = lexeme;
        let shifted = match payload {
            Payload::Text(text) => self.values.shift_text(terminal, text, span),
            Payload::Token(token) => match G::Values::built_in(&token).map(|token| token.text()) {
                Some(text) => self.values.shift_text(terminal, text, Span::new(0, text.len())),
                None => self.values.shift(terminal, token),
            },
            Payload::Empty => self.values.shift_text(terminal, "", Span::at(0)),
            Payload::None => Ok(()),
        };
        shifted.map_err(|error| Self::failure(error, span))
    }

    /// `lookahead` is the next token if the production waits for it, and may else be the last one shifted.
    #[inline(always)]
    pub fn reduce(&mut self, production: Production, lookahead: Span) -> Result<Shape, Error<E>> {
        let shape = self.reduce_values(production, lookahead)?;
        if G::Values::TRACKS_SPANS && !G::Values::JOINS_SPANS {
            self.reduce_spans(shape.len, lookahead);
        }
        Ok(shape)
    }

    /// Replaces the top `len` spans with that of their phrase.
    #[inline(always)]
    pub fn reduce_spans(&mut self, len: usize, lookahead: Span) {
        if G::Values::FOLLOWS_LALRPOP {
            self.note_lookahead(lookahead);
            self.spans.reduce_as_lalrpop(len);
        } else {
            self.spans.reduce(len);
        }
    }

    /// As `reduce`, but the caller keeps the spans, unless the actions do.
    #[inline(always)]
    pub fn reduce_values(&mut self, production: Production, lookahead: Span) -> Result<Shape, Error<E>> {
        if G::Values::LOOKS_AHEAD {
            self.note_lookahead(lookahead);
        }
        match self.values.reduce_phrase(production, &mut self.spans) {
            Ok(shape) if G::Values::LIMITS_DEPTH && shape.lhs == TOO_DEEP.lhs => {
                Err(too_deep(self.max_depth, self.place_of(production, lookahead)).into_error())
            }
            Ok(shape) => Ok(shape),
            Err(error) => Err(Self::failure(error, self.place_of(production, lookahead))),
        }
    }

    #[inline(always)]
    fn note_lookahead(&mut self, next: Span) {
        let is_end = G::Values::ENDS_AT_LAST_TOKEN && next.is_empty();
        self.spans.lookahead = if is_end { self.spans.of(0, 0).end } else { next.start };
    }

    /// Where a failed reduction is reported: at `lookahead` only if the grammar keeps no spans.
    #[inline(always)]
    fn place_of(&self, production: Production, lookahead: Span) -> Span {
        if G::Values::TRACKS_SPANS { self.spans.of(G::FAST_TABLES.shape(production).len, 0) } else { lookahead }
    }

    #[cold]
    fn failure(error: E, span: Span) -> Error<E> {
        let details = match G::Values::fault(&error) {
            Some(fault) => fault.to_details(),
            None => ErrorDetails::new(ErrorKind::Action, span, String::new()),
        };
        Error::new(details, Some(error), G::Values::ERROR_VIEWS)
    }
}

#[cold]
fn too_deep(max_depth: usize, span: Span) -> ErrorDetails {
    let message = format!("the value is nested deeper than the limit of {max_depth}, which `max_depth` sets");
    ErrorDetails::new(ErrorKind::TooDeep, span, message)
}
