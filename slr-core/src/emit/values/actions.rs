//! The user's actions, as methods on the value stacks.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::emit::api::interface::Passing;
use crate::emit::common::context::Context;
use crate::lower::model::value::{Action, Binding};
use crate::read::ast::Argument;
use crate::read::scan::embedded::any_token;

/// An attribute that inlines a function into the driver's loop, except where it would only slow a debug build.
pub fn inline_in_release() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

pub fn method(context: &Context<'_>, name: &Ident, action: &Action) -> TokenStream {
    let Action { bindings, body, ty, lints, .. } = action;
    let (mut parameters, mut lets) = (TokenStream::new(), TokenStream::new());
    for Binding { position, pattern, ty, is_implied, .. } in bindings {
        if *is_implied {
            parameters.extend(quote!(__span: __slr::Span,));
            lets.extend(quote!(#[allow(unused_variables)] let #pattern = __span;));
            continue;
        }
        bind(
            context,
            pattern,
            &format_ident!("__{position}"),
            context.lowered.types.tokens(*ty),
            &mut parameters,
            &mut lets,
        );
    }
    let (ty, error_type) = (context.lowered.types.tokens(*ty), &context.error_type);
    let value = action_value(context, body, ty);
    let body = with_arguments(context, body, &quote!(__slr::Result<#ty, #error_type>), quote!(#lets #value));
    let allow = context.lints.allow(quote!(
        clippy::too_many_arguments,
        clippy::type_complexity,
        clippy::vec_box,
        clippy::boxed_local
    ));
    quote! {
        #allow
        #lints
        #[inline]
        fn #name(&mut self, #parameters) -> __slr::Result<#ty, #error_type> { #body }
    }
}

/// Adds a parameter that `pattern` binds. Where it may hide an argument of the grammar, it is bound by a `let` that
/// comes after the argument's, so that hygiene decides as it does in plain Rust.
pub fn bind(
    context: &Context<'_>,
    pattern: &TokenStream,
    spare: &Ident,
    ty: &TokenStream,
    parameters: &mut TokenStream,
    lets: &mut TokenStream,
) {
    if context.definition.header.arguments.iter().any(|argument| mentions(pattern, &argument.name)) {
        parameters.extend(quote!(#spare: #ty,));
        lets.extend(quote!(let #pattern = #spare;));
    } else {
        parameters.extend(quote!(#pattern: #ty,));
    }
}

/// A string may name it too, for `format!`.
fn mentions(code: &TokenStream, name: &Ident) -> bool {
    let plain = |ident: &Ident| ident.to_string().trim_start_matches("r#").to_owned();
    let name = plain(name);
    any_token(code, &|token| match token {
        TokenTree::Literal(literal) => literal.to_string().contains(&name),
        TokenTree::Ident(ident) => plain(ident) == name,
        _ => false,
    })
}

fn first_mention(code: TokenStream, name: &str) -> Option<Span> {
    code.into_iter().find_map(|token| match &token {
        TokenTree::Group(group) => first_mention(group.stream(), name),
        TokenTree::Literal(literal) => literal.to_string().contains(name).then(|| token.span()),
        TokenTree::Ident(ident) => (ident == name).then(|| token.span()),
        TokenTree::Punct(_) => None,
    })
}

/// The compiler reads `x.` as `x` after reporting it, so its type must not be checked as well.
fn ends_in_a_dot(tokens: &TokenStream) -> bool {
    let is_dot = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == '.');
    match tokens.clone().into_iter().collect::<Vec<_>>().as_slice() {
        [.., TokenTree::Group(group)] => ends_in_a_dot(&group.stream()),
        [.., before, last] => is_dot(last) && !is_dot(before),
        _ => false,
    }
}

/// Statements that give `Ok` of an action's value.
pub fn action_value(context: &Context<'_>, action: &TokenStream, ty: &TokenStream) -> TokenStream {
    // A half-typed action is reported at its last token.
    let end = action.clone().into_iter().last().map_or_else(Span::call_site, |token| token.span());
    let semicolon = quote_spanned!(Context::blame(end)=> ;);
    let value = if ends_in_a_dot(action) {
        quote!(let _ = #action #semicolon let __value: #ty = __slr::placeholder();)
    } else {
        let allow = context.lints.allow(quote!(clippy::diverging_sub_expression));
        quote!(#allow let __value: #ty = #action #semicolon)
    };
    let allow = context.lints.allow(quote!(unreachable_code));
    quote!(#value #allow return __slr::Ok(__value);)
}

/// `body`, whose type is `result`, with each argument of the grammar in scope that the user's `code` names.
pub fn with_arguments(
    context: &Context<'_>,
    code: &TokenStream,
    result: &TokenStream,
    mut body: TokenStream,
) -> TokenStream {
    for (position, argument @ Argument { name, .. }) in context.definition.header.arguments.iter().enumerate() {
        if !mentions(code, name) {
            continue;
        }
        // The macro of a part gives the names in its actions a hygiene of their own.
        let name: Ident = match first_mention(code.clone(), &name.to_string()).filter(|_| argument.is_for_parts) {
            Some(mention) => {
                let mut name: Ident = name.clone();
                name.set_span(Span::call_site().resolved_at(mention));
                name
            }
            None => name.clone(),
        };
        let field = &context.names.arguments()[position];
        body = match Passing::of(argument) {
            Passing::Shared => quote!(#[allow(unused_variables)] let #name = self.__grammar.#field; #body),
            Passing::Mutable => quote!(#[allow(unused_variables)] let #name = &mut *self.__grammar.#field; #body),
            Passing::Owned => quote! {
                #[allow(unused_mut)]
                let mut #name = __slr::lend(&mut self.__grammar.#field);
                let __result = __slr::call::<#result>(|| { #body });
                self.__grammar.#field = __slr::Some(#name);
                __result
            },
        };
    }
    body
}
