//! The forms in which a token can be handed to a parser.

use core::ops::Range;

use crate::base::Span;
use crate::values::FromLexer;

/// A token of type `T` as a parser takes it.
///
/// | Item | Its place |
/// |---|---|
/// | `T` | Its index |
/// | `(T, Range<usize>)`, `(T, Span)`, `(usize, T, usize)` | As given |
/// | `(Result<T, _>, Range<usize>)`, `(Result<T, _>, Span)` | As given |
/// | `Result<(usize, T, usize), _>` | As given; an `Err` stands at the end of the token before |
///
/// An `Err` is input that is no token. With `#[lexer_error(...)]` on the grammar it becomes the parser's error, and
/// otherwise it is dropped.
#[diagnostic::on_unimplemented(
    message = "this parser takes tokens of type `{T}`, not `{Self}`",
    note = "give it `{T}`, `({T}, Range<usize>)`, `(Result<{T}, _>, Range<usize>)` or another form that `IntoToken` lists"
)]
pub trait IntoToken<T>: Sealed<T> {}

#[diagnostic::do_not_recommend]
impl<T, I: Sealed<T>> IntoToken<T> for I {}

/// Where an item says that it stands.
pub enum Located {
    At(Span),
    ByIndex,
    AfterTheLast,
}

/// One form of item. No other crate can name it, so only these forms are an [`IntoToken`].
pub trait Sealed<T> {
    /// [`NoFailure`] or a [`Failure`].
    type Failure;

    fn split(self) -> (Result<T, Self::Failure>, Located);
}

pub enum NoFailure {}

pub struct Failure<X>(X);

macro_rules! forms {
    ($(<$($error:ident)?> $form:ty: $failure:ty = |$item:pat_param| $split:expr;)*) => {$(
        impl<T $(, $error)?> Sealed<T> for $form {
            type Failure = $failure;

            #[inline(always)]
            fn split(self) -> (Result<T, $failure>, Located) {
                let $item = self;
                $split
            }
        }
    )*};
}

forms! {
    <> T: NoFailure = |token| (Ok(token), Located::ByIndex);
    <> (T, Range<usize>): NoFailure = |(token, range)| (Ok(token), Located::At(range.into()));
    <> (T, Span): NoFailure = |(token, span)| (Ok(token), Located::At(span));
    <> (usize, T, usize): NoFailure = |(start, token, end)| (Ok(token), Located::At(Span::new(start, end)));
    <X> (Result<T, X>, Range<usize>): Failure<X> = |(token, range)| (token.map_err(Failure), Located::At(range.into()));
    <X> (Result<T, X>, Span): Failure<X> = |(token, span)| (token.map_err(Failure), Located::At(span));
    <X> Result<(usize, T, usize), X>: Failure<X> = |item| match item {
        Ok((start, token, end)) => (Ok(token), Located::At(Span::new(start, end))),
        Err(error) => (Err(Failure(error)), Located::AfterTheLast),
    };
}

/// An [`IntoToken`] for the parser with the values `V` and the error type `E`, which may keep the lexer's errors.
#[diagnostic::on_unimplemented(
    message = "this parser takes tokens of type `{T}`, not `{Self}`",
    note = "give it `{T}`, `({T}, Range<usize>)`, `(Result<{T}, _>, Range<usize>)` or another form that `IntoToken` lists"
)]
pub trait Item<T, V, E, const LEXER_ERRORS: bool> {
    fn open(self) -> (Result<T, Option<E>>, Located);
}

#[diagnostic::do_not_recommend]
impl<T, V, E, I: IntoToken<T>> Item<T, V, E, false> for I {
    #[inline(always)]
    fn open(self) -> (Result<T, Option<E>>, Located) {
        let (token, located) = self.split();
        (token.map_err(|_| None), located)
    }
}

impl<T, V, E, I: IntoToken<T, Failure: Converts<V, E>>> Item<T, V, E, true> for I {
    #[inline(always)]
    fn open(self) -> (Result<T, Option<E>>, Located) {
        let (token, located) = self.split();
        (token.map_err(|failure| Some(failure.convert())), located)
    }
}

pub trait Converts<V, E> {
    fn convert(self) -> E;
}

impl<V, E> Converts<V, E> for NoFailure {
    fn convert(self) -> E {
        match self {}
    }
}

impl<X, V: FromLexer<X, E>, E> Converts<V, E> for Failure<X> {
    fn convert(self) -> E {
        V::convert(self.0)
    }
}
