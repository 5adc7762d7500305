//! Where tokens come from.
//!
//! Which token comes next may depend on the parser, so a [`Source`] is read at a [`Cursor`] with an [`Outlook`] to ask.
//! A cursor can be read again with another outlook: recovery does so after a repair, and a split once for each reading.

use super::opening::Opening;
use super::scanner::Scanner;
use super::sink::Lexeme;
use super::span::Span;
use super::tables::{Tables, Terminal};

/// What a source may ask of the parser.
pub trait Outlook {
    /// Whether `terminal` can come next.
    fn admits(&mut self, terminal: Terminal) -> bool;

    /// Whether a pattern's `if` holds of the text at `span`.
    fn holds(&mut self, _condition: u32, _span: Span) -> bool {
        true
    }
}

/// The outlook of a lexer that has no parser.
pub struct Everything;

impl Outlook for Everything {
    #[inline(always)]
    fn admits(&mut self, _terminal: Terminal) -> bool {
        true
    }
}

/// A stack of lexer modes. Equal stacks have one number, and 0 is the first mode alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeStack(pub u32);

/// A place between two tokens. Reading moves to a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cursor {
    /// A byte of a text, or the index of a token in a stream.
    pub position: usize,
    /// A bit for each implied token that has been supplied here.
    pub supplied: u16,
    /// How many matches of `#[split]` tokens to pass over.
    pub rank: u16,
    pub modes: ModeStack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Input,
    /// Supplied by `#[implied]`.
    Implied,
    /// Inserted by recovery, or the `error` terminal.
    Assumed,
}

/// A token, and the place after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scanned {
    pub lexeme: Lexeme,
    pub origin: Origin,
    pub next: Cursor,
    /// Whether another match is to be followed too, which the next rank gives.
    pub has_rival: bool,
    /// Whether it begins something that could come here, and that the input ends inside.
    pub is_unfinished: bool,
}

impl Scanned {
    #[inline(always)]
    pub fn new(lexeme: Lexeme, origin: Origin, next: Cursor) -> Self {
        Self { lexeme, origin, next, has_rival: false, is_unfinished: false }
    }
}

/// What lies between a cursor and its token.
#[derive(Clone, Copy)]
pub struct Gap {
    /// Where the token before ends.
    pub start: usize,
    pub has_line_break: bool,
}

/// A token, or with no terminal, text that is skipped.
#[derive(Clone, Copy)]
pub struct Piece {
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// For skipped text, which of the named skips it is, from 1; otherwise 0.
    pub skip_name: u32,
}

pub trait Source {
    fn start(&self) -> Cursor;

    /// The token at `at`; at the end, `END` for ever. Nothing if it has not been pushed yet.
    fn read(&mut self, at: Cursor, outlook: &mut dyn Outlook) -> Option<Scanned>;

    fn gap(&self, at: Cursor, scanned: &Scanned) -> Gap;

    /// Whether `at`, which is before the end of a token, is not inside it. Only a text has such cursors.
    fn is_before(&self, _at: Cursor, _scanned: &Scanned) -> bool {
        true
    }

    /// Tells `visit` of each piece of that gap, if the source knows them.
    fn skipped(&mut self, _at: Cursor, _until: usize, _outlook: &mut dyn Outlook, _visit: &mut dyn FnMut(Piece)) {}

    /// The text of a token, if that is known.
    fn text_of(&self, scanned: &Scanned) -> Option<&str>;

    /// The text that spans refer to, if that is known.
    fn whole_text(&self) -> Option<&str> {
        None
    }

    /// If this token is the end of an input that left a skipped mode open, where that mode began.
    fn unclosed_skip(&self, _scanned: &Scanned) -> Option<Span> {
        None
    }

    /// If this token begins as a string or the like does, what it begins.
    fn opening(&self, _scanned: &Scanned) -> Option<Opening> {
        None
    }

    /// Lends the scanner of a text, for a fast loop.
    fn with_scanner(&mut self, _borrower: &mut dyn FnMut(&mut Scanner<'_>)) {}

    /// Whether actions may decide what is read, so that they must have run before the next token is asked for.
    fn is_steered(&self) -> bool;
}

/// The token at `at` as the parser takes it: it may count as another, and an implied token may come first.
pub fn read(tables: &Tables, source: &mut dyn Source, at: Cursor, outlook: &mut dyn Outlook) -> Option<Scanned> {
    let mut scanned = source.read(at, outlook)?;
    if !tables.looks_at_gaps() {
        scanned.lexeme.terminal = counts_as(tables, scanned.lexeme.terminal, false, outlook);
        return Some(scanned);
    }
    let gap = source.gap(at, &scanned);
    let terminal = counts_as(tables, scanned.lexeme.terminal, gap.has_line_break, outlook);
    scanned.lexeme.terminal = terminal;
    Some(match imply(tables, at.supplied, terminal, gap.has_line_break, outlook) {
        Some((terminal, supplied)) => {
            Scanned::new(Lexeme { terminal, span: Span::at(gap.start) }, Origin::Implied, Cursor { supplied, ..at })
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
    outlook: &mut (impl Outlook + ?Sized),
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
        Some(fallback) if !outlook.admits(terminal) && outlook.admits(fallback) => fallback,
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
    outlook: &mut (impl Outlook + ?Sized),
) -> Option<(Terminal, u16)> {
    for (index, implied) in tables.implied.iter().enumerate() {
        if (implied.after_line_break && has_line_break || implied.before.contains(&next)) && supplied >> index & 1 == 0
        {
            if outlook.admits(next) {
                return None;
            } else if outlook.admits(implied.terminal) {
                return Some((implied.terminal, supplied | 1 << index));
            }
        }
    }
    None
}

/// Whether the bytes hold a line feed, a carriage return, or Unicode's separator of lines or paragraphs.
#[inline(always)]
pub fn has_line_break(mut skipped: &[u8]) -> bool {
    loop {
        match skipped {
            [] => return false,
            [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..] => return true,
            [_, rest @ ..] => skipped = rest,
        }
    }
}
