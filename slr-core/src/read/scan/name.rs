//! The words and strings of a grammar.

use proc_macro2::Ident;

use crate::diagnostic::Place;

/// An identifier without its `r#`, or the contents of a string.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub kind: NameKind,
    pub place: Place,
    /// The user's own token, if it is an identifier.
    pub ident: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    Identifier,
    /// A plain string.
    Literal,
    /// A raw string.
    Regex,
}
