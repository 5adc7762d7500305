//! The grammar's type, and the functions that users call on it.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::common::context::Context;
use crate::read::ast::{Argument, Header, PassedOn, Rule};
use crate::read::scan::cursor::{is_word, starts_with};

/// How actions get at an argument of the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Shared,
    Mutable,
    /// It is moved into each action that names it and back, so that it acts as a local variable.
    Owned,
}

impl Passing {
    pub fn of(argument: &Argument) -> Self {
        let tokens: Vec<proc_macro2::TokenTree> = argument.ty.clone().into_iter().collect();
        match starts_with(&tokens, "&") {
            // The type starts `&'lifetime mut`.
            true if is_word(tokens.get(3), "mut") => Self::Mutable,
            true => Self::Shared,
            false => Self::Owned,
        }
    }
}

pub fn grammar_type(context: &Context<'_>, private: &TokenStream) -> TokenStream {
    let Header { passed_on, visibility, name, generics, arguments, .. } = &context.definition.header;
    let docs = docs_or(&passed_on.docs, &format!(" The parsers of the `{name}` grammar."));
    let (PassedOn { lints, item, .. }, where_clause) = (passed_on, &generics.where_clause);
    let runtime = quote!(#private::v3);
    let names = context.names.arguments();
    let types = arguments.iter().map(|argument @ Argument { ty, .. }| match Passing::of(argument) {
        Passing::Owned => quote!(#runtime::Option<#ty>),
        Passing::Shared | Passing::Mutable => ty.clone(),
    });
    let (marker, generics) = (generics.marker(), generics.for_struct());
    let allow = context.lints.on_item(quote!(dead_code, clippy::all, clippy::pedantic));
    quote! {
        #docs
        #item
        #lints
        #allow
        #visibility struct #name #generics #where_clause {
            #(#names: #types,)*
            __generics: #runtime::PhantomData<#marker>,
        }
    }
}

fn docs_or(docs: &TokenStream, default: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #default]) } else { docs.clone() }
}

pub fn implementations(context: &Context<'_>) -> TokenStream {
    let Header { name, arguments, .. } = &context.definition.header;
    let parameters: Vec<TokenStream> = arguments.iter().map(|Argument { name, ty, .. }| quote!(#name: #ty)).collect();
    let names = context.names.arguments();
    let values = arguments.iter().map(|argument @ Argument { name, .. }| match Passing::of(argument) {
        Passing::Owned => quote!(__slr::Some(#name)),
        Passing::Shared | Passing::Mutable => quote!(#name),
    });
    let grammar = quote!(Self { #(#names: #values,)* __generics: __slr::PhantomData });
    let lexer_errors = context.definition.header.lexer_error.is_some().then(|| quote!(, true));
    let functions = context.entry_points().map(|(index, Rule { passed_on, visibility, ident, name, .. })| {
        let docs = docs_or(&passed_on.docs, &format!(" A parser for `{}`.", name.text));
        let PassedOn { lints, item, .. } = passed_on;
        quote! {
            #docs
            #item
            #lints
            #[inline]
            #visibility fn #ident(#(#parameters),*) -> __slr::Parser<Self, #index #lexer_errors> {
                __slr::parser(#grammar)
            }
        }
    });
    // A `pub` rule of that name takes the lexer's place.
    let has_lexer =
        context.lowered.lexer.is_some() && context.entry_points().all(|(_, rule)| rule.name.text != "lexer");
    let lexer = has_lexer.then(|| {
        quote! {
            /// The tokens of `text`, which can be filtered and then given to `parse_tokens`.
            #[inline]
            pub fn lexer(__text: &__slr::str) -> __slr::Lexer<'_> {
                __slr::lexer::<Self>(__text)
            }
        }
    });
    let copy = arguments.iter().all(|argument| Passing::of(argument) == Passing::Shared).then(|| {
        let (clone, copy) = (context.implement(quote!(__slr::Clone for)), context.implement(quote!(__slr::Copy for)));
        let allow = context.lints.allow(quote!(clippy::expl_impl_clone_on_copy));
        quote! {
            #allow
            #clone {
                fn clone(&self) -> Self { *self }
            }
            #copy {}
        }
    });
    let (inherent, debug) = (context.implement(TokenStream::new()), context.implement(quote!(__slr::fmt::Debug for)));
    let name = name.to_string();
    let allow = context.lints.allow(quote!(dead_code, unreachable_pub, clippy::all, clippy::pedantic));
    let has_odd_name = context.entry_points().any(|(_, rule)| !is_snake_case(&rule.ident.to_string()))
        || arguments.iter().any(|argument| !is_snake_case(&argument.name.to_string()));
    let allow_names = has_odd_name.then(|| quote!(#[allow(non_snake_case)]));
    quote! {
        #allow
        #allow_names
        #inherent {
            #(#functions)*
            #lexer
        }
        #copy
        #debug {
            fn fmt(&self, __formatter: &mut __slr::fmt::Formatter<'_>) -> __slr::fmt::Result {
                __formatter.write_str(#name)
            }
        }
    }
}

fn is_snake_case(name: &str) -> bool {
    !name.contains(char::is_uppercase) && !name.contains("__")
}
