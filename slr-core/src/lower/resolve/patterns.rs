//! What the built-in lexer is made from: patterns, their modes and conditions, and named pieces.

use crate::diagnostic::Diagnostic;
use crate::grammar::TerminalId;
use crate::index::IndexVec;
use crate::lean::sort_by_key;
use crate::lexer::{ConditionId, LexerSpec, ModeId, NamedPiece, Pattern, PatternId};
use crate::read::ast::{Definition, Name, NameKind, TextPattern};
use crate::suggest::with_suggestion;

/// What `#[push(...)]` calls the mode that the lexer starts in.
const FIRST_MODE: &str = "default";

pub struct Patterns {
    /// In the order of declaration, each with its name if it is a named skip.
    all: Vec<(Pattern, Option<Name>)>,
    modes: Vec<String>,
    pieces: Vec<NamedPiece>,
    ignore_case: bool,
    /// The position of each condition's token among the grammar's token definitions.
    pub conditions: IndexVec<ConditionId, usize>,
}

impl Patterns {
    pub fn new(definition: &Definition, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut modes = vec![FIRST_MODE.to_owned()];
        for mode in &definition.modes {
            if !modes.contains(&mode.text) {
                modes.push(mode.text.clone());
            }
        }
        let mut pieces: Vec<NamedPiece> = Vec::new();
        for piece in &definition.pieces {
            let (name, Name { text, kind, place, .. }) = (piece.name.text.clone(), piece.pattern.clone());
            if let Some(first) = pieces.iter().find(|known| known.name == name) {
                let error = Diagnostic::error(piece.name.place, format!("the piece `{name}` is defined twice"));
                diagnostics.push(error.with_first(first.place));
            } else {
                pieces.push(NamedPiece { name, text, is_literal: kind == NameKind::Literal, place });
            }
        }
        let ignore_case = definition.header.ignore_case;
        Self { all: Vec::new(), modes, pieces, ignore_case, conditions: IndexVec::default() }
    }

    fn mode(&self, name: Option<&Name>) -> Option<ModeId> {
        let name = name.map_or(FIRST_MODE, |name| &name.text);
        self.modes.iter().position(|mode| mode == name).map(|position| ModeId(position as u32))
    }

    pub fn has(&self, terminal: TerminalId, mode: Option<&Name>) -> bool {
        let mode = self.mode(mode);
        self.all.iter().any(|(pattern, _)| pattern.terminal == Some(terminal) && Some(pattern.mode) == mode)
    }

    /// Adds the pattern of the token definition at `position`.
    pub fn declare(
        &mut self,
        text: &TextPattern,
        terminal: Option<TerminalId>,
        (definition, position): (&Definition, usize),
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        if let Some(name) = text.push.as_ref().filter(|name| self.mode(Some(name)).is_none()) {
            let error = Diagnostic::error(name.place, format!("there is no mode `{}`", name.text))
                .with_help(format!("declare it with `mode {} {{ ... }}`; the first mode is `{FIRST_MODE}`", name.text));
            diagnostics.push(with_suggestion(error, &name.text, self.modes.iter().map(String::as_str)));
        }
        let condition = text.condition.as_ref().map(|_| self.conditions.push(position));
        let pattern = Pattern { condition, ..self.pattern(text, terminal) };
        self.all.push((pattern, definition.tokens[position].skip_name.clone()));
    }

    /// Adds a literal or a regex that stands only in the rules.
    pub fn add_plain(&mut self, text: &Name, terminal: TerminalId) {
        self.all.push((self.pattern(&TextPattern::plain(text.clone()), Some(terminal)), None));
    }

    fn pattern(&self, text: &TextPattern, terminal: Option<TerminalId>) -> Pattern {
        let is_literal = text.pattern.kind == NameKind::Literal;
        Pattern {
            is_literal,
            ignore_case: text.ignore_case || self.ignore_case && is_literal,
            mode: self.mode(text.mode.as_ref()).unwrap_or(ModeId(0)),
            pop: text.pop,
            push: text.push.as_ref().and_then(|name| self.mode(Some(name))),
            callback: text.callback.clone(),
            is_contextual: text.is_contextual,
            splits: text.splits,
            continues_line: text.continues_line,
            ..Pattern::regex(&text.pattern.text, terminal, text.pattern.place)
        }
    }

    /// The patterns in order of priority, and the names of the skips among them. Contextual patterns come first,
    /// then literals, then regexes, each as declared.
    pub fn take_lexer(&mut self) -> (LexerSpec, IndexVec<PatternId, Option<Name>>) {
        sort_by_key(&mut self.all, |(pattern, _)| match pattern {
            Pattern { is_contextual: true, .. } => 0,
            Pattern { is_literal: true, .. } => 1,
            _ => 2,
        });
        let names = self.all.iter().map(|(_, name)| name.clone()).collect();
        let patterns = self.all.drain(..).map(|(pattern, _)| pattern).collect();
        (LexerSpec { patterns, modes: self.modes.len(), pieces: std::mem::take(&mut self.pieces), layout: None }, names)
    }
}
