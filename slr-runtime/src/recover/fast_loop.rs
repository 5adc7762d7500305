//! The fast loop with a tape as its sink, for the stretches of a recovering parse that have no error.

use super::checkpoints::Checkpoints;
use crate::base::unlikely;
use crate::driver::Stack;
use crate::grammar::Lexical;
use crate::lexer::{Cursor, Scanner};
use crate::recover::session::Tape;
use crate::run::{Full, Recognizer, Running, TextExit, run_text};
use crate::tables::{Entry, State};

/// [`fast_loop`] for one grammar.
pub type FastLoop = fn(&mut Scanner<'_>, FastRun<'_>) -> TextExit;

/// What the fast loop starts from. The scanner stands at `cursor`.
pub struct FastRun<'a> {
    pub tape: &'a mut Tape,
    pub checkpoints: &'a mut Checkpoints,
    /// From the bottom up.
    pub states: &'a [State],
    pub cursor: Cursor,
    pub max_depth: usize,
    /// It pauses where a checkpoint is due, if that is past this byte.
    pub limit: usize,
    /// It pauses just after a checkpoint at which the tape has this many events.
    pub capacity: usize,
}

#[inline(never)]
pub fn fast_loop<G: Lexical>(scanner: &mut Scanner<'_>, run: FastRun<'_>) -> TextExit {
    let FastRun { tape, checkpoints, states, cursor, max_depth, limit, capacity } = run;
    let recognizer = &mut Recognizer::new(Entry { state: states[0], max_depth });
    let mut running: Running<'_, false> = recognizer.start();
    if !states[1..].iter().all(|&state| running.stack.push(state)) {
        return TextExit::Refused(cursor.position);
    }
    running.stop();
    let (mut modes, mut next_checkpoint) = (cursor.modes, 0);
    let exit = run_text::<G, Full<G>, Tape>(recognizer, scanner, cursor, tape, |at, stack, tape| {
        if tape.events.len() >= next_checkpoint {
            unlikely();
            if at.position > limit {
                return false;
            }
            next_checkpoint = checkpoints.add(at, tape.mark(), stack);
            if tape.events.len() >= capacity {
                return false;
            }
        }
        if const { G::LEXICON.has_effects() } && at.modes != core::mem::replace(&mut modes, at.modes) {
            tape.note_cursor(at);
        }
        true
    });
    if exit == TextExit::Accepted {
        tape.gap_end = scanner.text().len();
    }
    exit
}
