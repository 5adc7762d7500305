//! The lints that generated code has to allow.
//!
//! The macro allows each only where it can arise, so that the user's actions are still checked. A generated file is for
//! reading, and allows them once for the whole parser, unless the grammar turns a lint on again further in.

use proc_macro2::TokenStream;
use quote::quote;

use crate::read::ast::{Definition, PassedOn};
use crate::read::scan::cursor::is_word;
use crate::read::scan::embedded::any_token;

#[derive(Clone, Copy)]
pub struct Lints {
    is_in_file: bool,
    are_allowed_once: bool,
}

impl Lints {
    pub fn new(definition: &Definition, is_in_file: bool) -> Self {
        Self { is_in_file, are_allowed_once: is_in_file && !turns_lints_on(definition) }
    }

    /// For an item beside the parser's block. The compiler spares a macro's output some lints, but not a file.
    pub fn on_item(self, lints: TokenStream) -> TokenStream {
        let of_file = self.is_in_file.then(|| quote!(, unused_parens, unused_qualifications, clippy::nursery));
        quote!(#[allow(#lints #of_file)])
    }

    pub fn on_block(self) -> Option<TokenStream> {
        let inner = self.are_allowed_once.then(|| {
            quote!(dead_code, missing_debug_implementations, unnameable_types, unreachable_code, unreachable_pub,)
        });
        self.is_in_file.then(|| self.on_item(quote!(#inner unused_imports, clippy::all, clippy::pedantic)))
    }

    /// For a place within the block. `lints` must be covered by [`Self::on_block`].
    pub fn allow(self, lints: TokenStream) -> Option<TokenStream> {
        (!self.are_allowed_once).then(|| quote!(#[allow(#lints)]))
    }
}

fn turns_lints_on(definition: &Definition) -> bool {
    let turns_on = |passed_on: &PassedOn| {
        any_token(&passed_on.lints, &|token| {
            ["warn", "deny", "forbid", "expect"].iter().any(|it| is_word(Some(token), it))
        })
    };
    let mut found: bool = turns_on(&definition.header.passed_on);
    for token in &definition.tokens {
        found |= turns_on(&token.passed_on);
    }
    for rule in &definition.rules {
        found |= turns_on(&rule.passed_on) || rule.alternatives.iter().any(|it| turns_on(&it.passed_on));
    }
    found
}
