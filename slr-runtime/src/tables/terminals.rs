//! What messages, recovery and implied tokens need to know of each terminal.

use super::Terminal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    None,
    /// Opens what this terminal closes.
    Open(Terminal),
    Close,
}

/// What a terminal does in the grammar. A long list of expected terminals goes in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It never begins a phrase, but goes on with one: `then`, `;`, `=`.
    Continues,
    Begins,
    /// It joins two phrases into one of their own kind.
    Operator,
}

pub struct TerminalInfo {
    pub name: &'static str,
    /// The text to quote in messages, or nothing if the name says more.
    pub quoted: &'static str,
    /// Whether shifting it pushes a value, which recovery could not make up.
    pub has_value: bool,
    pub bracket: Bracket,
    pub role: Role,
    /// What it counts as wherever it cannot come next.
    pub fallback: Option<Terminal>,
}

impl TerminalInfo {
    pub const fn new(name: &'static str, quoted: &'static str, has_value: bool) -> Self {
        Self { name, quoted, has_value, bracket: Bracket::None, role: Role::Begins, fallback: None }
    }

    pub const fn opens(self, closer: u32) -> Self {
        Self { bracket: Bracket::Open(Terminal(closer)), ..self }
    }

    pub const fn closes(self) -> Self {
        Self { bracket: Bracket::Close, ..self }
    }

    pub const fn continues(self) -> Self {
        Self { role: Role::Continues, ..self }
    }

    pub const fn operates(self) -> Self {
        Self { role: Role::Operator, ..self }
    }

    pub const fn falls_back_to(self, terminal: u32) -> Self {
        Self { fallback: Some(Terminal(terminal)), ..self }
    }
}

/// A token that is supplied where the next one cannot come.
pub struct Implied {
    pub(crate) terminal: Terminal,
    pub(crate) after_line_break: bool,
    pub(crate) before: &'static [Terminal],
    /// At a line break before or after one of these, it is supplied even if the next token can come.
    pub(crate) forced_before: &'static [Terminal],
    pub(crate) forced_after: &'static [Terminal],
}

impl Implied {
    pub const fn new(terminal: u32, after_line_break: bool, before: &'static [Terminal]) -> Self {
        Self { terminal: Terminal(terminal), after_line_break, before, forced_before: &[], forced_after: &[] }
    }

    pub const fn forced_beside(self, forced_before: &'static [Terminal], forced_after: &'static [Terminal]) -> Self {
        Self { forced_before, forced_after, ..self }
    }
}
