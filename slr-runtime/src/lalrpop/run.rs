//! The fast loop for a drop-in parser.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::SyntaxError;
use super::feeder::Feeder;
use super::input::Input;
use super::recovery::{Recoveries, recover};
use crate::driver::{Halt, Outcome};
use crate::lexer::Lexeme;
use crate::run::{Exit, Fast, FastContext, Reader, Recognizer, TableSet, run_fast};
use crate::source::Origin;
use crate::tables::{Driver, Entry};
use crate::values::{Actions, Evaluator, Grammar, Payload};

/// One copy serves all of a grammar's entry points.
#[inline(never)]
pub fn run<'input, G: Grammar<'input, Tok, E>, Tok, E, L, T>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    rule: usize,
    source: impl Input<'input, Tok, L, T, E>,
    recoveries: &Recoveries<L, T>,
    convert: fn(SyntaxError<L, T>) -> E,
) -> Result<(), E> {
    const {
        let (tables, is_lr) = (G::FAST_TABLES, matches!(G::FAST_TABLES.driver, Driver::Lr(_)));
        let is_plain = is_lr && !tables.has_fallbacks && !tables.looks_at_gaps() && tables.splits.is_none();
        assert!(G::Values::FOLLOWS_LALRPOP, "a drop-in parser needs `#[lalrpop]` on its grammar");
        assert!(is_plain && !G::Values::LIMITS_DEPTH, "this grammar needs `parse` or `recover`, and no drop-in parser");
    }
    let (recognizer, symbols) = (&mut Recognizer::new(Entry::new(G::FAST_TABLES, rule, usize::MAX)), &mut Vec::new());
    let mut reader = InputReader { source, lexeme: Lexeme::end_at(0), is_pending: false, types: PhantomData };
    let mut feeder = Feeder { evaluator, symbols, payload: Payload::None, failure: None };
    loop {
        let mut running = recognizer.start();
        match run_fast::<Fast<G>, _, false>(&mut running, &mut reader, &mut feeder) {
            Exit::Outcome(Outcome::Accepted) | Exit::Paused | Exit::Halted => {
                return feeder.failure.map_or(Ok(()), Err);
            }
            Exit::Outcome(_) => running.stop(),
        }
        reader.is_pending = true;
        (feeder, reader.lexeme) = recover(feeder, reader.lexeme, recognizer, &mut reader.source, recoveries, convert)?;
    }
}

struct InputReader<S, L, T> {
    source: S,
    /// The last token. The feeder has its payload.
    lexeme: Lexeme,
    /// Whether recovery has read it, and it is still to be fed.
    is_pending: bool,
    types: PhantomData<(L, T)>,
}

impl<'input, G: Grammar<'input, Tok, E>, Tok, E, L, Shown, S: Input<'input, Tok, L, Shown, E>>
    Reader<Feeder<'_, 'input, G, Tok, E>> for InputReader<S, L, Shown>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance<T: TableSet>(
        &mut self,
        _context: &mut FastContext<'_, T>,
        feeder: &mut Feeder<'_, 'input, G, Tok, E>,
    ) -> Result<(), Exit> {
        if const { T::TABLES.error.is_none() } || !core::mem::take(&mut self.is_pending) {
            let next = self.source.next(self.lexeme.span.end).map_err(|error| feeder.fail(error));
            (self.lexeme, feeder.payload) = next.map_err(|Halt| Exit::Halted)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn token(&self) -> (Lexeme, Origin) {
        (self.lexeme, Origin::Input)
    }
}
