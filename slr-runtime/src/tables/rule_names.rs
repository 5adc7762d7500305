//! The rules that have a `#[name]`, which a message shows in place of the terminals that start them.

use super::Cells;

pub struct NamedRule {
    pub(crate) name: &'static str,
    /// The terminals that can start it.
    pub(crate) first: Cells,
    /// The LR states in which it can start, or the positions of its LL alternatives. Empty if they are not known.
    pub(crate) places: Cells,
}

impl NamedRule {
    pub const fn new(name: &'static str, first: Cells, places: Cells) -> Self {
        Self { name, first, places }
    }
}

/// A rule comes before those that it can begin with.
pub struct RuleNames(pub(crate) &'static [NamedRule]);

impl RuleNames {
    pub const fn new(rules: &'static [NamedRule]) -> Self {
        Self(rules)
    }
}
