//! Grammars in files: a `.slr` file, or the `grammar!` blocks of Rust source. Places count bytes.

use std::path::Path;

use proc_macro2::{LexError, TokenStream, TokenTree, token_stream};
use slr_core::diagnostic::{Diagnostic, Place};

use slr_core::read::header;
use slr_core::read::scan::cursor::{is_word, starts_with};
use slr_core::read::scan::places::Places;

pub fn is_rust_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

/// The grammar of a file: all of it, or in Rust source the block called `name` or the only one.
pub fn grammar_in(text: &str, is_rust: bool, name: Option<&str>) -> Result<TokenStream, Box<Diagnostic>> {
    let tokens = tokenize(text)?;
    if is_rust { find_block(tokens, name) } else { Ok(tokens) }
}

/// The tokens of a `.slr` file.
fn tokenize(text: &str) -> Result<TokenStream, Box<Diagnostic>> {
    text.parse().map_err(|error: LexError| {
        let start = Places::in_file().add(error.span()).start as usize;
        let found = text.get(start..).and_then(|rest| rest.chars().next());
        let message = match found {
            Some(open @ ('(' | '[' | '{')) => format!("this `{open}` is never closed"),
            Some(close @ (')' | ']' | '}')) => format!("this `{close}` does not match the delimiter before it"),
            Some('"' | 'r' | 'b' | 'c') => String::from("this string is never closed, or has a bad escape"),
            Some('/') => String::from("this comment is never closed"),
            Some('“' | '”' | '„' | '‘' | '’' | '\'') => {
                String::from("a literal stands in straight double quotes")
            }
            Some(other) => format!("Rust has no token that starts with `{}`", other.escape_debug()),
            None => String::from("the text is not made of Rust tokens"),
        };
        let place = Place { start: start as u32, end: (start + found.map_or(0, char::len_utf8)) as u32 };
        Box::new(Diagnostic::error(place, message))
    })
}

/// The contents of the `grammar!` block called `name`, or of the only one.
fn find_block(source: TokenStream, name: Option<&str>) -> Result<TokenStream, Box<Diagnostic>> {
    let mut blocks = blocks(source);
    let names = blocks.iter().map(|(name, _)| format!("`{name}`")).collect::<Vec<String>>().join(", ");
    blocks.retain(|(found, _)| name.is_none_or(|name| name == found));
    let message: String = match (blocks.pop(), blocks.len(), name) {
        (Some((_, block)), 0, _) => return Ok(block),
        _ if names.is_empty() => String::from("the file has no `grammar!` block"),
        (None, _, Some(name)) => format!("the file has no grammar `{name}`; it has {names}"),
        (_, _, Some(name)) => format!("the file has several grammars called `{name}`"),
        (_, _, None) => {
            format!("the file has several grammars ({names}); pick one with `--grammar NAME`, or with `generate_named`")
        }
    };
    Err(Box::new(Diagnostic::error(Place::default(), message)))
}

/// Every grammar with its name, at any depth. If there is none, a part stands in for them, to be refused as one.
fn blocks(source: TokenStream) -> Vec<(String, TokenStream)> {
    let mut blocks: Vec<(String, TokenStream)> = Vec::new();
    let mut parts: Vec<(String, TokenStream)> = Vec::new();
    // Each open group, with the two tokens last read in it.
    let mut open: Vec<(token_stream::IntoIter, Vec<TokenTree>)> = vec![(source.into_iter(), Vec::new())];
    while let Some((tokens, before)) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) => {
                let before = std::mem::take(before);
                if is_word(before.first(), "grammar") && starts_with(&before[1..], "!") {
                    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
                    let is_part: bool = header::word(&tokens).is_some_and(|(is_part, _)| is_part);
                    let mut header = tokens.iter().skip_while(|token| !is_word(Some(token), "grammar"));
                    let name: String = header.nth(1).map(|name| name.to_string()).unwrap_or_default();
                    if is_part { &mut parts } else { &mut blocks }.push((name, group.stream()));
                } else {
                    open.push((group.stream().into_iter(), Vec::new()));
                }
            }
            Some(token) => {
                before.drain(..before.len().saturating_sub(1));
                before.push(token);
            }
            None => drop(open.pop()),
        }
    }
    if blocks.is_empty() { parts.into_iter().take(1).collect() } else { blocks }
}
