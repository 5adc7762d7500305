//! Errors and warnings as data. The macro and the command each render them.

/// A stretch of a grammar's source: bytes in a file, or tokens in a macro call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub start: u32,
    pub end: u32,
}

impl Place {
    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Place) -> Place {
        Place { start: self.start, end: last.end }
    }

    pub fn contains(self, inner: Place) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// One line that names the cause.
    pub message: String,
    pub place: Place,
    /// Paragraphs, each of which may have several lines.
    pub notes: Vec<String>,
    /// Other places that bear on it, each after the words that lead up to its file, line and column.
    pub related: Vec<(&'static str, Place)>,
    /// What to do about it, without the `help: ` prefix.
    pub help: Option<String>,
    /// Whether it is about a table that could be built, as a conflict is, and so no mistake in the text and no limit.
    pub is_verdict: bool,
}

impl Diagnostic {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        let message: String = message.into();
        Self {
            severity: Severity::Error,
            message,
            place,
            notes: Vec::new(),
            related: Vec::new(),
            help: None,
            is_verdict: false,
        }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// The message, the notes and the help, as plain text.
    pub fn text(&self) -> String {
        let help: Option<String> = self.help.as_ref().map(|help| format!("help: {help}"));
        let paragraphs: Vec<&str> =
            [&self.message].into_iter().chain(&self.notes).chain(&help).map(String::as_str).collect::<Vec<_>>();
        paragraphs.join(if self.notes.is_empty() { "\n" } else { "\n\n" })
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// For a second definition.
    pub fn with_first(mut self, first: Place) -> Self {
        self.related.extend([("the first is at", first), ("the second is at", self.place)]);
        self
    }

    /// With its related places as a note. `locate` gives the file, line and column of one, if they are known.
    pub fn located(&self, locate: &dyn Fn(Place) -> Option<String>) -> Self {
        let mut lines: Vec<String> = Vec::new();
        for (words, place) in &self.related {
            lines.extend(locate(*place).map(|location| format!("{words} {location}")));
        }
        let own = Self { related: Vec::new(), ..self.clone() };
        if lines.is_empty() { own } else { own.with_note(lines.join("\n")) }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}
