//! Telling tokens apart, and pushing their values.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::{action_value, bind, inline_in_release, with_arguments};
use crate::emit::common::context::Context;
use crate::emit::common::names::Namer;
use crate::grammar::{Symbol, TerminalId};
use crate::lean::SortedMap;
use crate::lower::types::TypeId;
use crate::read::ast::{TextPattern, TokenDefinition, TokenSource};

/// The tokens' actions as methods, and the methods of `Actions` that concern tokens.
pub fn shifts(context: &Context<'_>) -> (TokenStream, TokenStream) {
    let Context { lowered, error_type, token_type, .. } = context;
    let has_lexer = lowered.lexer.is_some();
    let argument = if has_lexer { quote!(__slr::slice(__text, __span)) } else { quote!(__token) };
    let (mut actions, mut arms): (TokenStream, TokenStream) = Default::default();
    let inline = inline_in_release();
    let (parameters, passed) = match has_lexer {
        true => (quote!(__text: &'input __slr::str, __span: __slr::Span), quote!(__text, __span)),
        false => (quote!(__token: #token_type), quote!(__token)),
    };
    let mut namer = Namer::default();
    // The tokens that are pushed as they are share an arm, which spares the parser a jump that is hard to predict.
    let mut plain: SortedMap<TypeId, Vec<TerminalId>> = SortedMap::new();
    for (id, info) in lowered.terminals.entries() {
        let words: String = namer.unique(&lowered.grammar.terminals[id].name);
        let (name, shift) = (format_ident!("__token_{words}"), format_ident!("__shift_{words}"));
        let action = definition(context, id).and_then(|token| action(context, &name, id, token));
        let number = Literal::u32_unsuffixed(id.0);
        let push = context.stack_of(Symbol::Terminal(id)).into_iter();
        if action.is_some() {
            // As with reductions, a function of its own keeps the value out of the caller's frame.
            actions.extend(quote! {
                #action

                #inline
                fn #shift(&mut self, #parameters) -> __slr::Result<(), #error_type> {
                    let __value = self.#name(#argument)?;
                    #(__slr::push(&mut self.#push, __value);)*
                    __slr::Ok(())
                }
            });
            arms.extend(quote!(#number => self.#shift(#passed),));
        } else if info.is_stored {
            plain.get_or_default(info.ty).push(id);
        }
    }
    for (ty, terminals) in plain.into_entries() {
        let names: Vec<&str> = terminals.iter().map(|&id| lowered.grammar.terminals[id].name.as_str()).collect();
        let (comment, stack) = (context.comment(&names.join(", ")), context.names.stack(ty));
        let numbers = terminals.iter().map(|id| Literal::u32_unsuffixed(id.0));
        arms.extend(quote!(#comment #(#numbers)|* => { __slr::push(&mut self.#stack, #argument); __slr::Ok(()) }));
    }

    let allow = context.lints.allow(quote!(clippy::manual_range_patterns));
    let shift = quote! {
        -> __slr::Result<(), #error_type> {
            #allow
            match __terminal.0 { #arms _ => __slr::Ok(()) }
        }
    };
    let methods = if has_lexer {
        let condition = conditions(context, &mut actions);
        quote! {
            #condition

            #inline
            fn classify(__token: #token_type) -> (__slr::Terminal, #token_type) {
                __slr::classify(__TABLES, __token)
            }

            #inline
            fn built_in(__token: &#token_type) -> __slr::Option<#token_type> {
                __slr::Some(*__token)
            }

            #inline
            fn shift_text(&mut self, __terminal: __slr::Terminal, __text: &'input __slr::str, __span: __slr::Span) #shift
        }
    } else {
        let classify = classify(context);
        quote! {
            #inline
            #classify

            #inline
            fn shift(&mut self, __terminal: __slr::Terminal, __token: #token_type) #shift
        }
    };
    (actions, methods)
}

/// The `condition` method, if a pattern has an `if`. Each condition is added to `methods`.
fn conditions(context: &Context<'_>, methods: &mut TokenStream) -> Option<TokenStream> {
    let (mut arms, mut namer) = (TokenStream::new(), Namer::default());
    for (id, &position) in context.lowered.conditions.entries() {
        let token = &context.definition.tokens[position];
        let TokenSource::Text(TextPattern { binding, condition: Some(condition), .. }) = &token.source else {
            continue;
        };
        let words: String = namer.unique(token.name.as_ref().map_or("skip", |name| &name.text));
        let (name, number) = (format_ident!("__condition_{words}"), Literal::u32_unsuffixed(id.0));
        let (parameter, lets) = text_parameter(context, binding.as_ref(), token.action.is_some());
        let body = quote!(#lets let __holds: __slr::bool = #condition; __holds);
        let (body, lints) = (with_arguments(context, condition, &quote!(__slr::bool), body), &token.passed_on.lints);
        methods.extend(quote!(#lints #[inline] fn #name(&mut self, #parameter) -> __slr::bool { #body }));
        arms.extend(quote!(#number => self.#name(__text),));
    }
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn condition(&mut self, __condition: __slr::u32, __text: &'input __slr::str) -> __slr::bool {
                match __condition { #arms _ => __slr::out_of_step() }
            }
        }
    })
}

/// The parameter for a token's text, and the `let` that it may need. A binding that `is_shared` by a condition and an
/// action need not be used by both.
fn text_parameter(context: &Context<'_>, binding: Option<&TokenStream>, is_shared: bool) -> (TokenStream, TokenStream) {
    let (mut parameter, mut lets) = (TokenStream::new(), TokenStream::new());
    bind(
        context,
        binding.unwrap_or(&quote!(_)),
        &format_ident!("__text"),
        &quote!(&'input __slr::str),
        &mut parameter,
        &mut lets,
    );
    let allow = is_shared.then(|| quote!(#[allow(unused_variables)]));
    if lets.is_empty() { (quote!(#allow #parameter), lets) } else { (parameter, quote!(#allow #lets)) }
}

fn definition<'a>(context: &Context<'a>, terminal: TerminalId) -> Option<&'a TokenDefinition> {
    context.lowered.terminals[terminal].definition.map(|position| &context.definition.tokens[position])
}

fn action(context: &Context<'_>, name: &Ident, terminal: TerminalId, token: &TokenDefinition) -> Option<TokenStream> {
    let Context { lowered, error_type, token_type, .. } = context;
    let (action, ty): (&TokenStream, &TokenStream) =
        (token.action.as_ref()?, lowered.types.tokens(lowered.terminals[terminal].ty));
    let value = action_value(context, action, ty);
    let (parameter, body): (TokenStream, TokenStream) = match &token.source {
        TokenSource::Rust { pattern, guard } => {
            // A keyword that falls back to this token matches its pattern, but need not pass its guard.
            let is_target = lowered.terminals.iter().any(|keyword| keyword.fallback == Some(terminal));
            let allow = (is_target && guard.is_some()).then(|| quote!(#[allow(unused_variables)]));
            let guard = guard.iter().filter(|_| !is_target);
            let body = quote! {
                match __token {
                    #allow
                    #pattern #(if #guard)* => { #value }
                    #[allow(unreachable_patterns)]
                    _ => __slr::out_of_step(),
                }
            };
            (quote!(__token: #token_type), body)
        }
        TokenSource::Text(TextPattern { binding, condition, .. }) => {
            let (parameter, lets) = text_parameter(context, binding.as_ref(), condition.is_some());
            (parameter, quote!(#lets #value))
        }
        TokenSource::Filter => (quote!(_: &'input __slr::str), value),
    };
    let (result, lints) = (quote!(__slr::Result<#ty, #error_type>), &token.passed_on.lints);
    let body = with_arguments(context, action, &result, body);
    Some(quote! {
        #lints
        #[inline]
        fn #name(&mut self, #parameter) -> #result { #body }
    })
}

/// The patterns bind by value, as they do for the actions. Leaving each arm from its guard keeps the token whole.
fn classify(context: &Context<'_>) -> TokenStream {
    let arms = context.lowered.terminals.ids().filter_map(|id| {
        let TokenSource::Rust { pattern, guard } = &definition(context, id)?.source else { return None };
        let (number, guard) = (Literal::u32_unsuffixed(id.0), guard.iter());
        Some(quote!(#pattern if #((#guard) &&)* break '__found #number => __slr::out_of_step(),))
    });
    let (token_type, invalid) = (&context.token_type, Literal::usize_unsuffixed(context.lowered.terminals.len()));
    let allow = context.lints.allow(quote!(unreachable_code, clippy::diverging_sub_expression));
    quote! {
        #[allow(unused_variables, unused_mut, unused_parens, unused_labels)]
        #allow
        fn classify(__token: #token_type) -> (__slr::Terminal, #token_type) {
            let __terminal = '__found: {
                match __token { #(#arms)* _ => #invalid }
            };
            (__slr::Terminal(__terminal), __token)
        }
    }
}
