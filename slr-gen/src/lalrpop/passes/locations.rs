//! Marks the `@L` and `@R` whose values may not be LALRPOP's.
//!
//! Beside an absent part they depend on the order of inlining, which `#[lalrpop]` finds from the spelling of each part.
//! Groups lose their `<...>` here. That changes the outcome only if some group holds a location itself.

use crate::lalrpop::syntax::ast::{File, Kind, Part, Symbol};
use crate::lalrpop::syntax::notes::Notes;

pub fn mark_uncertain(file: &mut File, notes: &mut Notes) {
    let mut is_in_a_group = false;
    for rule in &file.rules {
        rule.visit(&mut |symbol| {
            is_in_a_group |=
                matches!(&symbol.kind, Kind::Group(parts) if parts.iter().any(|it| it.symbol.is_location()));
        });
    }
    let is_optional_group = |Part { symbol, .. }: &Part| matches!(&symbol.kind, Kind::Repeat(inner, '?' | '*') if matches!(**inner, Symbol { kind: Kind::Group(_), .. }));
    for alternative in file.rules.iter_mut().filter(|_| is_in_a_group).flat_map(|rule| &mut rule.alternatives) {
        let is_uncertain = |three: &&[Part]| match three[1].symbol.kind {
            Kind::Start => is_optional_group(&three[2]),
            Kind::End => is_optional_group(&three[0]),
            _ => false,
        };
        if let Some(three) = alternative.parts.windows(3).find(is_uncertain) {
            let message = "where the group beside it is absent, this location may be at either end of the skipped text";
            let help = "to be sure of one, give the case without the group an alternative of its own";
            notes.mark(&mut alternative.comments, three[1].symbol.place, message, help);
        }
    }
}
