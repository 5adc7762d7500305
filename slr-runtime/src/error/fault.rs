//! An error or a warning that an action or a lint can place.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::{ErrorDetails, ErrorKind, render};
use crate::base::Span;

/// An error or a warning that says where it lies.
///
/// An action's error is normally placed on its whole alternative. Return a `Fault` to pick the place and to point at
/// others. This works with the default error type and with `#[error(Fault)]`.
///
/// ```
/// use slr_runtime::{Fault, grammar};
///
/// grammar! {
///     grammar Pair;
///     tokens { skip " ", WORD = r"[a-z]+" }
///     pub pair {
///         a:spanned<WORD> b:spanned<WORD> => if a.0 != b.0 {
///             Err(Fault::new(b.1, "the words differ").with_label(a.1, "from this one"))?
///         },
///     }
/// }
///
/// assert_eq!(Pair::pair().parse("hip hop").unwrap_err().span(), 4..7);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    span: Span,
    message: String,
    labels: Vec<(Span, String)>,
    is_warning: bool,
}

impl Fault {
    /// An error at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), labels: Vec::new(), is_warning: false }
    }

    /// A warning at `span`, as a lint gives. Returned as an action's error, it fails the parse like any other, and the
    /// parser's [`Error`](crate::Error) shows it as an error.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::new(span, message) }
    }

    /// Points at another place as well.
    #[must_use]
    pub fn with_label(mut self, span: Span, remark: impl Into<String>) -> Self {
        self.labels.push((span, remark.into()));
        self
    }

    /// Where it lies.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What it says.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The other places that it points at, each with its remark, in the order that they were added.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.labels.iter().map(|(span, remark)| (*span, remark.as_str()))
    }

    /// Whether it was made by [`warning`](Self::warning).
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// Shows it as [`Error::render`](crate::Error::render) would, for a fault that is found outside a parser.
    #[cfg_attr(debug_assertions, inline)]
    pub fn render(&self, name: &str, source: &str) -> String {
        let severity = if self.is_warning { "warning" } else { "error" };
        render::render(severity, &self.message, name, source, self.span, &self.labels, &Default::default())
    }

    pub(crate) fn to_details(&self) -> ErrorDetails {
        ErrorDetails { labels: self.labels.clone(), ..ErrorDetails::new(ErrorKind::Action, self.span, String::new()) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Fault {}
