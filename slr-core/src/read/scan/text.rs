//! Splits the text of a part's file into Rust tokens. The compiler would do it, but does not tell a macro where in the
//! text each token, or a mistake, lies.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::cursor::MAX_DELIMITERS;
use super::places::FileToken;

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";

/// An offset, and what is wrong there.
pub type Mistake = (usize, String);

/// Every token gets `span`. Its offset is added to `all`, where a group comes before its contents and its closer after.
pub fn tokenize(text: &str, span: Span, file: usize, all: &mut Vec<FileToken>) -> Result<TokenStream, Mistake> {
    let mut splitter = Splitter { span, file, all, tokens: Vec::new(), open: Vec::new() };
    let mut offset: usize = 0;
    while offset < text.len() {
        offset += splitter.next(&text[offset..], offset).map_err(|message| (offset, message))?;
    }
    if let Some((opener, index, _)) = splitter.open.last() {
        return Err((splitter.all[*index].offset, format!("this `{opener}` is never closed")));
    }
    splitter.note(text.trim_end().len());
    Ok(splitter.tokens.into_iter().collect())
}

struct Splitter<'a> {
    span: Span,
    file: usize,
    all: &'a mut Vec<FileToken>,
    /// Those of the innermost open group.
    tokens: Vec<TokenTree>,
    /// Each open delimiter, its position in `all`, and the tokens before it.
    open: Vec<(char, usize, Vec<TokenTree>)>,
}

impl Splitter<'_> {
    fn note(&mut self, offset: usize) {
        self.all.push(FileToken { file: self.file, offset, next: self.all.len() + 1 });
    }

    fn push(&mut self, mut token: TokenTree, offset: usize) {
        token.set_span(self.span);
        self.tokens.push(token);
        self.note(offset);
    }

    fn open(&mut self, opener: char, offset: usize) {
        self.open.push((opener, self.all.len(), std::mem::take(&mut self.tokens)));
        self.note(offset);
    }

    fn close(&mut self, closer: char, offset: usize) -> Result<(), String> {
        let (delimiter, index, before) = match (self.open.pop(), closer) {
            (Some(('(', index, before)), ')') => (Delimiter::Parenthesis, index, before),
            (Some(('[', index, before)), ']') => (Delimiter::Bracket, index, before),
            (Some(('{', index, before)), '}') => (Delimiter::Brace, index, before),
            _ => return Err(format!("this `{closer}` does not match the delimiter before it")),
        };
        let mut group = Group::new(delimiter, std::mem::replace(&mut self.tokens, before).into_iter().collect());
        group.set_span(self.span);
        self.push(group.into(), offset);
        self.all[index].next = self.all.len();
        Ok(())
    }

    /// Takes what `rest` starts with, and gives its length.
    fn next(&mut self, rest: &str, offset: usize) -> Result<usize, String> {
        let first: char = rest.chars().next().unwrap_or(' ');
        if let Some(len) = comment_len(rest)? {
            if let Some(text) = documentation(&rest[..len]) {
                self.push(Punct::new('#', Spacing::Alone).into(), offset);
                self.open('[', offset);
                self.push(Ident::new("doc", self.span).into(), offset);
                self.push(Punct::new('=', Spacing::Alone).into(), offset);
                self.push(Literal::string(text).into(), offset);
                self.close(']', offset)?;
            }
            return Ok(len);
        } else if let Some(len) = literal_len(rest)? {
            let literal: Literal = rest[..len].parse().map_err(|_| "this is no valid literal, or has a bad escape")?;
            self.push(literal.into(), offset);
            return Ok(len);
        }
        match first {
            _ if first.is_whitespace() => {}
            '(' | '[' | '{' if self.open.len() == MAX_DELIMITERS => {
                return Err(format!("delimiters are nested deeper than the limit of {MAX_DELIMITERS}"));
            }
            '(' | '[' | '{' => self.open(first, offset),
            ')' | ']' | '}' => self.close(first, offset)?,
            '\'' if word_len(&rest[1..]) > 0 && !rest[1 + word_len(&rest[1..])..].starts_with('\'') => {
                self.push(Punct::new(first, Spacing::Joint).into(), offset);
            }
            '“' | '”' | '„' | '‘' | '’' | '\'' => {
                return Err("a literal stands in straight double quotes".into());
            }
            _ if PUNCTUATION.contains(first) => {
                let after: &str = &rest[1..];
                let is_joint = after.starts_with(|it| PUNCTUATION.contains(it)) && comment_len(after) == Ok(None);
                self.push(Punct::new(first, if is_joint { Spacing::Joint } else { Spacing::Alone }).into(), offset);
            }
            _ => {
                let prefix: usize = if rest.starts_with("r#") { 2 } else { 0 };
                let word: &str = &rest[..prefix + word_len(&rest[prefix..])];
                let ident = identifier(word, self.span);
                let refusal = || format!("Rust has no token that starts with `{}`", first.escape_debug());
                self.push(ident.ok_or_else(refusal)?, offset);
                return Ok(word.len());
            }
        }
        Ok(first.len_utf8())
    }
}

fn identifier(word: &str, span: Span) -> Option<TokenTree> {
    if !word.is_empty() && word.is_ascii() && !word.contains('#') {
        return Some(Ident::new(word, span).into());
    }
    let mut tokens = word.parse::<TokenStream>().ok()?.into_iter();
    tokens.next().filter(|token| matches!(token, TokenTree::Ident(_)) && tokens.next().is_none())
}

fn word_len(text: &str) -> usize {
    text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len())
}

fn comment_len(rest: &str) -> Result<Option<usize>, String> {
    if rest.starts_with("//") {
        return Ok(Some(rest.find('\n').unwrap_or(rest.len())));
    } else if !rest.starts_with("/*") {
        return Ok(None);
    }
    let (mut len, mut depth): (usize, usize) = (2, 1);
    while depth > 0 {
        (len, depth) = match rest.as_bytes().get(len..len + 2) {
            Some(b"/*") => (len + 2, depth + 1),
            Some(b"*/") => (len + 2, depth - 1),
            Some(_) => (len + 1, depth),
            None => return Err("this comment is never closed".into()),
        };
    }
    Ok(Some(len))
}

/// The text of a comment that documents what follows it.
fn documentation(comment: &str) -> Option<&str> {
    let block = || comment.strip_prefix("/**")?.strip_suffix("*/").filter(|text| !text.starts_with('*'));
    comment.strip_prefix("///").filter(|text| !text.starts_with('/')).or_else(block)
}

fn literal_len(rest: &str) -> Result<Option<usize>, String> {
    if rest.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(Some(number_len(rest)));
    }
    let (prefix, after) = rest.split_at(word_len(rest));
    let hashes: usize = if prefix.ends_with('r') { after.len() - after.trim_start_matches('#').len() } else { 0 };
    let len: Option<usize> = match (prefix, &after.as_bytes()[hashes..]) {
        ("r" | "br" | "cr", [b'"', ..]) => {
            after[hashes + 1..].find(&format!("\"{}", &after[..hashes])).map(|inner| inner + 2 * hashes + 2)
        }
        ("" | "b" | "c", [b'"', ..]) | ("" | "b", [b'\'', b'\\', ..]) => quoted_len(after.as_bytes()),
        ("" | "b", [b'\'', ..]) if after.chars().nth(2) == Some('\'') => quoted_len(after.as_bytes()),
        _ => return Ok(None),
    };
    let len: usize = prefix.len() + len.ok_or("this string is never closed")?;
    Ok(Some(len + word_len(&rest[len..])))
}

/// Up to and including the quote that matches the first byte.
fn quoted_len(bytes: &[u8]) -> Option<usize> {
    let mut len: usize = 1;
    while *bytes.get(len)? != bytes[0] {
        len += if bytes[len] == b'\\' { 2 } else { 1 };
    }
    Some(len + 1)
}

fn number_len(rest: &str) -> usize {
    let mut len: usize = word_len(rest);
    let is_decimal: bool = rest[..len].bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    let ends_number = |next: char| next == '.' || next == '_' || next.is_alphabetic();
    if is_decimal && rest[len..].starts_with('.') && !rest[len + 1..].starts_with(ends_number) {
        len += 1 + word_len(&rest[len + 1..]);
    }
    let has_exponent = rest[..len].strip_suffix(['e', 'E']).is_some_and(|it| !it.contains(char::is_alphabetic));
    if has_exponent && rest[len..].starts_with(['+', '-']) {
        len += 1 + word_len(&rest[len + 1..]);
    }
    len
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Result<String, Mistake> {
        tokenize(text, Span::call_site(), 0, &mut Vec::new()).map(|tokens| tokens.to_string())
    }

    #[test]
    fn tokens_are_those_of_rust() {
        let text = r####"a r#type ε 'a' '\'' b'x' "a\"b" r##"a"#b"## br"\" x: &'input str => 1..2 1.5e-3 0xE+1 1usize-1
            t.0.1 1.max(2) 2. /* a /* b */ */ [{ () }] +// c
            /// Words.
            //// None.
            /** More. */ /**/ a::<b>"####;
        let expected: String = text.parse::<TokenStream>().unwrap().to_string();
        assert_eq!(split(text).unwrap().replace("& '", "&'"), expected);
    }

    #[test]
    fn a_mistake_has_its_offset() {
        for (text, offset, message) in [
            ("a { (b }", 7, "this `}` does not match the delimiter before it"),
            ("a { b", 2, "this `{` is never closed"),
            ("a r#\"b\"", 2, "this string is never closed"),
            ("a \"\\q\"", 2, "this is no valid literal, or has a bad escape"),
            ("a /* b", 2, "this comment is never closed"),
            ("a 'if'", 2, "a literal stands in straight double quotes"),
            ("a → b", 2, "Rust has no token that starts with `→`"),
            ("a r#", 2, "Rust has no token that starts with `r`"),
            (&"(".repeat(200), 128, "delimiters are nested deeper than the limit of 128"),
        ] {
            assert_eq!(split(text), Err((offset, message.to_owned())), "{text}");
        }
    }
}
