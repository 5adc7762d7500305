//! What the standard traits want to know of a user's error.
//!
//! [`Error`](super::Error) asks no more of its type than `Display`, so generated code, which knows the type, picks
//! these functions by method lookup: each `&` less on a `Viewed` tries the next trait.

use core::{error::Error, ops::Deref};

use super::Held;

#[cfg(feature = "miette")]
pub type AnyDiagnostic<'a> = &'a dyn ::miette::Diagnostic;
#[cfg(not(feature = "miette"))]
pub type AnyDiagnostic<'a> = &'a core::convert::Infallible;

pub type ErrorSource<'a> = Option<&'a (dyn Error + 'static)>;

pub struct ErrorViews<E> {
    pub source: fn(&E) -> ErrorSource<'_>,
    pub diagnostic: fn(&E) -> Option<AnyDiagnostic<'_>>,
    pub try_clone: fn(&E) -> Option<E>,
    /// Chooses the way to hold it.
    pub hold: fn(&E) -> Hold<E>,
}

pub type Hold<E> = fn(E, ErrorViews<E>) -> Held<E>;

impl<E> ErrorViews<E> {
    pub const NONE: Self = Self { source: |_| None, diagnostic: |_| None, try_clone: |_| None, hold: |_| Held::plain };
}

impl<E> Clone for ErrorViews<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for ErrorViews<E> {}

/// The best [`ErrorViews`] for a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __error_views {
    ($($error:tt)*) => {{
        #[allow(unused_imports)]
        use $crate::__private::engine::ways::*;
        $crate::__private::engine::ErrorViews::<$($error)*> {
            source: |error| (&&&Viewed(error)).__source(),
            diagnostic: |error| (&&&&Viewed(error)).__diagnostic(),
            try_clone: |error| (&&Viewed(error)).__try_clone(),
            hold: |error| (&&Owned::<_, { true $(&& $crate::__names_no_lifetime!($error))* }>(error)).__hold(),
        }
    }};
}

/// Method lookup pays no heed to lifetimes, so whether a type is `'static` is read off its tokens.
#[doc(hidden)]
#[macro_export]
macro_rules! __names_no_lifetime {
    ('static) => { true };
    ($lifetime:lifetime) => { false };
    (($($inner:tt)*)) => { true $(&& $crate::__names_no_lifetime!($inner))* };
    ([$($inner:tt)*]) => { true $(&& $crate::__names_no_lifetime!($inner))* };
    ($other:tt) => { true };
}

pub mod ways {
    use super::{AnyDiagnostic, Deref, Error, ErrorSource, Held, Hold};

    pub struct Viewed<'a, E>(pub &'a E);

    pub struct Owned<'a, E, const IS_STATIC: bool>(pub &'a E);

    /// Defines a trait with one method, and implements it.
    macro_rules! way {
        ($name:ident for $viewed:ty where [$($bounds:tt)*] fn $method:ident($error:ident) -> $view:ty $body:block) => {
            pub trait $name<'a, E> {
                fn $method(&self) -> $view;
            }

            impl<'a, E> $name<'a, E> for $viewed where $($bounds)* {
                fn $method(&self) -> $view {
                    let $error: &'a E = self.0;
                    $body
                }
            }
        };
    }

    way!(IsError for &&Viewed<'a, E> where [E: Error] fn __source(error) -> ErrorSource<'a> { error.source() });
    way!(HoldsError for &Viewed<'a, E> where [E: Deref<Target: Error>] fn __source(error) -> ErrorSource<'a> { (**error).source() });
    way!(IsNoError for Viewed<'a, E> where [] fn __source(_error) -> ErrorSource<'a> { None });

    way!(IsClone for &Viewed<'a, E> where [E: Clone] fn __try_clone(error) -> Option<E> { Some(error.clone()) });
    way!(IsNoClone for Viewed<'a, E> where [] fn __try_clone(_error) -> Option<E> { None });

    // A type parameter may borrow without naming a lifetime. Asking for `Unpin`, which hardly any is bound by, leaves those out.
    way!(IsBoxable for &Owned<'a, E, true> where [E: Send + Sync + Unpin + 'static] fn __hold(_error) -> Hold<E> { Held::boxed });
    way!(IsNotBoxable for Owned<'a, E, true> where [] fn __hold(_error) -> Hold<E> { Held::plain });
    way!(Borrows for Owned<'a, E, false> where [] fn __hold(_error) -> Hold<E> { Held::plain });

    // An error has its fault's labels already, and is no warning, since the parse has failed.
    way!(IsFault for &&&Viewed<'a, E> where [E: core::borrow::Borrow<crate::error::Fault>]
        fn __diagnostic(_error) -> Option<AnyDiagnostic<'a>> { None });
    #[cfg(feature = "miette")]
    way!(IsDiagnostic for &&Viewed<'a, E> where [E: ::miette::Diagnostic]
        fn __diagnostic(error) -> Option<AnyDiagnostic<'a>> { Some(error) });
    #[cfg(feature = "miette")]
    way!(HoldsDiagnostic for &Viewed<'a, E> where [E: core::borrow::Borrow<dyn ::miette::Diagnostic>]
        fn __diagnostic(error) -> Option<AnyDiagnostic<'a>> { Some(error.borrow()) });
    way!(IsNoDiagnostic for Viewed<'a, E> where [] fn __diagnostic(_error) -> Option<AnyDiagnostic<'a>> { None });
}
