//! What `#[arena]` adds to the value stacks.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::emit::common::context::Context;

/// All empty for a grammar with no arena.
#[derive(Default)]
pub struct ArenaCode {
    pub field: TokenStream,
    pub initial: TokenStream,
    /// Items that fail to compile if something in the arena needs dropping.
    pub checks: TokenStream,
}

impl ArenaCode {
    pub fn new(context: &Context<'_>) -> Self {
        let (Some(position), Some(contents)) = (context.definition.header.arena, &context.lowered.arena) else {
            return Self::default();
        };
        let mut checks = TokenStream::new();
        for ty in &contents.undropped {
            let spelling: String = ty.to_string().split_whitespace().collect::<String>().replace("<'static>", "");
            let message: String = format!(
                "`{spelling}` needs dropping, and a grammar with `#[arena]` drops none of its tree: hold a `&str`, a \
                 `&[T]` or a `&T` that the action puts in the arena",
            );
            let span: Span = Context::blame(ty.clone().into_iter().next().map_or_else(Span::call_site, |it| it.span()));
            checks.extend(quote_spanned! {span=>
                const _: () = ::core::assert!(!::core::mem::needs_drop::<#ty>(), "{}", #message);
            });
        }
        // The argument's type is looked at only here, so that a wrong one is one error.
        let span: Span = Context::blame(context.definition.header.arguments[position].name.span());
        let mut argument = context.names.arguments()[position].clone();
        argument.set_span(span);
        Self {
            field: quote!(__arena: &'input __slr::Bump,),
            initial: quote_spanned!(span=> __arena: __slr::Arena::bump(self.#argument),),
            checks,
        }
    }
}
