//! What a tree needs to know of its grammar beyond the tables: the names of rules, and of bindings.

use crate::lexer::Lexicon;
use crate::tables::{Cells, Nonterminal, Tables};

#[derive(Clone, Copy)]
pub struct Outline {
    /// They report every reduction.
    pub(crate) tables: &'static Tables,
    /// By nonterminal; empty for a helper, which leaves no node.
    pub(crate) rule_names: &'static [&'static str],
    /// The nonterminal of each entry point.
    pub(crate) roots: &'static [Nonterminal],
    pub(crate) lexicon: Option<&'static Lexicon>,
    /// Where each production's fields start, and where the last one's end. Empty if the grammar binds nothing.
    pub(crate) field_starts: Cells,
    /// Pairs of a position on the right-hand side and a name, counted from 1.
    pub(crate) fields: Cells,
    pub(crate) field_names: &'static [&'static str],
}

impl Outline {
    pub const fn new(
        tables: &'static Tables,
        rule_names: &'static [&'static str],
        roots: &'static [Nonterminal],
    ) -> Self {
        let (field_starts, fields) = (Cells::NONE, Cells::NONE);
        Self { tables, rule_names, roots, lexicon: None, field_starts, fields, field_names: &[] }
    }

    pub const fn with_lexicon(self, lexicon: &'static Lexicon) -> Self {
        Self { lexicon: Some(lexicon), ..self }
    }

    pub const fn with_fields(self, field_starts: Cells, fields: Cells, field_names: &'static [&'static str]) -> Self {
        Self { field_starts, fields, field_names, ..self }
    }
}
