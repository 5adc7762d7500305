//! The names of generated fields, functions and constants. They are made from the grammar's own, so that a generated
//! file and a backtrace can be read.

use proc_macro2::Ident;
use quote::format_ident;

use crate::grammar::Symbol;
use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::lower::Lowered;
use crate::lower::model::value::ActionId;
use crate::lower::types::{Type, TypeId};
use crate::read::ast::Definition;

/// The words of a name are cut off after this many letters.
const LONGEST_NAME: usize = 48;

/// Gives out names in snake case, each once: `sum`, then `sum_2`.
#[derive(Default)]
pub struct Namer {
    uses: SortedMap<String, usize>,
}

impl Namer {
    pub fn unique(&mut self, text: &str) -> String {
        let name: String = snake_case(text);
        self.numbered(name)
    }

    fn numbered(&mut self, name: String) -> String {
        let uses: &mut usize = self.uses.get_or_default(name.clone());
        *uses += 1;
        match *uses {
            1 => name,
            number => self.numbered(format!("{name}_{number}")),
        }
    }
}

/// Keeps only ASCII letters and digits, so that no lint on names applies.
fn snake_case(text: &str) -> String {
    let (mut name, mut previous): (String, char) = (String::new(), ' ');
    for letter in text.chars() {
        if letter.is_ascii_alphanumeric() && name.len() < LONGEST_NAME {
            let starts_word = !previous.is_ascii_alphanumeric() || previous.is_lowercase() && letter.is_uppercase();
            if starts_word && !name.is_empty() {
                name.push('_');
            }
            name.push(letter.to_ascii_lowercase());
        }
        previous = letter;
    }
    if name.is_empty() { String::from("unnamed") } else { name }
}

/// The names that several parts of the output use.
pub struct Names {
    stacks: SortedMap<TypeId, String>,
    actions: IndexVec<ActionId, Ident>,
    arguments: Vec<Ident>,
}

impl Names {
    pub fn new(definition: &Definition, lowered: &Lowered) -> Self {
        let (mut stacks, mut namer) = (SortedMap::new(), Namer::default());
        let terminals = lowered.terminals.ids().map(Symbol::Terminal);
        for symbol in terminals.chain(lowered.nonterminals.ids().map(Symbol::Nonterminal)) {
            if let Some(ty) = lowered.stack_of(symbol) {
                stacks.get_or_insert_with(ty, |_| namer.unique(&words_of(lowered.types.tree(ty))));
            }
        }
        let (mut actions, mut namer) = (IndexVec::default(), Namer::default());
        for action in lowered.actions.iter() {
            actions.push(format_ident!("__action_{}", namer.unique(&action.name)));
        }
        // Two arguments may differ in nothing but hygiene.
        let (mut arguments, mut namer) = (Vec::new(), Namer::default());
        for argument in &definition.header.arguments {
            arguments.push(format_ident!("__argument_{}", namer.unique(&argument.name.to_string())));
        }
        Self { stacks, actions, arguments }
    }

    /// The field that holds the values of one type.
    pub fn stack(&self, ty: TypeId) -> Ident {
        format_ident!("__stack_{}", self.of_stack(ty))
    }

    /// The field that holds the depths of the values on that stack.
    pub fn depths(&self, ty: TypeId) -> Ident {
        format_ident!("__depths_{}", self.of_stack(ty))
    }

    fn of_stack(&self, ty: TypeId) -> &str {
        self.stacks.get(&ty).expect("only the type of a stored symbol has a stack")
    }

    pub fn action(&self, id: ActionId) -> &Ident {
        &self.actions[id]
    }

    /// The fields that hold the grammar's arguments.
    pub fn arguments(&self) -> &[Ident] {
        &self.arguments
    }
}

fn words_of(ty: &Type) -> String {
    let mut words: String = ty.name.clone().unwrap_or_default();
    for part in &ty.parts {
        words = format!("{words} {}", words_of(part));
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_plain_and_never_the_same() {
        let mut namer = Namer::default();
        let names =
            ["sum", "sum_2", "Sum", "sum_2_2", "IfElse", "sep1<a__b, \",\">", "数", "+"].map(|it| namer.unique(it));
        assert_eq!(names, ["sum", "sum_2", "sum_2_2", "sum_2_2_2", "if_else", "sep1_a_b", "unnamed", "unnamed_2"]);
    }
}
