//! The LL(1) driver. Its stack holds a position for each alternative under way, in place of the textbook's symbols.

use super::driver::{Outcome, Sink};
use super::stack::Stack;
use super::tables::{LlTables, Production, State, Terminal};

const OPERATION_BITS: u32 = 3;
const REDUCE: u32 = 0;
const MATCH: u32 = 1;
const CALL: u32 = 2;
/// A call that ends its alternative, and so takes no room on the stack.
const JUMP: u32 = 3;
const RETURN: u32 = 4;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed<S: Stack, K: Sink<S>>(
    tables: &LlTables,
    stack: &mut S,
    terminal: Terminal,
    sink: &mut K,
) -> Result<Outcome, K::Error> {
    let mut position: u32 = stack.top().0;
    let mut shifted: bool = false;
    loop {
        let instruction: u32 = tables.code.get(position as usize);
        let (operation, operand): (u32, u32) = (instruction % (1 << OPERATION_BITS), instruction >> OPERATION_BITS);
        position += 1;
        if operation == REDUCE {
            sink.reduce(Production(operand))?;
        } else if shifted {
            return Ok(Outcome::Shifted);
        } else if operation == MATCH {
            if operand != terminal.0 {
                return Ok(Outcome::Rejected);
            } else if terminal == Terminal::END {
                return Ok(Outcome::Accepted);
            }
            sink.shift()?;
            shifted = true;
        } else if operation == RETURN {
            stack.pop(1);
            position = stack.top().0;
            continue;
        } else {
            debug_assert!(operation == CALL || operation == JUMP);
            let alternative: State = State(tables.predict.get(operand, terminal.0));
            if alternative.0 == 0 {
                return Ok(Outcome::Rejected);
            }
            sink.predict(alternative)?;
            if operation == CALL {
                stack.set_top(State(position));
                if !stack.push(alternative) {
                    return Ok(Outcome::TooDeep);
                }
            }
            position = alternative.0;
            continue;
        }
        stack.set_top(State(position));
        sink.settled(stack);
    }
}
