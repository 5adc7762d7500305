//! The LR driver.

use super::driver::{Outcome, Sink};
use super::stack::Stack;
use super::tables::{LrTables, Production, Shape, State, Terminal};

#[inline(always)]
pub fn feed<S: Stack, K: Sink<S>>(
    tables: &LrTables,
    stack: &mut S,
    terminal: Terminal,
    sink: &mut K,
) -> Result<Outcome, K::Error> {
    let first_fused: u32 = tables.states;
    let first_reduce: u32 = first_fused + tables.productions;
    let accept: u32 = first_reduce + tables.productions;
    loop {
        let mut cell: u32 = tables.action.get(stack.top().0, terminal.0);
        let shifts: bool = cell < first_reduce;
        // A fused action never pushes its last symbol, so it has one less to pop.
        let mut unpushed: usize = 1;
        if shifts {
            sink.shift()?;
        } else if cell < accept {
            cell -= tables.productions;
            unpushed = 0;
        } else {
            return Ok(if cell == accept { Outcome::Accepted } else { Outcome::Rejected });
        }
        while cell >= first_fused {
            let Shape(len, lhs) = sink.reduce(Production(cell - first_fused))?;
            stack.pop(len - unpushed);
            cell = tables.goto.get(lhs.0, stack.top().0);
            unpushed = 1;
        }
        if !stack.push(State(cell)) {
            return Ok(Outcome::TooDeep);
        }
        sink.settled(stack);
        if shifts {
            return Ok(Outcome::Shifted);
        }
    }
}
