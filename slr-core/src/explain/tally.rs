//! Counts the readings of one short sentence under an automaton, to check a claim before a message makes it.
//!
//! All readings share one stack, a graph as in Tomita's parser. At each position its edges are worked out again until
//! they no longer change, which is slow but needs no special care for empty rules.

use super::example::{Derived, Reading};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lean::SortedMap;
use crate::tables::lr::{Action, Automaton, StateId};

/// Some ways to read a stretch of input. Counts stop at 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub readings: u8,
    /// The highest sum of priorities, and how many readings have it.
    pub priority: i64,
    pub winners: u8,
}

impl Tally {
    fn one(priority: i32) -> Tally {
        Tally { readings: 1, priority: priority.into(), winners: 1 }
    }

    fn then(self, next: Tally) -> Tally {
        Tally {
            readings: (self.readings * next.readings).min(2),
            priority: self.priority + next.priority,
            winners: (self.winners * next.winners).min(2),
        }
    }

    fn add(&mut self, other: Tally) {
        if self.readings == 0 || other.priority > self.priority {
            (self.priority, self.winners) = (other.priority, other.winners);
        } else if other.priority == self.priority {
            self.winners = (self.winners + other.winners).min(2);
        }
        self.readings = (self.readings + other.readings).min(2);
    }
}

/// A position in the sentence, and a state that is on the stack there.
type Node = (usize, StateId);
/// The edges from the states at one position to the nodes below them, sorted.
type Column = Vec<((StateId, Node), Tally)>;

/// A sentence, with the state in which its parse begins.
#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    pub start: StateId,
    pub terminals: &'a [TerminalId],
}

impl<'a> Sentence<'a> {
    pub fn of(grammar: &Grammar, reading: &'a Reading) -> Self {
        let is_root =
            |&start: &_| matches!(reading.tree[0], Derived::Branch(id) if grammar.productions[id].lhs == start);
        Self {
            start: StateId(grammar.starts.iter().position(is_root).unwrap_or(0) as u32),
            terminals: &reading.sentence,
        }
    }
}

pub struct ParseCounter<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub steps_left: usize,
}

impl ParseCounter<'_> {
    /// The readings of a parser that follows all of `actions`, or `None` if the steps run out.
    pub fn tally(&mut self, sentence: Sentence, actions: &dyn Fn(StateId, TerminalId) -> Vec<Action>) -> Option<Tally> {
        let mut columns: Vec<Column> = Vec::new();
        let (mut shifted, mut accepted) = (Column::new(), Tally::default());
        for (position, &terminal) in sentence.terminals.iter().chain(&[TerminalId::END]).enumerate() {
            let mut cells: SortedMap<StateId, Vec<Action>> = SortedMap::new();
            columns.push(shifted.clone());
            let tops = loop {
                let mut tops: Vec<StateId> = columns[position].iter().map(|edge| edge.0.0).collect();
                tops.extend((position == 0).then_some(sentence.start));
                tops.dedup();
                let mut edges: SortedMap<(StateId, Node), Tally> = SortedMap::new();
                shifted.iter().for_each(|&(edge, tally)| _ = edges.insert(edge, tally));
                for &top in &tops {
                    for action in cells.get_or_insert_with(top, |_| actions(top, terminal)).iter() {
                        if let Action::Reduce(production) = *action {
                            self.reduce(&columns, (position, top), production, &mut edges)?;
                        }
                    }
                }
                let column = edges.into_entries();
                if column == columns[position] {
                    break tops;
                }
                columns[position] = column;
            };
            let mut edges: SortedMap<(StateId, Node), Tally> = SortedMap::new();
            for top in tops {
                for action in cells.get_or_default(top) {
                    match *action {
                        Action::Shift(target) => _ = edges.insert((target, (position, top)), Tally::one(0)),
                        Action::Accept if position == sentence.terminals.len() => {
                            below(&columns, (position, top)).for_each(|(_, tally)| accepted.add(tally))
                        }
                        _ => {}
                    }
                }
            }
            shifted = edges.into_entries();
        }
        Some(accepted)
    }

    /// Adds the edges that reducing `production` at `top` makes.
    fn reduce(
        &mut self,
        columns: &[Column],
        top: Node,
        production: ProductionId,
        edges: &mut SortedMap<(StateId, Node), Tally>,
    ) -> Option<()> {
        let production = &self.grammar.productions[production];
        self.steps_left = self.steps_left.checked_sub(1)?;
        let mut reached = vec![(top, Tally::one(production.priority))];
        for _ in &production.rhs {
            let mut deeper: SortedMap<Node, Tally> = SortedMap::new();
            for (node, above) in reached {
                for (lower, tally) in below(columns, node) {
                    self.steps_left = self.steps_left.checked_sub(1)?;
                    deeper.get_or_default(lower).add(tally.then(above));
                }
            }
            reached = deeper.into_entries();
        }
        for (node, tally) in reached {
            let target = self.automaton.states[node.1].row.goto(Symbol::Nonterminal(production.lhs))?;
            edges.get_or_default((target, node)).add(tally);
        }
        Some(())
    }
}

fn below(columns: &[Column], (position, state): Node) -> impl Iterator<Item = (Node, Tally)> {
    let column = &columns[position];
    let edges = column[column.partition_point(|edge| edge.0.0 < state)..].iter();
    edges.take_while(move |edge| edge.0.0 == state).map(|&((_, node), tally)| (node, tally))
}
