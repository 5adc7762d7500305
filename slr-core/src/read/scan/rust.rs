//! The little of Rust's own syntax that is read here. syn would do it, but would add a twentieth to every user's build.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

/// The strict and reserved keywords of every edition.
const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

#[derive(Clone)]
pub struct Lifetime(pub Ident);

impl Lifetime {
    /// `name` starts with its apostrophe.
    pub fn new(name: &str, span: Span) -> Self {
        Self(Ident::new(&name[1..], span))
    }
}

impl ToTokens for Lifetime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut apostrophe = Punct::new('\'', Spacing::Joint);
        apostrophe.set_span(self.0.span());
        tokens.append(apostrophe);
        self.0.to_tokens(tokens);
    }
}

/// The text of a string literal, plain or raw, or `None` for any other literal.
pub fn string_value(literal: &str) -> Option<String> {
    let (open, close) = (literal.find('"')?, literal.rfind('"')?);
    let mut rest: &str = literal.get(open + 1..close)?;
    if open > 0 {
        return literal.starts_with('r').then(|| rest.to_owned());
    }
    let mut value = String::new();
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        match letter {
            '\\' if rest.starts_with(['\n', '\r']) => rest = rest.trim_start_matches([' ', '\t', '\n', '\r']),
            '\\' => value.push(escape(&mut rest)?),
            '\r' if rest.starts_with('\n') => {}
            _ => value.push(letter),
        }
    }
    Some(value)
}

/// Takes what follows a backslash.
fn escape(rest: &mut &str) -> Option<char> {
    let code = |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
    let (len, letter) = match *rest.as_bytes().first()? {
        b'x' => (3, code(rest.get(1..3)?)?),
        b'u' => (rest.find('}')? + 1, code(rest.get(2..rest.find('}')?)?)?),
        b'n' => (1, '\n'),
        b'r' => (1, '\r'),
        b't' => (1, '\t'),
        b'0' => (1, '\0'),
        same @ (b'\\' | b'\'' | b'"') => (1, char::from(same)),
        _ => return None,
    };
    *rest = &rest[len..];
    Some(letter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn strings_are_read_as_syn_reads_them() {
        let pieces = [
            "a",
            "é",
            " ",
            "\n",
            "\r\n",
            "\\\n  ",
            "\\\r\n\t",
            "\\n",
            "\\r",
            "\\t",
            "\\0",
            "\\\\",
            "\\'",
            "\\\"",
            "\\x41",
            "\\u{1_F600}",
            "\\u{7}",
            "}",
            "#",
            "'",
        ];
        let random = &mut Random(5);
        let mut literals =
            ["1", "'\"'", "b'\"'", "b\"a\"", "br\"a\"", "c\"a\"", "\"a\"suffix"].map(str::to_owned).to_vec();
        for len in (0..2_000).map(|round| round % 6) {
            let body: String = (0..len).map(|_| pieces[random.below(pieces.len())]).collect();
            literals.extend([format!("\"{body}\""), format!("r#######\"{body}\"#######")]);
        }
        for literal in literals {
            let theirs = syn::parse_str::<syn::LitStr>(&literal).ok().map(|string| string.value());
            assert_eq!(string_value(&literal), theirs, "{literal}");
        }
    }

    #[test]
    fn keywords_are_no_identifiers() {
        assert!(KEYWORDS.split(' ').all(|word| word == "gen" || syn::parse_str::<syn::Ident>(word).is_err()));
        assert!(is_keyword("yield") && !is_keyword("union") && !is_keyword(""));
    }
}
