//! The enum that `#[kinds]` asks for: its variants, and which of them each node of a tree has.
//!
//! The variants come from the grammar as written, so they exist whatever mistakes it has.

mod spelling;
#[cfg(test)]
mod tests;

use super::model::Lowered;
use super::model::kinds::{KindId, Kinds, Meaning, Variant};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::NonterminalId;
use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::read::ast::{Definition, NameKind};
use spelling::{camel_case, literal_name};

/// A kind is a `u16`.
const MAX_KINDS: usize = 1 << 16;

const SKIPPED: (&str, Meaning) = ("Skipped", Meaning::Skipped);
const ERROR: (&str, Meaning) = ("Error", Meaning::Error);

struct Namer<'a> {
    variants: IndexVec<KindId, Variant>,
    ids: SortedMap<String, KindId>,
    /// The meanings that have been refused, each of which is one mistake however often it is written.
    refused: Vec<Meaning>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn name(definition: &Definition, lowered: &Lowered, diagnostics: &mut Vec<Diagnostic>) -> Option<Kinds> {
    let (wanted, grammar) = (definition.header.kinds.as_ref()?, &lowered.grammar);
    let name = wanted.ident.clone()?;
    if name == definition.header.name {
        let error = Diagnostic::error(wanted.place, format!("`{name}` is the name of the grammar"));
        diagnostics.push(error.with_help(format!("give the enum another, as in `#[kinds({name}Kind)]`")));
        return None;
    } else if super::defined::usable(&name).is_none_or(|usable| usable != name) {
        let error = Diagnostic::error(wanted.place, format!("`{name}` cannot name an enum"));
        diagnostics.push(error.with_help("give it another name, as in `#[kinds(Kind)]`"));
        return None;
    }
    let mut namer = Namer { variants: IndexVec::default(), ids: SortedMap::new(), refused: Vec::new(), diagnostics };
    namer.add_rules(definition);
    let of_terminals = namer.add_terminals(definition, lowered);
    for skip in definition.tokens.iter().filter_map(|token| token.skip_name.as_ref()) {
        // A skip that has a token's name has been reported.
        if grammar.terminals.iter().all(|terminal| terminal.is_literal || terminal.name != skip.text) {
            namer.add(token_kind(&skip.text), Meaning::Skip(skip.text.clone()), "rename the skip", skip.place);
        }
    }
    namer.add_unreadable(definition);
    let Namer { mut variants, ids, diagnostics, .. } = namer;
    let [skipped, error] = [SKIPPED, ERROR]
        .map(|(name, meaning)| variants.push(Variant { name: name.into(), meaning, cure: String::new() }));
    if variants.len() > MAX_KINDS {
        diagnostics
            .push(Diagnostic::error(wanted.place, format!("there are more kinds than the limit of {MAX_KINDS}")));
        return None;
    }

    let find = |name: String| ids.get(&name).copied().unwrap_or(error);
    let of_rules: IndexVec<NonterminalId, KindId> = (lowered.nonterminals.iter())
        .map(|rule| if rule.node_name.is_empty() { error } else { find(camel_case(&rule.node_name)) })
        .collect();
    let of_productions = grammar.productions.entries().map(|(id, production)| {
        let label = lowered.labelled(id).and_then(|it| Some(label_kind(&it.rule, &it.label.as_ref()?.text)));
        label.map_or(of_rules[production.lhs], find)
    });
    let of_patterns =
        lowered.skip_names.iter().map(|name| name.as_ref().map_or(skipped, |it| find(token_kind(&it.text))));
    Some(Kinds {
        name,
        of_productions: of_productions.collect(),
        of_terminals: of_terminals.into_iter().map(|kind| kind.unwrap_or(error)).collect(),
        of_patterns: of_patterns.collect(),
        of_rules,
        variants,
        skipped,
        error,
    })
}

fn token_kind(name: &str) -> String {
    camel_case(name) + "Token"
}

fn label_kind(rule: &str, label: &str) -> String {
    // A label that is written as a variant stays as it is, even if that is all capitals.
    let is_variant = label.starts_with(char::is_uppercase) && !label.contains('_');
    camel_case(rule) + &if is_variant { label.to_owned() } else { camel_case(label) }
}

impl Namer<'_> {
    fn add_rules(&mut self, definition: &Definition) {
        for rule in &definition.rules {
            let name = &rule.name.text;
            if !rule.is_inline || rule.visibility.is_some() {
                self.add(camel_case(name), Meaning::Rule(name.clone()), "rename the rule", rule.name.place);
            }
            for label in rule.alternatives.iter().filter_map(|alternative| alternative.label.as_ref()) {
                let meaning = Meaning::Alternative { rule: name.clone(), label: label.text.clone() };
                self.add(label_kind(name, &label.text), meaning, "rename the label", label.place);
            }
        }
    }

    fn add_terminals(&mut self, definition: &Definition, lowered: &Lowered) -> Vec<Option<KindId>> {
        let (mut kinds, mut regexes) = (vec![None], 0);
        for (id, terminal) in lowered.grammar.terminals.entries().skip(1) {
            let (text, place) = (&terminal.name, terminal.place);
            let declared =
                lowered.terminals[id].definition.and_then(|position| definition.tokens[position].name.as_ref());
            let quoted = if terminal.is_literal { format!("{text:?}") } else { format!("r{text:?}") };
            let cure = format!("name the token in the `tokens` block, as in `SOME_NAME = {quoted}`");
            kinds.push(if Some(id) == lowered.grammar.error {
                None
            } else if declared.is_some_and(|name| name.kind == NameKind::Identifier) {
                self.add(token_kind(text), Meaning::NamedToken(text.clone()), "rename the token", place)
            } else if terminal.is_literal && lowered.lexer.is_none() {
                self.add(literal_name(text) + "Token", Meaning::QuotedToken(quoted), "rename the token", place)
            } else if terminal.is_literal {
                let cure = cure + "; rules can still write the literal";
                self.add(literal_name(text) + "Token", Meaning::QuotedToken(quoted), &cure, place)
            } else {
                regexes += 1;
                self.add(format!("Regex{regexes}Token"), Meaning::QuotedToken(quoted), &cure, place)
            });
        }
        kinds
    }

    /// Nothing is known of these but their names, which by custom are in capitals for tokens.
    fn add_unreadable(&mut self, definition: &Definition) {
        for name in &definition.unreadable {
            let kind = literal_name(name) + if name.contains(char::is_lowercase) { "" } else { "Token" };
            if self.ids.get(&kind).is_none() && reserved_for(&kind).is_none() {
                self.add(kind, Meaning::Unreadable(name.clone()), "", Place::default());
            }
        }
    }

    /// Gives the variant, which is that of something else if they clash.
    fn add(&mut self, name: String, meaning: Meaning, cure: &str, place: Place) -> Option<KindId> {
        let known = self.ids.get(&name).copied();
        let (other, help) = match (known.map(|id| &self.variants[id]), reserved_for(&name)) {
            (Some(other), _) if other.meaning == meaning => return known,
            (Some(other), _) if other.cure != cure => (other.meaning.to_string(), format!("{cure}; or {}", other.cure)),
            (Some(other), _) => (other.meaning.to_string(), cure.to_owned()),
            (None, Some(other)) => (other, cure.to_owned()),
            (None, None) => {
                let id = self.variants.push(Variant { name: name.clone(), meaning, cure: cure.to_owned() });
                self.ids.insert(name, id);
                return Some(id);
            }
        };
        if !self.refused.contains(&meaning) {
            let message = format!("the kind `{name}` would stand for both {meaning} and {other}");
            self.diagnostics.push(Diagnostic::error(place, message).with_help(help));
            self.refused.push(meaning);
        }
        known
    }
}

/// What a name that no variant may take stands for.
fn reserved_for(name: &str) -> Option<String> {
    let reserved = [SKIPPED, ERROR].into_iter().find(|it| it.0 == name).map(|it| it.1.to_string());
    reserved.or_else(|| (name == "Self").then(|| String::from("Rust's keyword")))
}
