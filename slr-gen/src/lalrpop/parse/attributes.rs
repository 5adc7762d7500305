//! `#[name]` and `#[name(...)]`.

use slr_core::diagnostic::{Diagnostic, Place};

use super::cursor::Cursor;
use crate::lalrpop::syntax::notes::Checked;
use crate::lalrpop::syntax::scan::Class;

pub struct Attribute {
    pub name: String,
    /// The first string in it, without its quotes.
    pub value: String,
    pub text: String,
    pub place: Place,
}

impl Attribute {
    pub fn refusal(&self, owner: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.place, format!("LALRPOP has no attribute `{}` for {owner}", self.name)))
    }
}

pub fn read(cursor: &mut Cursor<'_>) -> Checked<Vec<Attribute>> {
    let mut all = Vec::new();
    while cursor.at("#") {
        let (first, start) = (cursor.position, cursor.here());
        cursor.position += 1;
        cursor.expect("[")?;
        let name = cursor.word("the name of an attribute")?;
        let arguments = &cursor.rest()[..cursor.rest().iter().take_while(|lexeme| lexeme.text != "]").count()];
        let string = arguments.iter().find(|lexeme| lexeme.class == Class::String);
        let value = string.map(|string| string.text.trim_matches('"').to_owned()).unwrap_or_default();
        cursor.position += arguments.len();
        cursor.expect("]")?;
        all.push(Attribute { name, value, text: cursor.line_since(first), place: cursor.since(start) });
    }
    Ok(all)
}
