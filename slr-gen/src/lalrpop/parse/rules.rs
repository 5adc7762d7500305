//! Rules, their alternatives and their symbols.

use slr_core::diagnostic::Diagnostic;

use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use super::{tokens, types};
use crate::lalrpop::syntax::ast::{
    Action, Alternative, Capture, Comments, Condition, Kind, Part, Rule, Side, Symbol, Test,
};
use crate::lalrpop::syntax::notes::Checked;
use crate::lalrpop::syntax::scan::{Class, string_value};

/// Of groups, arguments and repetitions. Every pass recurses this far.
const MAX_NESTED: usize = 32;
const MAX_PARAMETERS: usize = 32;
const MAX_PARTS: usize = 1_000;

pub fn rule(cursor: &mut Cursor<'_>) -> Checked<Rule> {
    let mut comments = cursor.comments_above();
    let (mut cfgs, mut is_inline) = (Vec::new(), false);
    for attribute in attributes::read(cursor)? {
        match attribute.name.as_str() {
            "cfg" => cfgs.push(attribute.text),
            "inline" => is_inline = true,
            _ => return Err(attribute.refusal("a rule")),
        }
    }
    let visibility = visibility(cursor)?;
    let place = cursor.here();
    let name = name(cursor, "a rule, such as `Name: Type = { ... };`")?;
    let parameters = match cursor.eat("<") {
        true => cursor.list(">", |cursor| cursor.word("the name of a parameter"))?,
        false => Vec::new(),
    };
    if parameters.len() > MAX_PARAMETERS {
        let message = format!("`{name}` has more parameters than the limit of {MAX_PARAMETERS}");
        return Err(Diagnostic::error(place, message).into());
    }
    let ty = if cursor.eat(":") { Some(types::of_rule(cursor, &parameters)?) } else { None };
    cursor.expect("=")?;
    let (alternatives, last_comments) = body(cursor, &mut comments)?;
    Ok(Rule { comments, cfgs, is_inline, visibility, name, parameters, ty, alternatives, last_comments, place })
}

fn visibility(cursor: &mut Cursor<'_>) -> Checked<Option<String>> {
    let first = cursor.position;
    if cursor.eat("pub") && cursor.eat("(") {
        cursor.code()?;
        cursor.expect(")")?;
    }
    Ok(Some(cursor.line_since(first)).filter(|words| !words.is_empty()))
}

fn name(cursor: &mut Cursor<'_>, what: &str) -> Checked<String> {
    cursor.take(Class::Escaped).map_or_else(|| cursor.word(what), |name| Ok(name.text.trim_matches('`').to_owned()))
}

/// The alternatives, and the comments after them.
fn body(cursor: &mut Cursor<'_>, comments: &mut Comments) -> Checked<(Vec<Alternative>, Comments)> {
    let (mut alternatives, mut last) = (Vec::new(), Comments::default());
    let has_braces = cursor.eat("{");
    cursor.finish_comments(comments);
    if has_braces {
        while !cursor.at("}") {
            alternatives.push(alternative(cursor)?);
            if !cursor.at("}") && !cursor.eat(",") {
                return Err(cursor.expected("`,` or `}`"));
            }
        }
        last.absorb(cursor.comments_above());
        cursor.position += 1;
        cursor.eat(";");
    } else {
        alternatives.push(alternative(cursor)?);
        cursor.expect(";")?;
    }
    cursor.finish_comments(&mut last);
    Ok((alternatives, last))
}

fn alternative(cursor: &mut Cursor<'_>) -> Checked<Alternative> {
    let mut alternative = Alternative { comments: cursor.comments_above(), ..Alternative::default() };
    for attribute in attributes::read(cursor)? {
        apply(attribute, &mut alternative)?;
    }
    let start = cursor.here();
    alternative.parts = parts(cursor, 0)?;
    alternative.place = if alternative.parts.is_empty() { start } else { cursor.since(start) };
    if cursor.eat("if") {
        alternative.condition = Some(condition(cursor)?);
    }
    let arrow = cursor.here();
    if let Some((_, kind)) = [("=>@L", Kind::Start), ("=>@R", Kind::End)].into_iter().find(|it| cursor.eat(it.0)) {
        alternative.parts.iter_mut().for_each(|part| part.capture = Capture::Plain);
        alternative.parts.push(Part { capture: Capture::Chosen, symbol: Symbol { kind, place: arrow } });
    } else if cursor.at("=>") {
        let is_fallible = cursor.eat("=>?") || !cursor.eat("=>");
        alternative.action = Some(Action { code: cursor.code()?, is_fallible });
    } else if alternative.parts.is_empty() {
        return Err(cursor.expected("an alternative"));
    }
    cursor.finish_comments(&mut alternative.comments);
    Ok(alternative)
}

fn apply(attribute: Attribute, alternative: &mut Alternative) -> Checked<()> {
    let refusal = |message: &str| Box::new(Diagnostic::error(attribute.place, message));
    match (attribute.name.as_str(), attribute.value.as_str()) {
        ("cfg", _) => alternative.cfgs.push(attribute.text),
        ("precedence", level) => {
            alternative.level = Some(level.parse().map_err(|_| refusal("a level is written `level=\"1\"`"))?)
        }
        ("assoc", "left") => alternative.side = Some(Side::Left),
        ("assoc", "right") => alternative.side = Some(Side::Right),
        ("assoc", "none") => alternative.side = Some(Side::None),
        ("assoc", "all") => alternative.side = Some(Side::All),
        ("assoc", _) => return Err(refusal("the side is `\"left\"`, `\"right\"`, `\"none\"` or `\"all\"`")),
        _ => return Err(attribute.refusal("an alternative")),
    }
    Ok(())
}

fn condition(cursor: &mut Cursor<'_>) -> Checked<Condition> {
    let start = cursor.here();
    let parameter = cursor.word("a parameter of the macro")?;
    let operator = ["==", "!=", "~~", "!~"].into_iter().find(|operator| cursor.eat(operator));
    let operator = operator.ok_or_else(|| cursor.expected("`==`, `!=`, `~~` or `!~`"))?;
    let text = string_value(cursor.take(Class::String).ok_or_else(|| cursor.expected("a string"))?)?;
    let test = if operator.ends_with('=') { Test::Equals(text) } else { Test::Matches(text) };
    Ok(Condition { parameter, test, is_negated: operator.starts_with('!'), place: cursor.since(start) })
}

fn parts(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Vec<Part>> {
    let mut parts = Vec::new();
    while cursor.peek().is_some() && ![",", ";", ")", "}", "=>", "if"].iter().any(|end| cursor.at(end)) {
        if parts.len() == MAX_PARTS {
            let message = format!("this sequence has more symbols than the limit of {MAX_PARTS}");
            return Err(Diagnostic::error(cursor.here(), message).into());
        }
        parts.push(part(cursor, depth)?);
    }
    Ok(parts)
}

fn part(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Part> {
    if !cursor.eat("<") {
        return Ok(Part { capture: Capture::Plain, symbol: symbol(cursor, depth)? });
    }
    let (first, start) = (cursor.position, cursor.here());
    let is_of_pattern = |text: &str, class: Class| class == Class::Word || matches!(text, "(" | ")" | ",");
    cursor.position += cursor.rest().iter().take_while(|it| is_of_pattern(it.text, it.class)).count();
    let pattern = cursor.line_since(first);
    let capture = if !pattern.is_empty() && cursor.eat(":") { Capture::Bound(pattern) } else { Capture::Chosen };
    if capture == Capture::Chosen {
        cursor.position = first;
    } else if depth > 0 {
        let error = Diagnostic::error(start, "a name can be bound only at the top of an alternative");
        return Err(error.with_help("bind the whole group, and choose its value with `<...>`").into());
    }
    let symbol = symbol(cursor, depth)?;
    cursor.expect(">")?;
    Ok(Part { capture, symbol })
}

pub fn symbol(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Symbol> {
    let start = cursor.here();
    let too_deep = || Diagnostic::error(start, format!("this is nested deeper than the limit of {MAX_NESTED} levels"));
    if depth > MAX_NESTED {
        return Err(too_deep().into());
    }
    let mut symbol = Symbol { kind: atom(cursor, depth)?, place: cursor.since(start) };
    for depth in depth.. {
        let Some(sign) = ["?", "*", "+"].into_iter().find(|sign| cursor.eat(sign)) else { break };
        if depth >= MAX_NESTED {
            return Err(too_deep().into());
        }
        let kind = Kind::Repeat(Box::new(symbol), char::from(sign.as_bytes()[0]));
        symbol = Symbol { kind, place: cursor.since(start) };
    }
    Ok(symbol)
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Checked<Kind> {
    if let Some(terminal) = tokens::quoted(cursor)? {
        return Ok(Kind::Terminal(terminal));
    }
    Ok(match () {
        () if cursor.eat("@L") => Kind::Start,
        () if cursor.eat("@R") => Kind::End,
        () if cursor.eat("!") => Kind::Error,
        () if cursor.eat("(") => {
            let parts = parts(cursor, depth + 1)?;
            cursor.expect(")")?;
            Kind::Group(parts)
        }
        () => {
            let name = name(cursor, "a symbol")?;
            // Only a `<` that touches the name opens its arguments.
            let touches = cursor.peek().is_some_and(|next| next.start == cursor.last_end());
            let arguments = match touches && cursor.eat("<") {
                true => cursor.list(">", |cursor| Ok(part(cursor, depth + 1)?.symbol))?,
                false => Vec::new(),
            };
            Kind::Rule(name, arguments)
        }
    })
}
