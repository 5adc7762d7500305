//! The enum that `#[kinds]` asks for, and what each variant stands for.

use std::fmt;

use proc_macro2::Ident;

use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::index::{IndexVec, define_id};
use crate::lexer::PatternId;

define_id!(KindId);

pub struct Kinds {
    pub name: Ident,
    /// Rules with their labels, tokens, named skips, `Skipped` and `Error`.
    pub variants: IndexVec<KindId, Variant>,
    /// A helper has no kind, and is given `error`; so are the terminals that leave no token.
    pub of_productions: IndexVec<ProductionId, KindId>,
    pub of_rules: IndexVec<NonterminalId, KindId>,
    pub of_terminals: IndexVec<TerminalId, KindId>,
    pub of_patterns: IndexVec<PatternId, KindId>,
    pub skipped: KindId,
    pub error: KindId,
}

pub struct Variant {
    pub name: String,
    pub meaning: Meaning,
    /// How to give that another name.
    pub cure: String,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Meaning {
    Rule(String),
    Alternative {
        rule: String,
        label: String,
    },
    NamedToken(String),
    /// A token with no name, by its literal or its regex in quotes.
    QuotedToken(String),
    Skip(String),
    /// A name whose definition could not be read.
    Unreadable(String),
    Skipped,
    Error,
}

/// A noun phrase, as in "the rule `sum`".
impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(name) => write!(f, "the rule `{name}`"),
            Self::Alternative { rule, label } => write!(f, "the alternative `{label}` of `{rule}`"),
            Self::NamedToken(name) => write!(f, "the token `{name}`"),
            Self::QuotedToken(quoted) => write!(f, "the token {quoted}"),
            Self::Skip(name) => write!(f, "the skip `{name}`"),
            Self::Unreadable(name) => write!(f, "`{name}`"),
            Self::Skipped => f.write_str("skipped text that has no name"),
            Self::Error => f.write_str("an error node or an invalid token"),
        }
    }
}
