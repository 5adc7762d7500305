//! What `#[spans]` adds to a defined type beside its fields: `span()`, and comparisons that pass over the span.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::defined::pattern;
use crate::emit::common::context::Context;
use crate::lower::defined::{Build, DefinedType, Derive};
use crate::lower::types::{DefinedId, Type, Types};
use crate::read::generics::Generics;

/// The traits that are written here instead of being derived.
pub const COMPARISONS: [&str; 4] = ["PartialEq", "PartialOrd", "Ord", "Hash"];

pub fn implementations(context: &Context<'_>) -> TokenStream {
    let (defined, types, mut items) = (&context.lowered.defined, &context.lowered.types, TokenStream::new());
    for (id, ty) in defined.types.entries().filter(|_| defined.has_spans) {
        let variants: Vec<&Build> = defined.variants(id);
        items.extend(implement(ty, &ty.generics, &TokenStream::new(), span_method(&variants)));
        for Derive { name, predicate, .. } in ty.derives() {
            if COMPARISONS.contains(&name.as_str()) {
                let (path, method) =
                    if name == "Hash" { hash(types, &variants) } else { comparison(types, &name, &variants) };
                items.extend(predicate.map(|predicate| quote!(#[cfg(#predicate)])));
                items.extend(quote!(#[automatically_derived]));
                items.extend(implement(ty, &bounded(context, id, &path), &quote!(#path for), method));
            }
        }
    }
    items
}

fn implement(ty: &DefinedType, generics: &Generics, item: &TokenStream, body: TokenStream) -> TokenStream {
    let name = &ty.name;
    let (parameters, arguments, where_clause) = (generics.for_impl(), generics.arguments(), &generics.where_clause);
    quote!(impl #parameters #item #name #arguments #where_clause { #body })
}

/// As a derive does, it asks the trait of each type parameter, and of each associated type of one.
fn bounded(context: &Context<'_>, id: DefinedId, path: &TokenStream) -> Generics {
    let (defined, types) = (&context.lowered.defined, &context.lowered.types);
    let (mut generics, mut parts): (Generics, Vec<&Type>) = (defined.types[id].generics.clone(), Vec::new());
    for ty in defined.fields(id).filter_map(|field| field.ty) {
        types.tree(ty).add_all(&mut parts);
    }
    for parameter in defined.types[id].generics.bounded(false) {
        generics.require(quote!(#parameter: #path));
        for part in parts.iter().filter(|part| part.tokens.len() > 1 && part.starts_with_word(&parameter.to_string())) {
            let associated: TokenStream = types.with_arguments(part);
            generics.require(quote!(#associated: #path));
        }
    }
    generics
}

fn span_method(variants: &[&Build]) -> TokenStream {
    let mut arms: Vec<TokenStream> = Vec::new();
    for build in variants {
        if let Some(index) = build.fields.iter().position(|field| field.is_span) {
            let pattern: TokenStream = pattern(build, &[(index, quote!(__span))]);
            arms.push(quote!(#pattern => __span,));
        }
    }
    // Only a type that is never built, or has been reported, lacks the field.
    if arms.len() < variants.len().max(1) {
        arms.push(quote!(_ => __slr::Span::new(0, 0),));
    }
    quote! {
        /// Where it lies in the input.
        #[inline]
        #[must_use]
        pub fn span(&self) -> __slr::Span { match *self { #(#arms)* } }
    }
}

/// A pattern that binds each field but the span, and the names that it gives them. A trait that a field lacks is
/// reported at its name, which therefore stands at its type.
fn compared_fields(types: &Types, build: &Build, prefix: &str) -> (TokenStream, Vec<TokenStream>) {
    let (mut fields, mut names): (Vec<(usize, TokenStream)>, Vec<TokenStream>) = Default::default();
    for (index, field) in build.fields.iter().enumerate().filter(|(_, field)| !field.is_span) {
        let first = field.ty.and_then(|ty| types.tree(ty).tokens.first());
        let name = format_ident!(
            "__{prefix}{index}",
            span = Context::blame(first.map_or_else(Span::call_site, TokenTree::span))
        );
        fields.push((index, quote!(#name)));
        names.push(quote!(#name));
    }
    (pattern(build, &fields), names)
}

/// The path of a trait, and its method. The first fields that differ decide, or else the order of the variants.
fn comparison(types: &Types, name: &str, variants: &[&Build]) -> (TokenStream, TokenStream) {
    let order = quote!(::core::cmp::Ordering);
    let (method, result, equal): (TokenStream, TokenStream, TokenStream) = match name {
        "PartialEq" => (quote!(eq), quote!(__slr::bool), quote!(true)),
        "PartialOrd" => (quote!(partial_cmp), quote!(__slr::Option<#order>), quote!(__slr::Some(#order::Equal))),
        _ => (quote!(cmp), order.clone(), quote!(#order::Equal)),
    };
    let name = format_ident!("{name}");
    let (path, mut arms, mut ranks) = (quote!(::core::cmp::#name), TokenStream::new(), TokenStream::new());
    for (rank, build) in variants.iter().enumerate() {
        let [(own, own_names), (other, other_names)] =
            ["own", "other"].map(|prefix| compared_fields(types, build, prefix));
        let mut outcome: Option<TokenStream> = None;
        for (own, other) in own_names.iter().zip(&other_names).rev() {
            let this = quote!(#path::#method(#own, #other));
            outcome = Some(match outcome {
                Some(rest) if name == "PartialEq" => quote!(#this && #rest),
                Some(rest) => quote!(match #this { #equal => #rest, __unequal => __unequal }),
                None => this,
            });
        }
        arms.extend(outcome.map(|outcome| quote!((#own, #other) => #outcome,)));
        let (any, rank) = (pattern(build, &[]), Literal::usize_suffixed(rank));
        ranks.extend(quote!(#any => #rank,));
    }
    let by_variant: TokenStream = match variants.len() {
        0 | 1 => equal,
        _ if name == "PartialEq" => quote!(::core::mem::discriminant(self) == ::core::mem::discriminant(__other)),
        _ => quote!({
            let __rank = |__value: &Self| match __value { #ranks };
            #path::#method(&__rank(self), &__rank(__other))
        }),
    };
    let method = quote! {
        #[inline]
        fn #method(&self, __other: &Self) -> #result { match (self, __other) { #arms _ => #by_variant } }
    };
    (path, method)
}

fn hash(types: &Types, variants: &[&Build]) -> (TokenStream, TokenStream) {
    let (path, mut arms) = (quote!(::core::hash::Hash), TokenStream::new());
    for build in variants {
        let (pattern, names) = compared_fields(types, build, "own");
        arms.extend(quote!(#pattern => { #(#path::hash(#names, __hasher);)* }));
    }
    let variant = (variants.len() > 1).then(|| quote!(#path::hash(&::core::mem::discriminant(self), __hasher);));
    let method = quote! {
        #[inline]
        fn hash<__Hasher: ::core::hash::Hasher>(&self, __hasher: &mut __Hasher) { #variant match self { #arms _ => {} } }
    };
    (path, method)
}
