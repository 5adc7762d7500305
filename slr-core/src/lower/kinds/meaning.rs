//! What a variant of the enum of kinds stands for.

use std::fmt;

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
