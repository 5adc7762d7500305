//! Comments for a generated file. Tokens have none, so each is a doc attribute that starts with [`MARKER`], and whoever
//! prints the file makes it a plain comment.

use proc_macro2::TokenStream;
use quote::quote;

use crate::grammar::{Grammar, ProductionId, Symbol};

pub const MARKER: &str = "__slr ";

/// One line. Whatever could end it, or hide what follows, is written as an escape.
pub fn comment(text: &str) -> TokenStream {
    let mut line = String::from(MARKER);
    for letter in text.chars() {
        match letter {
            '"' | '\'' | '\\' => line.push(letter),
            _ => line.extend(letter.escape_debug()),
        }
    }
    quote!(#[doc = #line])
}

/// As in `sum -> sum "+" NUM`.
pub fn production(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    let mut text: String = format!("{} ->", grammar.nonterminals[production.lhs].name);
    for &symbol in &production.rhs {
        let name: &str = grammar.name(symbol);
        text += &match symbol {
            Symbol::Terminal(id) if grammar.terminals[id].is_literal => format!(" {name:?}"),
            Symbol::Terminal(_) if name.contains(|it: char| it != '_' && !it.is_alphanumeric()) => {
                format!(" r\"{name}\"")
            }
            _ => format!(" {name}"),
        };
    }
    if production.rhs.is_empty() { text + " (empty)" } else { text }
}
