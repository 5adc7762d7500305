//! Under `#[spans]`, an action can use its alternative's span as `span` without binding it.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

use crate::lower::model::value::Binding;
use crate::lower::types::TypeId;
use crate::read::scan::cursor::{group_of, starts_with};

/// The binding for an `action` that may use such a variable, unless one of its `own` has that name.
pub fn binding(action: &TokenStream, own: &[Binding], position: usize) -> Option<Binding> {
    if own.iter().any(|binding| first_use(binding.pattern.clone()).is_some()) {
        return None;
    }
    // The name takes its hygiene from that use.
    let name = Ident::new("span", Span::call_site().resolved_at(first_use(action.clone())?));
    Some(Binding { position, pattern: name.into_token_stream(), ty: TypeId::SPAN, nests: false, is_implied: true })
}

/// A field, a function and a module of that name are no use of the variable, but a format string can be.
fn first_use(code: TokenStream) -> Option<Span> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let follows = |text: &str| index >= text.len() && starts_with(&tokens[index - text.len()..], text);
        let after: &[TokenTree] = &tokens[index + 1..];
        let found: Option<Span> = match token {
            TokenTree::Group(group) => first_use(group.stream()),
            TokenTree::Literal(text) if text.to_string().contains("{span") => Some(text.span()),
            _ if follows("::") || follows(".") && !follows("..") || starts_with(after, ":") => None,
            TokenTree::Ident(word) if word == "span" && group_of(after.first(), Delimiter::Parenthesis).is_none() => {
                Some(word.span())
            }
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}
