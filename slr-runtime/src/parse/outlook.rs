//! What may come next on the stack of a fast loop.

use core::borrow::BorrowMut;
use core::marker::PhantomData;

use crate::engine::driver::admits_at_once;
use crate::engine::probe;
use crate::engine::source::Outlook;
use crate::engine::stack::{FlatStack, Slots, Top};
use crate::engine::tables::{Tables, Terminal};
use crate::syntax::Syntax;

/// One of a grammar's two sets of tables.
pub trait Choice {
    const TABLES: &'static Tables;
}

/// The tables that may pass over reductions.
pub struct Fast<G>(PhantomData<G>);

impl<G: Syntax> Choice for Fast<G> {
    const TABLES: &'static Tables = G::FAST_TABLES;
}

/// The tables that report every reduction.
pub struct Full<G>(PhantomData<G>);

impl<G: Syntax> Choice for Full<G> {
    const TABLES: &'static Tables = G::TABLES;
}

pub struct FastOutlook<'a, C> {
    slots: &'a mut Slots,
    top: Top,
    tables: PhantomData<C>,
}

impl<'a, C> FastOutlook<'a, C> {
    #[inline(always)]
    pub fn of<const UNDO: bool>(stack: &'a mut FlatStack<impl BorrowMut<Slots>, UNDO>) -> Self {
        let (slots, top) = stack.parts_mut();
        Self { slots, top, tables: PhantomData }
    }
}

impl<C: Choice> Outlook for FastOutlook<'_, C> {
    #[inline(always)]
    fn admits(&mut self, terminal: Terminal) -> bool {
        match admits_at_once(C::TABLES, self.top.state, terminal) {
            Some(known) => known,
            None => admits_after_reducing::<C>(self.slots, self.top, terminal),
        }
    }
}

/// The same with no shortcuts, which keeps the code small.
pub struct Unhurried<'a, C>(pub FastOutlook<'a, C>);

impl<C: Choice> Outlook for Unhurried<'_, C> {
    fn admits(&mut self, terminal: Terminal) -> bool {
        admits::<C>(self.0.slots, self.0.top, terminal)
    }
}

#[inline(never)]
fn admits_after_reducing<C: Choice>(slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    probe::admits_at_a_glance(C::TABLES, slots, top, terminal).unwrap_or_else(|| admits::<C>(slots, top, terminal))
}

/// The one copy of the general try for a set of tables.
#[inline(never)]
pub fn admits<C: Choice>(slots: &mut Slots, top: Top, terminal: Terminal) -> bool {
    probe::admits(C::TABLES, slots, top, terminal)
}
