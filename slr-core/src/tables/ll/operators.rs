//! Finds the operands of operators, so that `E → E + E` can become precedence climbing.
//!
//! The last `E` gets a copy of its rules for the level of `+`. Its loop over operators then knows which reduction
//! waits behind it, and precedence can choose between the two.

use crate::analyse::LeftRecursion;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol};
use crate::index::IndexVec;
use crate::lean::sort_by;
/// The level for which each production's last symbol needs rules of its own, if it is an operand.
pub fn operand_levels(grammar: &Grammar, recursion: &LeftRecursion) -> IndexVec<ProductionId, Option<u32>> {
    let LeftRecursion { extensions, always_follow, .. } = recursion;
    let mut written: Vec<(NonterminalId, &[Symbol])> =
        grammar.productions.iter().map(|it| (it.lhs, &it.rhs[..])).collect();
    sort_by(&mut written, Ord::cmp);
    let operand_level = |Production { lhs, rhs, precedence, .. }: &Production| {
        let (level, operand): (u32, NonterminalId) = (precedence.as_ref()?.level, rhs.last()?.nonterminal()?);
        // A copy would keep `if E then E` from being factored with `if E then E else E`.
        let next: usize = written.partition_point(|other| *other <= (*lhs, &rhs[..]));
        let is_prefix = written.get(next).is_some_and(|next| next.0 == *lhs && next.1.starts_with(rhs));
        (!extensions[operand].is_empty() && !always_follow[*lhs].is_empty() && !is_prefix).then_some(level)
    };
    grammar.productions.iter().map(operand_level).collect()
}
