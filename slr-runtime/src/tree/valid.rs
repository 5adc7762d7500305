//! The tree of a text that has no error, at the speed of `parse`.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::writer::Writer;
use crate::base::Span;
use crate::driver::{Listener, Outcome, Sink, Slots};
use crate::grammar::{Lexical, loops_of, next_token};
use crate::lexer::{Cursor, FastScanner, Lexeme, ParserContext, Scanner, TokenOrSkip};
use crate::run::{
    Caution, ErrorContext, FastContext, FastRecognizer, Full, Parse, Progress, Recognizer, Stepper, Taken,
    has_conditions,
};
use crate::source::{Lookahead, Origin, Source, TextSource};
use crate::tables::{Entry, Production, Shape, Terminal};

/// Gives up at the first error, and at once if the lexer has conditions, whose actions must not run twice.
#[inline(never)]
pub fn valid_tree<G: Lexical>(entry: Entry, text: &str) -> Option<Writer<'_>> {
    if const { has_conditions::<G>() } {
        return None;
    }
    let (tables, mut writer, scanner) = (G::TABLES, Writer::new(text), &mut Scanner::new(G::LEXICON, text));
    let mut scanner = FastScanner::new(scanner);
    let byte_order_mark = scanner.cursor().position;
    if byte_order_mark > 0 {
        writer.start_with(byte_order_mark);
    }
    let (mut slots, mut error_context) = (Slots::default(), ErrorContext::default());
    let mut recognizer: FastRecognizer<'_> = Recognizer::on(&mut slots, &mut error_context, entry);
    let mut stepper = Stepper::new(Cursor::default(), Caution::None);
    let (mut outcome, mut supplied) = (Outcome::Shifted, 0);
    while outcome == Outcome::Shifted {
        let at = Cursor { supplied, ..scanner.cursor() };
        let context = &mut FastContext::<Full<G>>::of(&mut recognizer.stack);
        let lexeme = loop {
            match scanner.next_piece(G::LEXICON, loops_of::<G>(), context) {
                TokenOrSkip { terminal: Some(terminal), span, .. } => break Lexeme { terminal, span },
                TokenOrSkip { span, skip_name, .. } => writer.skipped(skip_name, span.end - span.start),
            }
        };
        let taken @ Taken { lexeme, origin, has_rival, .. } =
            Taken::of::<G, _>(lexeme, at, text, &mut scanner, context);
        supplied = taken.supplied;
        if origin == Origin::Implied {
            writer.forget_gap();
        }
        let sink = &mut Writing::<G> { writer: &mut writer, lexeme, origin, grammar: PhantomData };
        Ok(outcome) = if has_rival { Ok(Outcome::Split) } else { recognizer.feed(tables, lexeme, sink) };
        if const { G::TABLES.splits.is_some() } && outcome == Outcome::Split {
            let first = taken.scanned(&scanner);
            let slow_scanner = scanner.finish();
            stepper.cursor = at;
            (recognizer, outcome) = split::<G>(&mut writer, recognizer, &mut stepper, slow_scanner, first)?;
            (scanner, supplied) = (FastScanner::new(slow_scanner), stepper.cursor.supplied);
        }
    }
    (outcome == Outcome::Accepted).then_some(writer)
}

/// Passes a split, and leaves the scanner after it. The gaps of the reading that wins are then read once more.
#[cold]
#[inline(never)]
fn split<'a, G: Lexical>(
    writer: &mut Writer<'_>,
    mut recognizer: FastRecognizer<'a>,
    stepper: &mut Stepper,
    scanner: &mut Scanner<'_>,
    first: Lookahead,
) -> Option<(FastRecognizer<'a>, Outcome)> {
    let (mut at, mut steps, source) =
        (stepper.cursor, Steps::default(), &mut TextSource::with(scanner, next_token::<G>));
    let parse = &mut Parse { tables: G::TABLES, recognizer: &mut recognizer, source, listener: &mut steps };
    let outcome = match stepper.step(parse, Some(first)).ok()? {
        Progress::Moved => Outcome::Shifted,
        Progress::Accepted => Outcome::Accepted,
        Progress::Waiting => return None,
    };
    writer.forget_gap();
    let mut steps = steps.0.into_iter();
    for Lookahead { lexeme, origin, next, .. } in stepper.tokens_of_split() {
        if origin == Origin::Input {
            let visit = &mut |piece: TokenOrSkip| writer.skipped(piece.skip_name, piece.span.len());
            source.skipped(at, lexeme.span.start, &mut NoToken, visit);
        }
        for step in steps.by_ref() {
            let Step::Reduce(production) = step else {
                writer.shift(lexeme, origin);
                break;
            };
            writer.reduce(G::OUTLINE, production);
        }
        at = next;
    }
    // Those that the last shift was fused with.
    for step in steps {
        if let Step::Reduce(production) = step {
            writer.reduce(G::OUTLINE, production);
        }
    }
    scanner.seek(stepper.cursor);
    Some((recognizer, outcome))
}

enum Step {
    Shift,
    Reduce(Production),
}

#[derive(Default)]
struct Steps(Vec<Step>);

impl Listener for Steps {
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) {
        self.0.push(Step::Shift);
    }

    fn reduce(&mut self, production: Production, _lookahead: Span) {
        self.0.push(Step::Reduce(production));
    }
}

/// For reading a gap again, where no contextual token was taken.
struct NoToken;

impl ParserContext for NoToken {
    fn admits(&mut self, _terminal: Terminal) -> bool {
        false
    }
}

/// Tells the writer what the driver does with one token.
struct Writing<'a, 'input, G> {
    writer: &'a mut Writer<'input>,
    lexeme: Lexeme,
    origin: Origin,
    grammar: PhantomData<G>,
}

impl<G: Lexical, S> Sink<S> for Writing<'_, '_, G> {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self) -> Result<(), Infallible> {
        self.writer.shift(self.lexeme, self.origin);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        Ok(self.writer.reduce(G::OUTLINE, production))
    }
}
