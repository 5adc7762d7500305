//! ECMAScript 2024, scripts and modules, to a typed tree with spans.
//!
//! `javascript FILE` prints the tree or every error. A name that ends in `.mjs` is a module, and any other a script,
//! with the syntax of Annex B. `javascript --check FILE` builds the tree and answers only with its exit status.
//!
//! Early errors that need scopes or a parser of regular expressions are out of scope: a name that is declared or
//! exported twice; a label, an export or a private name that is not declared; a malformed pattern between slashes.
//! One valid text is refused: `a<!--b` in a module needs a space.

mod early;
mod names;
mod nodes;
mod patterns;
#[path = "../support/mod.rs"]
mod support;
mod syntax;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use early::{Checked, Context, refuse};
use slr_runtime::Recovered;
use slr_runtime::bumpalo::Bump;
use syntax::{JavaScript, Kind, Program};

/// The depth of the parser's stack. Generated code has very long chains of `else if`.
const MAX_DEPTH: usize = 100_000;
/// Enough to print a tree of that depth.
const STACK_BYTES: usize = 512 << 20;

const DEMONSTRATION: &str = r#"#!/usr/bin/env node
const { of = 2, ...rest } = options ?? {}
let halve = async (get, [first]) => await get(first) / of / 1_000
class Counter { static #count = 0n; get next() { return `no. ${Counter.#count++}` } }
for (const async of rest.lines?.() ?? []) if (async) /[/]+/g.test(async)
"#;

fn is_module(name: &str) -> bool {
    name.ends_with(".mjs")
}

/// The tree, or the rendered errors.
fn read<'a>(name: &str, text: &'a str, arena: &'a Bump) -> Result<Program<'a>, String> {
    let context = &mut Context::new(is_module(name), arena);
    let recovered = match is_module(name) {
        true => JavaScript::module(context, arena).max_depth(MAX_DEPTH).recover(text),
        false => JavaScript::script(context, arena).max_depth(MAX_DEPTH).recover(text),
    };
    match recovered {
        Recovered { value: Some(program), errors } if errors.is_empty() => {
            no_html_comment(name, text).map(|()| program).map_err(|fault| fault.render(name, text))
        }
        Recovered { errors, .. } => Err(support::render_all(&errors, name, text)),
    }
}

fn is_valid(name: &str, text: &str) -> bool {
    let arena = &Bump::new();
    let context = &mut Context::new(is_module(name), arena);
    let program = match is_module(name) {
        true => JavaScript::module(context, arena).max_depth(MAX_DEPTH).parse(text),
        false => JavaScript::script(context, arena).max_depth(MAX_DEPTH).parse(text),
    };
    program.is_ok() && no_html_comment(name, text).is_ok()
}

/// Scripts and modules share a lexer, but only scripts have HTML comments. The lossless tree shows them.
fn no_html_comment(name: &str, text: &str) -> Checked<()> {
    if !is_module(name) || !text.contains("<!--") && !text.contains("-->") {
        return Ok(());
    }
    let arena = &Bump::new();
    let tree = JavaScript::module(&mut Context::new(true, arena), arena).max_depth(MAX_DEPTH).tree(text);
    let is_html = |node: &_| matches!(Kind::of(*node), Kind::HtmlCommentToken | Kind::FirstHtmlCommentToken);
    let comment = tree.root().walk().map(|(_, node)| node).find(is_html);
    comment.map_or(Ok(()), |comment| refuse(comment.span(), "a module cannot have HTML comments"))
}

fn print(name: &str, text: &str) -> support::Outcome {
    Ok(read(name, text, &Bump::new())?.body.iter().map(|statement| format!("{statement:?}\n")).collect())
}

fn check(name: &str, text: &str) -> support::Outcome {
    if is_valid(name, text) { Ok(String::new()) } else { Err(String::new()) }
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--check");
    if paths.len() > 1 {
        eprintln!("usage: javascript [--check] FILE");
        return ExitCode::FAILURE;
    }
    let run = if flags.is_empty() { print } else { check };
    let work = move || support::main_on(paths.into_iter().next(), DEMONSTRATION, run);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    thread.expect("there is room for a thread").join().unwrap_or(ExitCode::FAILURE)
}
