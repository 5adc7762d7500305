//! The spans that actions ask for.

use alloc::vec::Vec;

use crate::base::{Span, push};

/// The span of each symbol that has been recognised and not yet reduced.
#[derive(Default)]
pub struct SpanStack {
    spans: Vec<Span>,
    /// Where the next token starts. It is set only for a grammar that asks.
    pub(crate) lookahead: usize,
}

impl SpanStack {
    #[inline(always)]
    pub(crate) fn push(&mut self, span: Span) {
        push(&mut self.spans, span);
    }

    pub(crate) fn pop(&mut self) {
        self.spans.pop();
    }

    /// The span of `len` symbols that have `above` symbols on top of them.
    #[inline(always)]
    pub fn of(&self, len: usize, above: usize) -> Span {
        let below_those: &[Span] = &self.spans[..self.spans.len() - above];
        match &below_those[below_those.len() - len..] {
            [] => Span::at(below_those.last().map_or(0, |span| span.end)),
            [only] if !only.is_empty() => *only,
            [first, .., last] if !first.is_empty() && !last.is_empty() => Span::new(first.start, last.end),
            _ => with_empty_ends(below_those, len),
        }
    }

    /// Where the first of `len` symbols starts that is not empty; `above` symbols are on top of them. If all are empty,
    /// it is where the lowest of those above starts, or with none, the next token.
    #[inline]
    pub fn next_start(&self, len: usize, above: usize) -> usize {
        let (symbols, after) = self.spans[self.spans.len() - above - len..].split_at(len);
        symbols.iter().find(|span| !span.is_empty()).or(after.first()).map_or(self.lookahead, |span| span.start)
    }

    /// Where the symbol starts that has `above` symbols on top of it.
    #[inline(always)]
    pub fn start_at(&self, above: usize) -> usize {
        self.spans[self.spans.len() - 1 - above].start
    }

    /// Where that symbol ends.
    #[inline(always)]
    pub fn end_at(&self, above: usize) -> usize {
        self.spans[self.spans.len() - 1 - above].end
    }

    /// As `reduce`, but an empty symbol stands at the start of the next token, and counts like any other.
    #[inline]
    pub(crate) fn reduce_as_lalrpop(&mut self, len: usize) {
        if len == 0 {
            push(&mut self.spans, Span::at(self.lookahead));
        } else if len > 1 {
            let (end, first) = (self.end_at(0), self.spans.len() - len);
            self.spans[first].end = end;
            self.spans.truncate(first + 1);
        }
    }

    /// Replaces the top `len` spans with the one that covers them.
    #[inline(always)]
    pub(crate) fn reduce(&mut self, len: usize) {
        if len != 1 {
            self.replace(len, self.of(len, 0));
        }
    }

    /// The same, given that span.
    #[inline(always)]
    pub fn replace(&mut self, len: usize, span: Span) {
        if len == 0 {
            return self.push(span);
        }
        let first: usize = self.spans.len() - len;
        self.spans[first] = span;
        self.spans.truncate(first + 1);
    }
}

/// The span of the last `len` of `spans`.
#[inline(never)]
fn with_empty_ends(spans: &[Span], len: usize) -> Span {
    let (before, symbols) = spans.split_at(spans.len() - len);
    let mut filled = symbols.iter().filter(|span| !span.is_empty());
    match filled.next() {
        Some(first) => Span::new(first.start, filled.next_back().unwrap_or(first).end),
        None => Span::at(before.last().map_or(0, |span| span.end)),
    }
}
