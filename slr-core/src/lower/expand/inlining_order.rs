//! `@L` and `@R` under `#[lalrpop]`.
//!
//! Between two symbols there are two places: the end of one and the start of the other. Beside a part that turns out
//! absent, which of them LALRPOP gives follows from how it inlines. It takes one inline rule at a time, `@L`, `@R`, `x?`,
//! `x*` and groups among them. An absent part then reaches from the end of its left neighbour to the start of its right
//! one, where the absent parts that were inlined before it do not count. `@L` is the end of such a part, `@R` its start.

use crate::lean::{SortedMap, SortedSet, sort_by_key};
use crate::lower::model::value::Value;
use crate::lower::resolve::terms::{Scope, TermId, TermKind, Terms};
use crate::read::ast::Edge;

/// When LALRPOP inlines each term: by name, but each after those that it holds.
#[derive(Default)]
pub struct InliningOrder(SortedMap<TermId, usize>);

impl InliningOrder {
    pub fn new(terms: &mut Terms<'_>) -> Self {
        let rules = terms.rules.all.entries().filter(|(_, rule)| rule.parameters.is_empty());
        let mut pending: Vec<TermId> =
            rules.map(|(id, rule)| terms.intern(TermKind::Rule(id, Vec::new()), rule.name.place)).collect();
        let (mut seen, mut inline) = (SortedSet::new(), Vec::new());
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                inline.extend(is_inline(term, terms).then_some(term));
                pending.extend(parts(term, terms));
            }
        }
        sort_by_key(&mut inline, |&term| terms.all[term].name.clone());
        // Each term comes up twice: to add its parts, and to be numbered.
        let mut pending: Vec<(TermId, bool)> = inline.into_iter().rev().map(|term| (term, false)).collect();
        let (mut order, mut opened) = (Self::default(), SortedSet::new());
        let mut count = 0;
        while let Some((term, is_opened)) = pending.pop() {
            if is_opened {
                count += 1;
                order.0.insert(term, count);
            } else if is_inline(term, terms) && opened.insert(term) {
                pending.push((term, true));
                pending.extend(parts(term, terms).into_iter().map(|part| (part, false)));
            }
        }
        order
    }

    /// Points the edges in the absent parts of a sequence. Afterwards `Left` is the start of the next symbol and `Right`
    /// the end of the one before; if the whole sequence is absent, they are its end and its start.
    pub fn point_edges(&self, parts: &[TermId], values: &mut [Value]) {
        let is_absent = |position: &usize| values[*position].symbols().is_empty();
        let mut absent: Vec<usize> = (0..parts.len()).filter(is_absent).collect();
        let rank = |position: usize| self.0.get(&parts[position]).copied().unwrap_or(0);
        sort_by_key(&mut absent, |&position| usize::MAX - rank(position));
        let mut ends = vec![[Edge::Left, Edge::Right]; parts.len()];
        for &own in &absent {
            let counts = |other: &usize| rank(*other) > rank(own) || !absent.contains(other);
            let before = (0..own).rfind(counts).map(|other| ends[other][1]);
            let after = (own + 1..parts.len()).find(counts).map(|other| ends[other][0]);
            ends[own] = [before.or(after).unwrap_or(Edge::Right), after.or(before).unwrap_or(Edge::Left)];
            repoint(&mut values[own], ends[own]);
        }
    }
}

fn repoint(value: &mut Value, ends @ [start, end]: [Edge; 2]) {
    match value {
        Value::Edge(edge) => *edge = if *edge == Edge::Left { end } else { start },
        Value::Some(inner) | Value::Spanned(inner) => repoint(inner, ends),
        Value::Sequence(parts, ..) => parts.iter_mut().for_each(|part| repoint(part, ends)),
        _ => {}
    }
}

fn is_inline(term: TermId, terms: &Terms<'_>) -> bool {
    match terms.all[term].kind {
        TermKind::Rule(rule, _) => terms.rules.all[rule].is_inline,
        TermKind::Edge(_) | TermKind::Group(_) | TermKind::Optional(_) | TermKind::OrEmpty(_) => true,
        _ => false,
    }
}

/// What cannot be resolved is left out here, and reported by the expansion.
fn parts(term: TermId, terms: &mut Terms<'_>) -> Vec<TermId> {
    match terms.all[term].kind.clone() {
        TermKind::Rule(rule, arguments) => {
            let (scope, mut found) = (Scope { rule: terms.rules.all[rule], arguments: &arguments }, Vec::new());
            for alternative in &scope.rule.alternatives {
                if terms.keeps(alternative, scope) == Ok(true) {
                    found.extend(alternative.parts.iter().filter_map(|it| terms.resolve(&it.expression, scope).ok()));
                }
            }
            found
        }
        TermKind::Group(choices) => choices.concat(),
        TermKind::Optional(inner)
        | TermKind::OrEmpty(inner)
        | TermKind::Spanned(inner)
        | TermKind::List(inner, _)
        | TermKind::Trailing(inner, _) => vec![inner],
        _ => Vec::new(),
    }
}
