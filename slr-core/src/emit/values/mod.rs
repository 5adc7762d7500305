//! The value stacks, and the traits through which the runtime works on them.

mod actions;
mod arena;
mod depth;
pub mod reduction_code;
mod reductions;
mod salvage;
mod tokens;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::common::context::Context;
use crate::grammar::Symbol;
use crate::lean::SortedMap;
use crate::lower::model::options::Locations;
use crate::lower::types::TypeId;
use actions::method;
use arena::ArenaCode;
use reduction_code::ReductionCode;
use reductions::reductions;
use salvage::salvage;

pub fn values(context: &Context<'_>, reduction_code: &ReductionCode) -> TokenStream {
    let Context { lowered, generics, error_type, token_type, .. } = context;
    let (impl_generics, type_generics, where_clause) =
        (generics.for_impl(), generics.arguments(), &generics.where_clause);
    let name = &context.definition.header.name;
    let grammar_generics = context.definition.header.generics.arguments();

    let grammar = &lowered.grammar;
    let symbols =
        grammar.terminals.ids().map(Symbol::Terminal).chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
    let mut holders: SortedMap<TypeId, Vec<Symbol>> = SortedMap::new();
    for symbol in symbols {
        if let Some(ty) = lowered.stack_of(symbol) {
            holders.get_or_default(ty).push(symbol);
        }
    }
    let holders = holders.into_entries();
    let stacks: Vec<Ident> = holders.iter().map(|&(ty, _)| context.names.stack(ty)).collect();
    let types = holders.iter().map(|&(ty, _)| lowered.types.tokens(ty));
    let discards =
        holders.iter().flat_map(|(ty, symbols)| [false, true].map(|lists| discard(context, *ty, symbols, lists)));

    let finishes = context.entry_points().zip(&grammar.starts).map(|((index, _), &start)| {
        let ty = lowered.types.tokens(lowered.nonterminals[start].ty);
        let stack = context.stack_of(Symbol::Nonterminal(start)).into_iter();
        quote! {
            impl #impl_generics __slr::Start<#index, #ty> for __Values #type_generics #where_clause {
                #[inline]
                fn finish(&mut self) -> #ty { #(__slr::pop(&mut self.#stack))* }
            }
        }
    });
    let actions = lowered.actions.entries().map(|(id, action)| method(context, context.names.action(id), action));
    let (token_actions, token_methods) = tokens::shifts(context);
    let (reduce, reducers) = reductions(context, reduction_code);
    let (placeholders, salvage) = salvage(context);
    let depths: Vec<Ident> = lowered.counted_stacks.iter().map(|&ty| context.names.depths(ty)).collect();
    let max_depth: Vec<TokenStream> = depths.first().map(|_| quote!(__max_depth)).into_iter().collect();
    let ArenaCode { field: arena_field, initial: arena_initial, checks: arena_checks } = ArenaCode::new(context);
    let looks_ahead = grammar.productions.iter().any(|production| production.waits);
    let looks_ahead = looks_ahead.then(|| {
        quote!(
            const LOOKS_AHEAD: __slr::bool = true;
        )
    });
    let locations = (lowered.options.locations == Locations::ByInliningOrder)
        .then(|| quote! { const FOLLOWS_LALRPOP: __slr::bool = true; });
    let end_of_input =
        lowered.options.ends_at_last_token.then(|| quote! { const ENDS_AT_LAST_TOKEN: __slr::bool = true; });
    let joins_spans = reduction_code.joins_spans.then(|| quote! { const JOINS_SPANS: __slr::bool = true; });
    let (marker, tracks_spans) = (generics.marker(), reduction_code.tracks_spans);
    let allow_on_type = context.lints.allow(quote!(
        dead_code,
        unreachable_pub,
        unnameable_types,
        missing_debug_implementations,
        clippy::all,
        clippy::pedantic
    ));
    let allow_on_steps = context.lints.allow(quote!(unreachable_code, clippy::all, clippy::pedantic, clippy::nursery));
    let allow_patterns = context.lints.allow(quote!(clippy::unnested_or_patterns));
    let [about_type, about_actions, about_steps, about_trait] = [
        "The values of the symbols on the parser's stack, with a stack for each type.",
        "The grammar's actions.",
        "The reductions. Each pops its symbols' values, which are named by position from `__0`, and pushes its own.",
        "What the runtime calls as it shifts and reduces.",
    ]
    .map(|text| context.comment(text));
    quote! {
        #arena_checks

        #about_type
        #allow_on_type
        pub struct __Values #impl_generics #where_clause {
            #arena_field
            __grammar: #name #grammar_generics,
            #(#stacks: __slr::Vec<#types>,)*
            #(#depths: __slr::Depths,)*
            #(#max_depth: __slr::usize,)*
            __lists: __slr::Lists,
            __generics: __slr::PhantomData<#marker>,
        }

        impl #impl_generics __slr::Grammar<'input, #token_type, #error_type> for #name #grammar_generics #where_clause {
            type Values = __Values #type_generics;

            #[inline]
            fn into_values(self) -> Self::Values {
                __Values {
                    #arena_initial
                    __grammar: self,
                    #(#stacks: __slr::Vec::new(),)*
                    #(#depths: __slr::Default::default(),)*
                    #(#max_depth: 0,)*
                    __lists: __slr::Default::default(),
                    __generics: __slr::PhantomData,
                }
            }
        }

        #(#finishes)*

        #about_actions
        impl #impl_generics __Values #type_generics #where_clause {
            #(#actions)*
            #token_actions
            #placeholders
        }

        #about_steps
        #allow_on_steps
        impl #impl_generics __Values #type_generics #where_clause {
            #reducers
        }

        #about_trait
        impl #impl_generics __slr::Actions<'input, #token_type, #error_type> for __Values #type_generics #where_clause {
            const ERROR_VIEWS: __slr::ErrorViews<#error_type> = __slr::error_views!(#error_type);
            const TRACKS_SPANS: __slr::bool = #tracks_spans;
            #joins_spans
            #looks_ahead
            #locations
            #end_of_input
            #(
                const LIMITS_DEPTH: __slr::bool = true;

                #[inline]
                fn limit_depth(&mut self, __limit: __slr::usize) { self.#max_depth = __limit; }
            )*
            #salvage

            #token_methods
            #reduce

            #allow_patterns
            fn discard(&mut self, __symbol: __slr::Symbol) {
                match __symbol {
                    #(#discards)*
                    _ => {}
                }
            }

            fn fault<'__error>(__error: &'__error (#error_type)) -> __slr::Option<&'__error __slr::Fault> {
                use __slr::HoldsNoFault as _;
                __slr::FaultIn(__error).fault()
            }
        }
    }
}

/// The arm that drops the lists, or the other values, among the `symbols` of one stack.
fn discard(context: &Context<'_>, ty: TypeId, symbols: &[Symbol], lists: bool) -> Option<TokenStream> {
    let lowered = context.lowered;
    let patterns = symbols.iter().copied().filter(|&symbol| lowered.is_list(symbol) == lists).map(Context::symbol);
    let (patterns, stack) = (quote!(#(#patterns)|*), context.names.stack(ty));
    let drop = if lists { quote!(self.__lists.discard) } else { quote!(__slr::drop_top) };
    let depths = lowered.counted_stacks.contains(&ty).then(|| context.names.depths(ty)).into_iter();
    (!patterns.is_empty())
        .then(|| quote!(#patterns => { #drop(&mut self.#stack); #(let _ = self.#depths.take(&self.#stack);)* }))
}
