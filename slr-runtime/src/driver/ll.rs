//! The LL(1) driver. Its stack holds a position for each alternative under way, in place of the textbook's symbols.
//!
//! Alternatives are code: match a terminal, call a rule, reduce one of the user's productions, return. The position on
//! top is kept in a local while a token is fed, and is written back whenever a symbol is complete.

use super::{Driven, MemoKey, Outcome, Sink, Stack};
use crate::base::unlikely;
use crate::tables::{
    CALL, Cells, JUMP, MATCH, Matrix, OPERATION_BITS, POSITION_BITS, Production, REDUCE, RETURN, State, Terminal,
};

/// The table that a terminal chooses by.
#[derive(Clone, Copy)]
pub enum Choices<'a> {
    Predict(&'a Matrix),
    Steps(&'a Matrix),
}

/// An instruction. One from `Choices::Steps` has had its terminal checked, and calls an alternative, not a rule.
struct Instruction {
    operation: u32,
    /// The position after it.
    next: State,
    operand: u32,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed<S: Stack>(
    code: &Cells,
    choices: Choices<'_>,
    stack: &mut S,
    terminal: Terminal,
    sink: &mut impl Sink<S>,
) -> Driven {
    let mut position = stack.top();
    loop {
        let Instruction { operation, next, operand } = step(code, choices, position, terminal);
        // Tests of order stay branches, which are predicted better than the jump table that equalities become.
        if operation > RETURN {
            unlikely();
            return Ok(Outcome::Rejected);
        } else if operation > JUMP {
            stack.pop(1);
            if let Some(known) = stack.recall(MemoKey(0)) {
                return Ok(known);
            }
            position = stack.top();
        } else if operation > MATCH {
            position = State(operand);
            if let Choices::Predict(predict) = choices {
                position = State(predict.get(operand, terminal.0));
                if position.0 == 0 {
                    unlikely();
                    return Ok(Outcome::Rejected);
                }
            }
            sink.predict(position)?;
            if (operation == CALL || matches!(choices, Choices::Steps(_))) && !stack.call(position, next) {
                return Ok(Outcome::TooDeep);
            }
        } else {
            position = next;
            if operation == MATCH {
                if matches!(choices, Choices::Predict(_)) && operand != terminal.0 {
                    unlikely();
                    return Ok(Outcome::Rejected);
                }
                break;
            }
            sink.reduce(Production(operand))?;
            settle(stack, position, sink);
        }
    }
    if terminal == Terminal::END {
        return Ok(Outcome::Accepted);
    }
    sink.shift()?;
    settle(stack, position, sink);
    while let (REDUCE, production) = split(code.get(position.0 as usize), OPERATION_BITS) {
        sink.reduce(Production(production))?;
        position.0 += 1;
        settle(stack, position, sink);
    }
    Ok(Outcome::Shifted)
}

/// Without `alternatives` it enters no rule.
pub fn run_ahead<S: Stack>(
    code: &Cells,
    alternatives: Option<&Cells>,
    stack: &mut S,
    sink: &mut impl Sink<S>,
) -> Driven {
    loop {
        let (operation, operand) = split(code.get(stack.top().0 as usize), OPERATION_BITS);
        let next = State(stack.top().0 + 1);
        match operation {
            REDUCE => {
                sink.reduce(Production(operand))?;
                settle(stack, next, sink);
            }
            RETURN => stack.pop(1),
            CALL | JUMP => match State(alternatives.map_or(0, |alternatives| alternatives.get(operand as usize))) {
                State(0) => return Ok(Outcome::Shifted),
                only if operation == JUMP => stack.set_top(only),
                only if stack.has_room() && stack.call(only, next) => {}
                _ => return Ok(Outcome::Shifted),
            },
            _ => return Ok(Outcome::Shifted),
        }
    }
}

/// Records the position after a match or a reduction.
#[inline(always)]
fn settle<S: Stack>(stack: &mut S, position: State, sink: &mut impl Sink<S>) {
    stack.set_top(position);
    sink.settled(stack);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn step(code: &Cells, choices: Choices<'_>, position: State, terminal: Terminal) -> Instruction {
    match choices {
        Choices::Steps(steps) => {
            let (operation, rest) = split(steps.get(position.0, terminal.0), OPERATION_BITS);
            let (next, operand) = split(rest, POSITION_BITS);
            Instruction { operation, next: State(next), operand }
        }
        Choices::Predict(_) => {
            let (operation, operand) = split(code.get(position.0 as usize), OPERATION_BITS);
            Instruction { operation, next: State(position.0 + 1), operand }
        }
    }
}

/// The low `bits` of a number, and the rest.
#[inline(always)]
fn split(number: u32, bits: u32) -> (u32, u32) {
    (number % (1 << bits), number >> bits)
}
