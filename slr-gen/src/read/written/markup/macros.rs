//! Expands the commands that a LaTeX file defines for itself.

use std::collections::HashMap;

use slr_core::diagnostic::Diagnostic;

use super::commands::{argument, name_at, option_length};
use crate::read::written::source::excerpt::{Edits, Excerpt};

/// How deep definitions may use each other. What is left is reported as an unknown command.
const MAX_ROUNDS: usize = 6;
const MAX_ADDED_BYTES: usize = 4 << 20;
/// A command that uses itself soon passes this, so a small file cannot cost the time of a large one.
const MAX_GROWTH: usize = 32;

const DEFINERS: [&str; 5] = ["newcommand", "renewcommand", "providecommand", "DeclareMathOperator", "def"];
/// The commands of the `backnaur` and `syntax` packages.
const PACKAGED: [(&str, usize, &str); 9] = [
    ("bnfprod", 2, "<#1> ::= #2"),
    ("bnfmore", 1, "#1"),
    ("bnfpn", 1, "<#1>"),
    ("bnfts", 1, "\\texttt{#1}"),
    ("bnfor", 0, "|"),
    ("bnfsp", 0, "\\space"),
    ("bnfes", 0, "ε"),
    ("bnfsk", 0, "..."),
    ("synt", 1, "<#1>"),
];

/// By name, the number of arguments and the body.
type Macros = HashMap<String, (usize, String)>;

pub fn expand(source: Excerpt) -> Result<Excerpt, Diagnostic> {
    let mut macros: Macros = PACKAGED.iter().map(|it| (it.0.to_owned(), (it.1, it.2.to_owned()))).collect();
    let mut edits = Edits::default();
    for (at, _) in source.text.match_indices('\\') {
        if let Some((length, name, definition)) = definition(&source.text[at + 1..]) {
            macros.insert(name.to_owned(), definition);
            edits.remove(at..at + 1 + length);
        }
    }
    let limit: usize = MAX_ADDED_BYTES.min(MAX_GROWTH * source.text.len());
    let (mut source, mut added) = (source.edited(edits), 0);
    for _ in 0..MAX_ROUNDS {
        let (mut edits, mut done) = (Edits::default(), 0);
        for (at, _) in source.text.match_indices('\\') {
            let is_command = at >= done && !source.text[..at].ends_with('\\');
            let Some((length, body)) = is_command.then(|| expansion(&source.text[at + 1..], &macros)).flatten() else {
                continue;
            };
            (done, added) = (at + 1 + length, added + body.len());
            if added > limit {
                let message = format!("the file's own commands expand past the limit of {limit} bytes");
                return Err(Diagnostic::error(source.origin(at..done), message)
                    .with_help("see whether one uses itself, or write the rules without them"));
            }
            edits.replace(at..done, body);
        }
        if edits.is_empty() {
            break;
        }
        source = source.edited(edits);
    }
    Ok(source)
}

/// `newcommand{\name}[1]{body}` or `def\name#1{body}`, with its length.
fn definition(text: &str) -> Option<(usize, &str, (usize, String))> {
    let definer = DEFINERS.into_iter().find(|&definer| name_at(text) == definer)?;
    let rest = text[definer.len()..].trim_start_matches(['*', '{', ' ']).strip_prefix('\\')?;
    let name = name_at(rest);
    let rest = rest[name.len()..].strip_prefix('}').unwrap_or(&rest[name.len()..]);
    let parameters = option_length(rest).max(rest.bytes().take_while(|&it| it == b'#' || it.is_ascii_digit()).count());
    let count = rest[..parameters].chars().rev().find_map(|digit| digit.to_digit(10)).unwrap_or(0);
    let (body, length) = argument(&rest[parameters..]).filter(|_| !name.is_empty())?;
    Some((text.len() - rest.len() + parameters + length, name, (count as usize, body.replace('\n', " "))))
}

/// The length of the use of a macro that `text` starts with, and what it stands for.
fn expansion(text: &str, macros: &Macros) -> Option<(usize, String)> {
    let mut length = name_at(text).len();
    let (count, body) = macros.get(name_at(text))?;
    let mut values: Vec<&str> = Vec::new();
    for _ in 0..*count {
        let (value, more) = argument(&text[length..])?;
        values.push(value);
        length += more;
    }
    let mut parts = body.split('#');
    let mut expanded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let value = part.bytes().next().and_then(|digit| values.get(usize::from(digit.checked_sub(b'1')?)));
        expanded.extend(value.map_or(["#", part], |value| [value, &part[1..]]));
    }
    // The body may end in a command, which must not run into a letter.
    Some((length, if text[length..].starts_with(char::is_alphabetic) { expanded + " " } else { expanded }))
}
