//! Names for what the conversion adds, and for the few that `grammar!` would read otherwise.

use std::collections::{HashMap, HashSet};

use super::scan::{Class, is_word_character, scan, words};

/// Hands out names that the code of a file does not have, and none twice.
pub struct Names {
    taken: HashSet<String>,
    /// The next number to try after each stem.
    numbers: HashMap<String, u32>,
}

impl Names {
    pub fn beside(text: &str) -> Self {
        let code = scan(text).unwrap_or_default().into_iter().filter(|lexeme| lexeme.class != Class::Comment);
        Self { taken: code.flat_map(|lexeme| words(lexeme.text)).map(str::to_owned).collect(), numbers: HashMap::new() }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn fresh(&mut self, wish: &str) -> String {
        let stem = identifier(wish);
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        loop {
            let name = if *number == 1 { stem.clone() } else { format!("{stem}_{number}") };
            *number += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// `text` with `_` for what an identifier cannot hold.
pub fn identifier(text: &str) -> String {
    let name: String = text.chars().map(|it| if is_word_character(it) { it } else { '_' }).collect();
    if name.starts_with(char::is_alphabetic) || name.starts_with('_') && name.len() > 1 {
        name
    } else {
        format!("n{name}")
    }
}

/// Whether Rust takes it as the name of a variable or a function, in any edition.
pub fn is_free_in_rust(name: &str) -> bool {
    name != "gen" && syn::parse_str::<syn::Ident>(name).is_ok()
}

/// `IfStatement`, `IF_STATEMENT` and `if statement` all become `if_statement`.
pub fn snake_case(text: &str) -> String {
    let (mut name, mut last) = (String::new(), ' ');
    for character in text.chars() {
        if character.is_ascii_alphanumeric() {
            let starts_word = !last.is_ascii_alphanumeric() || character.is_uppercase() && last.is_lowercase();
            name.extend((starts_word && !name.is_empty()).then_some('_'));
            name.push(character.to_ascii_lowercase());
        }
        last = character;
    }
    name
}

pub fn camel_case(text: &str) -> String {
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    snake_case(text).split('_').filter(|word| !word.is_empty()).map(capitalised).collect()
}
