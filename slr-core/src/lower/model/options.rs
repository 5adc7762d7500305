//! The choices that a grammar's header makes for lowering and for the parser. `#[lalrpop]` makes them all at once.

use crate::read::ast::Definition;

#[derive(Clone, Copy)]
pub struct Options {
    pub locations: Locations,
    /// Whether optional parts and groups are written out up to the highest limit from the start. An absent part that
    /// is left to a helper has another location.
    pub writes_out_fully: bool,
    /// Whether the input ends where its last token does, before any skipped text.
    pub ends_at_last_token: bool,
    /// See [`Grammar::has_default_reductions`](crate::grammar::Grammar::has_default_reductions).
    pub has_default_reductions: bool,
    /// Whether the table is canonical LR(1) unless the header asks for another.
    pub defaults_to_lr1: bool,
}

/// Where `@L`, `@R` and the span of an empty phrase lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Locations {
    /// `@L` is the start of the next token, and `@R` the end of the one before.
    AtTokens,
    /// Beside an absent part they depend on the order in which LALRPOP would inline the parts.
    ByInliningOrder,
}

impl Options {
    pub fn of(definition: &Definition) -> Self {
        let is_lalrpop: bool = definition.header.lalrpop.is_some();
        Self {
            locations: if is_lalrpop { Locations::ByInliningOrder } else { Locations::AtTokens },
            writes_out_fully: is_lalrpop,
            ends_at_last_token: is_lalrpop && definition.token_type.is_none(),
            has_default_reductions: !is_lalrpop,
            defaults_to_lr1: is_lalrpop,
        }
    }
}
