//! What may come next on the stack of a fast loop.

use core::borrow::BorrowMut;
use core::marker::PhantomData;

use crate::driver;
use crate::driver::{FlatStack, Slots, Top, admits_at_once};
use crate::grammar::Syntax;
use crate::lexer::ParserContext;
use crate::tables::{Tables, Terminal};

/// One of a grammar's two sets of tables.
pub trait TableSet {
    const TABLES: &'static Tables;
}

/// The tables that may pass over reductions.
pub struct Fast<G>(PhantomData<G>);

impl<G: Syntax> TableSet for Fast<G> {
    const TABLES: &'static Tables = G::FAST_TABLES;
}

/// The tables that report every reduction.
pub struct Full<G>(PhantomData<G>);

impl<G: Syntax> TableSet for Full<G> {
    const TABLES: &'static Tables = G::TABLES;
}

pub struct FastContext<'a, C> {
    slots: &'a mut Slots,
    top: Top,
    tables: PhantomData<C>,
}

impl<'a, C> FastContext<'a, C> {
    #[inline(always)]
    pub fn of<const UNDO: bool>(stack: &'a mut FlatStack<impl BorrowMut<Slots>, UNDO>) -> Self {
        let (slots, top) = stack.parts_mut();
        Self { slots, top, tables: PhantomData }
    }
}

impl<C: TableSet> ParserContext for FastContext<'_, C> {
    #[inline(always)]
    fn admits(&mut self, terminal: Terminal) -> bool {
        match admits_at_once(C::TABLES, self.top.state, terminal) {
            Some(known) => known,
            None => admits_after_reducing::<C>(self.slots, self.top, terminal),
        }
    }
}

/// The same with no shortcuts, which keeps the code small.
pub struct Unhurried<'a, C>(pub FastContext<'a, C>);

impl<C: TableSet> ParserContext for Unhurried<'_, C> {
    fn admits(&mut self, terminal: Terminal) -> bool {
        admits_slowly::<C>(self.0.slots, self.0.top, terminal)
    }
}

#[inline(never)]
fn admits_after_reducing<C: TableSet>(slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    driver::admits_at_a_glance(C::TABLES, slots, top, terminal)
        .unwrap_or_else(|| admits_slowly::<C>(slots, top, terminal))
}

/// The one copy of the general try for a set of tables.
#[inline(never)]
pub fn admits_slowly<C: TableSet>(slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    driver::admits(C::TABLES, slots, top, terminal)
}
