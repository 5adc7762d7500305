//! Writes a parser as Rust tokens.
//!
//! The grammar's type and the types and traits that it defines are the only names added. All else stands in `const _: () = { ... }`,
//! where the user's scope is still in sight, under names that start with two underscores. `__slr` is the runtime.
//!
//! | Folder | Writes | Uses |
//! |---|---|---|
//! | `common` | Names, comments, `#[allow]`s and diagnostics | |
//! | `api` | The types and functions that users name | `common` |
//! | `values` | The value stacks, the actions and the reductions | `api` |
//! | `tables` | The parser's description, as constants | `values` |

mod api;
mod common;
pub mod configuration;
pub mod editor;
pub mod parts;
mod tables;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

use crate::lexer::utf8::ByteDfa;
use crate::pack::format::VERSION;
use crate::tables::Table;
use api::{defined, interface, kinds, spans, visitors};
pub use common::context::Context;
pub use common::{comments, diagnostics};
use values::reduction_code::ReductionCode;

/// Without its `dfa` or its `table` a parser cannot run, but the compiler can still check it.
pub fn emit(context: &Context<'_>, dfa: Option<&ByteDfa>, table: Option<&Table>, runtime: &TokenStream) -> TokenStream {
    let private = quote!(#runtime::__private);
    let reduction_code = ReductionCode::new(context);
    let grammar_type = interface::grammar_type(context, &private);
    let interface = interface::implementations(context);
    let tables = tables::tables(context, dfa, table, &reduction_code);
    let values = values::values(context, &reduction_code);
    let own_allows = &context.definition.header.passed_on.lints;
    let defined = defined::types(context, runtime);
    let deprecated = defined::has_deprecated(context).then(|| quote!(#[allow(deprecated)]));
    let kinds = kinds::kinds_enum(context);
    let (traits, mut methods) = visitors::visitors(context);
    methods.extend(spans::implementations(context));
    let methods = (!methods.is_empty()).then(|| {
        let allow = defined::allow_on_methods(context);
        quote!(#allow const _: () = { #methods };)
    });
    let allows = context.lints.on_block();
    quote! {
        #defined
        #traits
        #kinds
        #grammar_type

        #allows
        #own_allows
        #deprecated
        const _: () = {
            const _: () = #private::require_format(#VERSION);
            use #private::v3 as __slr;

            #interface
            #methods
            #values
            #tables
        };
    }
}
