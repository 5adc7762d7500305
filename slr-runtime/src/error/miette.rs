//! Errors as miette's diagnostics.

use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan, Severity};

use super::copies::Copied;
use super::{Error, Fault};
use crate::base::Span;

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
        let shown =
            |span: Span| self.details().before_end.filter(|_| span == self.span()).map_or(span, Span::at).range();
        let place = LabeledSpan::new_primary_with_span(Some(String::from("here")), shown(self.span()));
        let others = Error::labels(self).map(move |(span, remark)| LabeledSpan::at(shown(span), remark));
        // Labels with a source of their own do not lie in the parser's input.
        let own = self.action_diagnostic().filter(|own| own.source_code().is_none()).and_then(Diagnostic::labels);
        Some(Box::new(core::iter::once(place).chain(others).chain(own.into_iter().flatten())))
    }
}

impl Diagnostic for Fault {
    fn severity(&self) -> Option<Severity> {
        Some(if self.is_warning() { Severity::Warning } else { Severity::Error })
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let place = LabeledSpan::new_primary_with_span(Some(String::from("here")), self.span().range());
        let others = Fault::labels(self).map(|(span, remark)| LabeledSpan::at(span.range(), remark));
        Some(Box::new(core::iter::once(place).chain(others)))
    }
}

/// What a diagnostic says beyond its message.
#[derive(Default)]
pub struct Remarks {
    code: Option<String>,
    severity: Option<Severity>,
    help: Option<String>,
    url: Option<String>,
    labels: Option<Vec<LabeledSpan>>,
    related: Option<Vec<Copied>>,
    source: Option<Box<Copied>>,
}

impl Copied {
    /// With diagnostics at most `room` deep in it.
    pub fn of_diagnostic(it: &dyn Diagnostic, room: usize) -> Self {
        let text = |shown: Option<Box<dyn Display + '_>>| shown.map(|shown| shown.to_string());
        let mut copied = Self::of(it, room);
        copied.remarks = Remarks {
            code: text(it.code()),
            severity: it.severity(),
            help: text(it.help()),
            url: text(it.url()),
            labels: it.labels().filter(|_| it.source_code().is_none()).map(Iterator::collect),
            related: it
                .related()
                .filter(|_| room > 0)
                .map(|all| all.map(|it| Self::of_diagnostic(it, room / 2)).collect()),
            source: it.diagnostic_source().filter(|_| room > 0).map(|it| Box::new(Self::of_diagnostic(it, room - 1))),
        };
        copied
    }
}

impl Diagnostic for Copied {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.remarks.code.as_ref()?))
    }

    fn severity(&self) -> Option<Severity> {
        self.remarks.severity
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.remarks.help.as_ref()?))
    }

    fn url(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.remarks.url.as_ref()?))
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
        Some(Box::new(self.remarks.related.as_ref()?.iter().map(|it| it as &dyn Diagnostic)))
    }

    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        Some(self.remarks.source.as_deref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.remarks.labels.clone()?.into_iter()))
    }
}
