//! Python 3.13 to a typed tree with spans.
//!
//! `python FILE` prints the tree or every error. `python --count FILE` prints the counts of statements, calls and names
//! in place of the tree.
//!
//! It accepts what `ast.parse` accepts, so errors that only CPython's compiler finds, such as a `return` outside a
//! function, are out of scope. It does not look up the name in a `\N{...}`, nor check escapes in the format of a field.

mod checks;
mod counts;
mod encoding;
mod limits;
#[path = "../support/mod.rs"]
mod support;
mod syntax;
mod targets;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use counts::Counts;
use slr_runtime::Recovered;
use slr_runtime::bumpalo::Bump;
use syntax::{Module, Python};

/// Enough to print the deepest tree that is accepted.
const STACK_BYTES: usize = 256 << 20;

const DEMONSTRATION: &str = r#"type Pair[T] = tuple[T, T]

def describe[T](match: Pair[T], /, *, width=8):
    match match:
        case (0, _) | (_, 0) as type:
            return f"{type!r:>{width}} lies on {"an axis" if any(type) else f"both"}"
    with (open("a") as a, open("b") as b):
        return [line for line in (*a, *b) if (size := len(line)) > width]
"#;

/// The tree and its counts, or the rendered errors.
fn read<'a>(name: &str, text: &'a str, arena: &'a Bump) -> Result<(Module<'a>, Counts), String> {
    match Python::module(arena).recover(text) {
        Recovered { value: Some(module), errors } if errors.is_empty() => {
            counts::count(&module, text).map(|counts| (module, counts)).map_err(|fault| fault.render(name, text))
        }
        Recovered { errors, .. } => Err(support::render_all(&errors, name, text)),
    }
}

fn print(name: &str, text: &str) -> support::Outcome {
    Ok(read(name, text, &Bump::new())?.0.body.iter().map(|statement| format!("{statement:?}\n")).collect())
}

fn count(name: &str, text: &str) -> support::Outcome {
    let Counts { statements, calls, names } = read(name, text, &Bump::new())?.1;
    Ok(format!("{statements} statements, {calls} calls, {names} names"))
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--count");
    if paths.len() > 1 {
        eprintln!("usage: python [--count] FILE");
        return ExitCode::FAILURE;
    }
    let run = if flags.is_empty() { print } else { count };
    let work = move || support::report(paths.into_iter().next(), encoding::decode, DEMONSTRATION, run);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    thread.expect("there is room for a thread").join().unwrap_or(ExitCode::FAILURE)
}
