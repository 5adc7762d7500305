//! The `extern` and `match` blocks.

use slr_core::diagnostic::Diagnostic;

use super::cursor::Cursor;
use super::{attributes, types};
use crate::lalrpop::syntax::ast::{CatchAll, File, Terminal, Token, TokenSource};
use crate::lalrpop::syntax::names::is_free_in_rust;
use crate::lalrpop::syntax::notes::Checked;
use crate::lalrpop::syntax::scan::{Class, string_value, words};

pub fn extern_block(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    file.token_comments.absorb(cursor.comments_above());
    cursor.position += 1;
    cursor.expect("{")?;
    loop {
        file.token_comments.absorb(cursor.comments_above());
        if cursor.eat("}") {
            return Ok(());
        } else if cursor.at("enum") {
            check_first(cursor, file)?;
            cursor.position += 1;
            file.token_type = Some(types::plain(cursor)?);
            cursor.expect("{")?;
            file.tokens = cursor.list("}", conversion)?;
            continue;
        } else if !cursor.eat("type") {
            return Err(cursor.expected("`type`, `enum` or `}`"));
        }
        let slot = match () {
            () if cursor.eat("Location") => &mut file.location_type,
            () if cursor.eat("Error") => &mut file.error_type,
            () => return Err(cursor.expected("`Location` or `Error`")),
        };
        cursor.expect("=")?;
        *slot = Some(types::plain(cursor)?);
        cursor.expect(";")?;
    }
}

fn check_first(cursor: &Cursor<'_>, file: &File) -> Checked<()> {
    if file.has_match || file.token_type.is_some() {
        return Err(Diagnostic::error(cursor.here(), "the grammar has declared its tokens already").into());
    }
    Ok(())
}

/// `"+" => Token::Plus`
fn conversion(cursor: &mut Cursor<'_>) -> Checked<Token> {
    let mut comments = cursor.comments_above();
    let mut cfgs = Vec::new();
    for attribute in attributes::read(cursor)? {
        cfgs.push(if attribute.name == "cfg" { attribute.text } else { return Err(attribute.refusal("a token")) });
    }
    let place = cursor.here();
    let name = Some(terminal(cursor)?);
    cursor.expect("=>")?;
    let source = pattern(cursor)?;
    cursor.finish_comments(&mut comments);
    Ok(Token { comments, cfgs, name, source, place })
}

fn pattern(cursor: &mut Cursor<'_>) -> Checked<TokenSource> {
    let (mut pattern, mut values, mut depth) = (String::new(), Vec::<(String, String)>::new(), 0);
    while let Some(lexeme) = cursor.peek().filter(|lexeme| depth > 0 || lexeme.text != "," && lexeme.nesting() >= 0) {
        let spaced = cursor.spaced(cursor.position);
        (depth, cursor.position) = (depth + lexeme.nesting(), cursor.position + 1);
        if lexeme.text == "<" {
            // The value of a field is bound by the field's name.
            let field = pattern.strip_suffix(':').and_then(|before| words(before).last()).map(str::to_owned);
            let field = field.filter(|field| is_free_in_rust(field) && values.iter().all(|(name, _)| name != field));
            let is_first = values.is_empty();
            let name =
                field.clone().unwrap_or(if is_first { "value".into() } else { format!("value{}", values.len() + 1) });
            match field {
                Some(_) => drop(pattern.pop()),
                None => pattern += &spaced.replace('<', &name),
            }
            values.push((name, types::plain(cursor)?));
            cursor.expect(">")?;
        } else {
            pattern += &spaced;
        }
    }
    match pattern.trim() {
        "" => Err(cursor.expected("a pattern")),
        pattern => Ok(TokenSource::Rust { pattern: pattern.to_owned(), values }),
    }
}

pub fn match_block(cursor: &mut Cursor<'_>, file: &mut File) -> Checked<()> {
    check_first(cursor, file)?;
    file.has_match = true;
    file.token_comments.absorb(cursor.comments_above());
    cursor.position += 1;
    for rung in 0.. {
        cursor.expect("{")?;
        cursor.list("}", |cursor| match_entry(cursor, rung, file))?;
        if !cursor.eat("else") {
            break;
        }
    }
    let mut last = Default::default();
    cursor.finish_comments(&mut last);
    file.token_comments.absorb(last);
    Ok(())
}

fn match_entry(cursor: &mut Cursor<'_>, rung: usize, file: &mut File) -> Checked<()> {
    if cursor.eat("_") {
        file.catch_all = Some(CatchAll { rung, position: file.tokens.len() });
        return Ok(());
    }
    let (mut comments, place) = (cursor.comments_above(), cursor.here());
    let pattern = quoted(cursor)?.ok_or_else(|| cursor.expected("a literal, a regex or `_`"))?;
    let name = match () {
        () if !cursor.eat("=>") => Some(pattern.clone()),
        () if cursor.eat("{") => cursor.expect("}").map(|()| None)?,
        () => Some(terminal(cursor)?),
    };
    cursor.finish_comments(&mut comments);
    file.tokens.push(Token { comments, cfgs: Vec::new(), name, source: TokenSource::Text { pattern, rung }, place });
    Ok(())
}

fn terminal(cursor: &mut Cursor<'_>) -> Checked<Terminal> {
    quoted(cursor)?.map_or_else(|| cursor.word("a terminal").map(Terminal::Named), Ok)
}

/// A literal or a regex, if one comes next.
pub fn quoted(cursor: &mut Cursor<'_>) -> Checked<Option<Terminal>> {
    if let Some(raw) = cursor.take(Class::RawString) {
        let inside = raw.text.trim_start_matches(['b', 'c', 'r']).trim_matches('#');
        return Ok(Some(Terminal::Regex(inside[1..inside.len() - 1].to_owned())));
    }
    cursor.take(Class::String).map(|string| string_value(string).map(Terminal::Literal)).transpose()
}
