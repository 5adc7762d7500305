//! Whether one Rust pattern is a special case of another, as far as their tokens show.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::read::scan::cursor::{group_of, is_word, starts_with};
use crate::read::scan::embedded::{len_until, split_at_commas};

/// An empty one stands for `_`.
type Pattern<'a> = &'a [TokenTree];

/// Whether `general` matches all that `special` does. In doubt, it does not.
pub fn is_special_case(special: &TokenStream, general: &TokenStream) -> bool {
    covers(&listed(general.clone()), &listed(special.clone()))
}

fn listed(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

fn covers(general: Pattern<'_>, special: Pattern<'_>) -> bool {
    let generals = choices(general);
    choices(special).iter().all(|special| generals.iter().any(|general| covers_choice(general, special)))
}

/// The sides of each `|`, without their bindings and parentheses.
fn choices(mut pattern: Pattern<'_>) -> Vec<Vec<TokenTree>> {
    let mut all: Vec<Vec<TokenTree>> = Vec::new();
    pattern = &pattern[usize::from(starts_with(pattern, "|"))..];
    loop {
        let (choice, rest) = pattern.split_at(len_until(pattern, "|"));
        let choice = without_binding(choice);
        let inner = group_of(choice.first(), Delimiter::Parenthesis).map(|group| listed(group.stream()));
        match inner.filter(|inner| choice.len() == 1 && len_until(inner, ",") == inner.len() && !is_rest(inner)) {
            Some(inner) => all.extend(choices(&inner)),
            None => all.push(choice.to_vec()),
        }
        let Some(rest) = rest.get(1..) else { return all };
        pattern = rest;
    }
}

fn without_binding(mut pattern: Pattern<'_>) -> Pattern<'_> {
    while is_word(pattern.first(), "ref") || is_word(pattern.first(), "mut") {
        pattern = &pattern[1..];
    }
    match pattern {
        [TokenTree::Ident(_), rest @ ..] if starts_with(rest, "@") => &rest[1..],
        [TokenTree::Ident(name)]
            if name != "true" && name != "false" && !name.to_string().starts_with(char::is_uppercase) =>
        {
            &[]
        }
        _ => pattern,
    }
}

fn is_rest(pattern: Pattern<'_>) -> bool {
    matches!(without_binding(pattern), rest @ [_, _] if starts_with(rest, ".."))
}

fn text(tokens: &[TokenTree]) -> String {
    tokens.iter().map(TokenTree::to_string).collect()
}

fn covers_choice(general: Pattern<'_>, special: Pattern<'_>) -> bool {
    match (general, special) {
        ([], _) => true,
        _ if starts_with(general, "&") && starts_with(special, "&") => covers(&general[1..], &special[1..]),
        ([path @ .., TokenTree::Group(outer)], [other_path @ .., TokenTree::Group(inner)])
            if outer.delimiter() == inner.delimiter()
                && text(path) == text(other_path)
                && !text(path).ends_with('!') =>
        {
            let (general, special) = (listed(outer.stream()), listed(inner.stream()));
            let (general, special) = (split_at_commas(&general), split_at_commas(&special));
            match outer.delimiter() {
                Delimiter::Brace => covers_fields(&general, &special),
                _ => covers_members(&general, &special),
            }
        }
        _ => text(general) == text(special),
    }
}

fn covers_fields(general: &[Pattern<'_>], special: &[Pattern<'_>]) -> bool {
    // A field with no `:` is a binding.
    general.iter().filter(|field| starts_with(field.get(1..).unwrap_or_default(), ":")).all(|field| {
        let same = special.iter().find(|other| other.len() > 2 && text(&other[..2]) == text(&field[..2]));
        covers(&field[2..], same.map_or(&[], |other| &other[2..]))
    })
}

fn covers_members(general: &[Pattern<'_>], special: &[Pattern<'_>]) -> bool {
    let rest = |members: &[Pattern<'_>]| members.iter().position(|member| is_rest(member));
    let len = match (rest(general), rest(special)) {
        (_, None) => special.len(),
        (None, _) => general.len(),
        _ => general.len() + special.len(),
    };
    let fits = |members: &[Pattern<'_>]| members.len() == len || rest(members).is_some() && members.len() <= len + 1;
    fits(general) && fits(special) && (0..len).all(|at| covers(member(general, at, len), member(special, at, len)))
}

/// The pattern for position `at` of `len`.
fn member<'a>(members: &[Pattern<'a>], at: usize, len: usize) -> Pattern<'a> {
    match members.iter().position(|member| is_rest(member)) {
        Some(rest) if at >= rest && len - at >= members.len() - rest => &[],
        Some(rest) if at >= rest => members[members.len() - (len - at)],
        _ => members[at],
    }
}

#[test]
fn special_cases_are_told_from_other_patterns() {
    for (special, general, is_one) in [
        ("T::Id(s)", "T::Id(name)", true),
        ("T::Id(\"by\" | \"BY\")", "T::Id(ref name)", true),
        ("T::A(1) | T::B(2)", "T::B(n) | T::A(n)", true),
        ("T::Word { kind: Kind::By, .. }", "T::Word { text, kind: _ }", true),
        ("T::Id(_, 1, ..)", "T::Id(name, ..)", true),
        ("&T::Id(BY)", "whole @ &T::Id(_)", true),
        ("T::By", "token", true),
        ("T::By", "T::Id(s)", false),
        ("T::By(s)", "T::Id(s)", false),
        ("T::Id(s) | T::By", "T::Id(s)", false),
        ("T::Id(s, _)", "T::Id(s, true)", false),
        ("T::Id(..)", "T::Id(s, None)", false),
        ("T::Id(.., 2)", "T::Id(.., 1)", false),
        ("T::Word { .. }", "T::Word { text, quoted: false }", false),
    ] {
        assert_eq!(is_special_case(&special.parse().unwrap(), &general.parse().unwrap()), is_one, "{special}");
    }
}
