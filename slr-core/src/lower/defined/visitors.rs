//! The names of the visitor traits and of their methods.

use proc_macro2::Ident;

use super::{DefinedType, usable};
use crate::diagnostic::Diagnostic;
use crate::index::IndexVec;
use crate::lower::types::DefinedId;
use crate::read::ast::{Header, Name, Visitor};

pub struct VisitorTrait {
    pub name: Ident,
    pub is_mutable: bool,
}

/// The traits whose names are free. Each of `types` gets its `snake_name`.
pub fn declare(
    header: &Header,
    types: &mut IndexVec<DefinedId, DefinedType>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<VisitorTrait> {
    let mut traits: Vec<VisitorTrait> = Vec::new();
    for Visitor { name: Name { ident, text, place, .. }, is_mutable } in &header.visitors {
        let Some(ident) = ident else { continue };
        let owner: &str = match () {
            () if usable(ident).as_ref() != Some(ident) => "a keyword",
            () if *ident == header.name => "the name of the grammar",
            () if header.kinds.as_ref().is_some_and(|kinds| kinds.text == *text) => "the name of the enum of kinds",
            () if types.iter().any(|ty| ty.name == *ident) => "the name of a type that the grammar defines",
            () if traits.iter().any(|other| other.name == *ident) => "the name of the other visitor",
            () => {
                traits.push(VisitorTrait { name: ident.clone(), is_mutable: *is_mutable });
                continue;
            }
        };
        let error = Diagnostic::error(*place, format!("`{text}` is {owner}, so it cannot name this trait"));
        diagnostics.push(error.with_help("give the trait another name"));
    }
    for id in types.ids().filter(|_| !traits.is_empty()) {
        let mut name: String = snake_case(types[id].name.to_string().trim_start_matches("r#"));
        if let Some(other) = types.iter().find(|other| other.snake_name == name) {
            let suffix: &str = if traits[0].is_mutable { "_mut" } else { "" };
            let message = format!("`{}` and `{}` would both have `visit_{name}{suffix}`", other.name, types[id].name);
            diagnostics.push(Diagnostic::error(types[id].place, message).with_help("rename one of the two types"));
            name = format!("{name}_{}", id.0);
        }
        types[id].snake_name = name;
    }
    traits
}

/// `IfElse` is `if_else`, and `XMLNode` is `xml_node`.
fn snake_case(name: &str) -> String {
    let (letters, mut snake): (Vec<char>, String) = (name.chars().collect(), String::new());
    for (index, &letter) in letters.iter().enumerate().filter(|(_, letter)| **letter != '_') {
        let before: char = letters[index.saturating_sub(1)];
        let ends_acronym: bool = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if !snake.is_empty() && (before == '_' || letter.is_uppercase() && (!before.is_uppercase() || ends_acronym)) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

#[test]
fn words_are_told_apart_by_their_case() {
    let names = ["Expr", "IfElse", "XMLNode", "URL", "Utf8Text", "Vec3", "_Old__Style_", "ÉtéChaud", "式"];
    let snake = ["expr", "if_else", "xml_node", "url", "utf8_text", "vec3", "old_style", "été_chaud", "式"];
    assert_eq!(names.map(snake_case), snake);
}
