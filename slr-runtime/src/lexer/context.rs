//! What the lexer may ask of the parser.

use crate::base::Span;
use crate::tables::Terminal;

/// What a source may ask of the parser.
pub trait ParserContext {
    /// Whether `terminal` can come next.
    fn admits(&mut self, terminal: Terminal) -> bool;

    /// Whether a pattern's `if` holds of the text at `span`.
    fn holds(&mut self, _condition: u32, _span: Span) -> bool {
        true
    }
}

/// The context of a lexer that has no parser.
pub struct Everything;

impl ParserContext for Everything {
    #[inline(always)]
    fn admits(&mut self, _terminal: Terminal) -> bool {
        true
    }
}
