//! `extend` and `override`. They are applied when all is read, so a rule may be defined after a change to it.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::lean::sort_by_key;
use crate::read::ast::{Definition, Name, Rule};
use crate::suggest::with_suggestion;

pub struct Change {
    pub rule: Rule,
    pub is_override: bool,
    /// The part that makes it.
    pub unit: usize,
}

/// A part's changes come before those of whatever includes it, and otherwise the text gives the order.
pub fn apply(reader: &mut Reader<'_>, definition: &mut Definition, diagnostics: &mut Vec<Diagnostic>) {
    let mut changes: Vec<Change> = std::mem::take(&mut reader.changes);
    sort_by_key(&mut changes, |change| {
        let last = (change.unit..reader.units.len()).rfind(|&unit| reader.includes(change.unit, unit));
        (last.unwrap_or(change.unit), usize::MAX - change.unit)
    });
    // Each overridden rule, and the unit that did it last.
    let mut overridden: Vec<(usize, usize)> = Vec::new();
    for Change { mut rule, is_override, unit } in changes {
        let Name { text, place, .. } = rule.name.clone();
        let Some(position) = definition.rules.iter().position(|known| known.name.text == text) else {
            if !definition.unreadable.contains(&text) {
                let word: &str = if is_override { "override" } else { "extend" };
                let error = Diagnostic::error(place, format!("there is no rule `{text}` to {word}"))
                    .with_help(format!("include the part that defines it, or remove `{word}`"));
                diagnostics.push(with_suggestion(
                    error,
                    &text,
                    definition.rules.iter().map(|it| it.name.text.as_str()),
                ));
                definition.parts.is_incomplete = true;
            }
            continue;
        };
        let known: &mut Rule = &mut definition.rules[position];
        if !is_override {
            diagnostics.extend(extend(known, rule));
        } else if overridden.iter().any(|&(rule, earlier)| rule == position && !reader.includes(unit, earlier)) {
            let error = Diagnostic::error(place, format!("the rule `{text}` is overridden twice"));
            let help: &str = "remove one; only what includes a part can override the part's `override`";
            diagnostics.push(error.with_first(known.name.place).with_help(help));
        } else {
            overridden.push((position, unit));
            rule.visibility = rule.visibility.or(known.visibility.take());
            *known = rule;
        }
    }
}

fn extend(known: &mut Rule, more: Rule) -> Option<Diagnostic> {
    let Name { text, place, .. } = &more.name;
    let parameters = |rule: &Rule| rule.parameters.iter().map(|it| it.text.as_str()).collect::<Vec<&str>>().join(", ");
    let has_more: bool = more.ty.is_some()
        || more.visibility.is_some()
        || more.is_inline
        || more.display_name.is_some()
        || more.placeholder.is_some()
        || !more.passed_on.for_type.is_empty();
    if has_more || parameters(known) != parameters(&more) {
        let own: String = if known.parameters.is_empty() { String::new() } else { format!("<{}>", parameters(known)) };
        let message: String = match has_more {
            true => format!("`extend` only adds alternatives, and `{text}` keeps its type, visibility and attributes"),
            false => format!("`{text}` has other parameters where it is defined"),
        };
        return Some(Diagnostic::error(*place, message).with_help(format!("write `extend {text}{own} {{ ... }}`")));
    }
    for mut alternative in more.alternatives {
        alternative.splits |= known.splitting.splits;
        if alternative.priority == 0 {
            alternative.priority = known.splitting.priority;
        }
        alternative.passed_on.lints.extend(more.passed_on.lints.clone());
        known.alternatives.push(alternative);
    }
    None
}
