//! Pebble, a small language with functions, closures, modules, imports and interpolated strings. The program warns of
//! unused variables, and then runs the file.

mod interpreter;
mod lint;
#[path = "../support/mod.rs"]
mod support;
mod syntax;
mod values;

use std::process::ExitCode;

/// Enough for the interpreter's deepest recursion in a debug build.
const STACK_BYTES: usize = 128 << 20;

pub(crate) const DEMONSTRATION: &str = r#"/* Comments /* nest */, and semicolons are optional. */
mod lists {
    fn map(list, change) {
        let changed = []
        for item in list { changed = changed + [change(item)] }
        changed
    }
}

fn counter(step, label) {
    let count = 0
    || { count = count + step; count }
}

let next = counter(2, "even")
let sizes = [next(), next(), next()]
let sizes = lists::map(sizes, |size| "{size} is {if size > 3 { "big" } else { "small" }}")
print("sizes: {sizes}")
"#;

pub(crate) fn run(name: &str, text: &str) -> support::Outcome {
    std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = thread.spawn_scoped(threads, || interpreter::run(name, text)).expect("there is room for a thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn main() -> ExitCode {
    support::main(DEMONSTRATION, run)
}
