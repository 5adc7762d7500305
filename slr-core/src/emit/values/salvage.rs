//! What recovery calls where a phrase lacks a value: placeholders, and the lists that can leave out an item.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::with_arguments;
use crate::diagnostic::Place;
use crate::emit::common::context::Context;
use crate::emit::common::names::Namer;
use crate::grammar::Symbol;
use crate::lean::SortedMap;
use crate::lower::types::TypeId;

/// The placeholders as methods, and the members of `Actions`.
pub fn salvage(context: &Context<'_>) -> (TokenStream, TokenStream) {
    let (methods, placeholder) = placeholders(context);
    let lists = |must_be_stored: bool| {
        let lists = context.lowered.nonterminals.entries();
        let lists = lists.filter(|(_, info)| info.item.is_some() && (info.is_stored || !must_be_stored));
        let numbers = lists.map(|(id, _)| Literal::u32_unsuffixed(id.0));
        Some(quote!(#(#numbers)|*)).filter(|pattern| !pattern.is_empty()).into_iter()
    };
    let (all, stored) = (lists(false), lists(true));
    let members = quote! {
        const SALVAGES: __slr::bool = true;

        #placeholder
        #(#[inline] fn is_list(__list: __slr::Nonterminal) -> __slr::bool { ::core::matches!(__list.0, #all) })*
        #(#[inline] fn start_empty_list(&mut self, __list: __slr::Nonterminal) {
            if let #stored = __list.0 { self.__lists.start_empty(); }
        })*
    };
    (methods, members)
}

fn placeholders(context: &Context<'_>) -> (TokenStream, Option<TokenStream>) {
    let Context { lowered, definition, .. } = context;
    // The uses of a rule share one as long as their types are the same.
    let mut all: SortedMap<(Place, TypeId), (&TokenStream, Vec<Symbol>)> = SortedMap::new();
    let mut add = |place: Place, ty: TypeId, function, symbol: Symbol| {
        all.get_or_insert_with((place, ty), |_| (function, Vec::new())).1.push(symbol);
    };
    for (id, info) in lowered.terminals.entries() {
        if let Some(function) = info.definition.and_then(|position| definition.tokens[position].placeholder.as_ref()) {
            add(lowered.grammar.terminals[id].place, info.ty, function, Symbol::Terminal(id));
        }
    }
    for (id, info) in lowered.nonterminals.entries() {
        if let Some(function) = &info.placeholder {
            add(lowered.grammar.nonterminals[id].place, info.ty, function, Symbol::Nonterminal(id));
        }
    }
    let (mut methods, mut arms): (TokenStream, TokenStream) = Default::default();
    let mut namer = Namer::default();
    for ((_, ty), (function, symbols)) in all.into_entries() {
        let name = format_ident!("__placeholder_{}", namer.unique(lowered.grammar.name(symbols[0])));
        let ty = lowered.types.tokens(ty);
        let body = with_arguments(context, function, ty, quote!(__slr::stand_in::<#ty>(#function, __span)));
        methods.extend(quote!(fn #name(&mut self, __span: __slr::Span) -> #ty { #body }));
        let push = context.stack_of(symbols[0]).into_iter();
        let patterns = symbols.into_iter().map(Context::symbol);
        arms.extend(quote! {
            #(#patterns)|* => { let __value = self.#name(__span); #(__slr::push(&mut self.#push, __value);)* true }
        });
    }
    let allow = context.lints.allow(quote!(clippy::unnested_or_patterns));
    let method = quote! {
        #allow
        fn placeholder(&mut self, __symbol: __slr::Symbol, __span: __slr::Span) -> __slr::bool {
            match __symbol { #arms _ => false }
        }
    };
    (methods, (!arms.is_empty()).then_some(method))
}
