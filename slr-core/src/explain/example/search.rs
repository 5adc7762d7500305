//! Grows two derivations outwards from a point of choice, shortest sentence first, until both reach a start.
//!
//! This follows Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (PLDI 2015). To the left of
//! the point both derivations pass over the same symbols, since the parser has one stack. To the right each owes
//! some symbols: a search for an ambiguity must make those agree, and any other search only spells them out.

use super::contexts::{ContextId, Contexts};
use super::shortest::{Length, NEVER, Shortest};
use crate::analyse::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::tables::common::interner::Interner;
use crate::tables::lr::{Item, ItemId, Items};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The steps that making one configuration counts for, beside one for each symbol owed.
const STEPS_PER_CONFIGURATION: usize = 8;
/// Unfolding a nonterminal that both sides owe is seldom needed, so it waits as if it added this many terminals.
const UNFOLDING_PENALTY: Length = 6;

/// Where a search begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Seed {
    pub context: ContextId,
    pub items: [ItemId; 2],
    /// The terminal that must come right after the point on each side, if any must.
    pub lookaheads: [Option<TerminalId>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    One(usize),
    Both,
}

impl Sides {
    pub fn indices(self) -> std::ops::Range<usize> {
        match self {
            Sides::One(side) => side..side + 1,
            Sides::Both => 0..2,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Move {
    /// Steps left over the symbol before both dots.
    Back,
    /// Makes the outermost production a child of this item, and owes what follows in that.
    Up(Sides, ItemId),
    /// Replaces the first symbol owed by this production's.
    Unfold(Sides, ProductionId),
    /// Spells this many owed symbols in their shortest way.
    Spell(Sides, usize),
    /// Spells the first symbol owed so that it begins with this lookahead.
    Open(Sides, TerminalId),
}

#[derive(Clone)]
struct Side {
    /// The outermost production, with its dot at the left edge of what has been covered.
    item: ItemId,
    owed: Vec<Symbol>,
    /// Until a terminal has been spelled, the one that must come first.
    lookahead: Option<TerminalId>,
}

#[derive(Clone)]
struct Configuration {
    context: ContextId,
    sides: [Side; 2],
    /// The terminals covered so far, in the two sentences together.
    covered: Length,
}

#[derive(Clone, Copy)]
enum Provenance {
    Seed(Seed),
    Move(usize, Move),
}

/// The symbols after an item's dot. A start item ends in `$`.
pub fn owed_by(grammar: &Grammar, items: &Items, item: ItemId) -> Vec<Symbol> {
    let mut owed = items.rest(grammar, item).to_vec();
    if items[item].production.is_none() {
        owed.push(Symbol::Terminal(TerminalId::END));
    }
    owed
}

/// What all the searches in one automaton share.
pub struct SearchContext<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub items: &'a Items,
    pub shortest: Shortest<'a>,
    pub contexts: Contexts<'a>,
}

pub struct Search<'s, 'a> {
    context: &'s mut SearchContext<'a>,
    /// Whether the two derivations must give one sentence.
    unifies: bool,
    steps_left: &'s mut usize,
    /// A configuration is taken out when its turn comes.
    nodes: Vec<(Provenance, Option<Configuration>)>,
    /// Among equals the newest comes first, which finishes one attempt before it starts another.
    queue: BinaryHeap<(Reverse<Length>, usize)>,
    visited: Interner,
    firsts: [TerminalSet; 2],
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(context: &'s mut SearchContext<'a>, seeds: &[Seed], unifies: bool, steps_left: &'s mut usize) -> Self {
        let firsts = [context.grammar.no_terminals(), context.grammar.no_terminals()];
        let mut search: Search = Self {
            context,
            unifies,
            steps_left,
            nodes: Vec::new(),
            queue: BinaryHeap::new(),
            visited: Interner::default(),
            firsts,
        };
        for &seed in seeds {
            let sides = [0, 1].map(|side| Side {
                item: seed.items[side],
                owed: owed_by(search.context.grammar, search.context.items, seed.items[side]),
                lookahead: seed.lookaheads[side],
            });
            search.offer(Provenance::Seed(seed), Configuration { context: seed.context, sides, covered: 0 });
        }
        search
    }

    /// The seed and the moves of the shortest pair of derivations, unless there is none or the steps run out.
    pub fn run(mut self) -> Option<(Seed, Vec<Move>)> {
        while *self.steps_left > 0 {
            let (_, node) = self.queue.pop()?;
            let current = self.nodes[node].1.take()?;
            if !self.visited.intern(&current.key(self.context)).1 {
                continue;
            }
            if current.sides.iter().all(|side| self.is_finished(side)) {
                return Some(self.moves_to(node));
            }
            match (current.sides[0].owed.is_empty(), current.sides[1].owed.is_empty()) {
                (true, true) => match current.sides.each_ref().map(|side| side.lookahead.is_some()) {
                    [true, false] => self.widen(node, &current, Sides::One(0)),
                    [false, true] => self.widen(node, &current, Sides::One(1)),
                    _ => self.widen(node, &current, Sides::Both),
                },
                (false, _) if !self.unifies => self.spell(node, &current, Sides::One(0)),
                (_, false) if !self.unifies => self.spell(node, &current, Sides::One(1)),
                (false, false) => self.unify(node, &current),
                (first_is_paid, _) => {
                    let paid = usize::from(!first_is_paid);
                    self.erase(node, &current, Sides::One(1 - paid));
                    self.widen(node, &current, Sides::One(paid));
                }
            }
            *self.steps_left = self.steps_left.saturating_sub(std::mem::take(&mut self.context.contexts.work));
        }
        None
    }

    fn is_finished(&self, side: &Side) -> bool {
        let item = &self.context.items[side.item];
        item.production.is_none() && item.dot == 0 && side.owed.is_empty() && side.lookahead.is_none()
    }

    fn moves_to(&self, mut node: usize) -> (Seed, Vec<Move>) {
        let mut moves: Vec<Move> = Vec::new();
        loop {
            match self.nodes[node].0 {
                Provenance::Seed(seed) => return (seed, moves.into_iter().rev().collect()),
                Provenance::Move(parent, step) => {
                    moves.push(step);
                    node = parent;
                }
            }
        }
    }

    /// Takes in more of the context, for the sake of sides that owe nothing or still lack their lookahead.
    fn widen(&mut self, node: usize, current: &Configuration, paid: Sides) {
        let (grammar, items) = (self.context.grammar, self.context.items);
        let at_front = [0, 1].map(|side| items[current.sides[side].item].dot == 0);
        let lhs = [0, 1].map(|side| items[current.sides[side].item].production.map(|id| grammar.productions[id].lhs));
        match (at_front, paid) {
            ([false, false], _) => {
                let mut next = current.clone();
                next.context = self.context.contexts.earlier(current.context);
                for side in next.sides.iter_mut() {
                    side.item = side.item.retreated();
                }
                next.covered +=
                    items[next.sides[0].item].next.map_or(0, |symbol| 2 * self.context.shortest.length(symbol));
                self.offer(Provenance::Move(node, Move::Back), next);
            }
            ([true, false], _) | ([true, true], Sides::One(0)) => self.go_up(node, current, Sides::One(0), lhs[0]),
            ([false, true], _) | ([true, true], Sides::One(_)) => self.go_up(node, current, Sides::One(1), lhs[1]),
            ([true, true], Sides::Both) if lhs[0] == lhs[1] => self.go_up(node, current, Sides::Both, lhs[0]),
            ([true, true], Sides::Both) => {
                (0..2).for_each(|side| self.go_up(node, current, Sides::One(side), lhs[side]))
            }
        }
    }

    fn go_up(&mut self, node: usize, current: &Configuration, sides: Sides, lhs: Option<NonterminalId>) {
        let Some(lhs) = lhs else { return };
        for &(parent, context) in self.context.contexts.parents(current.context, lhs).iter().rev() {
            let owed = owed_by(self.context.grammar, self.context.items, parent.advanced());
            let mut next = Configuration { context, ..current.clone() };
            for side in &mut next.sides[sides.indices()] {
                side.item = parent;
                side.owed.extend_from_slice(&owed);
            }
            self.offer(Provenance::Move(node, Move::Up(sides, parent)), next);
        }
    }

    /// Pays off what `sides` owe, which must begin alike if they are both.
    fn spell(&mut self, node: usize, current: &Configuration, sides: Sides) {
        let Side { owed, lookahead, .. } = &current.sides[sides.indices().start];
        let Some(lookahead) = *lookahead else {
            let count = if sides == Sides::Both { 1 } else { owed.len() };
            let length = self.context.shortest.length_of_all(&owed[..count]);
            return self.offer(Provenance::Move(node, Move::Spell(sides, count)), current.paying(sides, count, length));
        };
        self.erase(node, current, sides);
        if let Some(length) = self.context.shortest.length_opening_with(owed[0], lookahead) {
            self.offer(Provenance::Move(node, Move::Open(sides, lookahead)), current.paying(sides, 1, length));
        }
    }

    fn erase(&mut self, node: usize, current: &Configuration, sides: Sides) {
        if self.context.sets.is_nullable(current.sides[sides.indices().start].owed[0]) {
            self.offer(Provenance::Move(node, Move::Spell(sides, 1)), current.paying(sides, 1, 0));
        }
    }

    /// Both sides owe something, and must come to agree on it.
    fn unify(&mut self, node: usize, current: &Configuration) {
        let heads = [current.sides[0].owed[0], current.sides[1].owed[0]];
        if heads[0] == heads[1] {
            self.spell(node, current, Sides::Both);
            if current.sides[0].owed == current.sides[1].owed {
                return;
            }
        }
        for (side, head) in heads.into_iter().enumerate() {
            let Symbol::Nonterminal(head) = head else { continue };
            self.erase(node, current, Sides::One(side));
            for &production in self.context.grammar.nonterminals[head].productions.iter().rev() {
                let rhs: &[Symbol] = &self.context.grammar.productions[production].rhs;
                if matches!((rhs.first(), heads[1 - side]), (Some(Symbol::Terminal(own)), Symbol::Terminal(other)) if own.0 != other.0)
                {
                    *self.steps_left = self.steps_left.saturating_sub(1);
                    continue;
                }
                if *self.steps_left == 0 {
                    return;
                }
                let mut next = current.clone();
                next.sides[side].owed = [rhs, &current.sides[side].owed[1..]].concat();
                next.covered += if heads[0] == heads[1] { UNFOLDING_PENALTY } else { 0 };
                self.offer(Provenance::Move(node, Move::Unfold(Sides::One(side), production)), next);
            }
        }
    }

    fn offer(&mut self, provenance: Provenance, configuration: Configuration) {
        let owed = configuration.sides[0].owed.len() + configuration.sides[1].owed.len();
        *self.steps_left = self.steps_left.saturating_sub(STEPS_PER_CONFIGURATION + owed);
        if *self.steps_left == 0 || !self.can_agree(&configuration.sides) {
            return;
        }
        let [first, second] = self.still_to_cover(&configuration.sides);
        let length = configuration.covered + if self.unifies { 2 * first.max(second) } else { first + second };
        if length < NEVER {
            // Symbols owed weigh a little, or nullable ones could pile up for ever at no cost.
            self.queue.push((Reverse(4 * length + owed as Length), self.nodes.len()));
            self.nodes.push((provenance, Some(configuration)));
        }
    }

    /// A lower bound on the terminals that each side's sentence has yet to gain.
    fn still_to_cover(&self, sides: &[Side; 2]) -> [Length; 2] {
        let SearchContext { items, shortest, .. } = &*self.context;
        // What stands before the dot, and what surrounds the production, with the final `$`.
        let surroundings = |side: &Side| match items[side.item] {
            Item { production: Some(id), dot, .. } => (shortest.before(id, dot), shortest.outside(id) + 1),
            Item { production: None, .. } => (0, 0),
        };
        let around: [(Length, Length); 2] = [surroundings(&sides[0]), surroundings(&sides[1])];
        let shared_prefix: Length = around[0].0.max(around[1].0);
        let bound = |side: usize| {
            let (before, outside) = around[side];
            shortest.length_of_all(&sides[side].owed) + (before + outside).max(shared_prefix + outside.min(1))
        };
        [bound(0), bound(1)]
    }

    /// Whether FIRST leaves room for the lookaheads, and for one sentence if that is sought.
    fn can_agree(&mut self, sides: &[Side; 2]) -> bool {
        let mut may_be_empty = false;
        for (side, first) in sides.iter().zip(&mut self.firsts) {
            first.clear();
            if self.context.sets.add_first(&side.owed, first) {
                may_be_empty = true;
            } else if matches!(side.lookahead, Some(lookahead) if !first.contains(lookahead)) {
                return false;
            }
        }
        !self.unifies || may_be_empty || self.firsts[0].intersects(&self.firsts[1])
    }
}

impl Configuration {
    /// After `sides` have spelled `count` symbols as `length` terminals.
    fn paying(&self, sides: Sides, count: usize, length: Length) -> Configuration {
        let mut next = self.clone();
        for side in &mut next.sides[sides.indices()] {
            side.owed.drain(..count);
            side.lookahead = side.lookahead.filter(|_| length == 0);
            next.covered += length;
        }
        next
    }

    fn key(&self, SearchContext { grammar, items, .. }: &SearchContext) -> Vec<u32> {
        let mut key: Vec<u32> = Vec::with_capacity(16);
        key.push(self.context.0);
        for side in &self.sides {
            // Once a production is wholly covered, only its nonterminal bears on what can happen next.
            let outermost = match items[side.item] {
                Item { production: Some(id), dot: 0, .. } => !grammar.productions[id].lhs.0,
                _ => side.item.0,
            };
            key.extend_from_slice(&[outermost, side.lookahead.map_or(u32::MAX, |id| id.0), side.owed.len() as u32]);
            for symbol in &side.owed {
                key.push(match symbol {
                    Symbol::Terminal(id) => id.0,
                    Symbol::Nonterminal(id) => !id.0,
                });
            }
        }
        key
    }
}
