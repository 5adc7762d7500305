//! Questions about a grammar's sentences that need no table, answered within one budget.

use crate::analyse::{Sets, check_size};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::index::IndexVec;
use crate::lean::SortedSet;

/// The steps for all the questions about one grammar. Past them, each gets no answer.
const MAX_STEPS: usize = 300_000;
/// A longer sentence makes no example.
const MAX_LENGTH: usize = 60;

/// A phrase that takes a match of the wanted terminals from `from` of them to `to`. `$` marks where the match begins.
#[derive(Clone)]
struct Stretch {
    from: usize,
    to: usize,
    terminals: Vec<TerminalId>,
}

/// A production, the position of its dot, and where in the input it began.
type Item = (ProductionId, usize, usize);

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    /// The terminals that can follow each terminal.
    follow: IndexVec<TerminalId, TerminalSet>,
    steps_left: usize,
}

impl<'a> Sentences<'a> {
    /// Gives nothing for a grammar past the limit of size.
    pub fn new(grammar: &'a Grammar) -> Option<Self> {
        check_size(grammar).ok()?;
        let sets = Sets::new(grammar);
        let mut follow = IndexVec::filled(grammar.no_terminals(), grammar.terminals.len());
        for production in grammar.productions.iter() {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Terminal(id) = symbol
                    && sets.add_first(&production.rhs[position + 1..], &mut follow[id])
                {
                    follow[id].union_with(&sets.follow[production.lhs]);
                }
            }
        }
        Some(Self { grammar, sets, follow, steps_left: MAX_STEPS })
    }

    /// A shortest sentence that has `wanted` in a row, and where. This intersects the grammar with the automaton that
    /// finds them (Bar-Hillel, Perles and Shamir 1961), improving each rule's phrases until none gets shorter.
    pub fn shortest_with(&mut self, wanted: &[TerminalId]) -> Option<(Vec<TerminalId>, usize)> {
        let grammar = self.grammar;
        if !wanted.windows(2).all(|pair| self.follow[pair[0]].contains(pair[1])) {
            return None;
        }
        let mut phrases: IndexVec<NonterminalId, Vec<Stretch>> =
            IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut changed_in: IndexVec<NonterminalId, usize> = IndexVec::filled(0, phrases.len());
        let mut round = 0;
        while changed_in.contains(&round) {
            round += 1;
            self.steps_left = self.steps_left.checked_sub(grammar.productions.len() / 8)?;
            // Rules are usually written before those that they use.
            for &id in grammar.nonterminals.iter().rev().flat_map(|rule| &rule.productions) {
                let production = &grammar.productions[id];
                let is_fresh =
                    |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(id) if changed_in[id] + 1 >= round);
                if round == 1 || production.rhs.iter().any(is_fresh) {
                    for stretch in self.stretches(&production.rhs, wanted, &phrases)? {
                        if keep_shorter(&mut phrases[production.lhs], stretch) {
                            changed_in[production.lhs] = round;
                        }
                    }
                }
            }
        }
        let whole =
            grammar.starts.iter().flat_map(|&start| &phrases[start]).filter(|it| it.to - it.from == wanted.len());
        let mut sentence = whole.min_by_key(|it| it.terminals.len())?.terminals.clone();
        let at = sentence.iter().position(|&terminal| terminal == TerminalId::END)?;
        sentence.remove(at);
        Some((sentence, at))
    }

    /// The shortest stretches of `symbols`, given the `phrases` of each rule.
    fn stretches(
        &mut self,
        symbols: &[Symbol],
        wanted: &[TerminalId],
        phrases: &IndexVec<NonterminalId, Vec<Stretch>>,
    ) -> Option<Vec<Stretch>> {
        let mut stretches: Vec<Stretch> =
            (0..=wanted.len()).map(|matched| Stretch { from: matched, to: matched, terminals: Vec::new() }).collect();
        for &symbol in symbols {
            self.steps_left = self.steps_left.checked_sub(stretches.len())?;
            for front in std::mem::take(&mut stretches) {
                let mut extend = |to: usize, more: &[TerminalId]| {
                    keep_shorter(
                        &mut stretches,
                        Stretch { from: front.from, to, terminals: [&front.terminals, more].concat() },
                    );
                };
                match symbol {
                    Symbol::Nonterminal(id) => {
                        phrases[id].iter().filter(|it| it.from == front.to).for_each(|it| extend(it.to, &it.terminals))
                    }
                    Symbol::Terminal(id) if self.grammar.error == Some(id) => {}
                    Symbol::Terminal(id) => {
                        if front.to == 0 || front.to == wanted.len() {
                            extend(front.to, &[id]);
                        }
                        if wanted.get(front.to) == Some(&id) {
                            extend(front.to + 1, &[TerminalId::END, id][front.to.min(1)..]);
                        }
                    }
                }
            }
        }
        Some(stretches)
    }

    /// Whether some sentence begins with `input`, by Earley's algorithm (1970).
    pub fn can_begin(&mut self, input: &[TerminalId]) -> Option<bool> {
        let grammar = self.grammar;
        let next = |&(production, dot, _): &Item| grammar.productions[production].rhs.get(dot).copied();
        let advanced = |&(production, dot, origin): &Item| (production, dot + 1, origin);
        let mut pending: Vec<Item> = Vec::new();
        let mut columns: Vec<Vec<Item>> = Vec::new();
        for (here, &terminal) in input.iter().enumerate() {
            let mut column: SortedSet<Item> = SortedSet::new();
            let mut is_predicted = IndexVec::filled(false, grammar.nonterminals.len());
            let mut predict = |rule: NonterminalId, pending: &mut Vec<Item>| {
                if self.sets.first[rule].contains(terminal) && !std::mem::replace(&mut is_predicted[rule], true) {
                    pending.extend(grammar.nonterminals[rule].productions.iter().map(|&id| (id, 0, here)));
                }
            };
            grammar.starts.iter().filter(|_| here == 0).for_each(|&start| predict(start, &mut pending));
            let mut scanned: Vec<Item> = Vec::new();
            while let Some(item) = pending.pop() {
                self.steps_left = self.steps_left.checked_sub(1)?;
                match next(&item) {
                    Some(Symbol::Terminal(id)) if id != terminal => {}
                    _ if !column.insert(item) => {}
                    Some(Symbol::Terminal(_)) => scanned.push(advanced(&item)),
                    Some(Symbol::Nonterminal(rule)) => {
                        predict(rule, &mut pending);
                        pending.extend(self.sets.nullable[rule].then(|| advanced(&item)));
                    }
                    // An empty phrase has been stepped over already.
                    None => {
                        let lhs = Some(Symbol::Nonterminal(grammar.productions[item.0].lhs));
                        let earlier = columns.get(item.2).into_iter().flatten();
                        pending.extend(earlier.filter(|parent| next(parent) == lhs).map(advanced));
                    }
                }
            }
            columns.push(column.into_vec());
            pending = scanned;
        }
        Some(!pending.is_empty())
    }
}

/// Adds `new` unless one as short has the same ends, and tells whether it did.
fn keep_shorter(stretches: &mut Vec<Stretch>, new: Stretch) -> bool {
    match stretches.iter_mut().find(|old| old.from == new.from && old.to == new.to) {
        Some(old) if old.terminals.len() > new.terminals.len() => *old = new,
        None if new.terminals.len() <= MAX_LENGTH => stretches.push(new),
        _ => return false,
    }
    true
}
