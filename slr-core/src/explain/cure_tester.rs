//! Tries cures out before they are suggested: a stronger table, or a rule inlined.

use super::causes::{self, Cause, Key, Written};
use crate::analyse::Sets;
use crate::grammar::{Grammar, NonterminalId, Symbol, TableKind, last_terminal};
use crate::lean::SortedSet;
use crate::tables::lr::Automaton;

/// The transitions that all the automata built for inlining trials may have together, so large grammars get few.
const TRIAL_TRANSITIONS: usize = 2_000_000;
/// The most productions that inlining may make of one, and the most symbols in them all.
const MAX_VARIANTS: usize = 256;
const MAX_SYMBOLS: usize = 200_000;

pub struct CureTester<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    kind: TableKind,
    /// The causes that remain under each stronger table, weakest table first.
    stronger: Option<Vec<(TableKind, SortedSet<Key>)>>,
    /// The causes and the transitions of the table as it is.
    causes: usize,
    transitions: usize,
    transitions_left: usize,
}

impl<'a> CureTester<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, kind: TableKind, automaton: &Automaton, causes: usize) -> Self {
        Self {
            grammar,
            sets,
            kind,
            stronger: None,
            causes,
            transitions: transitions(automaton),
            transitions_left: TRIAL_TRANSITIONS,
        }
    }

    /// The weakest stronger table with no conflict at all.
    pub fn table_without_conflicts(&mut self) -> Option<TableKind> {
        self.stronger().iter().find(|(_, causes)| causes.is_empty()).map(|(kind, _)| *kind)
    }

    /// The weakest stronger table that lacks this cause.
    pub fn table_without(&mut self, cause: &Cause) -> Option<TableKind> {
        self.stronger().iter().find(|(_, causes)| !causes.contains(&cause.key)).map(|(kind, _)| *kind)
    }

    fn stronger(&mut self) -> &[(TableKind, SortedSet<Key>)] {
        let kinds: &[TableKind] = match self.kind {
            TableKind::Lr0 => &[TableKind::Slr, TableKind::Lalr, TableKind::Lr1],
            TableKind::Slr => &[TableKind::Lalr, TableKind::Lr1],
            TableKind::Lalr | TableKind::Ll1 => &[TableKind::Lr1],
            TableKind::Lr1 | TableKind::Canonical | TableKind::Glr => &[],
        };
        let causes_under = |&kind: &TableKind| {
            let automaton = Automaton::new(self.grammar, self.sets, kind).ok()?;
            Some((kind, causes::of_lr(self.grammar, &automaton).iter().map(|cause| cause.key).collect()))
        };
        self.stronger.get_or_insert_with(|| kinds.iter().filter_map(causes_under).collect())
    }

    /// Whether inlining `rules` leaves fewer causes, and none at the blamed alternative or any that it touches.
    pub fn inlining_cures(&mut self, cause: &Cause, rules: &[NonterminalId]) -> bool {
        if self.transitions_left < self.transitions {
            return false;
        }
        let Some((inlined, touched)) = inline(self.grammar, rules) else { return false };
        let Ok(automaton) = Automaton::new(&inlined, &Sets::new(&inlined), self.kind) else {
            self.transitions_left = 0;
            return false;
        };
        self.transitions_left = self.transitions_left.saturating_sub(transitions(&automaton));
        let is_involved = |written: Written| written == cause.key.0 || touched.contains(&written);
        let left = causes::of_lr(&inlined, &automaton);
        left.len() < self.causes
            && !left.iter().any(|left| is_involved(left.key.0) || left.key.1.is_some_and(is_involved))
    }
}

/// A state counts as some transitions too.
fn transitions(automaton: &Automaton) -> usize {
    automaton.states.iter().map(|state| 10 + state.kernel.len() + state.row.shifts.len() + state.row.gotos.len()).sum()
}

/// The grammar with `rules` written out wherever they are used, and the alternatives that this changed. `None` if one of
/// them cannot be inlined.
pub fn inline(grammar: &Grammar, rules: &[NonterminalId]) -> Option<(Grammar, SortedSet<Written>)> {
    let is_inlined = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| rules.contains(&id));
    let alternatives =
        |rule: NonterminalId| grammar.nonterminals[rule].productions.iter().map(|&id| &grammar.productions[id]);
    if rules.iter().any(|&rule| {
        grammar.nonterminals[rule].is_helper
            || grammar.starts.contains(&rule)
            || alternatives(rule).any(|it| it.rhs.iter().any(is_inlined))
    }) {
        return None;
    }
    let mut inlined = Grammar { productions: Default::default(), ..grammar.clone() };
    for rule in inlined.nonterminals.iter_mut() {
        rule.productions.clear();
    }
    let mut symbols = 0;
    let mut touched: SortedSet<Written> = SortedSet::new();
    for production in grammar.productions.iter().filter(|production| !rules.contains(&production.lhs)) {
        let mut variants: Vec<Vec<Symbol>> = vec![Vec::new()];
        for symbol in &production.rhs {
            match symbol.nonterminal().filter(|_| is_inlined(symbol)) {
                Some(rule) if variants.len() * alternatives(rule).len() > MAX_VARIANTS => return None,
                Some(rule) => {
                    variants = variants
                        .iter()
                        .flat_map(|front| alternatives(rule).map(|it| [&front[..], &it.rhs].concat()))
                        .collect()
                }
                None => variants.iter_mut().for_each(|variant| variant.push(*symbol)),
            }
        }
        let declares_precedence =
            production.precedence != last_terminal(&production.rhs).and_then(|last| grammar.terminals[last].precedence);
        symbols += variants.iter().map(Vec::len).sum::<usize>();
        if symbols > MAX_SYMBOLS {
            return None;
        }
        for rhs in variants {
            let id = inlined.add_production(production.lhs, rhs, production.place);
            let variant = &mut inlined.productions[id];
            (variant.prefers_shift, variant.splits) = (production.prefers_shift, production.splits);
            if declares_precedence {
                variant.precedence = production.precedence;
            }
            if variant.rhs != production.rhs {
                touched.insert(causes::written(&inlined, id));
            }
        }
    }
    crate::analyse::check_size(&inlined).ok()?;
    Some((inlined, touched))
}
