//! Asks the compiler whether an option of `#[cfg]` is on, by calling the macro again under each answer.

use proc_macro2::TokenStream;
use quote::quote;

use crate::diagnostic::Diagnostic;
use crate::read::ast::Definition;
use crate::read::scan::places::Places;

/// Each option takes one level of the compiler's limit on recursion, which is 128.
const MAX_OPTIONS: usize = 100;

/// What a macro call expands to in place of a parser, if the grammar is left out or has an option without an answer.
pub fn instead_of_parser(
    definition: &Definition,
    grammar: &TokenStream,
    runtime: &TokenStream,
    places: &Places,
) -> Option<TokenStream> {
    let configuration = &definition.configuration;
    let Some(option) = configuration.open.first() else {
        return definition.header.passed_on.is_left_out.then(TokenStream::new);
    };
    if configuration.answers.len() + configuration.open.len() > MAX_OPTIONS {
        let message = format!("the grammar's `#[cfg]`s name more than the limit of {MAX_OPTIONS} options");
        return Some(super::common::diagnostics::emit(&Diagnostic::error(definition.header.place, message), places));
    }
    let (predicate, on, off) = (&option.tokens, option.answered(true, grammar), option.answered(false, grammar));
    Some(quote! {
        #[cfg(#predicate)]
        #runtime::__private::expand! { #runtime; #on }
        #[cfg(not(#predicate))]
        #runtime::__private::expand! { #runtime; #off }
    })
}
