//! Finds the terms that match nothing at all because `#[when]` or `#[cfg]` has taken their alternatives away. What
//! needs such a term is left out in turn.

use crate::lean::SortedMap;
use crate::lower::resolve::terms::{Scope, TermId, TermKind, Terms};

/// Rules are followed this deep. One that is void only further down is reported as deriving nothing.
const MAX_FOLLOWED: usize = 64;

#[derive(Default)]
pub struct Voids {
    known: SortedMap<TermId, bool>,
    depth: usize,
}

impl Voids {
    pub fn is_void(&mut self, term: TermId, terms: &mut Terms<'_>) -> bool {
        match terms.all[term].kind.clone() {
            TermKind::List(inner, _) | TermKind::Trailing(inner, _) | TermKind::Spanned(inner) => {
                self.is_void(inner, terms)
            }
            TermKind::Group(choices) => {
                choices.iter().all(|choice| choice.iter().any(|&part| self.is_void(part, terms)))
            }
            TermKind::Rule(rule, arguments) if self.depth < MAX_FOLLOWED => {
                if let Some(&known) = self.known.get(&term) {
                    return known;
                }
                // A rule that needs itself is a mistake of another kind.
                self.known.insert(term, false);
                self.depth += 1;
                let scope = Scope { rule: terms.rules.all[rule], arguments: &arguments };
                let is_void = scope.rule.alternatives.iter().all(|alternative| {
                    terms.keeps(alternative, scope) == Ok(false)
                        || alternative.parts.iter().any(|part| {
                            terms.resolve(&part.expression, scope).is_ok_and(|part| self.is_void(part, terms))
                        })
                });
                self.depth -= 1;
                self.known.insert(term, is_void);
                is_void
            }
            _ => false,
        }
    }
}
