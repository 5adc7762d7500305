//! Drops what a grammar does not use of its parts: whole rules, and the values of tokens. A token keeps its pattern,
//! since a word that no rule uses may be there to be reserved.

use proc_macro2::{TokenStream, TokenTree};

use crate::lean::{SortedMap, SortedSet};
use crate::read::ast::{Definition, Expression, ExpressionKind, Name, NameKind, Rule, TokenSource};
use crate::read::scan::cursor::starts_with;

/// What the rules that are kept refer to.
#[derive(Default)]
struct Uses {
    symbols: SortedSet<(NameKind, String)>,
    /// The words of their types and actions, and each pair such as `Expr::Add`.
    words: SortedSet<String>,
    /// The types and variants that they define, in the same form.
    defined: SortedSet<String>,
}

pub fn drop_unused(definition: &mut Definition) {
    if definition.parts.items.is_empty() {
        return;
    }
    let (is_kept, uses) = kept_rules(definition);
    let mut is_kept = is_kept.into_iter();
    definition.rules.retain(|_| is_kept.next() == Some(true));

    let Definition { tokens, pieces, parts, .. } = definition;
    let has = |name: &Name| uses.symbols.contains(&(name.kind, name.text.clone()));
    for token in tokens {
        let Some(name) = token.name.as_ref().filter(|name| parts.contains(name.place) && !has(name)) else { continue };
        match &mut token.source {
            _ if token.fallback.is_some() || token.after_line_break.is_some() => continue,
            TokenSource::Text(text) if has(&text.pattern) => continue,
            TokenSource::Text(text) if text.condition.is_none() => text.binding = None,
            _ => token.passed_on.lints.extend(quote::quote!(#[allow(unused_variables)])),
        }
        (token.ty, token.action, token.placeholder) = (None, None, None);
        parts.unused.push(name.place);
    }
    for piece in pieces {
        if parts.contains(piece.name.place) {
            parts.unused.push(piece.pattern.place);
        }
    }
}

fn kept_rules(Definition { rules, tokens, parts, .. }: &Definition) -> (Vec<bool>, Uses) {
    let (mut is_kept, mut uses): (Vec<bool>, Uses) = (vec![false; rules.len()], Uses::default());
    let (mut positions, mut pending): (SortedMap<&str, usize>, Vec<usize>) = (SortedMap::new(), Vec::new());
    for (position, rule) in rules.iter().enumerate() {
        // A rule that is defined twice stays, to be reported.
        if let Some(first) = positions.insert(&rule.name.text, position) {
            pending.extend([first, position]);
        } else if rule.visibility.is_some() || !parts.contains(rule.name.place) {
            pending.push(position);
        }
    }
    for token in tokens {
        for name in token.fallback.iter().chain(&token.after_line_break) {
            uses.symbols.insert((name.kind, name.text.clone()));
        }
    }
    // A rule that nothing leads to may still define a type or a variant that another one names.
    while let Some(position) =
        pending.pop().or_else(|| (0..rules.len()).find(|&it| !is_kept[it] && uses.lacks(&rules[it])))
    {
        if !std::mem::replace(&mut is_kept[position], true) {
            uses.add(&rules[position], &mut |name| pending.extend(positions.get(name)));
        }
    }
    (is_kept, uses)
}

/// The type and the variants that a rule defines.
fn defined_by(rule: &Rule) -> Vec<String> {
    let Some(ty) = rule.defines.as_ref().map(|it| &it.name.text) else { return Vec::new() };
    let mut all: Vec<String> = vec![ty.clone()];
    for alternative in &rule.alternatives {
        all.extend(alternative.label.as_ref().map(|label| format!("{ty}::{}", label.text)));
    }
    all
}

impl Uses {
    fn lacks(&self, rule: &Rule) -> bool {
        defined_by(rule).iter().any(|name| self.words.contains(name) && !self.defined.contains(name))
    }

    /// `found` hears each name that may be another rule's.
    fn add(&mut self, rule: &Rule, found: &mut dyn FnMut(&str)) {
        self.defined.extend(defined_by(rule));
        self.add_words(rule.ty.clone().unwrap_or_default());
        let mut pending: Vec<&Expression> = Vec::new();
        for alternative in &rule.alternatives {
            self.add_words(alternative.action.clone().unwrap_or_default());
            pending.extend(alternative.parts.iter().map(|part| &part.expression));
        }
        while let Some(expression) = pending.pop() {
            match &expression.kind {
                ExpressionKind::Symbol(name, arguments) => {
                    let is_word: bool = name.kind == NameKind::Identifier;
                    let is_parameter: bool = is_word && rule.parameters.iter().any(|it| it.text == name.text);
                    if !is_parameter && self.symbols.insert((name.kind, name.text.clone())) && is_word {
                        found(&name.text);
                    }
                    pending.extend(arguments);
                }
                ExpressionKind::Group(choices) => pending.extend(choices.iter().flatten()),
                ExpressionKind::Repeat(inner, _) => pending.push(inner),
                ExpressionKind::Here | ExpressionKind::Edge(_) => {}
            }
        }
    }

    fn add_words(&mut self, code: TokenStream) {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.add_words(group.stream()),
                TokenTree::Ident(word) if index >= 3 && starts_with(&tokens[index - 2..], "::") => {
                    self.words.insert(format!("{}::{word}", tokens[index - 3]));
                }
                TokenTree::Ident(word) => drop(self.words.insert(word.to_string())),
                _ => {}
            }
        }
    }
}
