//! Parsing one token at a time up to the first error, with everything that a grammar can ask for.
//!
//! It serves `push_parser`, `parse_prefix`, lexers with conditions and error reports. The fast loops call on it for
//! what they leave out, such as a split.

use alloc::boxed::Box;
use core::borrow::BorrowMut;

use super::recognizer::{ErrorContext, Recognizer};
use crate::base::Span;
use crate::diagnostics::{Found, syntax_error};
use crate::driver::{Listener, NullSink, Outcome, Relay, Slots, admits_any, feed_quietly};
use crate::error::ErrorDetails;
use crate::glr::{Ending, Plan, SplitInput, Splitter, Until};
use crate::lexer::{Cursor, Lexeme, ParserContext};
use crate::source;
use crate::source::{Lookahead, Origin, Source};
use crate::tables::{Entry, Tables, Terminal};

/// What a refused token may have done. Actions cannot be undone, so a parser that goes on has to try a token first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caution {
    /// It may have run actions.
    None,
    /// It has done nothing, but implied tokens before it stay.
    TryToken,
    /// Nor have they been supplied.
    TryImpliedToo,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Moved,
    /// The next token has not been pushed yet.
    Waiting,
    Accepted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Unexpected,
    /// The same for every reading of a split.
    NoReading,
    TooDeep,
    TooManySteps,
    Tie,
}

#[derive(Clone, Copy)]
pub struct Refusal {
    pub cause: Cause,
    pub at: Cursor,
    pub scanned: Lookahead,
}

pub struct Stepper {
    pub cursor: Cursor,
    caution: Caution,
    /// Made at the first split.
    split: Option<Box<(Box<dyn Splitter>, Plan)>>,
    is_split: bool,
    /// The first token that begins something which the input ends inside.
    unfinished: Option<Span>,
}

/// What one step works on.
pub struct Parse<'a, S, L, const UNDO: bool> {
    pub tables: &'a Tables,
    pub recognizer: &'a mut Recognizer<S, L, UNDO>,
    pub source: &'a mut dyn Source,
    pub listener: &'a mut dyn Listener,
}

impl Stepper {
    #[inline]
    pub fn new(cursor: Cursor, caution: Caution) -> Self {
        Self { cursor, caution, split: None, is_split: false, unfinished: None }
    }

    /// Steps until the input is accepted or has to be waited for, or an action fails.
    pub fn run<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool>(
        &mut self,
        parse: &mut Parse<'_, S, L, UNDO>,
    ) -> Result<Progress, Refusal> {
        loop {
            let progress = self.step(parse, None)?;
            if progress != Progress::Moved || parse.listener.has_failed() {
                return Ok(progress);
            }
        }
    }

    /// Passes one token, which is `first` if that has been read; or all the tokens of a split.
    pub fn step<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool>(
        &mut self,
        parse: &mut Parse<'_, S, L, UNDO>,
        first: Option<Lookahead>,
    ) -> Result<Progress, Refusal> {
        if self.is_split {
            return self.follow_readings(parse);
        }
        let tables = parse.tables;
        if first.is_none() && tables.unconditional.is_some() {
            let lexeme = Lexeme::end_at(self.cursor.position);
            let Ok(()) = parse.recognizer.run_ahead(
                tables,
                lexeme,
                &mut Relay { tables, listener: parse.listener, lexeme, origin: Origin::Assumed },
            );
        }
        let Some(mut scanned) = first.or_else(|| parse.read(self.cursor)) else { return Ok(Progress::Waiting) };
        let mut outcome = match self.caution {
            _ if scanned.has_rival => Outcome::Split,
            Caution::None => Outcome::Shifted,
            Caution::TryImpliedToo if scanned.origin == Origin::Implied => parse.try_implied(&mut scanned),
            _ => parse.recognizer.probe(tables, scanned.lexeme.terminal),
        };
        if matches!(outcome, Outcome::Shifted | Outcome::Accepted) {
            let Lookahead { lexeme, origin, .. } = scanned;
            Ok(outcome) =
                parse.recognizer.feed(tables, lexeme, &mut Relay { tables, listener: parse.listener, lexeme, origin });
        }
        match tables.splits {
            Some(splits) if outcome == Outcome::Split => {
                self.split
                    .get_or_insert_with(|| Box::new((splits.splitter(), Plan::default())))
                    .0
                    .begin(self.cursor, Some(scanned));
                self.follow_readings(parse)
            }
            _ => self.conclude(scanned, outcome),
        }
    }

    fn conclude(&mut self, scanned: Lookahead, outcome: Outcome) -> Result<Progress, Refusal> {
        let cause = match outcome {
            Outcome::Accepted => return Ok(Progress::Accepted),
            Outcome::Shifted => {
                self.cursor = scanned.next;
                self.unfinished = self.unfinished.or(scanned.is_unfinished.then_some(scanned.lexeme.span));
                return Ok(Progress::Moved);
            }
            Outcome::TooDeep => Cause::TooDeep,
            Outcome::Rejected | Outcome::Split => Cause::Unexpected,
        };
        Err(Refusal { cause, at: self.cursor, scanned })
    }

    fn follow_readings<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool>(
        &mut self,
        parse: &mut Parse<'_, S, L, UNDO>,
    ) -> Result<Progress, Refusal> {
        let Some(mut split) = self.split.take() else { return Ok(Progress::Waiting) };
        let result = self.follow_with(&mut *split.0, &mut split.1, parse);
        self.split = Some(split);
        result
    }

    fn follow_with<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool>(
        &mut self,
        splitter: &mut dyn Splitter,
        plan: &mut Plan,
        parse: &mut Parse<'_, S, L, UNDO>,
    ) -> Result<Progress, Refusal> {
        let Parse { tables, recognizer, source, listener } = parse;
        let mut input =
            SplitInput { tables, base: &mut recognizer.view(), source: *source, listener: *listener, steps: &mut 0 };
        let ending = splitter.run(&mut input, Until::OneTree);
        self.is_split = !matches!(ending, Ending::Resolved | Ending::Accepted);
        match ending {
            Ending::Waiting => return Ok(Progress::Waiting),
            Ending::TooManySteps(at, scanned) => return Err(Refusal { cause: Cause::TooManySteps, at, scanned }),
            _ => splitter.plan(tables, 0, plan),
        };
        match (ending, plan.moves.last()) {
            (Ending::Refused(at, scanned), Some(_)) => return Err(Refusal { cause: Cause::NoReading, at, scanned }),
            (Ending::Refused(_, scanned), None) => {
                self.is_split = false;
                recognizer.stack.undo();
                return self.conclude(scanned, Outcome::Rejected);
            }
            (_, Some(&(scanned, _))) if plan.tie.is_some() => {
                return Err(Refusal { cause: Cause::Tie, at: self.cursor, scanned });
            }
            _ => {}
        }
        let mut progress = Progress::Moved;
        for &(scanned @ Lookahead { lexeme, origin, .. }, ref cells) in &plan.moves {
            let relay = &mut Relay { tables, listener: *listener, lexeme, origin };
            let Ok(outcome) = recognizer.follow(tables, lexeme, &plan.cells[cells.clone()], relay);
            progress = self.conclude(scanned, outcome)?;
        }
        Ok(progress)
    }

    /// The tokens of the reading that won the last split.
    pub fn tokens_of_split(&self) -> impl Iterator<Item = Lookahead> {
        self.split.iter().flat_map(|split| &split.1.moves).map(|step| step.0)
    }

    /// After a refusal with some [`Caution`], goes back to before the token.
    pub fn take_back(&mut self) {
        if let Some(split) = self.split.as_mut().filter(|_| self.is_split) {
            split.0.take_back();
        }
    }

    /// Asks whether a terminal can come next in a split. Nothing if only one reading is alive.
    pub fn admits_in_split(&self, tables: &Tables, recognizer: &Recognizer, terminal: Terminal) -> Option<bool> {
        let split = self.split.as_ref().filter(|_| self.is_split)?;
        Some(split.0.admits(tables, &mut recognizer.view(), terminal))
    }

    #[cold]
    pub fn describe<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>>(
        &self,
        parse: &mut Parse<'_, S, L, true>,
        refusal: Refusal,
    ) -> ErrorDetails {
        let Parse { tables, recognizer, source, .. } = parse;
        let (Refusal { cause, scanned, .. }, split) = (refusal, self.split.as_deref());
        match (cause, split.zip(tables.splits)) {
            (Cause::TooManySteps, Some(_)) => syntax_error::too_many_steps(scanned.lexeme.span),
            (Cause::Tie, Some(((_, Plan { tie: Some(tie), .. }), splits))) => {
                let starts = &recognizer.error_context.borrow().starts;
                splits.describe(tie, &|below| starts[starts.len() - 1 - below], source.whole_text())
            }
            (Cause::NoReading, Some(((splitter, plan), _))) => {
                let ahead = plan.moves.iter().map(|step| step.0);
                let open =
                    recognizer.error_context.borrow().brackets.innermost(tables, ahead.clone().map(|it| it.lexeme));
                let expected =
                    syntax_error::expected(tables, &mut |it| splitter.admits(tables, &mut recognizer.view(), it));
                let found = Found::new(*source, self.unfinished, ahead, scanned);
                syntax_error::unexpected(tables, found, (&expected, &tables.rule_names_of(&expected, None)), open)
            }
            _ => {
                let outcome = if cause == Cause::TooDeep { Outcome::TooDeep } else { Outcome::Rejected };
                let found = Found::new(*source, self.unfinished, core::iter::empty(), scanned);
                recognizer.describe(tables, outcome, found, &|slots, top, it| admits_any(tables, slots, top, it))
            }
        }
    }
}

impl<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool> Parse<'_, S, L, UNDO> {
    fn read(&mut self, at: Cursor) -> Option<Lookahead> {
        let mut context = StackOutlook { tables: self.tables, recognizer: self.recognizer, listener: self.listener };
        source::read(self.tables, self.source, at, &mut context)
    }

    /// What feeding an implied token would come to. If the token after it is then refused, `scanned` becomes that one.
    fn try_implied(&mut self, scanned: &mut Lookahead) -> Outcome {
        let (mut next, mut outcome) = (Some(*scanned), Outcome::Shifted);
        while let Some(token) = next {
            outcome = feed_quietly(self.tables, &mut self.recognizer.stack, token.lexeme.terminal, &mut 0);
            if matches!(outcome, Outcome::Rejected | Outcome::TooDeep) {
                *scanned = token;
            }
            next = if outcome == Outcome::Shifted && token.origin == Origin::Implied {
                self.read(token.next)
            } else {
                None
            };
        }
        self.recognizer.stack.undo();
        outcome
    }
}

pub struct StackOutlook<'a, S, L, const UNDO: bool> {
    pub tables: &'a Tables,
    pub recognizer: &'a mut Recognizer<S, L, UNDO>,
    pub listener: &'a mut dyn Listener,
}

impl<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool> ParserContext for StackOutlook<'_, S, L, UNDO> {
    fn admits(&mut self, terminal: Terminal) -> bool {
        self.recognizer.admits(self.tables, terminal)
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.listener.holds(condition, span)
    }
}

/// Parses all of `source` with a listener. Nothing is reported if the listener fails.
#[cfg_attr(debug_assertions, inline)]
pub fn parse(
    tables: &Tables,
    entry: Entry,
    source: &mut dyn Source,
    listener: &mut dyn Listener,
) -> Option<ErrorDetails> {
    let mut stepper = Stepper::new(source.start(), Caution::None);
    let parse = &mut Parse { tables, recognizer: &mut Recognizer::new(entry), source, listener };
    let refusal = stepper.run(parse).err()?;
    Some(stepper.describe(parse, refusal))
}

/// Reads a text that does not parse once more, to say why. This spares the first reading all bookkeeping.
#[cold]
#[cfg_attr(debug_assertions, inline)]
pub fn diagnose(tables: &Tables, entry: Entry, source: &mut dyn Source) -> ErrorDetails {
    parse(tables, entry, source, &mut NullSink).unwrap_or_else(syntax_error::changed_its_mind)
}
