//! Parsing a text with the built-in lexer.

use crate::diagnostics::{Found, syntax_error};
use crate::driver::{Counter, FlatStack, Outcome, Slots, Top, feed};
use crate::error::{Error, ErrorDetails};
use crate::grammar::{Lexical, loops_of, next_token};
use crate::lexer::{Cursor, Everything, FastScanner, Lexeme, Scanner};
use crate::run;
use crate::run::{
    Cause, Caution, ErrorContext, Fast, FastContext, FastRecognizer, Parse, Progress, Recognizer, Stepper, Taken,
    Unhurried, admits_slowly, diagnose, has_conditions, has_split_tokens,
};
use crate::source::{Lookahead, Source, TextSource};
use crate::stream::Supply;
use crate::tables::Entry;
use crate::values::{ActionSink, Evaluator, Grammar, Payload};

type Outcomes<E> = Result<Outcome, Error<E>>;

/// One copy serves all of a grammar's entry points.
#[inline(never)]
pub fn text<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    text: &'input str,
) -> Result<(), Error<E>> {
    let tables = G::FAST_TABLES;
    let scanner = &mut Scanner::new(G::LEXICON, text);
    // Conditions could answer differently on a second reading, so the first one keeps what an error needs.
    if const { has_conditions::<G>() } {
        let mut actions = ActionSink::new(evaluator, Supply::Text(text));
        let refusal = run::parse(tables, entry, &mut TextSource::with(scanner, next_token::<G>), &mut actions);
        return actions.finish().and(refusal.map_or(Ok(()), |details| Err(details.into_error())));
    }
    if const { G::LEXICON.guards.is_none() && !G::FAST_TABLES.adjusts_tokens() && G::FAST_TABLES.splits.is_none() } {
        let is_accepted = plain(evaluator, entry, scanner)? == Outcome::Accepted;
        return if is_accepted { Ok(()) } else { Err(diagnose_plain::<G>(entry, text).into_error()) };
    } else if following_the_parser(evaluator, entry, scanner)? == Outcome::Accepted {
        return Ok(());
    }
    // The readings of a tie are shown with every rule in them.
    let tables = if const { G::TABLES.splits.is_some() } { G::TABLES } else { tables };
    Err(diagnose(tables, entry, &mut TextSource::new(&mut Scanner::new(G::LEXICON, text))).into_error())
}

/// As [`diagnose`], which a plain grammar need not link: it holds every driver for every layout of tables.
#[cold]
#[inline(never)]
fn diagnose_plain<G: Lexical>(entry: Entry, text: &str) -> ErrorDetails {
    let (tables, scanner) = (G::FAST_TABLES, &mut Scanner::new(G::LEXICON, text));
    let (mut source, mut recognizer) = (TextSource::new(scanner), Recognizer::new(entry));
    let (mut at, mut unfinished) = (source.start(), None);
    while let Some(scanned) = source.read(at, &mut Unhurried(FastContext::<Fast<G>>::of(&mut recognizer.stack))) {
        let Ok(outcome) = recognizer.feed(tables, scanned.lexeme, &mut Counter { tables, steps: &mut 0 });
        match outcome {
            Outcome::Shifted => at = scanned.next,
            Outcome::Accepted => break,
            _ => {
                let found = Found::new(&source, unfinished, core::iter::empty(), scanned);
                return recognizer.describe(tables, outcome, found, &admits_slowly::<Fast<G>>);
            }
        }
        unfinished = unfinished.or(scanned.is_unfinished.then_some(scanned.lexeme.span));
    }
    syntax_error::changed_its_mind()
}

#[inline(always)]
fn plain<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    scanner: &mut Scanner<'input>,
) -> Outcomes<E> {
    let text = scanner.text();
    let mut scanner = FastScanner::new(scanner);
    let mut slots = Slots::default();
    let mut stack: FlatStack<&mut Slots, false> = FlatStack::new(&mut slots, entry);
    let mut outcome = Outcome::Shifted;
    while outcome == Outcome::Shifted {
        let Lexeme { terminal, span } = scanner.next_token(G::LEXICON, loops_of::<G>(), &mut Everything);
        outcome = feed(G::FAST_TABLES, &mut stack, terminal, &mut evaluator.sink(terminal, span, Payload::Text(text)))?;
    }
    Ok(outcome)
}

/// As `plain`, with contextual, implied and fallback tokens, and with splits.
#[inline(always)]
fn following_the_parser<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    scanner: &mut Scanner<'input>,
) -> Outcomes<E> {
    let (tables, text) = (G::FAST_TABLES, scanner.text());
    let mut scanner = FastScanner::new(scanner);
    let (mut slots, mut error_context) = (Slots::default(), ErrorContext::default());
    let mut top = FlatStack::<_, false>::new(&mut slots, entry).parts().1;
    let mut stepper = Stepper::new(Cursor::default(), Caution::None);
    let mut supplied = 0;
    loop {
        let mut stack: FlatStack<&mut Slots, false> = FlatStack::of_parts(&mut slots, top);
        let (outcome, at, first) = loop {
            let at = Cursor { supplied, ..scanner.cursor() };
            let context = &mut FastContext::<Fast<G>>::of(&mut stack);
            let lexeme = scanner.next_token(G::LEXICON, loops_of::<G>(), context);
            let taken @ Taken { lexeme, has_rival, .. } = Taken::of::<G, _>(lexeme, at, text, &mut scanner, context);
            supplied = taken.supplied;
            let sink = &mut evaluator.sink(lexeme.terminal, lexeme.span, Payload::Text(text));
            let outcome = if has_rival { Outcome::Split } else { feed(tables, &mut stack, lexeme.terminal, sink)? };
            if outcome != Outcome::Shifted {
                let first = taken.scanned(&scanner);
                // Only a token with a rival is read again, so no other needs a register for where its gap began.
                let at = if const { has_split_tokens::<G>() } {
                    at
                } else {
                    Cursor { position: lexeme.span.start, ..first.next }
                };
                break (outcome, at, first);
            }
        };
        if const { G::FAST_TABLES.splits.is_none() } || outcome != Outcome::Split {
            return Ok(outcome);
        }
        let (slow_scanner, outcome);
        (slow_scanner, stepper.cursor) = (scanner.finish(), at);
        top = stack.parts().1;
        let recognizer = Recognizer { stack: FlatStack::of_parts(&mut slots, top), error_context: &mut error_context };
        (top, outcome) = split(evaluator, recognizer, &mut stepper, slow_scanner, first)?;
        if outcome != Outcome::Shifted {
            return Ok(outcome);
        }
        (scanner, supplied) = (FastScanner::new(slow_scanner), stepper.cursor.supplied);
    }
}

/// Passes a split, and leaves the scanner after it.
#[cold]
#[inline(never)]
fn split<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    mut recognizer: FastRecognizer<'_>,
    stepper: &mut Stepper,
    scanner: &mut Scanner<'input>,
    first: Lookahead,
) -> Result<(Top, Outcome), Error<E>> {
    let mut actions = ActionSink::new(evaluator, Supply::Text(scanner.text()));
    let source = &mut TextSource::with(scanner, next_token::<G>);
    let parse = &mut Parse { tables: G::FAST_TABLES, recognizer: &mut recognizer, source, listener: &mut actions };
    let outcome = match stepper.step(parse, Some(first)) {
        Ok(Progress::Moved) => Outcome::Shifted,
        Ok(Progress::Accepted) => Outcome::Accepted,
        _ => Outcome::Rejected,
    };
    scanner.seek(stepper.cursor);
    actions.finish().map(|()| (recognizer.view().1, outcome))
}

/// Parses while the text can go on, and returns where the last token ended.
#[inline(never)]
pub fn prefix<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    text: &'input str,
) -> Result<usize, Error<E>> {
    let (tables, scanner) = (G::FAST_TABLES, &mut Scanner::new(G::LEXICON, text));
    let (source, recognizer) = (&mut TextSource::with(scanner, next_token::<G>), &mut Recognizer::new(entry));
    let mut stepper = Stepper::new(source.start(), Caution::TryToken);
    let mut actions = ActionSink::new(evaluator, Supply::Text(text));
    // The token that cannot come is what is reported if the text cannot end before it either.
    let mut first_refusal = None;
    let refusal = loop {
        let parse = &mut Parse { tables, recognizer, source, listener: &mut actions };
        let Err(refusal) = stepper.run(parse) else { break None };
        let is_unexpected = matches!(refusal.cause, Cause::Unexpected | Cause::NoReading);
        if !is_unexpected {
            break Some(stepper.describe(parse, refusal));
        } else if first_refusal.is_some() {
            break first_refusal;
        }
        first_refusal = Some(stepper.describe(parse, refusal));
        stepper.take_back();
        source.cut_at(refusal.at);
    };
    actions.finish()?;
    refusal.map_or(Ok(stepper.cursor.position), |details| Err(details.into_error()))
}
