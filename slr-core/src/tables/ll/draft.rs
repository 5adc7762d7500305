//! A grammar with markers, on its way to becoming a predictive table.

use super::{Dot, LlRuleId, LlStep};
use crate::analyse::Sets;
use crate::analyse::digraph::Relation;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::index::IndexVec;
use crate::tables::common::budget::Budget;

#[derive(Clone, Copy)]
pub struct Part {
    pub step: LlStep,
    /// Where the user wrote it, unless rewriting added it.
    pub source: Option<Dot>,
}

#[derive(Default)]
pub struct Alternative {
    pub parts: Vec<Part>,
    /// If it came of unfolding rules: where in the user's productions that began.
    pub origins: Vec<Dot>,
    /// As `LlAlternative::seconds`. Factoring finds them.
    pub seconds: Vec<(usize, ProductionId)>,
}

pub type Rules = IndexVec<LlRuleId, Vec<Alternative>>;

/// A step of an alternative, or its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub rule: LlRuleId,
    pub alternative: u32,
    pub step: u32,
}

impl Position {
    pub fn next(self) -> Position {
        Position { step: self.step + 1, ..self }
    }
}

/// Rules that no start leads to have no alternatives.
pub struct Draft {
    pub rules: Rules,
    /// Indexed as if the rules were nonterminals.
    sets: Sets,
}

impl Draft {
    pub fn new(grammar: &Grammar, rules: Rules, budget: &mut Budget) -> Result<Self, Diagnostic> {
        budget.spend_on_sets(rules.iter().map(|rule| 2 + rule.len()).sum())?;
        let mut plain = Grammar::new(grammar.notation, grammar.place);
        plain.terminals.clone_from(&grammar.terminals);
        plain.starts.clone_from(&grammar.starts);
        for rule in rules.iter() {
            let lhs = plain.add_nonterminal("", true, grammar.place);
            for alternative in rule {
                // Asking at each step whether the rest is nullable can take quadratic time.
                budget.spend_on_unions(alternative.parts.len() * (1 + alternative.parts.len() / 64))?;
                plain.add_production(lhs, alternative.parts.iter().filter_map(symbol).collect(), grammar.place);
            }
        }
        Ok(Self { sets: Sets::new(&plain), rules })
    }

    /// Where each alternative of `rule` begins.
    pub fn entries(&self, rule: LlRuleId) -> impl Iterator<Item = Position> + use<> {
        (0..self.rules[rule].len() as u32).map(move |alternative| Position { rule, alternative, step: 0 })
    }

    /// The parts from `position` to the end of its alternative.
    pub fn rest(&self, position: Position) -> &[Part] {
        &self.rules[position.rule][position.alternative as usize].parts[position.step as usize..]
    }

    /// Every call, with the rule that it calls.
    pub fn calls(&self) -> impl Iterator<Item = (Position, LlRuleId)> {
        self.rules.ids().flat_map(|rule| self.entries(rule)).flat_map(|entry| {
            (0..).zip(self.rest(entry)).filter_map(move |(step, part)| match part.step {
                LlStep::Call(callee) => Some((Position { step, ..entry }, callee)),
                _ => None,
            })
        })
    }

    /// Adds FIRST of `parts` to `set`, and tells whether they can match nothing.
    pub fn add_first(&self, parts: &[Part], set: &mut TerminalSet) -> bool {
        parts.iter().filter_map(symbol).all(|symbol| self.sets.add_first(&[symbol], set))
    }

    pub fn is_nullable(&self, parts: &[Part]) -> bool {
        parts.iter().filter_map(symbol).all(|symbol| self.sets.is_nullable(symbol))
    }

    /// Whether `parts` can begin with `terminal`, given whether it can follow them.
    pub fn admits(&self, parts: &[Part], terminal: TerminalId, can_follow: bool) -> bool {
        for symbol in parts.iter().filter_map(symbol) {
            match symbol {
                Symbol::Terminal(own) => return own == terminal,
                Symbol::Nonterminal(id) if self.sets.first[id].contains(terminal) => return true,
                Symbol::Nonterminal(id) if !self.sets.nullable[id] => return false,
                Symbol::Nonterminal(_) => {}
            }
        }
        can_follow
    }

    pub fn follow(&self, rule: LlRuleId) -> &TerminalSet {
        &self.sets.follow[NonterminalId(rule.0)]
    }

    /// For each rule, the rules that it can call before it has matched anything.
    pub fn left_corners(&self) -> Relation<LlRuleId> {
        let corners_of = |alternative: &Alternative| {
            let solid = alternative.parts.iter().position(|part| !self.is_nullable(&[*part]));
            let front = alternative.parts.iter().take(solid.map_or(usize::MAX, |last| last + 1));
            front.filter_map(|part| symbol(part)?.nonterminal()).map(|id| LlRuleId(id.0)).collect::<Vec<_>>()
        };
        self.rules.iter().map(|rule| rule.iter().flat_map(corners_of).collect()).collect()
    }
}

fn symbol(part: &Part) -> Option<Symbol> {
    match part.step {
        LlStep::Match(terminal) => Some(Symbol::Terminal(terminal)),
        LlStep::Call(rule) => Some(Symbol::Nonterminal(NonterminalId(rule.0))),
        LlStep::Reduce(_) => None,
    }
}
