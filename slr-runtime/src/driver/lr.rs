//! The LR driver.
//!
//! It is the textbook's loop with one shortcut. A state that could only reduce is never pushed: the shift or goto into
//! it is *fused* with that reduction. So the stack has a state for each symbol, but for one that is reduced at once.

use super::{Driven, Halt, MemoKey, Outcome, Sink, Stack};
use crate::tables::{Cells, LrTables, Production, Shape, State, Tables, Terminal};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed<S: Stack>(tables: &LrTables, stack: &mut S, terminal: Terminal, sink: &mut impl Sink<S>) -> Driven {
    let mut cell = tables.action.get(stack.top().0, terminal.0);
    while cell >= tables.first_reduce() {
        if cell == tables.accept() {
            return Ok(Outcome::Accepted);
        } else if cell > tables.accept() {
            return Ok(if cell == tables.error() { Outcome::Rejected } else { Outcome::Split });
        } else if let Some(outcome) = enter(tables, stack, cell - tables.productions, false, sink)? {
            return Ok(outcome);
        }
        cell = tables.action.get(stack.top().0, terminal.0);
    }
    sink.shift()?;
    Ok(enter(tables, stack, cell, true, sink)?.unwrap_or(Outcome::Shifted))
}

/// As `feed`, with the cells given.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn follow<S: Stack>(tables: &LrTables, stack: &mut S, cells: &[u32], sink: &mut impl Sink<S>) -> Driven {
    for &cell in cells {
        let is_shift = cell < tables.first_reduce();
        if cell == tables.accept() {
            return Ok(Outcome::Accepted);
        } else if is_shift {
            sink.shift()?;
        }
        let cell = if is_shift { cell } else { cell - tables.productions };
        if let Some(outcome) = enter(tables, stack, cell, is_shift, sink)? {
            return Ok(outcome);
        }
    }
    Ok(Outcome::Shifted)
}

pub fn run_ahead<S: Stack>(
    all: &Tables,
    tables: &LrTables,
    reductions: &Cells,
    stack: &mut S,
    sink: &mut impl Sink<S>,
) -> Driven {
    while let cell @ 1.. = reductions.get(stack.top().0 as usize)
        && (stack.has_room() || all.shape(Production(cell - tables.first_reduce())).len > 0)
    {
        enter(tables, stack, cell - tables.productions, false, sink)?;
    }
    Ok(Outcome::Shifted)
}

/// Carries out a shift's or a goto's cell, or a reduction as if it were fused: reduces while the cells are fused, and
/// pushes the state that they lead to. Returns an outcome only if that ends the feeding early.
#[cfg_attr(not(debug_assertions), inline(always))]
fn enter<S: Stack>(
    tables: &LrTables,
    stack: &mut S,
    mut cell: u32,
    is_shift: bool,
    sink: &mut impl Sink<S>,
) -> Result<Option<Outcome>, Halt> {
    // A fused action never pushes its last symbol, which leaves one fewer to pop.
    let mut unpushed = usize::from(is_shift);
    while cell >= tables.states {
        let Shape { len, lhs, is_left_recursive } = sink.reduce(Production(cell - tables.states))?;
        if is_left_recursive {
            // The goto would lead to the state that its first symbol has pushed already.
            stack.pop(len - unpushed - 1);
            sink.settled(stack);
            return Ok(None);
        }
        stack.pop(len - unpushed);
        if let known @ Some(_) = stack.recall(MemoKey(2 * lhs.0 + u32::from(is_shift))) {
            return Ok(known);
        }
        cell = tables.goto.get(lhs.0, stack.top().0);
        unpushed = 1;
    }
    if !stack.push(State(cell)) {
        return Ok(Some(Outcome::TooDeep));
    }
    sink.settled(stack);
    Ok(None)
}
