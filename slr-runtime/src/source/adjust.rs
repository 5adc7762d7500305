//! Turns the token that was read into the one that the parser takes: fallbacks, line breaks and implied tokens.

use super::{Lookahead, Origin, Source};
use crate::base::Span;
use crate::lexer::{Cursor, Lexeme, ParserContext};
use crate::tables::{Tables, Terminal};

/// The token at `at` as the parser takes it: it may count as another, and an implied token may come first.
pub fn read(
    tables: &Tables,
    source: &mut dyn Source,
    at: Cursor,
    context: &mut dyn ParserContext,
) -> Option<Lookahead> {
    let mut scanned = source.read(at, context)?;
    if !tables.looks_at_gaps() {
        scanned.lexeme.terminal = counts_as(tables, scanned.lexeme.terminal, false, context);
        return Some(scanned);
    }
    let gap = source.gap(at, &scanned);
    let terminal = counts_as(tables, scanned.lexeme.terminal, gap.has_line_break, context);
    scanned.lexeme.terminal = terminal;
    Some(match imply(tables, at.supplied, terminal, gap.has_line_break, context) {
        Some((terminal, supplied)) => {
            Lookahead::new(Lexeme { terminal, span: Span::at(gap.start) }, Origin::Implied, Cursor { supplied, ..at })
        }
        None => scanned,
    })
}

/// What `terminal` counts as here: what it is after a line break, and then its fallback, if only that can come next.
#[inline(always)]
pub fn counts_as(
    tables: &Tables,
    mut terminal: Terminal,
    has_line_break: bool,
    context: &mut (impl ParserContext + ?Sized),
) -> Terminal {
    if has_line_break {
        for &(written, counted) in tables.after_line_break {
            if terminal == written {
                terminal = counted;
            }
        }
    }
    if !tables.has_fallbacks {
        return terminal;
    }
    match tables.info(terminal).fallback {
        Some(fallback) if !context.admits(terminal) && context.admits(fallback) => fallback,
        _ => terminal,
    }
}

/// The token to supply before `next`, if any, and `supplied` with its bit set.
#[inline(always)]
pub fn imply(
    tables: &Tables,
    supplied: u16,
    next: Terminal,
    has_line_break: bool,
    context: &mut (impl ParserContext + ?Sized),
) -> Option<(Terminal, u16)> {
    for (index, implied) in tables.implied.iter().enumerate() {
        if (implied.after_line_break && has_line_break || implied.before.contains(&next)) && supplied >> index & 1 == 0
        {
            if context.admits(next) {
                return None;
            } else if context.admits(implied.terminal) {
                return Some((implied.terminal, supplied | 1 << index));
            }
        }
    }
    None
}
