//! Packs the lexer's DFA.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Cells;
use crate::index::IndexVec;
use crate::lexer::utf8::{ByteDfa, ByteState, ByteStateId};
use crate::lexer::{LexerSpec, Pattern, PatternId};

const RANGES_PER_LOOP: usize = 4;
const LANES: usize = 16;

pub struct PackedLexicon {
    pub classes: Vec<u8>,
    pub next: Cells,
    pub shift: u32,
    pub matches: Cells,
    /// The patterns that do more than give a terminal, each with the start state of the mode that it enters.
    pub effects: Vec<(PatternId, Option<u32>)>,
    pub invalid: u32,
    pub start: u32,
    pub first_open: u32,
    pub first_loop: u32,
    pub loops: Vec<u8>,
    pub blanks: Vec<u8>,
}

/// The order of states in the packed DFA.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Closed,
    Open,
    Loop,
}

/// `terminals` counts the grammar's terminals, the end of the input included.
pub fn pack(dfa: &ByteDfa, spec: &LexerSpec, terminals: usize) -> PackedLexicon {
    let (classes, samples): (Vec<u8>, Vec<usize>) = byte_classes(dfa);
    let kinds: IndexVec<ByteStateId, Kind> =
        dfa.states.entries().map(|(id, state)| kind(id, state, &samples)).collect();
    let mut order: Vec<ByteStateId> = dfa.states.ids().collect();
    order.sort_by_key(|&state| kinds[state]);
    let mut numbers: IndexVec<ByteStateId, u32> = IndexVec::filled(0, order.len());
    (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);
    let first = |kind: Kind| order.partition_point(|&state| kinds[state] < kind);

    let stride: usize = samples.len().next_power_of_two();
    let mut next: Vec<u32> = vec![0; order.len() * stride];
    for (row, &state) in next.chunks_mut(stride).zip(&order) {
        row.iter_mut().zip(&samples).for_each(|(cell, &byte)| *cell = numbers[dfa.states[state].next[byte]]);
    }

    let invalid: u32 = terminals as u32;
    let mut effects: Vec<(PatternId, Option<u32>)> = Vec::new();
    let results = spec.patterns.entries().map(|(id, pattern)| {
        if !pattern.has_effect() {
            return pattern.terminal.map_or(invalid, |terminal| terminal.0);
        }
        effects.push((id, pattern.push.map(|mode| numbers[dfa.starts[mode.0 as usize]])));
        invalid + effects.len() as u32
    });
    let results: IndexVec<PatternId, u32> = results.collect();
    let matches: Vec<u32> =
        order.iter().map(|&state| dfa.states[state].accepts.map_or(0, |pattern| results[pattern])).collect();

    PackedLexicon {
        classes,
        next: Cells::new(&next),
        shift: stride.ilog2(),
        matches: Cells::new(&matches),
        effects,
        invalid,
        start: numbers[dfa.starts[0]],
        first_open: first(Kind::Open) as u32,
        first_loop: first(Kind::Loop) as u32,
        loops: order[first(Kind::Loop)..].iter().flat_map(|&state| loop_rows(state, &dfa.states[state])).collect(),
        blanks: blanks(dfa, spec),
    }
}

/// Each byte's class, and one byte of each class. Bytes that no state tells apart share a class.
fn byte_classes(dfa: &ByteDfa) -> (Vec<u8>, Vec<usize>) {
    let states: &[ByteState] = &dfa.states;
    let mut samples: Vec<usize> = Vec::new();
    let mut by_column: BTreeMap<Vec<u32>, u8> = BTreeMap::new();
    let classes = (0..256).map(|byte: usize| {
        *by_column.entry(states.iter().map(|state| state.next[byte].0).collect()).or_insert_with(|| {
            samples.push(byte);
            (samples.len() - 1) as u8
        })
    });
    (classes.collect(), samples)
}

fn kind(id: ByteStateId, state: &ByteState, samples: &[usize]) -> Kind {
    let kinds = samples.iter().map(|&byte| match state.next[byte] {
        ByteStateId::DEAD => Kind::Closed,
        next if next == id => Kind::Loop,
        _ => Kind::Open,
    });
    kinds.max().unwrap_or(Kind::Closed)
}

/// The widest ranges of bytes that keep a state where it is. The DFA itself handles any others.
fn loop_rows(id: ByteStateId, state: &ByteState) -> Vec<u8> {
    let mut ranges: Vec<RangeInclusive<u8>> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| state.next[byte as usize] == id) {
        match ranges.last_mut() {
            Some(last) if *last.end() + 1 == byte => *last = *last.start()..=byte,
            _ => ranges.push(byte..=byte),
        }
    }
    ranges.sort_by_key(|range| Reverse(range.len()));
    // The sum puts a range's first byte at -128, so that one signed comparison tests both its ends.
    let rows = ranges.iter().cycle().take(RANGES_PER_LOOP);
    rows.flat_map(|range| [[0x80u8.wrapping_sub(*range.start()); LANES], [(range.end() - range.start()) ^ 0x80; LANES]])
        .flatten()
        .collect()
}

/// A byte is blank if in every mode it is skipped text by itself, and no match is changed by starting afresh after it.
fn blanks(dfa: &ByteDfa, spec: &LexerSpec) -> Vec<u8> {
    let is_plain_skip = |pattern: &Pattern| pattern.terminal.is_none() && !pattern.has_effect();
    let is_blank = |byte: usize, start: &ByteState| {
        let after: &ByteState = &dfa.states[start.next[byte]];
        after.accepts.is_some_and(|pattern| is_plain_skip(&spec.patterns[pattern]))
            && after.next.iter().zip(&start.next).all(|(next, afresh)| *next == ByteStateId::DEAD || next == afresh)
    };
    (0..256)
        .map(|byte| u8::from(byte < 0x80 && dfa.starts.iter().all(|&start| is_blank(byte, &dfa.states[start]))))
        .collect()
}
