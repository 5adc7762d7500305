//! Writes the Rust file: the imports, the block, and for a drop-in the parsers that LALRPOP would have made.

mod converted;
mod drop_in;
mod facts;
mod output;
mod rules;
mod symbols;
mod tokens;

use slr_core::diagnostic::Place;

use super::syntax::ast::{Comments, Kind};
use super::syntax::names::Names;
use super::syntax::notes::Notes;
use super::syntax::scan::words;
pub use converted::{Converted, Options};
pub use facts::GrammarFacts;
pub use output::Origins;
use output::Output;
use symbols::Speller;

pub fn rust_file(facts: &GrammarFacts<'_>, names: Names, mut notes: Notes) -> Converted {
    let (file, mut out) = (facts.file, Output::default());
    preamble(facts, &mut out);
    let start = out.text.len();
    out.open("slr_runtime::grammar!");
    header(facts, &mut out);
    tokens::block(facts, &mut out);
    out.blank_line();
    let mut speller = Speller::new(facts, names);
    file.rules.iter().for_each(|rule| rules::rule(facts, &mut speller, rule, &mut out));
    out.comments_above(&file.last_comments, false);
    out.mark(file.header.place);
    speller.write_pickers(&mut out);
    recovery_rule(facts, &mut notes, &mut out);
    out.close();
    let block = start..out.text.len();
    if facts.options.is_drop_in {
        drop_in::parsers(facts, &mut out);
    }
    notes.0.sort_by_key(|warning| warning.place);
    Converted { rust: out.text, block, origins: out.origins, warnings: notes.0 }
}

fn preamble(facts: &GrammarFacts<'_>, out: &mut Output) {
    let file = facts.file;
    for item in &file.preamble {
        out.comments_above(&item.comments, false);
        out.line(&out.indented(&item.code, 0));
        out.comment_beside(&item.comments);
    }
    // LALRPOP puts these in scope by itself.
    let actions = file.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.action);
    let types =
        file.rules.iter().map(|rule| facts.type_of(rule)).chain(file.header.parameters.iter().map(|it| it.1.clone()));
    let code: Vec<String> = actions.map(|action| action.code.0.clone()).chain(types).collect();
    let imports = || file.preamble.iter().map(|item| &item.code.0);
    if code.iter().chain(imports()).any(|code| code.contains("alloc::")) {
        out.lines(["#[allow(unused_extern_crates)]", "extern crate alloc;"]);
    }
    let names_token = |code: &String| words(&code.replace("::Token", "")).any(|word| word == "Token");
    let imports_token = imports().any(|import| words(import).any(|word| word == "Token"));
    // The rest of the crate may name it through LALRPOP's module too.
    if file.token_type.is_none() && (facts.options.is_drop_in || code.iter().any(names_token)) && !imports_token {
        out.lines(["#[allow(unused_imports)]", "pub(crate) use lalrpop_util::lexer::Token;"]);
    }
    out.blank_line();
}

fn header(facts: &GrammarFacts<'_>, out: &mut Output) {
    let (file, header, is_drop_in) = (facts.file, &facts.file.header, facts.options.is_drop_in);
    out.comments_above(&header.comments, true);
    out.mark(header.place);
    match &facts.locations {
        Some(locations) => out.line(&format!("#[lalrpop({locations}: {})]", file.location())),
        None => out.lines((is_drop_in || facts.has_locations).then_some("#[lalrpop]")),
    }
    out.lines(facts.options.table.map(|table| format!("#[table({})]", table.name())).as_deref());
    if is_drop_in || facts.has_fallible_action {
        out.line(&format!("#[error({})]", file.library_type("ParseError")));
    } else if let Some(error) = &file.error_type {
        out.line(&format!("#[error({error})]"));
    }
    if let Some(error) = file.error_type.as_ref().filter(|_| file.token_type.is_some() && !is_drop_in) {
        out.line(&format!("#[lexer_error({error})]"));
    }
    out.line("#[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]");

    let mut generics = header.generics.clone();
    if file.token_type.is_none() && header.bounds.as_ref().is_some_and(|bounds| bounds.contains("'input")) {
        generics.insert(0, String::from("'input"));
    }
    let generics = if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) };
    let head = format!("{}grammar {}{generics}", if is_drop_in { "" } else { "pub " }, facts.grammar_name);
    let tail = header.bounds.as_ref().map_or_else(|| String::from(";"), |bounds| format!(" where {bounds};"));
    match arguments(facts).iter().map(|(name, ty)| format!("{name}: {ty}")).collect::<Vec<_>>() {
        arguments if arguments.is_empty() => out.line(&(head + &tail)),
        arguments => out.call(&head, &arguments, &tail),
    }
    out.comment_beside(&header.comments);
}

/// The arguments of the block, each with its type.
fn arguments(facts: &GrammarFacts<'_>) -> Vec<(String, String)> {
    let (location, token) = (facts.file.location(), facts.file.token());
    let input = facts.passes_input.then(|| (String::from("input"), String::from("&'input str")));
    let locations = facts.locations.clone().map(|name| (name, format!("&slr_runtime::lalrpop::Locations<{location}>")));
    let recoveries =
        facts.recoveries.clone().map(|name| (name, format!("&slr_runtime::lalrpop::Recoveries<{location}, {token}>")));
    facts.file.header.parameters.iter().cloned().chain(input).chain(locations).chain(recoveries).collect()
}

/// The rule that gives `!` its value.
fn recovery_rule(facts: &GrammarFacts<'_>, notes: &mut Notes, out: &mut Output) {
    let Some(name) = &facts.recovery_rule else { return };
    let mut comments = Comments { above: vec![String::new()], beside: None };
    comments.remark("LALRPOP's `!`.");
    if facts.recoveries.is_none() {
        let message = "the value of `!` now holds only its place, and only `recover` goes on after an error";
        let help = "take the errors from what `recover` returns, or convert with `--drop-in` to keep LALRPOP's";
        notes.mark(&mut comments, first_error(facts), message, help);
    }
    out.comments_above(&comments, false);
    out.line("#[inline] #[allow(dead_code)]");
    out.open(&format!("{name}: {}", facts.file.library_type("ErrorRecovery")));
    out.open("at:error =>");
    if let Some(recoveries) = &facts.recoveries {
        out.line(&format!("let (error, dropped_tokens) = {recoveries}.take(at);"));
        out.line("lalrpop_util::ErrorRecovery { error: to_parse_error(error), dropped_tokens }");
    } else {
        let location = match &facts.locations {
            Some(locations) => format!("{locations}.at(at.start)"),
            None => String::from(if facts.file.location() == "usize" { "at.start" } else { "Default::default()" }),
        };
        out.line(&format!("let error = lalrpop_util::ParseError::InvalidToken {{ location: {location} }};"));
        out.line("lalrpop_util::ErrorRecovery { error, dropped_tokens: Default::default() }");
    }
    out.close();
    out.close();
}

fn first_error(facts: &GrammarFacts<'_>) -> Place {
    let mut first = None;
    for rule in &facts.file.rules {
        rule.visit(&mut |symbol| first = first.or(matches!(symbol.kind, Kind::Error).then_some(symbol.place)));
    }
    first.unwrap_or_default()
}
