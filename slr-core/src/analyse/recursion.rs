//! Left recursion, and what it guarantees about lookaheads.

use super::Sets;
use super::digraph::{Relation, components, propagate};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalSet};
use crate::index::IndexVec;

pub struct LeftRecursion {
    /// Nonterminals are in one family if each can begin with the other.
    pub family: IndexVec<NonterminalId, usize>,
    /// The productions that begin with each nonterminal, and belong to its family.
    pub extensions: IndexVec<NonterminalId, Vec<ProductionId>>,
    /// Terminals that can follow a nonterminal wherever it is used, as `+` does `E` if `E → E + E`.
    pub always_follow: IndexVec<NonterminalId, TerminalSet>,
}

impl LeftRecursion {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let count = grammar.nonterminals.len();
        let mut begins_with: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        let mut uses: IndexVec<NonterminalId, usize> = IndexVec::filled(0, count);
        for &start in grammar.starts.iter() {
            uses[start] += 1;
        }
        for production in grammar.productions.iter() {
            begins_with[production.lhs].extend(production.corner());
            for used in production.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                uses[used] += 1;
            }
        }
        let family = components(&begins_with);

        let mut extensions: IndexVec<NonterminalId, Vec<ProductionId>> = IndexVec::filled(Vec::new(), count);
        let mut always_follow: IndexVec<NonterminalId, TerminalSet> = IndexVec::filled(grammar.no_terminals(), count);
        let mut includes: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        for (id, production) in grammar.productions.entries() {
            let Some(corner) = production.corner() else { continue };
            let is_extension = family[corner] == family[production.lhs];
            extensions[corner].extend(is_extension.then_some(id));
            if (is_extension || uses[corner] == 1) && sets.add_first(&production.rhs[1..], &mut always_follow[corner]) {
                includes[corner].push(production.lhs);
            }
        }
        propagate(&includes, &mut always_follow);
        Self { family, extensions, always_follow }
    }
}
