//! What the standard traits want to know of a user's error.
//!
//! [`Error`](super::Error) asks no more of its type than `Display`, so generated code, which knows the type, picks
//! these functions by method lookup: each `&` less on a `Viewed` tries the next trait.

use core::{error::Error, ops::Deref};

#[cfg(feature = "miette")]
pub type AnyDiagnostic<'a> = &'a dyn ::miette::Diagnostic;
#[cfg(not(feature = "miette"))]
pub type AnyDiagnostic<'a> = &'a core::convert::Infallible;

pub type ErrorSource<'a> = Option<&'a (dyn Error + 'static)>;

pub struct ErrorViews<E> {
    pub(crate) source: fn(&E) -> ErrorSource<'_>,
    #[cfg_attr(not(feature = "miette"), expect(dead_code))]
    pub(crate) diagnostic: fn(&E) -> Option<AnyDiagnostic<'_>>,
}

impl<E> ErrorViews<E> {
    pub const NONE: Self = Self::new(|_| None, |_| None);

    pub const fn new(source: fn(&E) -> ErrorSource<'_>, diagnostic: fn(&E) -> Option<AnyDiagnostic<'_>>) -> Self {
        Self { source, diagnostic }
    }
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
    ($error:ty) => {{
        #[allow(unused_imports)]
        use $crate::__private::engine::ways::*;
        $crate::__private::engine::ErrorViews::<$error>::new(
            |error| (&&&Viewed(error)).__source(),
            |error| (&&&Viewed(error)).__diagnostic(),
        )
    }};
}

pub mod ways {
    use super::{AnyDiagnostic, Deref, Error, ErrorSource};

    pub struct Viewed<'a, E>(pub &'a E);

    /// Defines a trait with one method, and implements it.
    macro_rules! way {
        ($name:ident for $viewed:ty where [$($bounds:tt)*] fn $method:ident($error:ident) -> $view:ty $body:block) => {
            pub trait $name<'a> {
                fn $method(&self) -> $view;
            }

            impl<'a, E> $name<'a> for $viewed where $($bounds)* {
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

    #[cfg(feature = "miette")]
    way!(IsDiagnostic for &&Viewed<'a, E> where [E: ::miette::Diagnostic]
        fn __diagnostic(error) -> Option<AnyDiagnostic<'a>> { Some(error) });
    #[cfg(feature = "miette")]
    way!(HoldsDiagnostic for &Viewed<'a, E> where [E: core::borrow::Borrow<dyn ::miette::Diagnostic>]
        fn __diagnostic(error) -> Option<AnyDiagnostic<'a>> { Some(error.borrow()) });
    way!(IsNoDiagnostic for Viewed<'a, E> where [] fn __diagnostic(_error) -> Option<AnyDiagnostic<'a>> { None });
}
