//! Writes plain rules that cannot be taken for anything else.

use slr_core::grammar::Grammar;

use super::{Hints, PLAIN_RULES, read};
use crate::read::textbook::{self, Quoting};

/// Terminals are bare as in a textbook, unless the rules would then read back as others, or with a doubt. Where even
/// terminals in quotes look like markup, a first line says that they are none.
pub fn write(grammar: &Grammar) -> String {
    let symbols = |it: &Grammar| it.productions.iter().map(|production| production.rhs.len() + 1).sum::<usize>();
    let reads_back = |text: &String| {
        read(text, Hints::default()).is_ok_and(|(again, details, warnings)| {
            // A first rule `S' → S` is taken for rule 0.
            let rule_zero = 2 * again.nonterminals.iter().filter(|it| it.augmented_as.is_some()).count();
            // A warning without help, such as that of a repeated alternative, is about the grammar itself.
            symbols(&again) + rule_zero == symbols(grammar)
                && details.remark().is_none()
                && warnings.iter().all(|it| it.help.is_none())
        })
    };
    let mut texts = [Quoting::Least, Quoting::All].into_iter().map(|quoting| textbook::write(grammar, quoting));
    texts.find(reads_back).unwrap_or_else(|| format!("{PLAIN_RULES}\n{}", textbook::write(grammar, Quoting::All)))
}
