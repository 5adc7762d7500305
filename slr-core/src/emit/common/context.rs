//! What every part of the output is written from.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::comments;
use super::lints::Lints;
use super::names::Names;
use crate::grammar::Symbol;
use crate::lower::Lowered;
use crate::read::ast::{Definition, Header, Rule};
use crate::read::generics::Generics;
use crate::read::scan::places::Places;

pub struct Context<'a> {
    pub definition: &'a Definition,
    pub lowered: &'a Lowered,
    pub places: &'a Places,
    /// The grammar's generics, with `'input`.
    pub generics: Generics,
    pub error_type: TokenStream,
    pub token_type: TokenStream,
    pub names: Names,
    pub lints: Lints,
}

impl<'a> Context<'a> {
    pub fn new(definition: &'a Definition, lowered: &'a Lowered, places: &'a Places) -> Self {
        let mut generics = definition.header.generics.clone();
        generics.declare("'input");
        if let Some(arena) = &lowered.arena {
            for name in definition.header.generics.bounded(true) {
                if name.to_string() != "'input" && arena.words.contains(&name.to_string()) {
                    generics.require(quote!(#name: 'input));
                }
            }
        }
        let error_type = definition.header.error_type.clone().unwrap_or_else(|| quote!(__slr::BoxError));
        let token_type = definition.token_type.clone().unwrap_or_else(|| quote!(__slr::Token<'input>));
        let (names, lints) = (Names::new(definition, lowered), Lints::new(definition, places.is_in_file()));
        Self { definition, lowered, places, generics, error_type, token_type, names, lints }
    }

    /// A comment above an item or a match arm, if the output is a file.
    pub fn comment(&self, text: &str) -> Option<TokenStream> {
        self.places.is_in_file().then(|| comments::comment(text))
    }

    /// The field that holds a symbol's value, if one does.
    pub fn stack_of(&self, symbol: Symbol) -> Option<Ident> {
        self.lowered.stack_of(symbol).map(|ty| self.names.stack(ty))
    }

    /// A pattern for the runtime's `Symbol`.
    pub fn symbol(symbol: Symbol) -> TokenStream {
        let (kind, number) = match symbol {
            Symbol::Terminal(id) => (quote!(Terminal), Literal::u32_unsuffixed(id.0)),
            Symbol::Nonterminal(id) => (quote!(Nonterminal), Literal::u32_unsuffixed(id.0)),
        };
        quote!(__slr::Symbol::#kind(__slr::#kind(#number)))
    }

    /// A span for generated code, at which the compiler reports errors as if they were the user's, but no lints.
    pub fn blame(span: Span) -> Span {
        Span::call_site().located_at(span)
    }

    /// The `pub` rules, in the order of the grammar's starts.
    pub fn entry_points(&self) -> impl Iterator<Item = (Literal, &Rule)> {
        let rules = self.lowered.grammar.starts.iter().filter_map(|&start| {
            self.definition.rules.iter().find(|rule| rule.name.place == self.lowered.grammar.nonterminals[start].place)
        });
        (0..).map(Literal::usize_unsuffixed).zip(rules)
    }

    /// `impl<...> #item for Grammar<...> where ...`
    pub fn implement(&self, item: TokenStream) -> TokenStream {
        let Header { name, generics, .. } = &self.definition.header;
        let (impl_generics, type_generics, where_clause) =
            (generics.for_impl(), generics.arguments(), &generics.where_clause);
        quote!(impl #impl_generics #item #name #type_generics #where_clause)
    }
}
