//! A record of a recovering parse, which the sink hears only later.
//!
//! No action has run for what is on the tape, so a repair can cut it back to any earlier token.

use alloc::vec::Vec;

use crate::base::{Span, push};
use crate::driver::{EventSink, Halt};
use crate::error::ErrorDetails;
use crate::lexer::{Cursor, Lexeme};
use crate::source::{Origin, Source};
use crate::tables::{Nonterminal, Production, Shape, Symbol, Tables, Terminal};

/// A longer text is not taped, so that places and counts fit 32 bits.
pub const MAX_TAPED_BYTES: usize = 1 << 28;

const KIND_BITS: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecordKind {
    Input,
    Implied,
    Assumed,
    Skip,
    DiscardTerminal,
    DiscardNonterminal,
    Report,
    /// Always the last event.
    End,
}

/// Anything but a reduction.
#[derive(Clone, Copy)]
pub struct Record {
    /// The kind, and above it the number of a symbol.
    code: u32,
    start: u32,
    end: u32,
    /// How many of the tape's reductions come before it.
    reduced: u32,
}

impl Record {
    #[inline(always)]
    pub fn kind(self) -> RecordKind {
        match self.code % (1 << KIND_BITS) {
            0 => RecordKind::Input,
            1 => RecordKind::Implied,
            2 => RecordKind::Assumed,
            3 => RecordKind::Skip,
            4 => RecordKind::DiscardTerminal,
            5 => RecordKind::DiscardNonterminal,
            6 => RecordKind::Report,
            _ => RecordKind::End,
        }
    }

    #[inline(always)]
    pub fn is_shift(self) -> bool {
        self.code % (1 << KIND_BITS) <= RecordKind::Assumed as u32
    }

    /// For a shift.
    #[inline(always)]
    fn origin(self) -> Origin {
        match self.kind() {
            RecordKind::Input => Origin::Input,
            RecordKind::Implied => Origin::Implied,
            _ => Origin::Assumed,
        }
    }

    #[inline(always)]
    pub fn lexeme(self) -> Lexeme {
        Lexeme { terminal: Terminal(self.code >> KIND_BITS), span: Span::new(self.start as usize, self.end as usize) }
    }

    #[inline(always)]
    pub fn reduced(self) -> usize {
        self.reduced as usize
    }
}

/// A place on the tape: how many events and reductions lie before it.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub events: usize,
    pub reductions: usize,
}

impl Mark {
    /// The same place once the tape has lost all before `cut`.
    pub fn after(self, cut: Mark) -> Mark {
        Mark { events: self.events - cut.events, reductions: self.reductions - cut.reductions }
    }
}

#[derive(Default)]
pub struct Tape {
    pub events: Vec<Record>,
    pub reductions: Vec<Production>,
    /// Whether a symbol has ever been discarded.
    pub has_discards: bool,
    /// Each with the index of its event.
    reports: Vec<(usize, ErrorDetails)>,
    /// Those whose events have been dropped.
    older_reports: Vec<ErrorDetails>,
    /// The events whose tokens were not read from the end of the token before, or not in its modes.
    cursors: Vec<(usize, Cursor)>,
    /// Where the last gap that was noted ends.
    pub gap_end: usize,
    /// Once its start has been dropped, the byte at which it now starts.
    pub floor: Option<usize>,
    /// Where the token after those played was read, unless that has been noted.
    played_to: Option<Cursor>,
}

impl Tape {
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { events: self.events.len(), reductions: self.reductions.len() }
    }

    pub fn cut_back(&mut self, mark: Mark) {
        self.events.truncate(mark.events);
        self.reductions.truncate(mark.reductions);
        while self.reports.pop_if(|report| report.0 >= mark.events).is_some() {}
        while self.cursors.pop_if(|cursor| cursor.0 >= mark.events).is_some() {}
    }

    /// Drops what has been played, which ends at the byte `floor`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn drop_before(&mut self, cut: Mark, floor: usize) {
        self.events.drain(..cut.events);
        self.reductions.drain(..cut.reductions);
        self.events.iter_mut().for_each(|event| event.reduced -= cut.reductions as u32);
        let older = self.reports.partition_point(|report| report.0 < cut.events);
        self.older_reports.extend(self.reports.drain(..older).map(|report| report.1));
        self.reports.iter_mut().for_each(|report| report.0 -= cut.events);
        self.cursors.retain(|cursor| cursor.0 >= cut.events);
        self.cursors.iter_mut().for_each(|cursor| cursor.0 -= cut.events);
        self.floor = Some(floor);
    }

    #[inline(always)]
    pub fn add(&mut self, kind: RecordKind, number: u32, span: Span) {
        let (start, end, reduced) = (span.start as u32, span.end as u32, self.reductions.len() as u32);
        push(&mut self.events, Record { code: number << KIND_BITS | kind as u32, start, end, reduced });
    }

    /// The next token is read at `from` and starts at `until`.
    pub fn note_gap(&mut self, from: Cursor, until: usize) {
        let follows_on = self.events.last().is_some_and(|last| {
            matches!(last.kind(), RecordKind::Input | RecordKind::Skip) && last.lexeme().span.end == from.position
        });
        if !follows_on || self.cursors.last().is_none_or(|last| last.1.modes != from.modes) {
            self.note_cursor(from);
        }
        self.gap_end = until;
    }

    /// The next token is read at `from`.
    #[inline(always)]
    pub fn note_cursor(&mut self, from: Cursor) {
        self.cursors.push((self.events.len(), from));
    }

    /// The span of the first token of the input from event `index` on, and the index of its event.
    pub fn lookahead(&self, index: usize) -> (usize, Span) {
        let is_read =
            |event: &Record| matches!(event.kind(), RecordKind::Input | RecordKind::Implied | RecordKind::End);
        let found = index + self.events[index..].iter().position(is_read).unwrap_or(0);
        (found, self.events[found].lexeme().span)
    }

    /// The tokens that were shifted, from the first of the input that starts at or after `offset`.
    pub fn shifted_from(&self, offset: usize) -> impl Iterator<Item = Lexeme> + Clone {
        let is_before = |event: &Record| event.kind() == RecordKind::Input && event.lexeme().span.start < offset;
        let first = self.events.iter().rposition(is_before).map_or(0, |before| before + 1);
        let is_shift = |event: &&Record| matches!(event.kind(), RecordKind::Input | RecordKind::Assumed);
        self.events[first..].iter().filter(is_shift).map(|event| event.lexeme())
    }

    /// All errors, in the order in which they were repaired.
    pub fn into_reports(mut self) -> Vec<ErrorDetails> {
        self.older_reports.extend(self.reports.into_iter().map(|report| report.1));
        self.older_reports
    }

    /// Tells `sink` of all but the reports, from `from` up to the event `to`. If it halts, returns the place before the
    /// event or the reduction at which it did. Only a sink that hears every event can be told of skipped text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn play<K: EventSink + ?Sized>(
        &mut self,
        tables: &Tables,
        from: Mark,
        to: usize,
        source: &mut dyn Source,
        sink: &mut K,
    ) -> Result<(), Mark> {
        let (mut cursors, wants_gaps) = (self.cursors.iter().peekable(), sink.wants_skipped_text());
        let (mut cursor, mut next) = (self.played_to.unwrap_or(source.start()), self.lookahead(from.events));
        let (mut reductions, productions) = (from.reductions, &self.reductions[..]);
        for (events, &record) in (from.events..).zip(&self.events[from.events..to]) {
            let (kind, lexeme) = (record.kind(), record.lexeme());
            if wants_gaps && matches!(kind, RecordKind::Input | RecordKind::Skip | RecordKind::End) {
                while let Some(noted) = cursors.next_if(|noted| noted.0 <= events) {
                    cursor = noted.1;
                }
                source.skipped(cursor, lexeme.span.start, &mut |piece| sink.skipped_text(piece));
                cursor = Cursor { position: lexeme.span.end, modes: cursor.modes, ..Cursor::default() };
            }
            if kind != RecordKind::Input && next.0 < events {
                next = self.lookahead(events);
            }
            let lookahead = if kind == RecordKind::Input { lexeme.span } else { next.1 };
            while reductions < record.reduced() {
                sink.reduce(tables, productions[reductions], lookahead).map_err(|Halt| Mark { events, reductions })?;
                reductions += 1;
            }
            let told = match kind {
                RecordKind::Input | RecordKind::Implied | RecordKind::Assumed => sink.shift(lexeme, record.origin()),
                RecordKind::DiscardTerminal => sink.discard(Symbol::Terminal(lexeme.terminal)),
                RecordKind::DiscardNonterminal => sink.discard(Symbol::Nonterminal(Nonterminal(lexeme.terminal.0))),
                RecordKind::Skip => {
                    sink.skip(lexeme);
                    Ok(())
                }
                RecordKind::Report | RecordKind::End => Ok(()),
            };
            told.map_err(|Halt| Mark { events, reductions })?;
        }
        self.played_to = Some(cursors.rfind(|noted| noted.0 < to).map_or(cursor, |noted| noted.1));
        Ok(())
    }
}

impl EventSink for Tape {
    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) -> Result<(), Halt> {
        let kind = match origin {
            Origin::Input => RecordKind::Input,
            Origin::Implied => RecordKind::Implied,
            Origin::Assumed => RecordKind::Assumed,
        };
        self.add(kind, lexeme.terminal.0, lexeme.span);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        push(&mut self.reductions, production);
        Ok(tables.shape(production))
    }

    fn skip(&mut self, lexeme: Lexeme) {
        self.add(RecordKind::Skip, lexeme.terminal.0, lexeme.span);
    }

    fn discard(&mut self, symbol: Symbol) -> Result<(), Halt> {
        self.has_discards = true;
        match symbol {
            Symbol::Terminal(terminal) => self.add(RecordKind::DiscardTerminal, terminal.0, Span::at(0)),
            Symbol::Nonterminal(rule) => self.add(RecordKind::DiscardNonterminal, rule.0, Span::at(0)),
        }
        Ok(())
    }

    fn report(&mut self, details: ErrorDetails) {
        self.reports.push((self.events.len(), details));
        self.add(RecordKind::Report, 0, Span::at(0));
    }
}

/// Who hears what a session does.
pub enum Destination<'a> {
    /// The sink itself, whose actions may steer the lexer.
    Live(&'a mut dyn EventSink),
    Taped(&'a mut Tape),
}

impl Destination<'_> {
    pub fn sink(&mut self) -> &mut dyn EventSink {
        match self {
            Self::Live(sink) => *sink,
            Self::Taped(tape) => *tape,
        }
    }

    pub fn tape(&mut self) -> Option<&mut Tape> {
        match self {
            Self::Live(_) => None,
            Self::Taped(tape) => Some(tape),
        }
    }
}
