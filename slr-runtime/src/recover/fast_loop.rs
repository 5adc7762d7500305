//! The loop of `parse` with a tape in place of the actions, for the stretches of a recovering parse that have no error.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::fast_path::{FastRun, LoopExit};
use crate::driver::{Listener, Outcome, Sink, Slots, Stack};
use crate::grammar::{Lexical, Syntax, loops_of, next_token};
use crate::lexer::{Cursor, FastScanner, Lexeme, Scanner};
use crate::recover::session::Tape;
use crate::run::{
    Caution, ErrorContext, FastContext, FastRecognizer, Full, Parse, Progress, Recognizer, Stepper, Taken,
};
use crate::source::{Lookahead, Origin, TextSource};
use crate::tables::{Entry, Production, Shape};

/// The [`FastLoop`](crate::engine::recover::FastLoop) of a grammar.
#[inline(never)]
pub fn sprint<G: Lexical>(scanner: &mut Scanner<'_>, sprint: FastRun<'_>) -> LoopExit {
    let FastRun { tape, checkpoints, states, cursor, max_depth, limit, capacity } = sprint;
    let (tables, text) = (G::TABLES, scanner.text());
    let (mut slots, mut error_context) = (Slots::default(), ErrorContext::default());
    let entry = Entry { state: states[0], max_depth };
    let mut recognizer: FastRecognizer<'_> = Recognizer::on(&mut slots, &mut error_context, entry);
    if !states[1..].iter().all(|&state| recognizer.stack.push(state)) {
        return LoopExit::At(cursor.position);
    }
    let mut scanner = FastScanner::new(scanner);
    let mut stepper = Stepper::new(cursor, Caution::None);
    let (mut supplied, mut modes, mut next_checkpoint) = (cursor.supplied, cursor.modes, 0);
    loop {
        let at = Cursor { supplied, ..scanner.cursor() };
        if tape.events.len() >= next_checkpoint {
            if at.position > limit {
                return LoopExit::At(at.position);
            }
            next_checkpoint = checkpoints.add(at, tape.mark(), recognizer.view());
            if tape.events.len() >= capacity {
                return LoopExit::Full;
            }
        }
        if const { G::LEXICON.has_effects() } && at.modes != core::mem::replace(&mut modes, at.modes) {
            tape.note_cursor(at);
        }
        let context = &mut FastContext::<Full<G>>::of(&mut recognizer.stack);
        let lexeme = scanner.next_token(G::LEXICON, loops_of::<G>(), context);
        let taken @ Taken { lexeme, origin, has_rival, .. } =
            Taken::of::<G, _>(lexeme, at, text, &mut scanner, context);
        supplied = taken.supplied;
        let Ok(outcome) = match has_rival {
            true => Ok(Outcome::Split),
            false => recognizer.feed(tables, lexeme, &mut Taping::<G> { tape, lexeme, origin, grammar: PhantomData }),
        };
        match outcome {
            Outcome::Shifted => continue,
            Outcome::Accepted => break,
            Outcome::Split if const { G::TABLES.splits.is_some() } => {}
            _ => return LoopExit::At(at.position),
        }
        let first = taken.scanned(&scanner);
        let (slow_scanner, progress);
        (slow_scanner, stepper.cursor) = (scanner.finish(), at);
        (recognizer, progress) = split::<G>(tape, recognizer, &mut stepper, slow_scanner, first);
        match progress {
            Ok(Progress::Accepted) => break,
            Ok(_) => (scanner, supplied) = (FastScanner::new(slow_scanner), stepper.cursor.supplied),
            Err(stop) => return LoopExit::At(stop),
        }
    }
    tape.note_end(text.len());
    LoopExit::Accepted
}

/// Passes a split, and leaves the scanner after it. An error is how far its readings got.
#[cold]
#[inline(never)]
fn split<'a, G: Lexical>(
    tape: &mut Tape,
    mut recognizer: FastRecognizer<'a>,
    stepper: &mut Stepper,
    scanner: &mut Scanner<'_>,
    first: Lookahead,
) -> (FastRecognizer<'a>, Result<Progress, usize>) {
    let source = &mut TextSource::with(scanner, next_token::<G>);
    let parse = &mut Parse { tables: G::TABLES, recognizer: &mut recognizer, source, listener: tape };
    let progress = stepper.step(parse, Some(first)).map_err(|refusal| refusal.scanned.lexeme.span.start);
    scanner.seek(stepper.cursor);
    (recognizer, progress)
}

struct Taping<'a, G> {
    tape: &'a mut Tape,
    lexeme: Lexeme,
    origin: Origin,
    grammar: PhantomData<G>,
}

impl<S, G: Syntax> Sink<S> for Taping<'_, G> {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self) -> Result<(), Infallible> {
        self.tape.shift(self.lexeme, self.origin);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production) -> Result<Shape, Infallible> {
        self.tape.reduce(production, self.lexeme.span);
        Ok(G::TABLES.shape(production))
    }
}
