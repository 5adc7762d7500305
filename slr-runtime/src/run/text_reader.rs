//! What the loops over a text share: a token as the parser takes it. [`source::read`] does the same for the stepper.

use super::context::{FastContext, TableSet};
use super::recognizer::{ErrorContext, Recognizer};
use crate::base::{Span, has_line_break};
use crate::driver::Slots;
use crate::grammar::Lexical;
use crate::lexer::{Cursor, FastScanner, Lexeme};
use crate::source;
use crate::source::{Lookahead, Origin};

pub type FastRecognizer<'a> = Recognizer<&'a mut Slots, &'a mut ErrorContext, false>;

pub const fn has_conditions<G: Lexical>() -> bool {
    matches!(G::LEXICON.guards, Some(guards) if guards.has_conditions)
}

pub const fn has_split_tokens<G: Lexical>() -> bool {
    matches!(G::LEXICON.guards, Some(guards) if guards.has_splits)
}

#[derive(Clone, Copy)]
pub struct Taken {
    pub lexeme: Lexeme,
    pub origin: Origin,
    /// As in [`Cursor`], for the place after it.
    pub supplied: u16,
    pub has_rival: bool,
}

impl Taken {
    /// `lexeme` was read from `at`. If a token is implied before it, the scanner goes back there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<G: Lexical, C: TableSet>(
        mut lexeme: Lexeme,
        at: Cursor,
        text: &str,
        scanner: &mut FastScanner<'_, '_>,
        context: &mut FastContext<'_, C>,
    ) -> Self {
        let has_line_break =
            const { C::TABLES.looks_at_gaps() } && has_line_break(&text.as_bytes()[at.position..lexeme.span.start]);
        lexeme.terminal = source::counts_as(C::TABLES, lexeme.terminal, has_line_break, context);
        if const { !C::TABLES.implied.is_empty() }
            && let Some((terminal, supplied)) =
                source::imply(C::TABLES, at.supplied, lexeme.terminal, has_line_break, context)
        {
            scanner.seek(at);
            let lexeme = Lexeme { terminal, span: Span::at(at.position) };
            return Self { lexeme, origin: Origin::Implied, supplied, has_rival: false };
        }
        let has_rival = const { has_split_tokens::<G>() } && scanner.has_rival();
        Self { lexeme, origin: Origin::Input, supplied: 0, has_rival }
    }

    /// For the stepper to go on from.
    #[inline(always)]
    pub fn scanned(self, scanner: &FastScanner<'_, '_>) -> Lookahead {
        let next = Cursor { supplied: self.supplied, ..scanner.cursor() };
        Lookahead { has_rival: self.has_rival, ..Lookahead::new(self.lexeme, self.origin, next) }
    }
}
