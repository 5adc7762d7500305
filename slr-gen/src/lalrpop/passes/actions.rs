//! Rewrites actions: `<>` becomes names, and `=>?`, `?` and `return` keep their meaning.

use std::collections::HashSet;

use crate::lalrpop::syntax::ast::{Alternative, Capture, Code, Header, Kind, Part, Symbol, Terminal, selection};
use crate::lalrpop::syntax::names::{is_free_in_rust, snake_case};
use crate::lalrpop::syntax::scan::{Class, Lexeme, scan, words};

/// Binds what `<>` stands for, and writes the names in its place. LALRPOP does so in strings too.
pub fn name_the_selection(alternative: &mut Alternative, header: &Header) {
    let Some(action) = alternative.action.as_mut().filter(|action| action.code.0.contains("<>")) else { return };
    let code = &mut action.code.0;
    let was_bound = alternative.parts.iter().any(|part| matches!(part.capture, Capture::Bound(_)));
    let names = bind_selection(&mut alternative.parts, code, header);
    // Several `<>` take one symbol each, if there are as many.
    *code = if !was_bound && code.matches("<>").count() == names.len() {
        code.split("<>").zip(names.iter().map(String::as_str).chain([""])).flat_map(<[&str; 2]>::from).collect()
    } else {
        code.replace("<>", &names.join(", "))
    };
}

/// Binds each selected part to a name that `code` does not have, and returns an expression for each.
pub fn bind_selection(parts: &mut [Part], code: &str, header: &Header) -> Vec<String> {
    let in_scope = header.parameters.iter().map(|(name, _)| name.as_str()).chain(["input"]);
    let mut taken: HashSet<String> = words(code).chain(in_scope).map(str::to_owned).collect();
    let selected = selection(parts).into_iter().zip(parts).filter(|(is_selected, _)| *is_selected);
    let bind = |(_, part): (bool, &mut Part)| {
        if let Capture::Bound(pattern) = &part.capture {
            let signs = pattern.split_inclusive([' ', '(']);
            return signs.filter(|&piece| piece != "mut ").collect();
        }
        let stem = Some(stem(&part.symbol)).filter(|stem| stem.starts_with(char::is_alphabetic));
        let stem = stem.unwrap_or_else(|| String::from("value"));
        let stem = if is_free_in_rust(&stem) { stem } else { stem + "_value" };
        let mut candidates = std::iter::once(stem.clone()).chain((2..).map(|number: u32| format!("{stem}{number}")));
        let name = candidates.find(|name| taken.insert(name.clone())).unwrap_or_default();
        part.capture = Capture::Bound(name.clone());
        name
    };
    selected.map(bind).collect()
}

/// What a person might call a symbol's value.
fn stem(symbol: &Symbol) -> String {
    match &symbol.kind {
        Kind::Rule(name, arguments) => {
            let inner = arguments.iter().map(stem).find(|stem| !stem.is_empty());
            inner.unwrap_or_else(|| snake_case(name))
        }
        Kind::Terminal(Terminal::Literal(name) | Terminal::Named(name)) | Kind::Parameter(name) => snake_case(name),
        Kind::Terminal(Terminal::Regex(_)) => String::from("text"),
        Kind::Group(parts) => {
            let mut selected = parts.iter().zip(selection(parts)).filter(|(_, is_selected)| *is_selected);
            selected
                .next()
                .filter(|_| selected.next().is_none())
                .map(|(part, _)| stem(&part.symbol))
                .unwrap_or_default()
        }
        Kind::Repeat(inner, '?') => stem(inner),
        Kind::Repeat(..) => String::from("items"),
        Kind::Start => String::from("start"),
        Kind::End => String::from("end"),
        Kind::Error => String::from("recovery"),
        Kind::Flag(_) => String::new(),
    }
}

fn lexemes(code: &str) -> Vec<Lexeme<'_>> {
    let mut all = scan(code).unwrap_or_default();
    all.retain(|lexeme| lexeme.class != Class::Comment);
    all
}

/// The action of `=>?` gives a `Result`. In slr an action gives its value, and returns a `Result` only by `return`.
pub fn from_fallible(Code(code): &Code) -> Code {
    Code(without_last_ok(code).unwrap_or_else(|| format!("return {code}")))
}

/// `Ok(x)` as `x`, and `{ ...; Ok(x) }` as `{ ...; x }`.
fn without_last_ok(code: &str) -> Option<String> {
    let all = lexemes(code);
    let is_block = opener_of_last(&all) == Some(0) && all[0].text == "{";
    let statements = if is_block { &all[1..all.len() - 1] } else { &all[..] };
    let (before, call) = statements.split_at(opener_of_last(statements)?.checked_sub(1)?);
    let [ok, open, first, .., close] = call else { return None };
    let last = call[call.len() - 2];
    // At the start of a statement, such a value could be read as one and end early.
    let is_like_a_block = ["{", "if", "match", "loop", "unsafe", "for", "while", "#"].contains(&first.text);
    let is_plain = ok.text == "Ok" && open.text == "(" && !is_like_a_block && last.text != ",";
    let is_bare = code[open.end()..first.start].trim().is_empty() && code[last.end()..close.start].trim().is_empty();
    (is_plain && is_bare && before.last().is_none_or(|end| is_block && matches!(end.text, ";" | "}")))
        .then(|| [&code[..ok.start], &code[first.start..last.end()], &code[close.end()..]].concat())
}

/// The position of the delimiter that the last token closes.
fn opener_of_last(lexemes: &[Lexeme<'_>]) -> Option<usize> {
    let mut depth = 0;
    lexemes.last().filter(|last| last.nesting() < 0)?;
    lexemes.iter().rposition(|lexeme| {
        depth += lexeme.nesting();
        depth == 0
    })
}

/// In the action of `=>`, `return` and `?` leave with the rule's value. A closure keeps that so.
pub fn from_infallible(Code(code): &Code, ty: Option<&str>) -> Code {
    let all = lexemes(code);
    if all.is_empty() {
        return Code(String::from("()"));
    } else if !all.iter().any(|lexeme| matches!(lexeme.text, "return" | "?")) {
        return Code(code.clone());
    }
    let is_block = opener_of_last(&all) == Some(0) && all[0].text == "{";
    Code(match ty {
        Some(ty) if is_block => format!("(|| -> {ty} {code})()"),
        Some(ty) => format!("(|| -> {ty} {{ {code} }})()"),
        None => format!("(|| {code})()"),
    })
}
