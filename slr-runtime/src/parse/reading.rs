//! What the loops over a text share: a token as the parser takes it. [`source::read`] does the same for the stepper.

use super::outlook::{Choice, FastOutlook};
use crate::engine::driver::Lexeme;
use crate::engine::fast_scanner::FastScanner;
use crate::engine::recognizer::{Landmarks, Recognizer};
use crate::engine::source::{self, Cursor, Origin, Scanned};
use crate::engine::span::Span;
use crate::engine::stack::Slots;
use crate::syntax::Lexical;

pub type FastRecognizer<'a> = Recognizer<&'a mut Slots, &'a mut Landmarks, false>;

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
    pub fn of<G: Lexical, C: Choice>(
        mut lexeme: Lexeme,
        at: Cursor,
        text: &str,
        scanner: &mut FastScanner<'_, '_>,
        outlook: &mut FastOutlook<'_, C>,
    ) -> Self {
        let has_line_break = const { C::TABLES.looks_at_gaps() }
            && source::has_line_break(&text.as_bytes()[at.position..lexeme.span.start]);
        lexeme.terminal = source::counts_as(C::TABLES, lexeme.terminal, has_line_break, outlook);
        if const { !C::TABLES.implied.is_empty() }
            && let Some((terminal, supplied)) =
                source::imply(C::TABLES, at.supplied, lexeme.terminal, has_line_break, outlook)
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
    pub fn scanned(self, scanner: &FastScanner<'_, '_>) -> Scanned {
        let next = Cursor { supplied: self.supplied, ..scanner.cursor() };
        Scanned { has_rival: self.has_rival, ..Scanned::new(self.lexeme, self.origin, next) }
    }
}
