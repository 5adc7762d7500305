//! Names and literals as the names of variants.

use proc_macro2::{TokenStream, TokenTree};

/// The names of ASCII's punctuation and white space.
const SIGNS: &str = "+Plus -Minus *Star /Slash %Percent ^Caret !Bang &Amp |Pipe ~Tilde =Eq <Lt >Gt ?Question .Dot \
    ,Comma ;Semicolon :Colon #Hash $Dollar @At _Underscore \\Backslash 'Quote \"DoubleQuote `Backtick (LParen )RParen \
    [LBracket ]RBracket {LBrace }RBrace \nNewline \rCarriageReturn \tTab";

/// `if_statement`, `IF_STATEMENT` and `ifStatement` are all `IfStatement`.
pub fn camel_case(name: &str) -> String {
    as_identifier(words(name))
}

fn words(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let (mut letters, is_capitals) = (word.chars(), !word.contains(char::is_lowercase));
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        camel += &if is_capitals { letters.as_str().to_lowercase() } else { letters.as_str().to_owned() };
    }
    camel
}

/// `"else"` is `Else`, `"+="` is `PlusEq`, and `"∧"` is `U2227`.
pub fn literal_name(mut text: &str) -> String {
    let mut name = String::new();
    while let Some(first) = text.chars().next() {
        let word = text[..text.find(|it| !is_letter(it) && it != '_').unwrap_or(text.len())].trim_end_matches('_');
        if is_letter(first) {
            name += &words(word);
            text = &text[word.len()..];
            continue;
        }
        name += &match SIGNS.split(' ').find_map(|sign| sign.strip_prefix(first)) {
            Some(sign) => sign.to_owned(),
            None if first == ' ' => String::from("Space"),
            None => format!("U{:04X}", u32::from(first)),
        };
        text = &text[first.len_utf8()..];
    }
    as_identifier(name)
}

/// Digits, and letters that are known to be allowed in an identifier: Latin to Armenian, kana, Han and Hangul.
fn is_letter(it: char) -> bool {
    let has_case = it < '\u{590}' && it.to_uppercase().ne(it.to_lowercase());
    has_case || matches!(it, '0'..='9' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '\u{4e00}'..='\u{9fa5}' | '\u{ac00}'..='\u{d7a3}')
}

fn is_one_identifier(tokens: TokenStream) -> bool {
    let mut tokens = tokens.into_iter();
    matches!((tokens.next(), tokens.next()), (Some(TokenTree::Ident(_)), None))
}

/// Puts a letter before what cannot start an identifier.
fn as_identifier(name: String) -> String {
    let is_fine = name.starts_with(|it: char| it.is_ascii_alphabetic())
        || !name.is_ascii() && name.parse().is_ok_and(is_one_identifier);
    if is_fine { name } else { format!("N{name}") }
}
