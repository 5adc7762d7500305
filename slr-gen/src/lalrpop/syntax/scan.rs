//! Cuts a `.lalrpop` file into tokens. The grammar and the Rust in it are spelled alike, so one scanner serves both.

use std::ops::Range;

use slr_core::diagnostic::{Diagnostic, Place};

use super::notes::Checked;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    /// A rule's name between backticks.
    Escaped,
    Lifetime,
    String,
    RawString,
    Character,
    /// One character of punctuation.
    Sign,
    Comment,
}

#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    pub class: Class,
    pub text: &'a str,
    pub start: usize,
}

impl Lexeme<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn place(&self) -> Place {
        place(self.start..self.end())
    }

    /// 1 for an opening delimiter, -1 for a closing one.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

pub fn place(range: Range<usize>) -> Place {
    Place { start: range.start as u32, end: range.end as u32 }
}

pub fn is_word_character(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// The runs of letters and digits in a text, also within its strings and comments.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_word_character(character)).filter(|word| !word.is_empty())
}

pub fn scan(text: &str) -> Checked<Vec<Lexeme<'_>>> {
    let (mut all, mut rest) = (Vec::new(), text.trim_start_matches('\u{feff}').trim_start());
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let (class, len) = measure(first, rest).map_err(|what| {
            Diagnostic::error(place(start..start + first.len_utf8()), format!("this {what} is never closed"))
        })?;
        all.push(Lexeme { class, text: &rest[..len], start });
        rest = rest[len..].trim_start();
    }
    Ok(all)
}

/// The token at the start of `text`. An error says what was left open.
fn measure(first: char, text: &str) -> Result<(Class, usize), &'static str> {
    let word_len = |text: &str| text.find(|character| !is_word_character(character)).unwrap_or(text.len());
    Ok(match first {
        '/' if text.starts_with("//") => (Class::Comment, text.find(['\r', '\n']).unwrap_or(text.len())),
        '/' if text.starts_with("/*") => (Class::Comment, block_comment_len(text).ok_or("comment")?),
        '"' => (Class::String, quoted_len(text, b'"').ok_or("string")?),
        '`' => (Class::Escaped, text[1..].find('`').ok_or("name")? + 2),
        '\'' => match word_len(&text[1..]) {
            len if len > 0 && !text[1 + len..].starts_with('\'') => (Class::Lifetime, 1 + len),
            _ => (Class::Character, quoted_len(text, b'\'').ok_or("character")?),
        },
        _ if is_word_character(first) => {
            let (word, after) = text.split_at(word_len(text));
            let body = after.trim_start_matches('#');
            let hashes = &after[..after.len() - body.len()];
            if matches!(word, "r" | "br" | "cr") && body.starts_with('"') {
                let inside = body[1..].find(&format!("\"{hashes}")).ok_or("string")?;
                (Class::RawString, word.len() + 2 * hashes.len() + 2 + inside)
            } else if word == "r" && hashes == "#" && word_len(body) > 0 {
                (Class::Word, 2 + word_len(body))
            } else {
                (Class::Word, word.len())
            }
        }
        _ => (Class::Sign, first.len_utf8()),
    })
}

fn quoted_len(text: &str, quote: u8) -> Option<usize> {
    let mut len = 1;
    loop {
        match *text.as_bytes().get(len)? {
            b'\\' => len += 2,
            byte if byte == quote => return Some(len + 1),
            _ => len += 1,
        }
    }
}

fn block_comment_len(text: &str) -> Option<usize> {
    let (mut len, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(len..len + 2)? {
            b"/*" => (len, depth) = (len + 2, depth + 1),
            b"*/" => (len, depth) = (len + 2, depth - 1),
            _ => len += 1,
        }
    }
    Some(len)
}

/// The text of a plain string, with LALRPOP's escapes.
pub fn string_value(string: Lexeme<'_>) -> Checked<String> {
    let (mut value, mut characters) = (String::new(), string.text[1..string.text.len() - 1].chars());
    while let Some(character) = characters.next() {
        let meant = match (character == '\\').then(|| characters.next()).flatten() {
            None => Some(character),
            Some(same @ ('\\' | '"' | '\'')) => Some(same),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('0') => Some('\0'),
            Some('x') => {
                let digits: String = characters.by_ref().take(2).collect();
                u8::from_str_radix(&digits, 16).ok().filter(u8::is_ascii).map(char::from)
            }
            Some(_) => None,
        };
        value.push(meant.ok_or_else(|| Diagnostic::error(string.place(), "this string has an unknown escape"))?);
    }
    Ok(value)
}
