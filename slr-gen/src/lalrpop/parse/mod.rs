//! Reads the items of a `.lalrpop` file. It stops at the first mistake, as LALRPOP does.

mod attributes;
mod cursor;
mod rules;
mod tokens;
mod types;

use slr_core::diagnostic::Diagnostic;

use super::syntax::ast::{Comments, File, Verbatim};
use super::syntax::notes::Checked;
use super::syntax::scan::Class;
use cursor::Cursor;

const MAX_RULES: usize = 10_000;

pub fn file(text: &str) -> Checked<File> {
    let (cursor, mut file) = (&mut Cursor::new(text)?, File::default());
    while cursor.at("#![") || cursor.at("use") {
        file.preamble.push(verbatim(cursor)?);
    }
    header(cursor, &mut file)?;
    while cursor.peek().is_some() {
        if cursor.at("use") {
            file.preamble.push(verbatim(cursor)?);
        } else if cursor.at("extern") {
            tokens::extern_block(cursor, &mut file)?;
        } else if cursor.at("match") {
            tokens::match_block(cursor, &mut file)?;
        } else if file.rules.len() == MAX_RULES {
            let message = format!("the grammar has more rules than the limit of {MAX_RULES}");
            return Err(Diagnostic::error(cursor.here(), message).into());
        } else {
            file.rules.push(rules::rule(cursor)?);
        }
    }
    file.last_comments = cursor.comments_above();
    Ok(file)
}

fn verbatim(cursor: &mut Cursor<'_>) -> Checked<Verbatim> {
    let (mut comments, first) = (cursor.comments_above(), cursor.position);
    let is_attribute = cursor.eat("#![");
    let mut code = cursor.code()?;
    cursor.expect(if is_attribute { "]" } else { ";" })?;
    code.0 = if is_attribute { cursor.line_since(first) } else { code.0 + ";" };
    cursor.finish_comments(&mut comments);
    Ok(Verbatim { comments, code })
}

fn header(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    let header = &mut file.header;
    header.comments = cursor.comments_above();
    for attribute in attributes::read(cursor)? {
        if !["LALR", "table_driven", "recursive_ascent", "test_all"].contains(&attribute.name.as_str()) {
            return Err(attribute.refusal("a grammar"));
        }
        header
            .comments
            .remark(&format!("`{}` chose how LALRPOP builds its parser, and is not needed.", attribute.text));
    }
    header.place = cursor.here();
    if !cursor.eat("grammar") {
        return Err(cursor.expected("`grammar;`, which comes before the rules of a LALRPOP file"));
    }
    if cursor.eat("<") {
        header.generics = cursor.list(">", |cursor| match cursor.take(Class::Lifetime) {
            Some(lifetime) => Ok(lifetime.text.to_owned()),
            None => cursor.word("a lifetime or the name of a type"),
        })?;
    }
    if cursor.eat("(") {
        header.parameters = cursor.list(")", |cursor| {
            let name = cursor.word("the name of a parameter")?;
            cursor.expect(":")?;
            Ok((name, types::plain(cursor)?))
        })?;
    }
    if cursor.eat("where") {
        let first = cursor.position;
        cursor.position += cursor.rest().iter().take_while(|lexeme| lexeme.text != ";").count();
        header.bounds = Some(cursor.line_since(first).trim_end_matches(',').to_owned()).filter(|it| !it.is_empty());
    }
    cursor.expect(";")?;
    cursor.finish_comments(&mut header.comments);
    Ok(())
}

impl Comments {
    /// Adds comments that have lost what they stood beside.
    fn absorb(&mut self, other: Comments) {
        self.above.extend(other.above.into_iter().filter(|comment| !comment.is_empty()).chain(other.beside));
    }
}
