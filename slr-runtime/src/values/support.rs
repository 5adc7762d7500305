//! The functions that generated actions call.

use alloc::vec::Vec;

use crate::base::Span;
use crate::error::{BoxError, Fault};

/// Finds a [`Fault`] in the error types that can hold one. For any other, method lookup ends at [`HoldsNoFault`].
pub struct FaultIn<'a, E>(pub &'a E);

impl<'a> FaultIn<'a, BoxError> {
    pub fn fault(self) -> Option<&'a Fault> {
        self.0.downcast_ref()
    }
}

impl<'a> FaultIn<'a, Fault> {
    pub fn fault(self) -> Option<&'a Fault> {
        Some(self.0)
    }
}

pub trait HoldsNoFault: Sized {
    fn fault(self) -> Option<&'static Fault> {
        None
    }
}

impl<E> HoldsNoFault for FaultIn<'_, E> {}

/// Stands in for a value in a grammar that has errors.
pub fn placeholder<T>() -> T {
    out_of_step()
}

/// As `&text[span.range()]`. Testing for the usual case first lets the compiler drop the tests for the others.
#[inline(always)]
pub fn slice(text: &str, span: Span) -> &str {
    let starts_char = |at: usize| text.as_bytes().get(at).is_some_and(|&byte| byte as i8 >= -0x40);
    if span.start < span.end && starts_char(span.end) && starts_char(span.start) {
        return &text[span.range()];
    }
    slice_at_end(text, span)
}

#[cold]
#[inline(never)]
fn slice_at_end(text: &str, span: Span) -> &str {
    &text[span.range()]
}

#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| out_of_step())
}

/// Drops the value on top. In a function of its own, it takes no room in the frame of a debug build's `discard`.
pub fn drop_top<T>(stack: &mut Vec<T>) {
    drop(pop(stack));
}

/// Takes an argument of the grammar for the time of one action.
#[inline(always)]
pub fn lend<T>(argument: &mut Option<T>) -> T {
    argument.take().unwrap_or_else(|| out_of_step())
}

/// Runs an action, giving its `?` somewhere to return to.
#[inline(always)]
pub fn run<T, E>(action: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    action()
}

/// Calls a placeholder. Passing it here tells a closure the type of its argument.
pub fn stand_in<T>(placeholder: impl FnOnce(Span) -> T, span: Span) -> T {
    placeholder(span)
}

/// As `run`, for code of any type.
#[inline(always)]
pub fn call<T>(code: impl FnOnce() -> T) -> T {
    code()
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("a parser's values are out of step with its tables")
}
