//! The fast loop over a text, for `parse`, `tree` and `recover` alike. They differ only in their sinks.

use core::marker::PhantomData;

use super::{Engine, Exit, FastContext, Parse, Progress, Reader, Recognizer, Stepper, TableSet, run_fast};
use crate::base::Span;
use crate::driver::{EventSink, Outcome, StackView};
use crate::grammar::{Lexical, loops_of, next_token};
use crate::lexer::{Cursor, FastScanner, Lexeme, Scanner, TokenOrSkip};
use crate::source::{Lookahead, NextToken, Origin, TextSource, adjust};

/// Why [`run_text`] returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextExit {
    Accepted,
    /// The token after this byte cannot come.
    Refused(usize),
    /// At this byte, because the caller asked for it.
    Paused(usize),
    Halted,
}

/// Parses from `cursor`, where the scanner stands, with the stepper for each split. Before each token outside a split
/// it asks `goes_on`. It keeps no records for an error report.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_text<G: Lexical, T: TableSet, K: EventSink>(
    recognizer: &mut Recognizer,
    mut scanner: &mut Scanner<'_>,
    cursor: Cursor,
    sink: &mut K,
    mut goes_on: impl FnMut(Cursor, StackView<'_>, &mut K) -> bool,
) -> TextExit {
    let (mut stepper, mut start) = (None, cursor);
    loop {
        let (fast, goes_on) = (FastScanner::new(scanner), &mut goes_on);
        let token = Lookahead::new(Lexeme::end_at(0), Origin::Input, start);
        let mut reader = TextReader::<G, _> { scanner: fast, at: cursor, token, goes_on, grammar: PhantomData };
        let mut running = recognizer.start();
        match run_fast::<T, K, false>(&mut running, &mut reader, sink) {
            Exit::Outcome(Outcome::Split) if const { T::TABLES.splits.is_some() } => running.stop(),
            Exit::Outcome(Outcome::Accepted) => return TextExit::Accepted,
            Exit::Outcome(_) => return TextExit::Refused(reader.at.position),
            Exit::Paused => return TextExit::Paused(reader.at.position),
            Exit::Halted => return TextExit::Halted,
        }
        let stepper: &mut Stepper = stepper.get_or_insert_with(|| Stepper::new(cursor, None));
        scanner = reader.scanner.finish();
        let mut next = Cursor { supplied: reader.token.next.supplied, ..scanner.cursor() };
        next.line.follows = reader.token.next.line.follows;
        // Unless the token or its gap is to be read again, the loop need not keep where it was read.
        let is_read_again =
            const { G::LEXICON.has_split_tokens() || G::LEXICON.layout.is_some() } || sink.wants_skipped_text();
        stepper.cursor =
            if is_read_again { reader.at } else { Cursor { position: reader.token.lexeme.span.start, ..next } };
        let first = Lookahead { has_rival: scanner.has_rival, next, ..reader.token };
        if let Some(exit) = pass_split(T::ENGINE, recognizer, stepper, (scanner, next_token::<G>), first, sink) {
            return exit;
        }
        start = stepper.cursor;
    }
}

/// Leaves the scanner after the split, unless the parse ends in it.
#[cold]
#[inline(never)]
fn pass_split(
    engine: &Engine,
    recognizer: &mut Recognizer,
    stepper: &mut Stepper,
    (scanner, next_token): (&mut Scanner<'_>, NextToken),
    first: Lookahead,
    sink: &mut dyn EventSink,
) -> Option<TextExit> {
    // The stepper keeps records, which nobody will ask for. Those of the last split go.
    recognizer.start::<true>().stack.checkpoint();
    recognizer.brackets.close(usize::MAX);
    let source = &mut TextSource::with(scanner, next_token);
    let progress = stepper.step(&mut Parse { engine, recognizer, source, sink }, Some(first));
    scanner.seek(stepper.cursor);
    match progress {
        Ok(Progress::Moved) => None,
        Ok(Progress::Accepted) => Some(TextExit::Accepted),
        Ok(Progress::Waiting | Progress::Halted) => Some(TextExit::Halted),
        Err(refusal) => Some(TextExit::Refused(refusal.token.lexeme.span.start)),
    }
}

struct TextReader<'scanner, 'input, G, F> {
    scanner: FastScanner<'scanner, 'input>,
    /// The last token, and where it was read. Of the place after it, the scanner has all but `supplied` and `follows`.
    token: Lookahead,
    at: Cursor,
    goes_on: F,
    grammar: PhantomData<G>,
}

impl<G: Lexical, K: EventSink, F: FnMut(Cursor, StackView<'_>, &mut K) -> bool> Reader<K> for TextReader<'_, '_, G, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance<T: TableSet>(&mut self, context: &mut FastContext<'_, T>, sink: &mut K) -> Result<(), Exit> {
        // What a grammar has no use for is a constant, and so takes no register.
        let supplied = if const { T::TABLES.implied.is_empty() } { 0 } else { self.token.next.supplied };
        let mut at = Cursor { supplied, ..self.scanner.cursor(G::LEXICON) };
        at.line.follows = if const { T::TABLES.looks_back() } { self.token.next.line.follows } else { 0 };
        self.at = at;
        if !(self.goes_on)(at, StackView(&context.slots.states, context.top), sink) {
            return Err(Exit::Paused);
        }
        let mut lexeme: Lexeme = loop {
            if !sink.wants_skipped_text() {
                break self.scanner.next_token(G::LEXICON, loops_of::<G>(), context);
            }
            match self.scanner.next_piece(G::LEXICON, loops_of::<G>(), context) {
                TokenOrSkip { terminal: Some(terminal), span, .. } => break Lexeme { terminal, span },
                piece => sink.skipped_text(piece),
            }
        };
        if let Some(made) = self.scanner.layout_before(G::LEXICON, at, lexeme) {
            lexeme = made;
            if made.span.start == at.position {
                sink.forget_skipped_text();
            }
        }
        let gap = Span::new(at.position, lexeme.span.start);
        let has_line_break = const { T::TABLES.looks_at_gaps() } && self.scanner.has_line_break(G::LEXICON, gap);
        let implied = adjust(T::TABLES, &mut lexeme.terminal, at, has_line_break, context);
        self.token.next.line.follows =
            if implied.is_some() { at.line.follows } else { T::TABLES.follows(lexeme.terminal) };
        self.token.next.supplied = implied.map_or(0, |(_, supplied)| supplied);
        (self.token.lexeme, self.token.origin) = (lexeme, Origin::Input);
        if let Some((terminal, _)) = implied {
            (self.token.lexeme, self.token.origin) =
                (Lexeme { terminal, span: Span::at(at.position) }, Origin::Implied);
            self.scanner.seek(at);
            sink.forget_skipped_text();
        } else if const { G::LEXICON.has_split_tokens() } && self.scanner.has_rival() {
            return Err(Exit::Outcome(Outcome::Split));
        }
        Ok(())
    }

    #[inline(always)]
    fn token(&self) -> (Lexeme, Origin) {
        (self.token.lexeme, self.token.origin)
    }
}
