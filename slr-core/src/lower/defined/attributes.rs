//! The attributes of defined types: which have no type to stand on, and what they derive.

use proc_macro2::TokenStream;
use quote::quote;

use super::DefinedType;
use crate::diagnostic::Diagnostic;
use crate::read::ast::{Definition, PassedOn};

/// One trait of a `#[derive]`.
pub struct Derive {
    pub path: TokenStream,
    /// The last word of the path.
    pub name: String,
    /// When it is derived, if not always.
    pub predicate: Option<TokenStream>,
}

impl DefinedType {
    /// Each trait once, however many rules ask for it.
    pub fn derives(&self) -> Vec<Derive> {
        let mut all: Vec<Derive> = vec![Derive { path: quote!(Debug), name: String::from("Debug"), predicate: None }];
        for attribute in self.attributes.iter().flat_map(|passed_on| &passed_on.for_type) {
            for path in &attribute.derives {
                let name: String = path.clone().into_iter().last().map(|word| word.to_string()).unwrap_or_default();
                match (all.iter_mut().find(|known| known.name == name), &attribute.predicate) {
                    (None, predicate) => all.push(Derive { path: path.clone(), name, predicate: predicate.clone() }),
                    (Some(Derive { predicate: Some(known), .. }), Some(own)) => *known = quote!(any(#known, #own)),
                    (Some(known), _) => known.predicate = None,
                }
            }
        }
        all
    }
}

pub fn check(definition: &Definition, diagnostics: &mut Vec<Diagnostic>) {
    let (header, rules) = (&definition.header.passed_on, &definition.rules);
    let derives = |passed_on: &PassedOn| passed_on.for_type.iter().any(|attribute| attribute.name.text == "derive");
    // An attribute that neither Rust nor slr knows belongs to a derive, or is a mistake.
    let has_derives = derives(header) || rules.iter().any(|rule| derives(&rule.passed_on));
    let mut check = |passed_on: &PassedOn, has_target: bool| {
        for attribute in &passed_on.for_type {
            let is_rusts = attribute.is_path || ["repr", "non_exhaustive"].contains(&attribute.name.text.as_str());
            if !has_target || !has_derives && !is_rusts {
                diagnostics.push(attribute.refusal.clone());
            }
        }
    };
    let defines_a_type: bool = rules.iter().any(|rule| rule.defines.is_some());
    check(header, defines_a_type);
    for rule in rules {
        check(&rule.passed_on, rule.defines.is_some());
        for alternative in &rule.alternatives {
            let builds = rule.defines.as_ref().is_some_and(|ty| !ty.is_enum || alternative.label.is_some());
            check(&alternative.passed_on, builds);
            alternative.parts.iter().for_each(|part| check(&part.passed_on, builds));
        }
    }
    if !defines_a_type && definition.unreadable.is_empty() {
        let visitor = definition.header.visitors.first().map(|visitor| (visitor.name.place, "a visitor"));
        if let Some((place, what)) = definition.header.spans.map(|place| (place, "`#[spans]`")).or(visitor) {
            let message: String = format!("{what} is for the types that a grammar defines, and this one defines none");
            let help: &str =
                "define one, as in `sum: enum Expr { ... }`; for a type of your own, bind a span with `at:@`";
            diagnostics.push(Diagnostic::error(place, message).with_help(help));
        }
    }
}
