//! Tells from an action's tokens whether it can end with an error.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::{group_of, is_word, starts_with};

/// The standard macros that hide no `return` of their own.
const PLAIN_MACROS: [&str; 29] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include_str",
    "line",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether an action has a `?`, a `return`, or a macro that might hold one.
pub fn can_fail(body: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = body.clone().into_iter().collect();
    (0..tokens.len()).any(|index| match &tokens[index..] {
        [TokenTree::Group(group), ..] => can_fail(&group.stream()),
        [_, TokenTree::Group(_), ..] if starts_with(&tokens[index..], "!") => ends_in_unknown_macro(&tokens[..index]),
        rest => starts_with(rest, "?") || is_word(rest.first(), "return"),
    })
}

/// `tokens` stand before a `!` and a group.
fn ends_in_unknown_macro(tokens: &[TokenTree]) -> bool {
    let is_among = |token: &TokenTree, words: &[&str]| words.iter().any(|word| is_word(Some(token), word));
    match tokens {
        [.., module, _, _, name @ TokenTree::Ident(_)] if starts_with(&tokens[tokens.len() - 3..], "::") => {
            !is_among(module, &["std", "core", "alloc"]) || !is_among(name, &PLAIN_MACROS)
        }
        // In `if !(a)`, the `!` is an operator.
        [.., name @ TokenTree::Ident(_)] => {
            !is_among(name, &PLAIN_MACROS) && !is_among(name, &["if", "while", "match", "in"])
        }
        // A path that `macro_rules!` has passed in.
        _ => group_of(tokens.last(), Delimiter::None).is_some(),
    }
}
