//! Finds whole sentences that show a conflict: one with two parses if it can, and otherwise one for each choice.

mod contexts;
mod reading;
mod search;
mod shortest;

use crate::analyse::Sets;
use crate::grammar::{Grammar, TerminalId};
use crate::tables::lr::{Automaton, ItemId, StateId};
use contexts::Contexts;
pub use reading::{Derived, Reading};
use search::{Search, SearchContext, Seed};
pub use shortest::Shortest;

/// Steps for one search for an ambiguity, and for all of them in a grammar. Such a search need not end by itself.
const AMBIGUITY_STEPS: Allowance = Allowance { each: 600_000, spare: 3_000_000, least: 30_000 };
/// The same for the searches for separate sentences, which are finite.
const SENTENCE_STEPS: Allowance = Allowance { each: 1_500_000, spare: 15_000_000, least: 200_000 };
/// The same for the searches for a further ambiguity, where a cause has one that does no harm.
const FRUGAL_STEPS: Allowance = Allowance { each: 40_000, spare: 160_000, least: 3_000 };

/// A search may take `each` steps while the `spare` ones last, and `least` after that.
struct Allowance {
    each: usize,
    spare: usize,
    least: usize,
}

/// Two items of the same states that both lay claim to a terminal.
#[derive(Clone)]
pub struct Fork {
    pub terminal: TerminalId,
    pub items: [ItemId; 2],
    /// In order.
    pub states: Vec<StateId>,
}

pub struct Example {
    /// Which of the forks it shows.
    pub fork: usize,
    /// One for each item of the fork.
    pub readings: [Reading; 2],
}

impl Example {
    /// The reading to give as the example: the first in which `terminal` follows the point of choice.
    pub fn shown(&self, terminal: TerminalId) -> &Reading {
        self.readings.iter().find(|reading| reading.lookahead(0) == terminal).unwrap_or(&self.readings[0])
    }

    pub fn is_ambiguous(&self) -> bool {
        let [first, second] = &self.readings;
        first.sentence == second.sentence && first.tree != second.tree
    }
}

pub struct Finder<'a> {
    context: SearchContext<'a>,
    ambiguity_steps: Allowance,
    sentence_steps: Allowance,
    frugal_steps: Allowance,
    /// By all searches so far.
    pub steps_taken: usize,
}

/// What a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Sentences,
    Ambiguity,
    FurtherAmbiguity,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let context = SearchContext {
            grammar,
            sets,
            items: &automaton.items,
            shortest: Shortest::new(grammar),
            contexts: Contexts::new(automaton),
        };
        Self {
            context,
            ambiguity_steps: AMBIGUITY_STEPS,
            sentence_steps: SENTENCE_STEPS,
            frugal_steps: FRUGAL_STEPS,
            steps_taken: 0,
        }
    }

    /// The best example of any of `forks`. There is none if they need a useless rule, or an enormous sentence.
    pub fn example(&mut self, forks: &[Fork], may_be_ambiguous: bool) -> Option<Example> {
        self.shared_example(forks, may_be_ambiguous).or_else(|| self.example_of_weak_table(forks))
    }

    /// One sentence with a tree for each item of a fork, exactly where `example` would give one.
    pub fn ambiguity(&mut self, forks: &[Fork]) -> Option<Example> {
        self.shared_example(forks, true).filter(Example::is_ambiguous)
    }

    /// As `ambiguity`, with few steps.
    pub fn further_ambiguity(&mut self, forks: &[Fork]) -> Option<Example> {
        let shared = self.pair(forks, [true, true], Goal::Sentences).filter(Example::is_ambiguous);
        shared.or_else(|| self.pair(forks, [true, true], Goal::FurtherAmbiguity).filter(Example::is_ambiguous))
    }

    /// Two readings with one prefix, and of one sentence if that can be had.
    fn shared_example(&mut self, forks: &[Fork], may_be_ambiguous: bool) -> Option<Example> {
        let shared = self.pair(forks, [true, true], Goal::Sentences);
        if !may_be_ambiguous || shared.as_ref().is_some_and(Example::is_ambiguous) {
            return shared;
        }
        self.pair(forks, [true, true], Goal::Ambiguity).filter(Example::is_ambiguous).or(shared)
    }

    /// The shortest sentence that takes this `side` of any of `forks`.
    pub fn shortest_using(&mut self, forks: &[Fork], side: usize, with_lookahead: bool) -> Option<Reading> {
        let twice: Vec<Fork> = forks.iter().map(|fork| Fork { items: [fork.items[side]; 2], ..fork.clone() }).collect();
        let [reading, _] = self.pair(&twice, [with_lookahead; 2], Goal::Sentences)?.readings;
        Some(reading)
    }

    /// The sentences that come of giving one node of `reading` another production.
    pub fn variants(&mut self, reading: &Reading) -> Vec<Vec<TerminalId>> {
        reading.variants(&mut self.context)
    }

    /// No one prefix lets both items go on with the terminal: the table has merged contexts, or guessed lookaheads.
    fn example_of_weak_table(&mut self, forks: &[Fork]) -> Option<Example> {
        let fork = forks.get(..1)?;
        let alone = [0, 1].map(|side| self.shortest_using(fork, side, true));
        let has_lookahead = [alone[0].is_some(), alone[1].is_some()];
        if has_lookahead != [true, true]
            && let Some(example) = self.pair(fork, has_lookahead, Goal::Sentences)
        {
            return Some(example);
        }
        let [first, second] = alone;
        let readings = [
            first.or_else(|| self.shortest_using(fork, 0, false))?,
            second.or_else(|| self.shortest_using(fork, 1, false))?,
        ];
        Some(Example { fork: 0, readings })
    }

    /// Two readings with one prefix, each followed by the fork's terminal if `with_lookahead` says so.
    fn pair(&mut self, forks: &[Fork], with_lookahead: [bool; 2], goal: Goal) -> Option<Example> {
        let seed = |fork: &Fork| Seed {
            context: self.context.contexts.of(fork.states.iter().copied()),
            items: fork.items,
            lookaheads: with_lookahead.map(|wanted| wanted.then_some(fork.terminal)),
        };
        // The search prefers later seeds among equals.
        let seeds: Vec<Seed> = forks.iter().rev().map(seed).collect();
        let allowance = match goal {
            Goal::Sentences => &mut self.sentence_steps,
            Goal::Ambiguity => &mut self.ambiguity_steps,
            Goal::FurtherAmbiguity => &mut self.frugal_steps,
        };
        let granted = allowance.spare.clamp(allowance.least, allowance.each);
        let mut steps = granted;
        let found = Search::new(&mut self.context, &seeds, goal != Goal::Sentences, &mut steps).run();
        allowance.spare = allowance.spare.saturating_sub(granted - steps);
        self.steps_taken += granted - steps;

        let (seed, moves) = found?;
        let fork = seeds.iter().rev().position(|other| *other == seed)?;
        let mut replay = |side: usize| {
            // A shift against a reduction is best shown in the phrase that it goes on with.
            let [own, other] = [side, 1 - side].map(|side| self.context.items[seed.items[side]]);
            let widens = own.next.is_some() && other.next.is_none();
            Reading::replay(&mut self.context, seed, &moves, side, widens)
        };
        Some(Example { fork, readings: [replay(0)?, replay(1)?] })
    }
}
