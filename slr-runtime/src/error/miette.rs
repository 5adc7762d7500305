//! Errors as miette's diagnostics.

use alloc::{boxed::Box, string::String};
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan, Severity};

use super::Error;

/// Most of it comes from an action's error, if the grammar's error type is a diagnostic.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.action_diagnostic()?.code()
    }

    fn severity(&self) -> Option<Severity> {
        self.action_diagnostic()?.severity()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.action_diagnostic()?.help()
    }

    fn url(&self) -> Option<Box<dyn Display + '_>> {
        self.action_diagnostic()?.url()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
        self.action_diagnostic()?.related()
    }

    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        self.action_diagnostic()?.diagnostic_source()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let place = LabeledSpan::new_primary_with_span(Some(String::from("here")), self.span().range());
        let others = Error::labels(self).map(|(span, remark)| LabeledSpan::at(span.range(), remark));
        // Labels with a source of their own do not lie in the parser's input.
        let own = self.action_diagnostic().filter(|own| own.source_code().is_none()).and_then(Diagnostic::labels);
        Some(Box::new(core::iter::once(place).chain(others).chain(own.into_iter().flatten())))
    }
}
