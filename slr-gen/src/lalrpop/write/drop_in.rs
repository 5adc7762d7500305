//! The `NameParser` types that LALRPOP generates, written over `slr_runtime::lalrpop`.

use super::arguments;
use super::facts::GrammarFacts;
use super::output::{INDENT, Output, WIDTH};
use crate::lalrpop::syntax::ast::{Rule, Terminal};
use crate::lalrpop::syntax::names::identifier;

const RUNTIME: &str = "slr_runtime::lalrpop";

pub fn parsers(facts: &GrammarFacts<'_>, out: &mut Output) {
    for rule in &facts.file.rules {
        if let Some(visibility) = &rule.visibility {
            parser(facts, rule, visibility, out);
        }
    }
    if facts.file.token_type.is_none() {
        terminal_names(facts, out);
    }
    let is_before = |version: u32| facts.options.library_version.is_some_and(|own| own < version);
    let at_end = if is_before(20) { "UnrecognizedEOF" } else { "UnrecognizedEof" };
    out.blank_line();
    out.line("#[allow(dead_code)]");
    out.open(&format!(
        "fn to_parse_error<L, T, E>(error: {RUNTIME}::SyntaxError<L, T>) -> lalrpop_util::ParseError<L, T, E>"
    ));
    out.lines(["use lalrpop_util::ParseError as Theirs;", &format!("use {RUNTIME}::SyntaxError as Ours;")]);
    out.lines(is_before(21).then_some("// Before 0.21, LALRPOP lists what is expected by name."));
    out.open(if is_before(21) { "match error.sorted()" } else { "match error" });
    for (ours, theirs, fields) in [
        ("InvalidToken", "InvalidToken", "location"),
        ("UnrecognizedEof", at_end, "location, expected"),
        ("UnrecognizedToken", "UnrecognizedToken", "token, expected"),
    ] {
        out.line(&format!("Ours::{ours} {{ {fields} }} => Theirs::{theirs} {{ {fields} }},"));
    }
    out.close();
    out.close();
}

fn parser(facts: &GrammarFacts<'_>, rule: &Rule, visibility: &str, out: &mut Output) {
    let (name, cfgs) = (format!("{}Parser", identifier(&rule.name)), rule.cfgs.iter().map(String::as_str));
    out.blank_line();
    out.line(&format!("/// Parses `{}`, and is called as LALRPOP's parser was.", facts.name(&rule.name)));
    out.lines(cfgs.clone());
    out.lines(["#[derive(Clone, Copy, Debug, Default)]", "#[allow(dead_code, non_camel_case_types, unreachable_pub)]"]);
    out.lines([format!("{visibility} struct {name};").as_str(), ""]);
    out.lines(cfgs);
    out.line("#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]");
    out.open(&format!("impl {name}"));
    out.open(&format!("{visibility} const fn new() -> Self"));
    out.line("Self");
    out.close();
    out.blank_line();
    signature(facts, rule, visibility, out);
    body(facts, rule, out);
    out.close();
    out.close();
}

/// A name for the wrapper's own variable, which hides no parameter of the grammar.
fn local(facts: &GrammarFacts<'_>, name: &str) -> String {
    let is_taken = facts.file.header.parameters.iter().any(|(parameter, _)| parameter == name);
    if is_taken { local(facts, &format!("{name}_")) } else { name.to_owned() }
}

fn signature(facts: &GrammarFacts<'_>, rule: &Rule, visibility: &str, out: &mut Output) {
    let (file, header) = (facts.file, &facts.file.header);
    let mut generics = header.generics.clone();
    let mut parameters = vec![String::from("&self")];
    parameters.extend(header.parameters.iter().map(|(name, ty)| format!("{name}: {ty}")));
    if file.token_type.is_none() {
        generics.insert(0, String::from("'input"));
        parameters.push(String::from("input: &'input str"));
    } else {
        // Two named parameters, as callers that spell them out expect.
        let item = format!("{RUNTIME}::Item<{}, {}, {}>", file.location(), file.token(), file.user_error());
        generics.extend([format!("__Item: {item}"), String::from("__Items: IntoIterator<Item = __Item>")]);
        parameters.push(format!("{}: __Items", local(facts, "tokens")));
    }
    let mut head = format!("{visibility} fn parse<{}>", generics.join(", "));
    if !out.fits(&format!("{head}(")) {
        out.line(&format!("{visibility} fn parse<"));
        generics.iter().for_each(|generic| out.line(&format!("{:INDENT$}{generic},", "")));
        head = String::from(">");
    }
    let result = format!(" -> ::core::result::Result<{}, {}>", facts.type_of(rule), file.library_type("ParseError"));
    match &header.bounds {
        None => out.call(&head, &parameters, &format!("{result} {{")),
        Some(bounds) => {
            out.call(&head, &parameters, &result);
            out.lines(["where", &format!("{:INDENT$}{bounds},", ""), "{"]);
        }
    }
    out.indent += INDENT;
}

fn body(facts: &GrammarFacts<'_>, rule: &Rule, out: &mut Output) {
    let file = facts.file;
    let recoveries = facts.recoveries.clone().unwrap_or_else(|| local(facts, "recoveries"));
    let locations = facts.locations.clone().unwrap_or_else(|| local(facts, "locations"));
    out.line(&format!("let {recoveries} = &{RUNTIME}::Recoveries::new();"));
    let (function, source) = if file.token_type.is_none() {
        ("parse_text", String::from("input, TERMINALS, lalrpop_util::lexer::Token"))
    } else {
        let kept = if file.location() == "usize" { "Offsets" } else { "Locations::new()" };
        out.line(&format!("let {locations} = &{RUNTIME}::{kept};"));
        ("parse_tokens", format!("{}, {locations}", local(facts, "tokens")))
    };
    let types: Vec<&str> = file.header.generics.iter().filter(|it| !it.starts_with('\'')).map(String::as_str).collect();
    let types = if types.is_empty() { String::new() } else { format!("::<{}>", types.join(", ")) };
    let arguments: Vec<String> = arguments(facts).into_iter().map(|(name, _)| name).collect();
    let parser = local(facts, "parser");
    out.call(&format!("let {parser} = {}{types}::{}", facts.grammar_name, facts.name(&rule.name)), &arguments, ";");
    out.line(&format!("{RUNTIME}::{function}({parser}, {source}, {recoveries}, to_parse_error)"));
}

fn terminal_names(facts: &GrammarFacts<'_>, out: &mut Output) {
    out.blank_line();
    out.line("/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.");
    out.lines(["#[rustfmt::skip]", "#[allow(dead_code)]", "const TERMINALS: &[(&str, &str)] = &["]);
    out.indent += INDENT;
    let mut line = String::new();
    for terminal in &facts.numbering {
        let (ours, theirs) = terminal.as_ref().map_or(("", String::new()), |terminal| {
            let (Terminal::Literal(name) | Terminal::Regex(name) | Terminal::Named(name)) = facts.terminal(terminal);
            (name, terminal.to_string())
        });
        let entry = format!("({ours:?}, {theirs:?}), ");
        if !line.is_empty() && out.indent + line.len() + entry.len() > WIDTH {
            out.line(std::mem::take(&mut line).trim_end());
        }
        line += &entry;
    }
    out.lines([line.trim_end()]);
    out.indent -= INDENT;
    out.line("];");
}
