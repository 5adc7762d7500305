//! What a user may leave out of a type: lifetimes, and the names of an argument's generic parameters.

use proc_macro2::{Delimiter, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

use super::scan::cursor::{group_of, is_word, starts_with};
use super::scan::embedded::{len_until, regroup};
use super::scan::rust::Lifetime;

/// Sees the tokens of a group and a position in them. It either writes something in place of the tokens from there on
/// and says how many it has replaced, or gives 0.
pub type Rewrite<'a> = &'a mut dyn FnMut(&[TokenTree], usize, &mut TokenStream) -> usize;

/// The type with `rewrite` applied at every depth.
pub fn rewritten(ty: TokenStream, rewrite: Rewrite<'_>) -> TokenStream {
    let tokens: Vec<TokenTree> = ty.into_iter().collect();
    let (mut out, mut index) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(index) {
        let replaced = rewrite(&tokens, index, &mut out);
        match token {
            _ if replaced > 0 => {}
            TokenTree::Group(group) => out.append(regroup(group, rewritten(group.stream(), rewrite))),
            other => out.append(other.clone()),
        }
        index += replaced.max(1);
    }
    out
}

/// The identifier at `index`, unless it belongs to a lifetime or continues a path.
pub fn own_name(tokens: &[TokenTree], index: usize) -> Option<String> {
    let follows = |text: &str| index >= text.len() && starts_with(&tokens[index - text.len()..], text);
    match &tokens[index] {
        TokenTree::Ident(ident) if !follows("::") && !follows("'") => Some(ident.to_string()),
        _ => None,
    }
}

/// Adds the lifetimes in a type, and the names that start a path.
pub fn add_words(ty: &TokenStream, words: &mut Vec<String>) {
    rewritten(ty.clone(), &mut |tokens, index, _| {
        match tokens.get(index + 1) {
            Some(name) if starts_with(&tokens[index..], "'") => words.push(format!("'{name}")),
            _ => words.extend(own_name(tokens, index)),
        }
        0
    });
}

/// The type with `lifetime()` wherever `&` or `'_` leaves a lifetime out, except in function signatures.
pub fn with_lifetimes(ty: TokenStream, lifetime: &mut dyn FnMut(Span) -> Lifetime) -> TokenStream {
    rewritten(ty, &mut |tokens, index, out| {
        let rest = &tokens[index..];
        let span = rest[0].span();
        if starts_with(rest, "'") && is_word(rest.get(1), "_") {
            lifetime(span).to_tokens(out);
            return 2;
        } else if starts_with(rest, "&") && !starts_with(&rest[1..], "'") {
            let mut alone = Punct::new('&', Spacing::Alone);
            alone.set_span(span);
            out.append(alone);
            lifetime(span).to_tokens(out);
            return 1;
        }
        // What follows a `;` is an array's length, and braces hold an expression too.
        let kept = match rest {
            _ if starts_with(rest, ";") => rest.len(),
            _ if group_of(rest.first(), Delimiter::Brace).is_some() => 1,
            _ => signature_len(rest),
        };
        out.extend(rest[..kept].iter().cloned());
        kept
    })
}

/// The length of `fn(...) -> T` or `Fn(...) -> T` at the start of `tokens`, or 0.
fn signature_len(tokens: &[TokenTree]) -> usize {
    let words = ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"];
    if group_of(tokens.get(1), Delimiter::Parenthesis).is_none() || !words.iter().any(|it| is_word(tokens.first(), it))
    {
        return 0;
    }
    2 + if starts_with(&tokens[2..], "->") { len_until(&tokens[2..], ",>;+") } else { 0 }
}

/// The type of a value, in which a lifetime left out is `'input`.
pub fn with_input_lifetime(ty: TokenStream) -> TokenStream {
    with_lifetimes(ty, &mut |span| Lifetime::new("'input", span))
}

/// The type with `parameter(bounds)` in place of each `impl bounds`.
pub fn without_impl_trait(ty: TokenStream, parameter: &mut dyn FnMut(TokenStream) -> TokenStream) -> TokenStream {
    rewritten(ty, &mut |tokens, index, out| {
        if !is_word(tokens.get(index), "impl") {
            return 0;
        }
        let bounds = &tokens[index + 1..][..len_until(&tokens[index + 1..], ",>;")];
        let named = without_impl_trait(bounds.iter().cloned().collect(), parameter);
        out.extend(parameter(named));
        1 + bounds.len()
    })
}
