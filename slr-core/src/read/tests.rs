//! The scanning of embedded Rust, against syn's full parser on generated expressions, types and patterns.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};

use super::ast::{Definition, TokenSource};
use super::scan::places::Places;
use crate::testing::Random;

/// In a form, `E` stands for an expression, `T` for a type and `P` for a pattern.
const EXPRESSIONS: &[&str] = &[
    "a",
    "1",
    "\"s\"",
    "(a, b)",
    "{ a }",
    "a::b",
    "m!(a, b)",
    "a.await",
    "..",
    "continue 'l",
    "E + E",
    "E - E",
    "E * E",
    "E & E",
    "E | E",
    "E || E",
    "E && E",
    "E < E",
    "E > E",
    "E << E",
    "E >> E",
    "E <= E",
    "E >= E",
    "E == E",
    "E != E",
    "E = E",
    "E |= E",
    "E <<= E",
    "E >>= E",
    "E .. E",
    "E ..= E",
    ".. E",
    "E ?",
    "- E",
    "! E",
    "* E",
    "& E",
    "&mut E",
    "&raw const E",
    "E as T",
    "E as T",
    "E . f ::< T , T > ()",
    "a::< T , T >::b",
    "< T as A< T , T > >::b",
    "< T >::b",
    "E [0]",
    "E (a, b)",
    "S::< T , T > { a }",
    "|| E",
    "|a, b| E",
    "| P , P | E",
    "move |a: T , b: T | E",
    "async move |a, b| E",
    "async |a, b| E",
    "for<'a, 'b> |a, b| E",
    "|a| -> T { a }",
    "if E { a } else { b }",
    "if let P = E { a }",
    "if let | P = E { a }",
    "match E { a => b, c => d }",
    "while E { }",
    "for P in E { }",
    "'l: loop { }",
    "unsafe { a }",
    "const { a }",
    "async { a }",
    "return E",
    "break E",
    "break 'l E",
    "#[a] E",
];
const TYPES: &[&str] = &[
    "u8",
    "a::B",
    "()",
    "(A, B)",
    "[u8; 2]",
    "_",
    "!",
    "m!(a, b)",
    "m!{}",
    "A< T >",
    "A< T , T >",
    "a::B<'a, T , { 1 }>",
    "A::< T , T >",
    "A<B = T , C = T >",
    "& T",
    "&'a T",
    "&'a mut T",
    "*const T",
    "*mut T",
    "fn(A, B) -> T",
    "for<'a, 'b> fn(A) -> T",
    "unsafe extern \"C\" fn() -> T",
    "dyn A< T , T >",
    "Box<dyn Fn(A) -> T + Send>",
    "< T as A< T , T > >::B",
    "< T >::B< T , T >",
    "impl A< T , T >",
];
const PATTERNS: &[&str] = &[
    "a",
    "_",
    "1",
    "A(a, b)",
    "A { a, b }",
    "1..=2",
    "-1",
    "ref mut a",
    "[a, ..]",
    "& P",
    "a @ P",
    "( P | P )",
    "A::< T , T >::B(a)",
    "< T as A< T , T > >::B",
    "P | P",
];
/// The first forms of each list hold no other.
const LEAVES: usize = 9;

fn generate(forms: &[&str], depth: usize, random: &mut Random) -> String {
    let form = forms[random.below(if depth == 0 { LEAVES } else { forms.len() })];
    let words = form.split(' ').map(|word| match word {
        "E" => generate(EXPRESSIONS, depth - 1, random),
        "T" => generate(TYPES, depth - 1, random),
        "P" => generate(PATTERNS, depth - 1, random),
        _ => word.to_owned(),
    });
    let text = words.collect::<Vec<String>>().join(" ");
    if random.below(2) == 0 { text.replace("> >", ">>").replace("< <", "<<") } else { text }
}

fn read(source: &str) -> Definition {
    let mut diagnostics = Vec::new();
    let definition = super::read(source.parse().unwrap(), &mut Places::in_file(), &mut diagnostics).unwrap();
    assert!(diagnostics.is_empty(), "{source}: {}", diagnostics[0].message);
    definition
}

/// Checks `scan` on the generated texts that syn reads as a whole, also when a comma follows.
fn compare(forms: &[&str], parse: fn(ParseStream<'_>) -> syn::Result<()>, scan: fn(&str) -> TokenStream) {
    let (random, mut checked) = (&mut Random(13), 0);
    let bare = |text: &str| text.split_whitespace().collect::<String>().replace("'input", "");
    for round in 0..6_000 {
        let text = generate(forms, 1 + round % 3, random);
        let with_comma = |input: ParseStream<'_>| parse(input).and_then(|()| input.parse::<syn::Token![,]>());
        // As in the arm of a `match`, a leading block is a whole action unless an operator such as `.` follows.
        let ends_early = ["(", "[", "=", "as"].iter().any(|next| text.starts_with(&format!("{{ a }} {next}")));
        if !ends_early && with_comma.parse_str(&format!("{text},")).is_ok() {
            assert_eq!(bare(&scan(&text).to_string()), bare(&text), "{text}");
            checked += 1;
        }
    }
    assert!(checked > 4_000, "{checked}");
}

#[test]
fn expressions_end_where_syn_ends_them() {
    // The second alternative offers a `|` and a `>` to whatever was wrongly taken to be open.
    compare(
        EXPRESSIONS,
        |input| input.parse::<syn::Expr>().map(drop),
        |text| {
            let definition = read(&format!("grammar G; s {{ a => {text}, w<a> => a | b }}"));
            definition.rules[0].alternatives[0].action.clone().unwrap()
        },
    );
}

#[test]
fn types_end_where_syn_ends_them() {
    compare(
        TYPES,
        |input| input.parse::<syn::Type>().map(drop),
        |text| read(&format!("grammar G; s: {text} {{ a }} t<a> {{ a }}")).rules[0].ty.clone().unwrap(),
    );
}

#[test]
fn patterns_end_where_syn_ends_them() {
    compare(
        PATTERNS,
        |input| syn::Pat::parse_multi(input).map(drop),
        |text| match &read(&format!("grammar G; tokens: T {{ A = {text}, B = b if b > 1 }}")).tokens[0].source {
            TokenSource::Rust { pattern, .. } => pattern.clone(),
            _ => unreachable!(),
        },
    );
}

#[test]
fn a_lifetime_is_filled_in_everywhere_but_in_signatures() {
    for (written, meant) in [
        ("(fn(&str) -> &str, &str)", "(fn(&str)->&str,&'inputstr)"),
        ("Map<Box<dyn Fn(&u8) -> Vec<&u8> + '_>, &&u8>", "Map<Box<dynFn(&u8)->Vec<&u8>+'input>,&'input&'inputu8>"),
        ("[&str; A & B]", "[&'inputstr;A&B]"),
    ] {
        let ty = read(&format!("grammar G; s: {written} {{ a }}")).rules[0].ty.clone().unwrap();
        assert_eq!(ty.to_string().split_whitespace().collect::<String>(), meant);
    }
}
