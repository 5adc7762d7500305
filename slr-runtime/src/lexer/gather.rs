//! Finds the matches at one place that could be the best, in bounded time once the text further on has been read.
//!
//! Of the matches that end far from their start, only the longest of each kind is kept. Whether a far match holds
//! depends on its end alone, or else not on its length, so they serve any later start that reaches the same state.

use alloc::vec::Vec;

use super::stride_memo::{STRIDE, StrideMemo};
use super::{Guards, LexState, ParserContext, Scanner, matched_at};
use crate::base::Span;
use crate::tables::Terminal;

/// Every match up to this long is considered.
pub const NEAR: usize = STRIDE;

#[derive(Clone, Copy)]
pub struct Hit {
    pub number: u32,
    pub end: usize,
}

/// What one run of the DFA found far from its start.
#[derive(Clone)]
struct FarRun {
    /// Best first.
    hits: Vec<Hit>,
    /// Where it stopped, and in which state.
    reach: usize,
    last: LexState,
}

#[derive(Clone, Default)]
pub struct Findings {
    /// The scanner's memo counts these.
    runs: Vec<FarRun>,
    /// Whether a look-ahead's DFA reaches a match.
    pub(super) looks: StrideMemo,
    /// Kept to spare an allocation.
    pub(super) hits: Vec<Hit>,
}

/// The matches at the scanner's position, best first, and how far the DFA got.
pub fn gather(guards: &Guards, scanner: &mut Scanner<'_>, context: &mut dyn ParserContext) -> (Vec<Hit>, usize) {
    let lexicon = scanner.lexicon;
    let mut hits = core::mem::take(&mut scanner.memory().findings.hits);
    hits.clear();
    let (mut state, mut end) = (scanner.mode, scanner.position);
    let far = (end + NEAR).next_multiple_of(STRIDE);
    // Once some match is sure, a gate is asked. What lies behind a closed one could not beat that match.
    let mut asks_gate = false;
    // Until they are reversed, the best come last.
    while end < far
        && let Some(next) = scanner.step(state, end)
    {
        if asks_gate && let Some(&gate @ 1..) = guards.gates.get(next.0.wrapping_sub(lexicon.first_loop) as usize) {
            if !context.admits(Terminal(gate)) {
                hits.reverse();
                return (hits, end);
            }
            asks_gate = false;
        }
        (state, end) = (next, end + 1);
        let (best, first) = (matched_at(scanner, state, end), hits.len());
        if best != 0 && guards.of(lexicon, best).is_none() {
            hits.clear();
            hits.push(Hit { number: best, end });
            asks_gate = true;
        } else if best != 0 {
            hits.extend(guards.chain(lexicon, best).map(|number| Hit { number, end }));
            hits[first..].reverse();
        }
    }
    if end == far {
        let run = far_run(guards, scanner, state, far);
        let run = &scanner.memory().findings.runs[run];
        hits.extend(run.hits.iter().rev().filter(|hit| hit.end > far));
        (state, end) = (run.last, run.reach);
    }
    scanner.stopped(state, end);
    hits.reverse();
    (hits, end)
}

/// The index of a run that passes through `state` at `end`.
fn far_run(guards: &Guards, scanner: &mut Scanner<'_>, mut state: LexState, mut end: usize) -> usize {
    if scanner.forget_passed_text() {
        scanner.memory().findings.runs.clear();
    }
    let mut hits: Vec<Hit> = Vec::new();
    let mut strides: Vec<(usize, LexState)> = Vec::new();
    loop {
        if end.is_multiple_of(STRIDE) {
            let memory = scanner.memory();
            match memory.onward.get(end, state) {
                Some(known) if strides.is_empty() => return known as usize,
                Some(known) => {
                    let known = &memory.findings.runs[known as usize];
                    for &hit in known.hits.iter().rev().filter(|hit| hit.end > end) {
                        keep_longest(&mut hits, hit);
                    }
                    (state, end) = (known.last, known.reach);
                    break;
                }
                None => strides.push((end, state)),
            }
        }
        let Some(next) = scanner.step(state, end) else { break };
        (state, end) = (next, end + 1);
        add_chain(guards, scanner, &mut hits, matched_at(scanner, state, end), end);
    }
    hits.reverse();
    let memory = scanner.memory();
    for (position, state) in strides {
        memory.onward.insert(position, state, memory.findings.runs.len() as u32);
    }
    memory.findings.runs.push(FarRun { hits, reach: end, last: state });
    memory.findings.runs.len() - 1
}

/// Adds, worst first, the matches from `number` on whose look-aheads hold at `end`.
fn add_chain(guards: &Guards, scanner: &mut Scanner<'_>, hits: &mut Vec<Hit>, best: u32, end: usize) {
    let (lexicon, mut added) = (scanner.lexicon, 0);
    for number in guards.chain(lexicon, best) {
        let mut ahead =
            guards.of(lexicon, number).map_or(&[][..], |guard| guard.looks).iter().filter(|look| look.is_ahead());
        if ahead.all(|look| look.holds(guards, scanner, Span::at(end))) {
            keep_longest(hits, Hit { number, end });
            added += 1;
        }
    }
    let first = hits.len() - added;
    hits[first..].reverse();
}

fn keep_longest(hits: &mut Vec<Hit>, hit: Hit) {
    hits.retain(|shorter| shorter.number != hit.number);
    hits.push(hit);
}
