//! What goes to standard error: diagnostics with their source lines, and progress.

use std::cell::{Cell, OnceCell};
use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use slr_core::diagnostic::{Diagnostic, Place, Severity};

use crate::report::document::printable;

/// How much of a very long line is kept on each side of a place, in bytes.
const CONTEXT: usize = 2000;

/// Why a command stops with status 2.
pub enum Failure {
    /// Rendered already.
    Message(String),
    /// Standard output is closed or full.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub fn new(message: impl AsRef<str>) -> Self {
        Self::Message(unplaced(Level::ERROR, message.as_ref(), None))
    }

    pub fn with_help(message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self::Message(unplaced(Level::ERROR, message.as_ref(), Some(help.as_ref())))
    }
}

fn unplaced(level: Level, message: &str, help: Option<&str>) -> String {
    let group = Group::with_title(level.primary_title(message));
    Renderer::styled().render(&[group.elements(help.map(|help| Level::HELP.message(help)))])
}

pub fn warn(message: &str, help: Option<&str>) {
    say(&unplaced(Level::WARNING, message, help));
}

/// Colour is stripped unless this is a terminal. If it is closed, there is nobody left to tell.
pub fn say(rendered: &str) {
    _ = writeln!(anstream::stderr(), "{rendered}");
}

/// A text that diagnostics point into.
pub struct Source {
    pub name: String,
    pub text: String,
    /// The files of a grammar's parts, each with the place at which it starts.
    pub parts: Vec<(usize, Source)>,
    line_starts: OnceCell<Vec<usize>>,
    /// An offset and its column.
    last_column: Cell<(usize, usize)>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        Self {
            name: name.into(),
            text,
            parts: Vec::new(),
            line_starts: OnceCell::new(),
            last_column: Cell::new((0, 1)),
        }
    }

    pub fn without_last_line_end(&self) -> &str {
        self.text.strip_suffix('\n').map_or(&self.text, |text| text.strip_suffix('\r').unwrap_or(text))
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        diagnostics.iter().for_each(|diagnostic| say(&self.render(diagnostic, &[])));
    }

    pub fn refuse(&self, diagnostics: &[Diagnostic]) -> Failure {
        Failure::Message(diagnostics.iter().map(|it| self.render(it, &[])).collect::<Vec<String>>().join("\n"))
    }

    /// The file that holds a place, and the offset in it.
    pub fn file_at(&self, offset: usize) -> (&Source, usize) {
        self.parts
            .iter()
            .rfind(|(start, _)| *start <= offset)
            .map_or((self, offset), |(start, it)| (it, offset - start))
    }

    /// Counted from 1, the column in characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (line, start) = self.line_at(offset);
        // Counting on from the last answer keeps many errors on one long line linear.
        let (from, column) =
            Some(self.last_column.get()).filter(|last| (start..=offset).contains(&last.0)).unwrap_or((start, 1));
        let column = column + self.text[from..self.boundary(offset)].chars().count();
        self.last_column.set((self.boundary(offset), column));
        (line, column)
    }

    /// The number and the start of the line that holds `offset`.
    fn line_at(&self, offset: usize) -> (usize, usize) {
        let find = || std::iter::once(0).chain(self.text.match_indices('\n').map(|found| found.0 + 1)).collect();
        let starts = self.line_starts.get_or_init(find);
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// `labels` are other places that bear on the diagnostic.
    pub fn render(&self, diagnostic: &Diagnostic, labels: &[(Place, String)]) -> String {
        let mut diagnostic: Diagnostic = diagnostic.located(&|place| Some(self.locate(place.start as usize)));
        let Place { start, end } = diagnostic.place;
        let (file, offset): (&Source, usize) = self.file_at(start as usize);
        diagnostic.place = Place { start: offset as u32, end: offset as u32 + end.saturating_sub(start) };
        file.render_here(&diagnostic, labels)
    }

    fn render_here(&self, diagnostic: &Diagnostic, labels: &[(Place, String)]) -> String {
        let range =
            |place: Place| self.boundary(place.start as usize)..self.boundary(place.end.max(place.start) as usize);
        let main = range(diagnostic.place);
        let main = main.start..main.end.min(self.boundary(main.start + CONTEXT));
        let is_near = |other: &Range<usize>| other.start + CONTEXT >= main.start && other.end <= main.end + CONTEXT;
        let labels: Vec<(Range<usize>, &str)> =
            labels.iter().map(|(place, text)| (range(*place), text.as_str())).collect();
        let first = labels.iter().filter(|it| is_near(&it.0)).map(|it| it.0.start).fold(main.start, usize::min);

        // Only the lines around the place are handed over, so that many diagnostics on a long text stay quick.
        let (line, line_start) = self.line_at(first.min(self.text.len().saturating_sub(1)));
        let start = line_start.max(self.boundary(first.saturating_sub(CONTEXT)));
        let shown: &str = &self.text[start..self.boundary(main.end + CONTEXT)];
        let shift = |range: &Range<usize>| range.start - start..range.end - start;
        let mut notes = diagnostic.notes.clone();
        let mut snippet =
            Snippet::source(shown).line_start(line).annotation(AnnotationKind::Primary.span(shift(&main)));
        for (other, text) in &labels {
            if is_near(other) {
                snippet = snippet.annotation(AnnotationKind::Context.span(shift(other)).label(*text));
            } else {
                notes.push(format!("{text}: {}", self.locate(other.start)));
            }
        }
        if start == line_start {
            snippet = snippet.path(self.name.as_str());
        } else {
            notes.insert(0, format!("at {}", self.locate(main.start)));
        }
        let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let safe = |text: &String| text.lines().map(printable).collect::<Vec<String>>().join("\n");
        let group = (level.primary_title(diagnostic.message.as_str()).element(snippet))
            .elements(notes.iter().map(|note| Level::NOTE.no_name().message(safe(note))))
            .elements(diagnostic.help.iter().map(|help| Level::HELP.message(safe(help))));
        Renderer::styled().render(&[group]) + "\n"
    }

    pub fn locate(&self, offset: usize) -> String {
        let (file, offset): (&Source, usize) = self.file_at(offset);
        let (line, column) = file.line_and_column(offset);
        format!("{}:{line}:{column}", file.name)
    }
}

/// Runs `work`, which must print nothing. On a terminal, says what is going on once it has taken a second.
pub fn with_progress<T>(task: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_running, finished): (mpsc::Sender<()>, mpsc::Receiver<()>) = mpsc::channel();
        scope.spawn(move || {
            let (mut seconds, mut line): (u32, String) = (0, String::new());
            while finished.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                seconds += 1;
                line = format!("{task}... {seconds} s");
                _ = write!(io::stderr(), "\r{line}");
            }
            if seconds > 0 {
                _ = write!(io::stderr(), "\r{}\r", " ".repeat(line.len()));
            }
        });
        work()
    })
}
