//! What a conversion is asked for, and what it gives.

use proc_macro2::TokenStream;
use slr_core::diagnostic::Diagnostic;
use slr_core::grammar::TableKind;

use super::output::Origins;
use crate::lalrpop::syntax::notes::Checked;
use crate::read::rust;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// What to call the grammar: the stem of its file.
    pub name: &'a str,
    pub table: Option<TableKind>,
    /// Whether to write the parsers that LALRPOP would, too.
    pub is_drop_in: bool,
    /// The minor version of the project's lalrpop-util, if it is known: 22 for 0.22.
    pub library_version: Option<u32>,
}

pub struct Converted {
    pub rust: String,
    /// Where the `grammar!` block stands in it.
    pub block: std::ops::Range<usize>,
    pub origins: Origins,
    /// One for each marked comment.
    pub warnings: Vec<Diagnostic>,
}

impl Converted {
    /// What stands between the braces of the block.
    pub fn tokens(&self) -> Checked<TokenStream> {
        rust::grammar_in(&self.rust, true, None)
            .map_err(|error| Box::new(Diagnostic { place: self.origins.of(error.place), ..*error }))
    }
}
