//! Packs the lexer's DFA.

mod blanks;
pub mod effects;
mod gates;
pub mod words;

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::Cells;
use super::format::{LANES, RANGES_PER_LOOP, WORD};
use crate::index::IndexVec;
use crate::lean::{SortedMap, sort_by_key};
use crate::lexer::utf8::{ByteDfa, ByteState, ByteStateId};
use crate::lexer::{LexerSpec, ModeId, PatternId};
use crate::lower::Lowered;
use blanks::blanks;
use effects::Effects;
use gates::gate;
use words::{PackedWords, ranges_of};

/// A DFA of at most this many cells does without classes, which saves a load for each byte.
const MAX_CELLS_BY_BYTE: usize = 1 << 15;
/// A state that loops on at least this many bytes is likely to loop for long, which pays for going by chunks.
const WIDE_LOOP: usize = 96;
/// So does one that takes all letters and is no run, as in a name that may go on in other scripts.
const NAME_LOOP: usize = 52;

pub struct PackedLexicon {
    pub classes: Option<Vec<u8>>,
    pub next: Cells,
    pub stride: u32,
    pub matches: Cells,
    pub effects: Effects,
    pub invalid: u32,
    pub states: u32,
    pub first_loop: u32,
    pub loops: Vec<u8>,
    /// For each loop, the contextual terminal that alone lies behind it, or 0. The last zeros are left out.
    pub gates: Vec<u32>,
    /// With the number of the name's state.
    pub words: Option<(u32, PackedWords)>,
}

/// The named skips, in the order of their numbers.
pub fn named_skips(lowered: &Lowered) -> Vec<PatternId> {
    lowered.skip_names.ids().filter(|&pattern| lowered.skip_names[pattern].is_some()).collect()
}

/// The start state of a mode.
pub fn start_of(mode: ModeId) -> u32 {
    2 * mode.0
}

/// `terminals` counts the grammar's terminals, the end of the input included. `named_skips` are told apart in trees.
pub fn pack(dfa: &ByteDfa, spec: &LexerSpec, terminals: usize, named_skips: &[PatternId]) -> PackedLexicon {
    let invalid = terminals as u32;
    let effects = Effects::new(dfa, spec, invalid, named_skips);
    let matched = |state: ByteStateId| dfa.states[state].accepts.map_or(0, |chain| effects.numbers[chain]);
    let is_skipped = |state: ByteStateId| (invalid..=invalid + effects.plain_skips).contains(&matched(state));

    // Each start state twice, then the states that some byte leads to.
    let mut is_entered: IndexVec<ByteStateId, bool> = IndexVec::filled(false, dfa.states.len());
    let words: Option<PackedWords> = words::pack(dfa, &|state| if is_skipped(state) { 0 } else { matched(state) });
    let (classes, samples) = byte_classes(dfa);
    for state in dfa.states.iter() {
        for &byte in samples.iter() {
            is_entered[state.next[byte]] = true;
        }
    }
    let next_states = |id: ByteStateId| samples.iter().map(move |&byte| dfa.states[id].next[byte]);
    let is_closed = |id: ByteStateId| next_states(id).all(|next| next == ByteStateId::DEAD);
    // Skipped text is seldom a run but for white space, which the scanner drops as blanks.
    let ends_with_run = |id: ByteStateId| {
        !is_skipped(id)
            && next_states(id).all(|next| next == id || next == ByteStateId::DEAD)
            && is_run(&loop_ranges(id, &dfa.states[id]))
    };
    let blanks: Vec<Vec<usize>> = dfa.starts.iter().map(|&start| blanks(dfa, &is_skipped, start, &samples)).collect();
    let is_blank = |byte: u8| blanks[0].contains(&samples[classes[byte as usize] as usize]);
    let (loops, others): (Vec<ByteStateId>, Vec<ByteStateId>) =
        dfa.states.ids().skip(1).filter(|&id| is_entered[id]).partition(|&id| {
            next_states(id).any(|next| next == id) && {
                let width = dfa.states[id].next.iter().filter(|&&next| next == id).count();
                let is_indentation = is_skipped(id)
                    && dfa.states[id].next[b' ' as usize] == id
                    && !is_blank(b'\n')
                    && dfa.states[id].next[b'\n' as usize] == id;
                width >= WIDE_LOOP || is_indentation || width >= NAME_LOOP && !ends_with_run(id)
            }
        });
    let (closed, others): (Vec<ByteStateId>, Vec<ByteStateId>) = others.into_iter().partition(|&id| is_closed(id));
    let (runs, others): (Vec<ByteStateId>, Vec<ByteStateId>) = others.into_iter().partition(|&id| ends_with_run(id));
    let loops = [loops, runs].concat();
    let order: Vec<ByteStateId> = dfa
        .starts
        .iter()
        .flat_map(|&start| [start; 2])
        .chain(others)
        .chain(loops.iter().chain(&closed).copied())
        .collect();
    let states = order.len() as u32;
    let mut numbers: IndexVec<ByteStateId, u32> = IndexVec::filled(0, dfa.states.len());
    for (number, &state) in (0..).zip(&order) {
        numbers[state] = number;
    }

    let mut starts_word: Vec<bool> = vec![true; samples.len()];
    for (byte, &class) in (0..=u8::MAX).zip(&classes) {
        starts_word[class as usize] &= words.as_ref().is_some_and(|words| words.first_bytes.contains(&byte));
    }
    let by_byte = 256 * order.len().next_power_of_two() <= MAX_CELLS_BY_BYTE;
    let stride = if by_byte { order.len().next_power_of_two() } else { order.len() };
    let column = |byte: usize| -> Vec<u32> {
        let cells = order.iter().map(|&state| match dfa.states[state].next[byte] {
            ByteStateId::DEAD => states + matched(state),
            next => numbers[next],
        });
        let mut cells: Vec<u32> = cells.collect();
        for (mode, &start) in dfa.starts.iter().enumerate() {
            let after = dfa.states[start].next[byte];
            if blanks[mode].contains(&byte) {
                cells[2 * mode + 1] = states + invalid;
            } else if is_closed(after) {
                cells[2 * mode + 1] = states + matched(after);
            }
        }
        if starts_word[classes[byte] as usize] {
            cells[1] = WORD;
        }
        cells.resize(stride, 0);
        cells
    };
    let columns: Vec<Vec<u32>> = samples.iter().copied().map(column).collect();
    let columns: Vec<&[u32]> = match by_byte {
        true => classes.iter().map(|&class| columns[class as usize].as_slice()).collect(),
        false => columns.iter().map(Vec::as_slice).collect(),
    };
    let mut gates: Vec<u32> = Vec::new();
    if spec.patterns.iter().any(|pattern| pattern.is_contextual) {
        gates = loops.iter().map(|&state| gate(dfa, spec, state, &samples).map_or(0, |terminal| terminal.0)).collect();
    }
    while gates.last() == Some(&0) {
        gates.pop();
    }
    PackedLexicon {
        gates,
        words: words.map(|words| (numbers[words.name], words)),
        classes: (!by_byte).then_some(classes),
        next: Cells::new(&columns.concat()),
        stride: stride as u32,
        matches: Cells::new(&order.iter().copied().map(matched).collect::<Vec<_>>()),
        effects,
        invalid,
        states,
        first_loop: states - (loops.len() + closed.len()) as u32,
        loops: loops.iter().flat_map(|&state| loop_rows(loop_ranges(state, &dfa.states[state]))).collect(),
    }
}

/// Each byte's class, and one byte of each class. Bytes that no state tells apart share a class.
fn byte_classes(dfa: &ByteDfa) -> (Vec<u8>, Vec<usize>) {
    let states: &[ByteState] = &dfa.states;
    let mut samples: Vec<usize> = Vec::new();
    let mut by_column: SortedMap<Vec<u32>, u8> = SortedMap::new();
    let classes = (0..256).map(|byte: usize| {
        *by_column.get_or_insert_with(states.iter().map(|state| state.next[byte].0).collect(), |_| {
            samples.push(byte);
            (samples.len() - 1) as u8
        })
    });
    (classes.collect(), samples)
}

/// The bytes that keep a state where it is.
fn loop_ranges(id: ByteStateId, state: &ByteState) -> Vec<RangeInclusive<u8>> {
    ranges_of(&(0..=u8::MAX).filter(|&byte| state.next[byte as usize] == id).collect::<Vec<u8>>())
}

/// Whether the scanner can pass all of a loop a word at a time.
fn is_run(ranges: &[RangeInclusive<u8>]) -> bool {
    ranges.len() <= RANGES_PER_LOOP && ranges.iter().all(|range| range.end().is_ascii())
}

/// The rows for the widest of a loop's ranges. The DFA itself handles any others.
fn loop_rows(mut ranges: Vec<RangeInclusive<u8>>) -> Vec<u8> {
    sort_by_key(&mut ranges, |range| Reverse(range.len()));
    // The sum puts a range's first byte at -128, so that one signed comparison tests both its ends.
    let rows = ranges.iter().cycle().take(RANGES_PER_LOOP);
    rows.flat_map(|range| [[0x80u8.wrapping_sub(*range.start()); LANES], [(range.end() - range.start()) ^ 0x80; LANES]])
        .flatten()
        .collect()
}
