//! Types, which are only delimited and not parsed.

use super::cursor::Cursor;
use super::rules::symbol;
use crate::lalrpop::syntax::ast::{Piece, Type};
use crate::lalrpop::syntax::notes::Checked;

/// A type that names no symbol.
pub fn plain(cursor: &mut Cursor<'_>) -> Checked<String> {
    let first = cursor.position;
    of_rule(cursor, &[])?;
    Ok(cursor.line_since(first))
}

/// A type, in which `#Symbol#` and a macro's `parameters` stand for the types of symbols.
pub fn of_rule(cursor: &mut Cursor<'_>, parameters: &[String]) -> Checked<Type> {
    let (mut pieces, mut depth, mut continues_path) = (Type::new(), 0, false);
    while let Some(lexeme) = cursor.peek() {
        let spaced = if pieces.is_empty() { lexeme.text.to_owned() } else { cursor.spaced(cursor.position) };
        let space = Piece::Text(spaced[..spaced.len() - lexeme.text.len()].to_owned());
        if cursor.eat("->") {
            pieces.push(Piece::Text(String::from(" ->")));
            continue;
        } else if cursor.eat("#") {
            pieces.extend([space, Piece::Of(symbol(cursor, 0)?)]);
            cursor.expect("#")?;
            continue;
        }
        match lexeme.text {
            "{" | "}" => break,
            "," | ";" | "=" | ")" | "]" | ">" if depth == 0 => break,
            "(" | "[" | "<" => depth += 1,
            ")" | "]" | ">" => depth -= 1,
            _ => {}
        }
        cursor.position += 1;
        if !continues_path && !cursor.at("::") && !cursor.at("<") && parameters.iter().any(|it| it == lexeme.text) {
            pieces.extend([space, Piece::Parameter(lexeme.text.to_owned())]);
        } else {
            pieces.push(Piece::Text(spaced));
        }
        continues_path = lexeme.text == ":";
    }
    if pieces.is_empty() || depth > 0 { Err(cursor.expected("a type")) } else { Ok(pieces) }
}
