//! Seeks a shortest sentence that is lost if a conflict is settled as `#[prefer(shift)]` or `#[expect]` would.
//!
//! Such a sentence needs the reduction that loses. The shortest that uses it may have another reading too, so the
//! search goes on to others that use it, and to sentences one alternative away from those. Each is run on the table.

use super::causes::{Cause, Written, written};
use super::example::{Finder, Fork, Reading};
use super::tally::{ParseCounter, Sentence};
use crate::grammar::{Grammar, TerminalId};
use crate::lean::sort_by_key;
use crate::tables::lr::{Action, Automaton, StateId};

/// The steps for trying the sentences of one cause, and of all.
const MAX_STEPS_PER_CAUSE: usize = 150_000;
const MAX_STEPS: usize = 1_500_000;

pub struct Losses<'a> {
    counter: ParseCounter<'a>,
    spare_steps: usize,
}

impl<'a> Losses<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self { counter: ParseCounter { grammar, automaton, steps_left: 0 }, spare_steps: MAX_STEPS }
    }

    /// A sentence that is rejected once the second item of `cause` always loses, whatever becomes of other conflicts.
    pub fn lost_sentence(&mut self, finder: &mut Finder, cause: &Cause, forks: &[Fork]) -> Option<Vec<TerminalId>> {
        self.with_steps(|this| {
            let grammar = this.counter.grammar;
            let first = this.counter.automaton.items[forks.first()?.items[0]];
            let sides = (cause.key.1.filter(|_| first.next.is_none()), cause.key.0);
            let shortest = finder.shortest_using(forks, 1, true)?;
            if this.is_lost(sides, Sentence::of(grammar, &shortest))? {
                return Some(shortest.sentence);
            }
            let mut candidates: Vec<(Vec<TerminalId>, StateId)> = Vec::new();
            for fork in forks {
                let Some(reading) = finder.shortest_using(std::slice::from_ref(fork), 1, true) else { continue };
                let start = Sentence::of(grammar, &reading).start;
                candidates.extend(finder.variants(&reading).into_iter().map(|variant| (variant, start)));
                candidates.push((reading.sentence, start));
            }
            candidates.retain(|(sentence, _)| !grammar.error.is_some_and(|error| sentence.contains(&error)));
            sort_by_key(&mut candidates, |(sentence, _)| (sentence.len(), sentence.clone()));
            candidates.dedup();
            for (terminals, start) in candidates {
                if this.is_lost(sides, Sentence { start, terminals: &terminals })? {
                    return Some(terminals);
                }
            }
            None
        })
    }

    /// Whether this is the only reading of its sentence, so that a cure which forbids it loses the sentence.
    pub fn is_only_reading(&mut self, reading: &Reading) -> bool {
        let ParseCounter { grammar, automaton, .. } = self.counter;
        let actions = |state, terminal| every_action(automaton, state, terminal);
        let tally = self.with_steps(|this| this.counter.tally(Sentence::of(grammar, reading), &actions));
        tally.is_some_and(|tally| tally.readings == 1)
    }

    fn with_steps<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.counter.steps_left = self.spare_steps.min(MAX_STEPS_PER_CAUSE);
        self.spare_steps -= self.counter.steps_left;
        let result = if self.counter.steps_left > 0 { work(self) } else { None };
        self.spare_steps += self.counter.steps_left;
        result
    }

    /// A `winner` of `None` is a shift. Gives `None` if the steps run out.
    fn is_lost(&mut self, (winner, loser): (Option<Written>, Written), sentence: Sentence) -> Option<bool> {
        let ParseCounter { grammar, automaton, .. } = self.counter;
        let before = |state, terminal| every_action(automaton, state, terminal);
        let after = |state, terminal| {
            let mut actions = before(state, terminal);
            let alternative = |action: Action| action.reduction().map(|production| written(grammar, production));
            let wins = |&action: &Action| alternative(action) == winner && !automaton.is_marked(action);
            if let Some(at) = actions.iter().position(wins) {
                let rest = actions.split_off(at + 1);
                actions.extend(rest.into_iter().filter(|&action| alternative(action) != Some(loser)));
            }
            actions
        };
        Some(self.counter.tally(sentence, &after)?.readings == 0 && self.counter.tally(sentence, &before)?.readings > 0)
    }
}

/// What a parser does that follows both sides of every conflict.
fn every_action(automaton: &Automaton, state: StateId, terminal: TerminalId) -> Vec<Action> {
    let row = &automaton.states[state].row;
    if row.forbidden.contains(&terminal) { Vec::new() } else { row.actions(terminal) }
}
