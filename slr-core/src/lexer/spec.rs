//! What a lexer is built from.

use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::TerminalId;
use crate::index::{IndexVec, define_id};

define_id! {
    /// Of two patterns that match the same text, the one with the lower id wins.
    PatternId
}
define_id! {
    /// The lexer starts in mode 0.
    ModeId
}

define_id! {
    /// The `if` conditions of a grammar's patterns, counted from 0.
    ConditionId
}

pub struct Pattern {
    /// The literal or the regex.
    pub text: String,
    pub is_literal: bool,
    pub ignore_case: bool,
    pub mode: ModeId,
    /// Nothing for text that is skipped.
    pub terminal: Option<TerminalId>,
    pub pop: bool,
    pub push: Option<ModeId>,
    pub callback: Option<TokenStream>,
    /// Whether it matches only where its terminal can come next.
    pub is_contextual: bool,
    /// Whether the next best match is followed as well. Such a pattern is contextual too.
    pub splits: bool,
    /// Whether a line break within it is none.
    pub continues_line: bool,
    /// The `if` that must hold of a match.
    pub condition: Option<ConditionId>,
    pub place: Place,
}

impl Pattern {
    /// A regex of the first mode that does nothing but give `terminal`.
    pub fn regex(text: &str, terminal: Option<TerminalId>, place: Place) -> Self {
        Self {
            text: text.to_owned(),
            is_literal: false,
            ignore_case: false,
            mode: ModeId(0),
            terminal,
            pop: false,
            push: None,
            callback: None,
            is_contextual: false,
            splits: false,
            continues_line: false,
            condition: None,
            place,
        }
    }

    /// Whether a match does more than give its terminal.
    pub fn has_effect(&self) -> bool {
        self.pop || self.push.is_some() || self.callback.is_some() || self.continues_line
    }

    /// Whether the parser or a condition has a say in each match.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || self.condition.is_some()
    }

    pub fn is_plain_skip(&self) -> bool {
        self.terminal.is_none() && !self.has_effect() && !self.is_conditional()
    }

    pub(super) fn describe(&self) -> String {
        if self.is_literal { format!("{:?}", self.text) } else { format!("r\"{}\"", self.text) }
    }
}

/// `let NAME = r"..."`, which a regex uses as `(?&NAME)`.
pub struct NamedPiece {
    pub name: String,
    pub text: String,
    pub is_literal: bool,
    pub place: Place,
}

/// The patterns of all modes.
pub struct LexerSpec {
    pub patterns: IndexVec<PatternId, Pattern>,
    pub modes: usize,
    pub pieces: Vec<NamedPiece>,
    pub layout: Option<LayoutSpec>,
}

/// The arguments of the runtime's `Layout::new`.
#[derive(Clone)]
pub struct LayoutSpec {
    pub line_end: TerminalId,
    /// The terminals that open a level and close one.
    pub indentation: Option<(TerminalId, TerminalId)>,
    /// By terminal, how it changes the count of open brackets.
    pub brackets: Vec<i8>,
}

/// A limit that building the lexer ran into.
pub struct TooLarge {
    pub(super) pattern: PatternId,
    pub(super) limit: usize,
    pub(super) unit: &'static str,
}

impl TooLarge {
    pub fn to_diagnostic(&self, place: Place) -> Diagnostic {
        Diagnostic::error(place, format!("this pattern takes the lexer past the limit of {} {}", self.limit, self.unit))
            .with_help("match with `*` or `+` in place of a large count, and check the length in the token's action")
    }
}
