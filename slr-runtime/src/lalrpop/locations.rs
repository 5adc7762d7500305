//! Locations of any type. A parser counts in `usize`, so it is given their positions in a list.

use alloc::vec::Vec;
use core::cell::RefCell;

use crate::base::Span;

/// What a lexer for LALRPOP gives: `(L, T, L)` or, without locations, `T`; either of them perhaps in a `Result<_, E>`.
pub trait Item<L, T, E> {
    #[doc(hidden)]
    fn into_result(self) -> Result<(L, T, L), E>;
}

impl<L, T, E> Item<L, T, E> for (L, T, L) {
    #[inline(always)]
    fn into_result(self) -> Result<Self, E> {
        Ok(self)
    }
}

impl<L, T, E> Item<L, T, E> for Result<(L, T, L), E> {
    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

impl<T, E> Item<(), T, E> for T {
    #[inline(always)]
    fn into_result(self) -> Result<((), T, ()), E> {
        Ok(((), self, ()))
    }
}

impl<T, E> Item<(), T, E> for Result<T, E> {
    #[inline(always)]
    fn into_result(self) -> Result<((), T, ()), E> {
        self.map(|token| ((), token, ()))
    }
}

/// [`Offsets`] or [`Locations`].
pub trait Locate<L> {
    #[doc(hidden)]
    fn span(&self, start: L, end: L) -> Span;

    #[doc(hidden)]
    fn location(&self, offset: usize) -> L;
}

/// For locations that are `usize` already.
#[derive(Clone, Copy, Debug)]
pub struct Offsets;

impl Locate<usize> for Offsets {
    #[inline(always)]
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(start, end)
    }

    #[inline(always)]
    fn location(&self, offset: usize) -> usize {
        offset
    }
}

/// The locations of the tokens read so far, for a grammar with `#[lalrpop(locations: L)]`.
#[derive(Debug, Default)]
pub struct Locations<L>(RefCell<Vec<[L; 2]>>);

impl<L: Clone + Default> Locations<L> {
    /// With no token yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the locations of `tokens`, and gives the same tokens in a form that
    /// [`Parser::parse_tokens`](crate::Parser::parse_tokens) takes.
    pub fn keep<T, E>(
        &self,
        tokens: impl IntoIterator<Item = Result<(L, T, L), E>>,
    ) -> impl Iterator<Item = Result<(usize, T, usize), E>> {
        tokens.into_iter().map(|item| {
            let (start, token, end) = item?;
            let span = self.span(start, end);
            Ok((span.start, token, span.end))
        })
    }

    /// The location that an end of a span stands for. Before the first token it is the default one.
    #[inline]
    pub fn at(&self, offset: usize) -> L {
        let offset = offset.wrapping_sub(1);
        self.0.borrow().get(offset / 2).map_or_else(L::default, |ends| ends[offset % 2].clone())
    }
}

impl<L: Clone + Default> Locate<L> for Locations<L> {
    #[inline]
    fn span(&self, start: L, end: L) -> Span {
        let mut all = self.0.borrow_mut();
        all.push([start, end]);
        Span::new(2 * all.len() - 1, 2 * all.len())
    }

    fn location(&self, offset: usize) -> L {
        self.at(offset)
    }
}
