//! Lets an editor follow the names of rules and tokens.
//!
//! Each becomes a field of one struct, with its type and its documentation, and each use a pattern that names the
//! field. They have the user's spans, so go-to-definition, references, renaming and hover work as for any field, and
//! completion offers just the symbols. It is written only for rust-analyzer, so it costs a build nothing.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::common::context::Context;
use crate::lean::{SortedMap, SortedSet};
use crate::lower::defined::usable;
use crate::read::ast::{Expression, ExpressionKind, Name, Occasion, Rule};

/// The symbols that need no definition.
const BUILT_IN: [(&str, &str); 5] = [
    ("sep", "`sep<item, separator>`: any number of items, with a separator between them."),
    ("sep1", "`sep1<item, separator>`: at least one item, with a separator between them."),
    ("sep_trailing", "`sep_trailing<item, separator>`: as `sep`, and a separator may follow the last item."),
    ("spanned", "`spanned<item>`: the item's value with its span."),
    ("error", "Input that recovery leaves out."),
];

#[derive(Default)]
struct Symbols<'a> {
    defined: SortedSet<&'a str>,
    /// The function of each `pub` rule, so that renaming the rule renames its callers, and the other way round.
    functions: SortedMap<&'a str, TokenStream>,
    fields: TokenStream,
    uses: TokenStream,
}

/// It goes first in the output: completion compares two expansions, which an error's text would put out of step.
pub fn names(context: &Context<'_>, runtime: &TokenStream) -> TokenStream {
    let Context { definition, lowered, .. } = context;
    let mut symbols = Symbols::default();
    let grammar = Ident::new(definition.header.name.to_string().trim_start_matches("r#"), Span::call_site());
    let grammar = usable(&grammar);
    let mut types: SortedMap<&str, &TokenStream> = SortedMap::new();
    for info in lowered.nonterminals.iter() {
        types.insert(&info.node_name, lowered.types.tokens(info.ty));
    }
    let mut parameters: SortedSet<String> = SortedSet::new();
    for rule in &definition.rules {
        // Lowering has given a defined type its lifetime, but has also filled in a rule's parameters.
        let known = types.get(rule.name.text.as_str()).filter(|_| rule.parameters.is_empty() || rule.defines.is_some());
        symbols.define(&rule.name, &rule.passed_on.docs, known.copied().or(rule.ty.as_ref()));
        parameters.extend(rule.parameters.iter().map(|name| name.text.clone()));
        if rule.visibility.is_some() {
            symbols.functions.insert(&rule.name.text, quote!(#grammar::));
        }
    }
    let mut types = vec![None; definition.tokens.len()];
    for terminal in lowered.terminals.iter() {
        if let Some(position) = terminal.definition {
            types[position] = Some(lowered.types.tokens(terminal.ty));
        }
    }
    for (token, ty) in definition.tokens.iter().zip(types) {
        for name in token.name.iter().chain(&token.skip_name) {
            symbols.define(name, &token.passed_on.docs, ty);
        }
        token.fallback.iter().chain(&token.after_line_break).for_each(|name| symbols.mention(name));
        for occasion in &token.implied {
            if let Occasion::Before(name) | Occasion::LineBreakBefore(name) | Occasion::LineBreakAfter(name) = occasion
            {
                symbols.mention(name);
            }
        }
    }
    // A level's member is a token, or else is defined there.
    for name in definition.levels.iter().flat_map(|level| &level.members) {
        symbols.define(name, &TokenStream::new(), None);
    }
    for (name, docs) in BUILT_IN.into_iter().filter(|(name, _)| !symbols.defined.contains(name)) {
        let name = Ident::new(name, Span::call_site());
        symbols.fields.extend(quote!(#[doc = #docs] #name: (),));
    }
    definition.rules.iter().for_each(|rule| symbols.add_uses(rule));

    let Symbols { fields, uses, .. } = symbols;
    let parameters = parameters.iter().filter_map(|name| usable(&Ident::new(name, Span::call_site())));
    let generics = unplaced(context.generics.arguments()).into_iter().collect::<Vec<TokenTree>>();
    let generics = generics.get(1..generics.len().saturating_sub(1)).unwrap_or_default();
    let comma = generics.last().is_some_and(|last| last.to_string() != ",").then(|| quote!(,));
    quote! {
        #[allow(warnings, nonstandard_style, unused)]
        const _: fn() = || {
            use #runtime::__private::v3 as __slr;
            struct Symbols<#(#generics)* #comma #(#parameters),*> { #fields }
            #uses
        };
    }
}

impl<'a> Symbols<'a> {
    /// A second definition, as of a token in another mode, counts as a use.
    fn define(&mut self, name: &'a Name, docs: &TokenStream, ty: Option<&TokenStream>) {
        let Some(ident) = ident(name) else { return };
        if !self.defined.insert(&name.text) {
            return self.mention(name);
        }
        let ty = ty.map_or_else(|| quote!(()), |ty| unplaced(ty.clone()));
        self.fields.extend(quote!(#docs #ident: #ty,));
    }

    /// An unknown name is a use too: it is what the editor completes.
    fn mention(&mut self, name: &Name) {
        let Some(ident) = ident(name) else { return };
        self.uses.extend(quote!(let Symbols { #ident: _, .. };));
        if let Some(owner) = self.functions.get(name.text.as_str()) {
            self.uses.extend(quote!(#owner #ident;));
        }
    }

    /// A rule's parameters are local variables of a block.
    fn add_uses(&mut self, rule: &Rule) {
        let mut local: TokenStream = rule.parameters.iter().filter_map(ident).map(|it| quote!(let #it = ();)).collect();
        add_parameters_in(rule.ty.clone().unwrap_or_default(), rule, &mut local);
        let mut add = |name: &Name| match ident(name) {
            Some(ident) if rule.parameters.iter().any(|it| it.text == name.text) => local.extend(quote!(#ident;)),
            Some(_) if name.text != "true" && name.text != "false" => self.mention(name),
            _ => {}
        };
        for alternative in &rule.alternatives {
            alternative.precedence.iter().chain(alternative.conditions.iter().map(|it| &it.0)).for_each(&mut add);
            let mut pending: Vec<&Expression> = alternative.parts.iter().map(|part| &part.expression).collect();
            while let Some(expression) = pending.pop() {
                match &expression.kind {
                    ExpressionKind::Symbol(name, arguments) => {
                        add(name);
                        pending.extend(arguments);
                    }
                    ExpressionKind::Group(choices) => pending.extend(choices.iter().flatten()),
                    ExpressionKind::Repeat(inner, _) => pending.push(inner),
                    _ => {}
                }
            }
        }
        self.uses.extend((!local.is_empty()).then(|| quote!({ #local })));
    }
}

/// A rule's type may name its parameters.
fn add_parameters_in(ty: TokenStream, rule: &Rule, uses: &mut TokenStream) {
    for token in ty {
        match token {
            TokenTree::Group(group) => add_parameters_in(group.stream(), rule, uses),
            TokenTree::Ident(word) if rule.parameters.iter().any(|it| word == it.text) => uses.extend(quote!(#word;)),
            _ => {}
        }
    }
}

/// The user's token, raw if it is a keyword.
fn ident(name: &Name) -> Option<Ident> {
    usable(name.ident.as_ref()?)
}

/// A copy that the editor does not take for the user's tokens, which have their meaning elsewhere.
fn unplaced(tokens: TokenStream) -> TokenStream {
    let copy = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), unplaced(group.stream())).into();
        }
        token.set_span(Span::call_site());
        token
    };
    tokens.into_iter().map(copy).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::Compiled;
    use crate::read::scan::places::Places;

    #[test]
    fn each_definition_is_a_field_and_each_use_a_pattern() {
        let block = r#"grammar G<T>; tokens { NUM: u8 = r"1" => 1 } pub s { type<NUM> half } type<x>: Vec<x> { x* }"#;
        let places = &mut Places::in_file();
        let compiled = Compiled::new(block.parse().unwrap(), places, &mut Vec::new()).unwrap();
        let written = names(&Context::new(&compiled.definition, &compiled.lowered, places), &quote!(runtime));
        let written: String = written.to_string().split_whitespace().collect();
        let fields = "Symbols<'input,T,x>{s:(),r#type:Vec<x>,NUM:u8,";
        for part in [fields, "{r#type:_,..}", "{NUM:_,..}", "{half:_,..}", "{letx=();x;x;}"] {
            assert!(written.contains(part), "{part} is not in {written}");
        }
    }
}
