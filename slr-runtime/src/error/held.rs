//! Holds an action's error so that its source and its diagnostic can be reached, and yet covariantly.
//!
//! A function that takes an `&E`, kept beside the error, would make [`Error`](super::Error) invariant in `E`. So an error
//! that allows it moves into a box with such functions, and only functions that *give* an `E` stay outside. Any other,
//! which borrows or is tied to its thread, stays as it is beside a copy of what those functions give.

use alloc::boxed::Box;
use core::{any::Any, panic::AssertUnwindSafe};

use super::copies::Copies;
use super::{AnyDiagnostic, ErrorSource, ErrorViews};

pub struct Held<E>(Way<E>);

enum Way<E> {
    /// `E` itself gives the enum its auto traits, so the box need not.
    Boxed(AssertUnwindSafe<Box<dyn Viewable>>, fn(&dyn Any) -> &E, fn(Box<dyn Any>) -> E),
    Plain(E, Copies),
}

/// An error, with the functions that look into it.
trait Viewable: Any + Send + Sync {
    fn source(&self) -> ErrorSource<'_>;

    fn diagnostic(&self) -> Option<AnyDiagnostic<'_>>;

    fn try_clone(&self) -> Option<Box<dyn Viewable>>;
}

impl<E: Send + Sync + 'static> Viewable for (E, ErrorViews<E>) {
    fn source(&self) -> ErrorSource<'_> {
        (self.1.source)(&self.0)
    }

    fn diagnostic(&self) -> Option<AnyDiagnostic<'_>> {
        (self.1.diagnostic)(&self.0)
    }

    fn try_clone(&self) -> Option<Box<dyn Viewable>> {
        Some(Box::new(((self.1.try_clone)(&self.0)?, self.1)))
    }
}

impl<E> Held<E> {
    pub fn boxed(error: E, views: ErrorViews<E>) -> Self
    where
        E: Send + Sync + 'static,
    {
        const SAME: &str = "a box keeps the type that it was made with";
        Self(Way::Boxed(
            AssertUnwindSafe(Box::new((error, views))),
            |boxed| &boxed.downcast_ref::<(E, ErrorViews<E>)>().expect(SAME).0,
            |boxed| boxed.downcast::<(E, ErrorViews<E>)>().expect(SAME).0,
        ))
    }

    pub fn plain(error: E, views: ErrorViews<E>) -> Self {
        let copies = Copies::of((views.source)(&error), (views.diagnostic)(&error));
        Self(Way::Plain(error, copies))
    }

    pub(super) fn get(&self) -> &E {
        match &self.0 {
            Way::Boxed(boxed, get, _) => get(&*boxed.0),
            Way::Plain(error, _) => error,
        }
    }

    pub(super) fn into_inner(self) -> E {
        match self.0 {
            Way::Boxed(boxed, _, take) => take(boxed.0),
            Way::Plain(error, _) => error,
        }
    }

    pub(super) fn source(&self) -> ErrorSource<'_> {
        match &self.0 {
            Way::Boxed(boxed, ..) => boxed.source(),
            Way::Plain(_, copies) => copies.source(),
        }
    }

    pub(super) fn diagnostic(&self) -> Option<AnyDiagnostic<'_>> {
        match &self.0 {
            Way::Boxed(boxed, ..) => boxed.diagnostic(),
            Way::Plain(_, copies) => copies.diagnostic(),
        }
    }
}

impl<E: Clone> Clone for Held<E> {
    fn clone(&self) -> Self {
        if let Way::Boxed(boxed, get, take) = &self.0
            && let Some(clone) = boxed.try_clone()
        {
            return Self(Way::Boxed(AssertUnwindSafe(clone), *get, *take));
        }
        Self(Way::Plain(self.get().clone(), Copies::of(self.source(), self.diagnostic())))
    }
}
