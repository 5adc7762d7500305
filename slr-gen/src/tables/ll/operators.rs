//! What a predictive parser needs to know of left recursion, and of the operators that it expresses.
//!
//! `E → E + E` becomes precedence climbing. The last `E` gets a copy of its rules for the level of `+`, so that its
//! loop over operators knows which reduction waits behind it, and precedence can choose between the two.

use crate::analyse::Sets;
use crate::analyse::digraph::{Relation, components, propagate};
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol, TerminalSet};
use crate::index::IndexVec;

pub struct Operators {
    /// Nonterminals are in one family if each can begin with the other.
    pub family: IndexVec<NonterminalId, usize>,
    /// The productions that begin with each nonterminal, and belong to its family.
    pub extensions: IndexVec<NonterminalId, Vec<ProductionId>>,
    /// Terminals that can follow a nonterminal wherever it is used. Only before these may a reduction beat a
    /// shift: elsewhere FOLLOW cannot tell whether an LR parser would have had the choice.
    pub always_follow: IndexVec<NonterminalId, TerminalSet>,
}

impl Operators {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let count: usize = grammar.nonterminals.len();
        let mut begins_with: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        let mut uses: IndexVec<NonterminalId, usize> = IndexVec::filled(0, count);
        grammar.starts.iter().for_each(|&start| uses[start] += 1);
        for production in grammar.productions.iter() {
            begins_with[production.lhs].extend(corner(production));
            production.rhs.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|used| uses[used] += 1);
        }
        let family: IndexVec<NonterminalId, usize> = components(&begins_with);

        let mut extensions: IndexVec<NonterminalId, Vec<ProductionId>> = IndexVec::filled(Vec::new(), count);
        let mut always_follow: IndexVec<NonterminalId, TerminalSet> = IndexVec::filled(grammar.no_terminals(), count);
        let mut includes: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        for (id, production) in grammar.productions.entries() {
            let Some(corner) = corner(production) else { continue };
            let is_extension: bool = family[corner] == family[production.lhs];
            extensions[corner].extend(is_extension.then_some(id));
            if (is_extension || uses[corner] == 1) && sets.add_first(&production.rhs[1..], &mut always_follow[corner]) {
                includes[corner].push(production.lhs);
            }
        }
        propagate(&includes, &mut always_follow);
        Self { family, extensions, always_follow }
    }

    /// The level for which the last symbol of `production` needs rules of its own, if it is an operand.
    pub fn operand_level(&self, grammar: &Grammar, production: &Production) -> Option<u32> {
        let (level, operand): (u32, NonterminalId) =
            (production.precedence?.level, production.rhs.last()?.nonterminal()?);
        if self.extensions[operand].is_empty() || self.always_follow[production.lhs].is_empty() {
            return None;
        }
        // A copy would keep `if E then E` from being factored with `if E then E else E`.
        let mut siblings =
            grammar.nonterminals[production.lhs].productions.iter().map(|&id| &grammar.productions[id].rhs);
        (!siblings.any(|rhs| rhs.len() > production.rhs.len() && rhs.starts_with(&production.rhs))).then_some(level)
    }
}

/// The nonterminal that a production begins with.
pub fn corner(production: &Production) -> Option<NonterminalId> {
    production.rhs.first()?.nonterminal()
}
