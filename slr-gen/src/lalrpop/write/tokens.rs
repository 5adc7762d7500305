//! The `tokens` block.

use super::facts::GrammarFacts;
use super::output::Output;
use crate::lalrpop::passes::types::tuple;
use crate::lalrpop::syntax::ast::{Terminal, Token, TokenSource};

/// As Rust writes it.
pub fn spell(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Literal(text) => format!("{text:?}"),
        Terminal::Named(name) => name.clone(),
        Terminal::Regex(regex) => {
            let after_quotes =
                regex.split('"').skip(1).map(|rest| rest.chars().take_while(|&it| it == '#').count() + 1);
            let hashes = "#".repeat(after_quotes.max().unwrap_or(0));
            format!("r{hashes}\"{regex}\"{hashes}")
        }
    }
}

pub fn block(facts: &GrammarFacts<'_>, out: &mut Output) {
    let file = facts.file;
    out.blank_line();
    out.comments_above(&file.token_comments, false);
    out.open(&file.token_type.as_ref().map_or_else(|| String::from("tokens"), |ty| format!("tokens: {ty}")));
    for token in &file.tokens {
        out.comments_above(&token.comments, false);
        out.mark(token.place);
        out.lines(token.cfgs.iter().map(String::as_str));
        let entry = match (&token.name, &token.source) {
            (Some(name), _) => attributes(facts, name) + &declaration(facts, name, token),
            (None, TokenSource::Text { pattern, .. }) => format!("skip {}", spell(pattern)),
            (None, _) => continue,
        };
        out.line(&format!("{entry},"));
        out.comment_beside(&token.comments);
    }
    out.close();
}

fn attributes(facts: &GrammarFacts<'_>, name: &Terminal) -> String {
    let mut attributes = String::new();
    if !facts.used_terminals.contains(name) {
        attributes += "#[allow(dead_code)] ";
    }
    if facts.terminal(name) != name && facts.file.token_type.is_some() {
        attributes += &format!("#[name = {:?}] ", name.to_string());
    }
    attributes
}

fn declaration(facts: &GrammarFacts<'_>, terminal: &Terminal, token: &Token) -> String {
    let (name, is_valued) = (spell(facts.terminal(terminal)), facts.valued.contains(terminal));
    match &token.source {
        TokenSource::Shadowed => name,
        TokenSource::Text { pattern, .. } if pattern == terminal => name,
        TokenSource::Text { pattern, .. } if is_valued => {
            format!("{name}: &'input str = text:{} => text", spell(pattern))
        }
        TokenSource::Text { pattern, .. } => format!("{name} = {}", spell(pattern)),
        TokenSource::Rust { pattern, .. } if !is_valued => format!("{name} = {pattern}"),
        TokenSource::Rust { pattern, values } if values.is_empty() => {
            format!("{name}: {} = token @ {pattern} => token", facts.file.token())
        }
        TokenSource::Rust { pattern, values } => {
            let (names, types): (Vec<&String>, Vec<&String>) = values.iter().map(|(name, ty)| (name, ty)).unzip();
            format!("{name}: {} = {pattern} => {}", tuple(&types), tuple(&names))
        }
    }
}
