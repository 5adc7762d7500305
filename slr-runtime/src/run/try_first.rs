//! Trying a token before it is fed. Actions cannot be undone, so a parser that goes on after a refusal has to.

use alloc::vec::Vec;

use super::{Cause, Parse, Refusal, Running};
use crate::driver::{NullSink, Outcome, Overlay, StackView, Steps, drive, feed_quietly};
use crate::glr::Plan;
use crate::source::{Lookahead, Origin};
use crate::tables::Tables;

/// Says what feeding a token would come to, without feeding it. If a later token is the one to be refused, it puts that
/// in its place.
pub type TryFirst = fn(&mut Parse<'_>, &mut Lookahead) -> Outcome;

/// A [`TryFirst`] after which a refused token has done nothing, but the implied tokens before it stay.
pub fn try_token(parse: &mut Parse<'_>, token: &mut Lookahead) -> Outcome {
    (parse.engine.probe)(parse.engine.tables, &mut parse.recognizer.slots, parse.recognizer.top, token.lexeme.terminal)
}

/// A [`TryFirst`] that supplies an implied token only if the token after it can then come.
#[cfg_attr(debug_assertions, inline)]
pub fn try_implied_too(parse: &mut Parse<'_>, first: &mut Lookahead) -> Outcome {
    if first.origin != Origin::Implied {
        return try_token(parse, first);
    }
    let (mut next, mut outcome) = (Some(*first), Outcome::Shifted);
    while let Some(token) = next {
        let mut running: Running<'_, true> = parse.recognizer.start();
        outcome = feed_quietly(parse.engine.tables, &mut running.stack, token.lexeme.terminal, &mut 0);
        running.stop();
        if matches!(outcome, Outcome::Rejected | Outcome::TooDeep) {
            *first = token;
        }
        let is_passed = outcome == Outcome::Shifted && token.origin == Origin::Implied;
        next = if is_passed { parse.read(token.next) } else { None };
    }
    parse.recognizer.undo();
    outcome
}

/// The refusal of a plan's last token, if that or an implied token before it is the first to pass the limit on depth.
#[cfg_attr(debug_assertions, inline)]
pub fn too_deep_at_last(plan: &Plan, tables: &Tables, mut base: StackView<'_>) -> Option<Refusal> {
    let (pushed, room) = (&mut Vec::new(), base.1.max_depth - base.1.depth);
    let stack = &mut Overlay::new(&mut base, pushed, room);
    let first = plan.moves.iter().position(|(token, cells)| {
        let steps = Steps::Follow(&plan.cells[cells.clone()]);
        drive(tables, stack, (token.lexeme, token.origin), steps, &mut NullSink, |_, _| {}) == Ok(Outcome::TooDeep)
    })?;
    let ((last, _), before) = plan.moves[first..].split_last()?;
    let is_last = before.iter().all(|(token, _)| token.origin == Origin::Implied);
    is_last.then_some(Refusal { cause: Cause::TooDeep, at: last.next, token: plan.moves[first].0 })
}
