//! Fragments of `macro_rules!`, which arrive in groups with no visible delimiter.
//!
//! The compiler honours such a group only while the delimiters around it are untouched. Where a macro has taken the
//! group out and emits it again, `$e * 10` becomes `1 + 2 * 10`. So each fragment at the top of an expression, and at
//! any depth of a type, gets the real delimiters that keep its meaning.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use super::cursor::{group_of, is_word, starts_with};
use super::embedded::{angles_len, len_until, regroup};

fn fragment(token: Option<&TokenTree>) -> Option<Vec<TokenTree>> {
    group_of(token, Delimiter::None).map(|group| opened(group.stream()))
}

/// The tokens, with the fragments opened that need no delimiters: single tokens, lifetimes and visibilities.
pub fn opened(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = Vec::new();
    for token in stream {
        let needs_none = |inner: &Vec<TokenTree>| match inner.as_slice() {
            // In `x as $t < y`, the `<` is no part of the type.
            [_] => !is_word(tokens.last(), "as"),
            [first, _] => is_word(Some(first), "pub") || starts_with(inner, "'"),
            _ => inner.is_empty(),
        };
        match fragment(Some(&token)).filter(needs_none) {
            Some(inner) => tokens.extend(inner),
            None => tokens.push(token),
        }
    }
    tokens
}

/// An expression or a pattern that is emitted where nothing around it could bind tighter.
pub fn keep_in_expression(tokens: &[TokenTree]) -> TokenStream {
    let mut out = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match fragment(Some(token)) {
            None => out.append(token.clone()),
            Some(inner) if index > 0 && is_word(tokens.get(index - 1), "as") => {
                out.append(delimited(Delimiter::Parenthesis, keep_in_type(&inner), token.span()));
            }
            Some(inner) if is_path(&inner) => out.extend(with_turbofish(&inner)),
            Some(inner) if tokens.len() == 1 => out.extend(keep_in_expression(&inner)),
            Some(inner) => out.append(delimited(Delimiter::Parenthesis, keep_in_expression(&inner), token.span())),
        }
    }
    out
}

/// A type or its bounds.
pub fn keep_in_type(tokens: &[TokenTree]) -> TokenStream {
    let mut out = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match (fragment(Some(token)), token) {
            (Some(inner), _) if is_word(inner.first(), "dyn") || is_word(inner.first(), "impl") => {
                match tokens.len() > 1 && len_until(&inner, "+") < inner.len() {
                    true => out.append(delimited(Delimiter::Parenthesis, keep_in_type(&inner), token.span())),
                    false => out.extend(keep_in_type(&inner)),
                }
            }
            (Some(inner), _) if is_constant(&inner) => {
                out.append(delimited(Delimiter::Brace, keep_in_length(&inner), token.span()));
            }
            (Some(inner), _) => out.extend(keep_in_type(&inner)),
            (None, TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                out.append(regroup(group, keep_in_length(&opened(group.stream()))));
            }
            (None, TokenTree::Group(group)) => out.append(regroup(group, keep_in_type(&opened(group.stream())))),
            (None, _) if starts_with(&tokens[index..], ";") => {
                out.extend(keep_in_length(&tokens[index..]));
                break;
            }
            (None, _) => out.append(token.clone()),
        }
    }
    out
}

/// An expression within a type. Types are taken apart at every depth, so its inner groups need the care as well.
fn keep_in_length(tokens: &[TokenTree]) -> TokenStream {
    let rebuilt = keep_in_expression(tokens).into_iter().map(|token| match &token {
        TokenTree::Group(group) => regroup(group, keep_in_length(&opened(group.stream()))).into(),
        _ => token,
    });
    rebuilt.collect()
}

/// Its span is the macro's own, so that no lint calls the delimiters needless.
fn delimited(delimiter: Delimiter, contents: TokenStream, at: Span) -> Group {
    let mut group = Group::new(delimiter, contents);
    group.set_span(Span::call_site().located_at(at));
    group
}

/// Whether a fragment in a type is an expression, and so a constant argument.
fn is_constant(tokens: &[TokenTree]) -> bool {
    let after_prefix = tokens.iter().position(|token| !matches!(token, TokenTree::Punct(_))).unwrap_or(0);
    let is_function = tokens.iter().any(|token| is_word(Some(token), "fn") || is_word(Some(token), "dyn"));
    let rest = &tokens[after_prefix..];
    matches!(rest.first(), Some(TokenTree::Literal(_))) || !is_function && len_until(rest, "+-*/%^|.") < rest.len()
}

fn is_path(tokens: &[TokenTree]) -> bool {
    let mut rest = if starts_with(tokens, "::") { &tokens[2..] } else { tokens };
    while let [TokenTree::Ident(_), after @ ..] = rest {
        rest = if starts_with(after, "::") && starts_with(&after[2..], "<") { &after[2..] } else { after };
        if starts_with(rest, "<") && angles_len(rest) > 1 {
            rest = &rest[angles_len(rest)..];
        }
        if !starts_with(rest, "::") {
            return rest.is_empty();
        }
        rest = &rest[2..];
    }
    false
}

/// A path in the spelling that is right in an expression as well as in a type.
fn with_turbofish(mut path: &[TokenTree]) -> TokenStream {
    let mut out = TokenStream::new();
    while let [first, after @ ..] = path {
        let len = if starts_with(path, "<") { angles_len(path) } else { 1 };
        out.extend(keep_in_type(&path[..len]));
        if matches!(first, TokenTree::Ident(_)) && starts_with(after, "<") {
            out.extend(quote!(::));
        }
        path = &path[len..];
    }
    out
}
