//! What there is to show, before it is terminal output, HTML, Markdown or LaTeX. All strings here are plain text.

pub mod contents;

use slr_core::tables::lr::StateId;
use unicode_width::UnicodeWidthStr;

use crate::workbench::tree::Tree;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Prose,
    /// Symbols of the grammar, and the entries of tables.
    Code,
    /// Code of lesser weight, such as an item that closure added.
    Faint,
    /// Code that the eye should find first, such as a handle.
    Marked,
    /// Code that is at fault.
    Conflict,
}

#[derive(Clone)]
pub struct Span {
    pub text: String,
    pub style: Style,
    pub link: Option<StateId>,
}

/// One line.
#[derive(Clone, Default)]
pub struct Text {
    pub spans: Vec<Span>,
}

pub fn prose(text: impl AsRef<str>) -> Text {
    Text::default().prose(text)
}

pub fn code(text: impl AsRef<str>) -> Text {
    Text::default().code(text)
}

pub fn styled(style: Style, text: impl AsRef<str>) -> Text {
    Text::default().styled(style, text)
}

impl Text {
    pub fn styled(mut self, style: Style, text: impl AsRef<str>) -> Self {
        if !text.as_ref().is_empty() {
            self.spans.push(Span { text: printable(text.as_ref()), style, link: None });
        }
        self
    }

    pub fn prose(self, text: impl AsRef<str>) -> Self {
        self.styled(Style::Prose, text)
    }

    pub fn code(self, text: impl AsRef<str>) -> Self {
        self.styled(Style::Code, text)
    }

    pub fn then(mut self, more: Text) -> Self {
        self.spans.extend(more.spans);
        self
    }

    /// Makes the last span lead to a state.
    pub fn linked(mut self, state: StateId) -> Self {
        if let Some(span) = self.spans.last_mut() {
            span.link = Some(state);
        }
        self
    }

    pub fn state(self, state: StateId) -> Self {
        self.code(state.0.to_string()).linked(state)
    }

    pub fn has_conflict(&self) -> bool {
        self.spans.iter().any(|span| span.style == Style::Conflict)
    }

    pub fn plain(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }

    pub fn width(&self) -> usize {
        self.spans.iter().map(|span| span.text.width()).sum()
    }
}

/// Spells out control characters, which would break a line or steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[derive(Default)]
pub struct Table {
    /// In a parse table, the titles over the columns after the first, each with its number of columns.
    pub groups: Vec<(&'static str, usize)>,
    pub header: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    /// The column that is set flush right, as the remaining input of a trace is.
    pub flush_right: Option<usize>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<Text>>) -> Self {
        Self { header: header.iter().map(prose).collect(), rows: rows.into_iter().collect(), ..Self::default() }
    }

    /// The title of the group that begins at this column.
    pub fn group_at(&self, column: usize) -> Option<&'static str> {
        let mut first = 1;
        for &(title, columns) in &self.groups {
            if first == column && columns > 0 {
                return Some(title);
            }
            first += columns;
        }
        None
    }

    pub fn column_width(&self, column: usize) -> usize {
        std::iter::once(&self.header).chain(&self.rows).map(|row| row[column].width()).max().unwrap_or(0)
    }
}

/// A titled list, such as an item set with its gotos.
pub struct Card {
    /// The state that links lead here for.
    pub state: Option<StateId>,
    pub title: String,
    pub lines: Vec<Text>,
    pub footer: Vec<Text>,
}

impl Card {
    pub fn has_conflict(&self) -> bool {
        self.lines.iter().chain(&self.footer).any(Text::has_conflict)
    }
}

/// An automaton to draw. Its first node is the start.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<Edge>,
}

pub struct GraphNode {
    pub state: Option<StateId>,
    pub title: String,
    pub lines: Vec<String>,
    pub is_accepting: bool,
    pub has_conflict: bool,
}

pub struct Edge {
    /// Positions in `Graph::nodes`.
    pub from: usize,
    pub to: usize,
    pub label: String,
}

pub enum Block {
    Heading(Text),
    Paragraph(Text),
    /// Lines that keep their spacing.
    Lines(Vec<Text>),
    Table(Table),
    Cards(Vec<Card>),
    /// Trees to compare, each with its caption.
    Trees(Vec<(String, Tree)>),
    Graph(Graph),
}
