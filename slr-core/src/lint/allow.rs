//! Silences warnings. The compiler shows them as uses of something deprecated, so that is the lint to allow.

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::read::ast::{Definition, PassedOn};

/// Drops the warnings within the header's reach, or a rule's or an alternative's, if it has `#[allow(deprecated)]`.
pub fn drop_allowed(definition: &Definition, diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.is_empty() {
        return;
    }
    let is_quiet = |passed_on: &PassedOn| allows_deprecated(passed_on.lints.clone(), false);
    let mut quiet = Vec::from_iter(is_quiet(&definition.header.passed_on).then_some(Place { start: 0, end: u32::MAX }));
    quiet.extend_from_slice(&definition.parts.unused);
    for rule in &definition.rules {
        let is_all: bool = is_quiet(&rule.passed_on);
        // What `extend` adds may lie anywhere.
        let own = rule.alternatives.iter().take(rule.own_alternatives).next_back();
        quiet.extend(is_all.then(|| rule.name.place.to(own.map_or(rule.name.place, |last| last.place))));
        for alternative in rule.alternatives.iter().filter(|it| is_all || is_quiet(&it.passed_on)) {
            quiet.push(alternative.place);
        }
    }
    for token in definition.tokens.iter().filter(|token| is_quiet(&token.passed_on)) {
        quiet.extend(token.name.as_ref().map(|name| name.place));
    }
    diagnostics.retain(|it| it.severity == Severity::Error || !quiet.iter().any(|place| place.contains(it.place)));
}

fn allows_deprecated(tokens: TokenStream, is_in_allow: bool) -> bool {
    let mut follows_allow = false;
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => allows_deprecated(group.stream(), std::mem::take(&mut follows_allow)),
        TokenTree::Ident(word) => {
            follows_allow = word == "allow";
            is_in_allow && (word == "deprecated" || word == "warnings")
        }
        _ => false,
    })
}
