//! The pieces that all messages are worded with.

use crate::grammar::{Grammar, ProductionId, TerminalId};

/// A list names at most this many things, and counts the rest.
const MAX_LISTED: usize = 6;

pub fn terminal_name(grammar: &Grammar, terminal: TerminalId) -> String {
    match terminal {
        TerminalId::END => "the end of the input".to_owned(),
        _ => format!("`{}`", grammar.terminals[terminal].name),
    }
}

pub fn words<'a>(grammar: &'a Grammar, terminals: &[TerminalId]) -> Vec<&'a str> {
    terminals.iter().map(|&terminal| grammar.terminals[terminal].name.as_str()).collect()
}

pub fn quoted_sentence(grammar: &Grammar, sentence: &[TerminalId]) -> String {
    if sentence.is_empty() { "the empty input".to_owned() } else { format!("`{}`", words(grammar, sentence).join(" ")) }
}

/// `E → E + T`, in backticks.
pub fn quoted_production(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    let rhs: Vec<&str> = production.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    let rhs = if rhs.is_empty() { "ε".to_owned() } else { rhs.join(" ") };
    format!("`{} → {rhs}`", grammar.nonterminals[production.lhs].name)
}

/// `a`, `a and b`, `a, b and c`, or the first few `and 9 more`.
pub fn list(names: impl Iterator<Item = String>) -> String {
    let mut names: Vec<String> = names.collect();
    if names.len() > MAX_LISTED + 1 {
        names[MAX_LISTED] = format!("{} more", names.len() - MAX_LISTED);
        names.truncate(MAX_LISTED + 1);
    }
    whole_list(&names)
}

pub fn whole_list(names: &[String]) -> String {
    match names.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => names.concat(),
    }
}
