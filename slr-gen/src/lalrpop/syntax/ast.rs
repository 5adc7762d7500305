//! A `.lalrpop` file. The passes rewrite it in place, until the writer can spell it as a `grammar!` block.

use slr_core::diagnostic::Place;

#[derive(Default)]
pub struct File {
    /// `#![...]` and `use`, which stand before the block.
    pub preamble: Vec<Verbatim>,
    pub header: Header,
    pub location_type: Option<String>,
    pub error_type: Option<String>,
    /// Nothing for the built-in lexer.
    pub token_type: Option<String>,
    /// The entries of `extern` or `match`, and later every terminal that needs a declaration.
    pub tokens: Vec<Token>,
    /// Where `match` has its `_`.
    pub catch_all: Option<CatchAll>,
    pub has_match: bool,
    /// Those before `extern` and `match`, and those after their last entries.
    pub token_comments: Comments,
    pub rules: Vec<Rule>,
    pub last_comments: Comments,
}

/// The comments that go with something.
#[derive(Clone, Default)]
pub struct Comments {
    /// An empty one stands for a blank line.
    pub above: Vec<String>,
    pub beside: Option<String>,
}

pub struct Verbatim {
    pub comments: Comments,
    pub code: Code,
}

/// Rust as it was written, with the indentation of its later lines.
#[derive(Clone)]
pub struct Code(pub String);

#[derive(Default)]
pub struct Header {
    pub comments: Comments,
    pub generics: Vec<String>,
    /// Each with its type.
    pub parameters: Vec<(String, String)>,
    pub bounds: Option<String>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    Literal(String),
    Regex(String),
    Named(String),
}

impl std::fmt::Display for Terminal {
    /// As LALRPOP's errors list it.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Regex(text) => write!(f, "r#{text:?}#"),
            Self::Named(name) => f.write_str(name),
        }
    }
}

pub struct Token {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    /// Nothing for what is skipped.
    pub name: Option<Terminal>,
    pub source: TokenSource,
    pub place: Place,
}

pub enum TokenSource {
    /// A literal or a regex in a rung of `match`. The first rung is 0, and wins ties.
    Text { pattern: Terminal, rung: usize },
    /// Other patterns take all that it would match.
    Shadowed,
    /// A pattern in which each `<Type>` has become one of the `values`, given with their types.
    Rust { pattern: String, values: Vec<(String, String)> },
}

#[derive(Clone, Copy)]
pub struct CatchAll {
    pub rung: usize,
    /// How many entries stand before it.
    pub position: usize,
}

#[derive(Clone)]
pub struct Rule {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub is_inline: bool,
    pub visibility: Option<String>,
    pub name: String,
    pub parameters: Vec<String>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
    /// Those after the last alternative.
    pub last_comments: Comments,
    pub place: Place,
}

impl Rule {
    pub fn is_unit(&self) -> bool {
        let mut text = self.ty.iter().flatten().map(|piece| if let Piece::Text(text) = piece { text } else { "_" });
        text.by_ref().take(3).collect::<String>() == "()"
    }

    /// Visits each symbol at any depth, outer ones first.
    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        self.alternatives.iter().for_each(|alternative| alternative.visit(visit));
    }
}

pub type Type = Vec<Piece>;

#[derive(Clone)]
pub enum Piece {
    Text(String),
    /// The type of a macro's argument.
    Parameter(String),
    /// `#Symbol#`, until types are inferred.
    Of(Symbol),
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub parts: Vec<Part>,
    pub condition: Option<Condition>,
    /// What the condition has become: the argument of `#[when]`.
    pub when: Option<String>,
    pub action: Option<Action>,
    pub place: Place,
}

impl Alternative {
    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        self.parts.iter().for_each(|part| part.symbol.visit(visit));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    pub test: Test,
    pub is_negated: bool,
    pub place: Place,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    Equals(String),
    Matches(String),
}

#[derive(Clone)]
pub struct Action {
    pub code: Code,
    pub is_fallible: bool,
}

#[derive(Clone)]
pub struct Part {
    pub capture: Capture,
    pub symbol: Symbol,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Capture {
    Plain,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Bound(String),
}

/// Which parts make the value of a sequence: those that are bound, or else those that are chosen, or else all.
pub fn selection(parts: &[Part]) -> Vec<bool> {
    let rank = |part: &Part| match part.capture {
        Capture::Plain => 0,
        Capture::Chosen => 1,
        Capture::Bound(_) => 2,
    };
    let highest = parts.iter().map(rank).max();
    parts.iter().map(|part| Some(rank(part)) == highest).collect()
}

#[derive(Clone)]
pub struct Symbol {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone)]
pub enum Kind {
    Terminal(Terminal),
    /// With its arguments. Until names are resolved, it may also name a terminal or a parameter.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    /// `true` or `false`, as an argument.
    Flag(bool),
    Group(Vec<Part>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L`
    Start,
    /// `@R`
    End,
    /// `!`
    Error,
}

impl Symbol {
    pub fn is_location(&self) -> bool {
        matches!(self.kind, Kind::Start | Kind::End)
    }

    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        visit(self);
        match &self.kind {
            Kind::Rule(_, arguments) => arguments.iter().for_each(|argument| argument.visit(visit)),
            Kind::Group(parts) => parts.iter().for_each(|part| part.symbol.visit(visit)),
            Kind::Repeat(inner, _) => inner.visit(visit),
            _ => {}
        }
    }

    /// As `visit`. What is inside a symbol is taken after the change.
    pub fn rewrite(&mut self, rewrite: &mut dyn FnMut(&mut Symbol)) {
        rewrite(self);
        match &mut self.kind {
            Kind::Rule(_, arguments) => arguments.iter_mut().for_each(|argument| argument.rewrite(rewrite)),
            Kind::Group(parts) => parts.iter_mut().for_each(|part| part.symbol.rewrite(rewrite)),
            Kind::Repeat(inner, _) => inner.rewrite(rewrite),
            _ => {}
        }
    }
}
