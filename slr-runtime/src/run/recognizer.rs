//! A driver with its stack, and what an error report needs to know of the input so far.
//!
//! Tables reduce on lookaheads that later prove wrong, which hides choices that were open before. So a recognizer
//! undoes whatever a rejected terminal did. Without `UNDO` it keeps no such records, and its caller reads the text
//! again to say what went wrong.

use alloc::vec::Vec;
use core::borrow::BorrowMut;

use crate::diagnostics::{Brackets, Found, syntax_error};
use crate::driver;
use crate::driver::{FlatStack, Outcome, Sink, Slots, StackView, Top};
use crate::error::ErrorDetails;
use crate::lexer::Lexeme;
use crate::tables::{Entry, Production, Shape, State, Tables, Terminal};

#[derive(Default)]
pub struct ErrorContext {
    pub brackets: Brackets,
    /// Where each symbol on the stack starts. It is kept only for a grammar with splits, to show a tie.
    pub starts: Vec<usize>,
}

/// The caller of a fast loop owns the slots and the error_context, so that the rest can stay in registers.
pub struct Recognizer<S = Slots, L = ErrorContext, const UNDO: bool = true> {
    pub stack: FlatStack<S, UNDO>,
    pub error_context: L,
}

impl Recognizer {
    pub fn new(entry: Entry) -> Self {
        Self::on(Slots::default(), ErrorContext::default(), entry)
    }
}

impl<S: BorrowMut<Slots>, L: BorrowMut<ErrorContext>, const UNDO: bool> Recognizer<S, L, UNDO> {
    #[inline(always)]
    pub fn on(slots: S, error_context: L, entry: Entry) -> Self {
        Self { stack: FlatStack::new(slots, entry), error_context }
    }

    /// Feeds a lexeme. If it is refused, the recognizer stays as it was; at a split it stands where the driver stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed<K: Sink<FlatStack<S, UNDO>>>(
        &mut self,
        tables: &Tables,
        lexeme: Lexeme,
        sink: &mut K,
    ) -> Result<Outcome, K::Error> {
        let sink = &mut Self::noting(&mut self.error_context, tables, lexeme, sink);
        let outcome = driver::feed(tables, &mut self.stack, lexeme.terminal, sink)?;
        Ok(self.conclude(tables, lexeme, outcome))
    }

    /// As `feed`, by the cells of a plan.
    pub fn follow<K: Sink<FlatStack<S, UNDO>>>(
        &mut self,
        tables: &Tables,
        lexeme: Lexeme,
        cells: &[u32],
        sink: &mut K,
    ) -> Result<Outcome, K::Error> {
        let sink = &mut Self::noting(&mut self.error_context, tables, lexeme, sink);
        let outcome = driver::follow(tables, &mut self.stack, cells, sink)?;
        Ok(self.conclude(tables, lexeme, outcome))
    }

    /// Takes the steps that do not depend on the token after `last`.
    pub fn run_ahead<K: Sink<FlatStack<S, UNDO>>>(
        &mut self,
        tables: &Tables,
        last: Lexeme,
        sink: &mut K,
    ) -> Result<(), K::Error> {
        driver::run_ahead(tables, &mut self.stack, &mut Self::noting(&mut self.error_context, tables, last, sink))?;
        self.stack.checkpoint();
        Ok(())
    }

    #[inline(always)]
    fn noting<'a, K>(
        error_context: &'a mut L,
        tables: &Tables,
        lexeme: Lexeme,
        sink: &'a mut K,
    ) -> NotingStarts<'a, K> {
        let starts = (UNDO && tables.splits.is_some()).then_some(&mut error_context.borrow_mut().starts);
        NotingStarts { starts, next: lexeme.span.start, sink }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude(&mut self, tables: &Tables, lexeme: Lexeme, outcome: Outcome) -> Outcome {
        if UNDO && outcome == Outcome::Shifted {
            self.stack.checkpoint();
            self.error_context.borrow_mut().brackets.shifted(tables, lexeme);
        } else if outcome != Outcome::Split {
            self.stack.undo();
        }
        outcome
    }

    #[inline(always)]
    pub fn view(&self) -> StackView<'_> {
        let (slots, top) = self.stack.parts();
        StackView(slots, top)
    }

    /// What feeding `terminal` would come to.
    pub fn probe(&mut self, tables: &Tables, terminal: Terminal) -> Outcome {
        let (slots, top) = self.stack.parts_mut();
        driver::probe_any(tables, slots, top, terminal)
    }

    pub fn admits(&mut self, tables: &Tables, terminal: Terminal) -> bool {
        let (slots, top) = self.stack.parts_mut();
        driver::admits_any(tables, slots, top, terminal)
    }

    /// Says why a token was refused with this outcome. `admits` is the try for these tables.
    pub fn describe(
        &mut self,
        tables: &Tables,
        outcome: Outcome,
        found: Found<'_>,
        admits: &dyn Fn(&mut Slots, Top, Terminal) -> bool,
    ) -> ErrorDetails {
        let brackets = &self.error_context.borrow().brackets;
        if outcome == Outcome::TooDeep {
            return syntax_error::too_deep(found.lexeme.span, self.view().1.max_depth, brackets.open().len());
        }
        let open = brackets.innermost(tables, core::iter::empty());
        let (slots, top) = self.stack.parts_mut();
        let expected = syntax_error::expected(tables, &mut |terminal| admits(slots, top, terminal));
        let names = tables.rule_names_of(&expected, Some(&mut self.view()));
        syntax_error::unexpected(tables, found, (&expected, &names), open)
    }
}

/// Passes all on to a sink, and keeps [`ErrorContext::starts`] if they are wanted.
struct NotingStarts<'a, K> {
    starts: Option<&'a mut Vec<usize>>,
    next: usize,
    sink: &'a mut K,
}

impl<S, K: Sink<S>> Sink<S> for NotingStarts<'_, K> {
    type Error = K::Error;

    #[inline(always)]
    fn shift(&mut self) -> Result<(), K::Error> {
        if let Some(starts) = &mut self.starts {
            starts.push(self.next);
        }
        self.sink.shift()
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production) -> Result<Shape, K::Error> {
        let shape = self.sink.reduce(production)?;
        match &mut self.starts {
            Some(starts) if shape.len == 0 => starts.push(self.next),
            Some(starts) => starts.truncate(starts.len() + 1 - shape.len),
            None => {}
        }
        Ok(shape)
    }

    #[inline(always)]
    fn predict(&mut self, alternative: State) -> Result<(), K::Error> {
        self.sink.predict(alternative)
    }

    #[inline(always)]
    fn settled(&mut self, stack: &S) {
        self.sink.settled(stack);
    }
}
