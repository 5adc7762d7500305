//! Turns the token that was read into the one that the parser takes. The fast loop, the stepper, splits and recovery
//! all come through [`adjust`].

use super::{Gap, Lookahead, Origin, Source};
use crate::base::Span;
use crate::lexer::{Cursor, Lexeme, ParserContext};
use crate::tables::{Tables, Terminal};

/// The `token` that was read at `at`, as the parser takes it: it may count as another, and an implied token may come first.
#[inline(always)]
pub fn adjusted(
    tables: &Tables,
    source: &dyn Source,
    at: Cursor,
    mut token: Lookahead,
    context: &mut dyn ParserContext,
) -> Lookahead {
    let gap = if tables.looks_at_gaps() { source.gap(at, &token) } else { Gap::at(0) };
    let implied = adjust(tables, &mut token.lexeme.terminal, at, gap.has_line_break, context);
    token.next.line.follows = tables.follows(token.lexeme.terminal);
    let Some((terminal, supplied)) = implied else { return token };
    Lookahead::new(Lexeme { terminal, span: Span::at(gap.start) }, Origin::Implied, Cursor { supplied, ..at })
}

/// Makes `next` what it counts as at a cursor. Returns the token to supply before it, if any, and `supplied` with its bit set.
#[inline(always)]
pub fn adjust(
    tables: &Tables,
    next: &mut Terminal,
    Cursor { supplied, line, .. }: Cursor,
    has_line_break: bool,
    context: &mut (impl ParserContext + ?Sized),
) -> Option<(Terminal, u16)> {
    if has_line_break && let Some(&(_, counted)) = tables.after_line_break.iter().find(|pair| pair.0 == *next) {
        *next = counted;
    }
    if tables.has_fallbacks
        && let Some(fallback) = tables.info(*next).fallback
        && !context.admits(*next)
        && context.admits(fallback)
    {
        *next = fallback;
    }
    for (index, implied) in tables.implied.iter().enumerate() {
        let is_forced = has_line_break && (implied.forced_before.contains(next) || line.follows >> index & 1 == 1);
        let is_due = is_forced || implied.after_line_break && has_line_break || implied.before.contains(next);
        if is_due && supplied >> index & 1 == 0 {
            if !is_forced && context.admits(*next) {
                return None;
            } else if context.admits(implied.terminal) {
                return Some((implied.terminal, supplied | 1 << index));
            }
        }
    }
    None
}
