//! Chooses the cure that fits a conflict.

use super::causes::{Cause, ConflictKind};
use super::cure_tester::CureTester;
use super::example::{Example, Fork, Reading};
use crate::analyse::Sets;
use crate::grammar::{
    Grammar, NonterminalId, Notation, Production, ProductionId, Symbol, TableKind, TerminalId, last_terminal,
};
use crate::lean::SortedSet;
use crate::tables::lr::{ItemId, Items};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cure {
    /// A stronger table lacks this conflict, or `has_none` at all.
    Table {
        kind: TableKind,
        has_none: bool,
    },
    Inline(Vec<NonterminalId>),
    /// The operators hide in a rule, and lack levels too.
    InlineWithLevels(NonterminalId, Vec<TerminalId>),
    /// These terminals need a level, and so does the alternative if it `needs_prec`.
    Levels {
        terminals: Vec<TerminalId>,
        needs_prec: bool,
    },
    /// Both have one level, which has no associativity.
    Associativity,
    /// An optional tail could belong to either of two nested phrases that open with this terminal.
    Nearest(TerminalId),
    /// The phrase could end or go on, and both lead to the same sentence.
    Longest,
    /// Two alternatives match the same text.
    RemoveOverlap,
    /// The parser must choose before it can know.
    Postpone,
    /// The plain predictive table, of a grammar that has not been transformed.
    RemoveLeftRecursion,
    LeftFactor,
}

impl Cure {
    /// Whether its help offers to settle the conflict for one side, which may cost sentences.
    pub fn may_take_sides(&self) -> bool {
        matches!(self, Cure::Nearest(_) | Cure::Longest | Cure::RemoveOverlap | Cure::Postpone)
    }
}

/// An alternative that `#[when]` could keep out of one place, as Rust keeps struct literals out of conditions.
pub struct Exclusion {
    pub excluded: ProductionId,
    /// The production that has the place, and the rule that stands there.
    pub host: ProductionId,
    pub operand: NonterminalId,
}

/// One cause, with all that has been found out about it.
pub struct Case<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub items: &'a Items,
    pub cause: &'a Cause,
    pub fork: &'a Fork,
    pub example: Option<&'a Example>,
    pub ambiguous: bool,
}

/// The cure of an LR conflict that only a weak table has.
pub fn stronger_table(tester: &mut CureTester, cause: &Cause) -> Option<Cure> {
    let without_any = tester.table_without_conflicts();
    Some(Cure::Table { kind: without_any.or_else(|| tester.table_without(cause))?, has_none: without_any.is_some() })
}

impl Case<'_> {
    pub fn cure_for_lr(&self, tester: &mut CureTester) -> Cure {
        if let Some(rules) = self.inline_candidates().into_iter().find(|rules| tester.inlining_cures(self.cause, rules))
        {
            return Cure::Inline(rules);
        }
        match self.cause.kind {
            ConflictKind::ShiftReduce => self.cure_for_shift_reduce(),
            _ if self.ambiguous => Cure::RemoveOverlap,
            _ => Cure::Postpone,
        }
    }

    /// `is_plain` tells that the table is the textbook's, for which nothing has been rewritten.
    pub fn cure_for_ll(&self, tester: &mut CureTester, is_plain: bool) -> Cure {
        let [first, second] = self.fork.items.map(|item| self.items.rest(self.grammar, item));
        if is_plain && !self.ambiguous {
            if super::endless::is_left_recursive(self.grammar, self.sets, self.blamed().lhs) {
                return Cure::RemoveLeftRecursion;
            } else if !first.is_empty() && first.first() == second.first() {
                return Cure::LeftFactor;
            }
        }
        if let Some(kind) = tester.table_without_conflicts() {
            Cure::Table { kind, has_none: true }
        } else if !is_plain && second.is_empty() && !first.is_empty() {
            self.cure_for_shift_reduce()
        } else if self.ambiguous {
            Cure::RemoveOverlap
        } else {
            Cure::Postpone
        }
    }

    /// Apt where the shift makes a longer phrase of the rule that could end, and the terminal otherwise belongs to
    /// something that a keyword opened: `if x • {`. An operator or a bracket is no such thing.
    pub fn exclusion(&self) -> Option<Exclusion> {
        let grammar = self.grammar;
        let (host, dot) = self.example?.readings[1].parting(grammar)?;
        let shifted = self.items[self.fork.items[0]];
        let (excluded, around) = (shifted.production?, &grammar.productions[host]);
        let operand = around.rhs[dot.checked_sub(1)?].nonterminal()?;
        let longer = &grammar.productions[excluded];
        let is_apt = shifted.next.is_some()
            && shifted.dot > 0
            && self.items[self.fork.items[1]].next.is_none()
            && around.corner().is_none()
            && !around.rhs.starts_with(&longer.rhs[..1])
            && ![operand, longer.lhs].iter().any(|&rule| grammar.nonterminals[rule].is_helper);
        (is_apt && grammar.notation == Notation::Macro).then_some(Exclusion { excluded, host, operand })
    }

    fn blamed(&self) -> &Production {
        &self.grammar.productions[self.cause.blamed]
    }

    fn lhs(&self, item: ItemId) -> Option<NonterminalId> {
        self.items[item].production.map(|id| self.grammar.productions[id].lhs)
    }

    /// Inlining a rule of operators brings their precedence in. Inlining a rule that is reduced puts off the choice.
    fn inline_candidates(&self) -> Vec<Vec<NonterminalId>> {
        let mut candidates: Vec<Vec<NonterminalId>> = Vec::from_iter(self.operator_rule().map(|rule| vec![rule]));
        let mut both: Vec<NonterminalId> = self.fork.items.iter().filter_map(|&item| self.lhs(item)).collect();
        both.dedup();
        if !self.ambiguous {
            candidates.push(vec![self.blamed().lhs]);
            if self.cause.kind == ConflictKind::ReduceReduce && both.len() == 2 {
                candidates.extend([vec![both[0]], both]);
            }
        }
        candidates
    }

    /// The `Op` of `E → E Op E`: a rule of bare terminals, just before the last operand.
    fn operator_rule(&self) -> Option<NonterminalId> {
        let [.., Symbol::Nonterminal(rule), Symbol::Nonterminal(_)] = self.blamed().rhs[..] else { return None };
        let mut alternatives =
            self.grammar.nonterminals[rule].productions.iter().map(|&id| &self.grammar.productions[id].rhs);
        let is_bare = |rhs: &Vec<Symbol>| !rhs.is_empty() && rhs.iter().all(|symbol| symbol.nonterminal().is_none());
        (self.cause.kind != ConflictKind::ReduceReduce
            && !self.grammar.nonterminals[rule].is_helper
            && alternatives.all(is_bare))
        .then_some(rule)
    }

    /// Whether the blamed alternative ends in an operand, which is a phrase of its own kind, and the shift would
    /// extend that operand. Only then do both ways of settling the conflict keep every sentence.
    fn is_between_operators(&self) -> bool {
        let [_, .., Symbol::Nonterminal(operand)] = self.blamed().rhs[..] else { return false };
        let (mut pending, mut kinds): (Vec<NonterminalId>, SortedSet<NonterminalId>) =
            (vec![operand], std::iter::once(operand).collect());
        while let Some(rule) = pending.pop() {
            for &production in &self.grammar.nonterminals[rule].productions {
                if let [Symbol::Nonterminal(inner)] = self.grammar.productions[production].rhs[..] {
                    pending.extend(kinds.insert(inner).then_some(inner));
                }
            }
        }
        let extends_operand = |example: &Example| example.readings[0].phrase.start > example.readings[1].phrase.start;
        kinds.contains(&self.blamed().lhs) && self.example.is_some_and(extends_operand)
    }

    /// The keyword that opens the phrase which the shift goes on with, if another such phrase began before it.
    fn nested_opener(&self) -> Option<TerminalId> {
        let Reading { sentence, phrase, point, .. } = &self.example?.readings[0];
        let opener = *sentence[..*point].get(phrase.start)?;
        let is_keyword = self.grammar.terminals[opener].is_literal || self.grammar.notation != Notation::Macro;
        (is_keyword && opener != self.fork.terminal && sentence[..phrase.start].contains(&opener)).then_some(opener)
    }

    fn cure_for_shift_reduce(&self) -> Cure {
        let (grammar, blamed) = (self.grammar, self.blamed());
        match (self.ambiguous, self.cause.terminals.contains(TerminalId::END)) {
            (false, _) => return Cure::Postpone,
            (true, true) => return Cure::RemoveOverlap,
            (true, false) if !self.is_between_operators() => {
                return self.nested_opener().map_or(Cure::Longest, Cure::Nearest);
            }
            (true, false) => {}
        }
        let lacks_level = |terminal: &TerminalId| grammar.terminals[*terminal].precedence.is_none();
        let is_new = |terminal: &TerminalId| lacks_level(terminal) && !self.cause.terminals.contains(*terminal);
        let mut terminals: Vec<TerminalId> = self.cause.terminals.iter().filter(lacks_level).collect();
        if blamed.precedence.is_some() {
            return match self.cause.kind {
                _ if !terminals.is_empty() => Cure::Levels { terminals, needs_prec: false },
                ConflictKind::ShiftReduce => Cure::Associativity,
                _ => Cure::Postpone,
            };
        }
        if let Some(rule) = self.operator_rule() {
            let operators = grammar.nonterminals[rule]
                .productions
                .iter()
                .filter_map(|&id| last_terminal(&grammar.productions[id].rhs));
            terminals.extend(operators.filter(is_new));
            return if terminals.is_empty() {
                Cure::Inline(vec![rule])
            } else {
                Cure::InlineWithLevels(rule, terminals)
            };
        }
        // Other productions of the same alternative, as in `e ("+" | "-") e`, have last terminals of their own.
        let siblings = grammar.nonterminals[blamed.lhs].productions.iter().map(|&id| &grammar.productions[id]);
        let own: SortedSet<Option<TerminalId>> = siblings
            .filter(|sibling| sibling.place == blamed.place && sibling.precedence.is_none())
            .map(|sibling| last_terminal(&sibling.rhs).filter(lacks_level))
            .collect();
        let needs_prec: bool = own.contains(&None);
        terminals.splice(..0, own.iter().copied().flatten().filter(|own| !needs_prec && is_new(own)));
        Cure::Levels { terminals, needs_prec }
    }
}
