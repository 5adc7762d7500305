//! Writes a parser as a file, for the command and for build scripts.

pub mod output;
mod source_code;
pub mod variants;

use std::fmt;
use std::path::Path;
use std::thread;

use proc_macro2::TokenStream;
use slr_core::compile::Compiled;
use slr_core::diagnostic::{Diagnostic, Place, Severity, has_errors};
use slr_core::read::decode::read_grammar_text;
use slr_core::read::parts::files::shown;
use slr_core::read::scan::places::{Places, line_and_column};

use crate::parts::{PartFile, with_parts};
use crate::read::rust;
pub use source_code::{check_rust, source_code};

/// syn recurses once for each operator of an action, and some systems give the main thread only a megabyte.
const STACK_BYTES: usize = 512 << 20;

/// Why [`generate`] failed: each mistake, with its file, line and column.
pub struct GenerateError(String);

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// As `Display`, since this is what a build script's `?` or `unwrap` shows.
impl fmt::Debug for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for GenerateError {}

/// Writes the parser of a `.slr` file, or of the one `grammar!` block in a `.rs` file, to `output` as Rust source.
///
/// In a build script it also tells Cargo to watch the grammar and its parts, and passes on its warnings.
///
/// ```no_run
/// let output = std::path::Path::new(&std::env::var("OUT_DIR")?).join("calc.rs");
/// slr_gen::generate("src/calc.slr", output)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the grammar cannot be read, has mistakes or conflicts, or the output cannot be written. An existing output is
/// then left as it was.
pub fn generate(grammar: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<(), GenerateError> {
    write_parser(grammar.as_ref(), None, output.as_ref())
}

/// As [`generate`], for the grammar called `name` in a `.rs` file that has several `grammar!` blocks.
///
/// # Errors
/// As `generate`, and if the file has no grammar of that name.
pub fn generate_named(grammar: impl AsRef<Path>, name: &str, output: impl AsRef<Path>) -> Result<(), GenerateError> {
    write_parser(grammar.as_ref(), Some(name), output.as_ref())
}

fn write_parser(grammar: &Path, name: Option<&str>, output: &Path) -> Result<(), GenerateError> {
    let in_build_script = std::env::var_os("OUT_DIR").is_some();
    // A file anywhere else may be kept, and compiled with other features.
    let is_for_this_build = std::env::var_os("OUT_DIR").is_some_and(|folder| output.starts_with(folder));
    if in_build_script {
        println!("cargo:rerun-if-changed={}", grammar.display());
    }
    let failure = |verb: &str, path: &Path, cause: &dyn fmt::Display| {
        GenerateError(format!("error: cannot {verb} `{}`: {cause}", path.display()))
    };
    if output::is_same_file(output, grammar) {
        return Err(failure("write", output, &"it is the grammar itself"));
    }
    let text = read_grammar_text(grammar).map_err(|cause| failure("read", grammar, &cause))?;
    let (rust, diagnostics, parts): (Option<String>, Vec<Diagnostic>, Vec<PartFile>) = with_large_stack(&|| {
        let (mut diagnostics, mut parts): (Vec<Diagnostic>, Vec<PartFile>) = (Vec::new(), Vec::new());
        let block = rust::grammar_in(&text, rust::is_rust_file(grammar), name);
        let block = block.and_then(|block| with_parts(block, grammar, &text, &mut parts));
        let rust =
            block.and_then(|block| parser_of(block, is_for_this_build, &mut diagnostics)).unwrap_or_else(|error| {
                diagnostics.push(*error);
                None
            });
        (rust, diagnostics, parts)
    });
    for part in &parts {
        if output::is_same_file(output, &part.path) {
            return Err(failure("write", output, &"the grammar's parts are read from it"));
        } else if in_build_script {
            println!("cargo:rerun-if-changed={}", part.path.display());
        }
    }
    let messages = diagnostics.iter().map(|diagnostic| message(diagnostic, grammar, &text, &parts));
    let Some(rust) = rust else { return Err(GenerateError(messages.collect::<Vec<String>>().join("\n\n"))) };
    messages.filter(|_| in_build_script).for_each(|warning| println!("cargo:warning={}", warning.replace('\n', " ")));
    output::replace(output, &rust).map_err(|cause| failure("write", output, &cause))
}

fn parser_of(
    block: TokenStream,
    is_for_this_build: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<String>, Box<Diagnostic>> {
    if variants::has_options(&block) {
        let known = |option: &_| variants::feature_of_this_build(option).filter(|_| is_for_this_build);
        return Ok(variants::source_of_variants(&block, &known, diagnostics));
    }
    let Some(mut compiled) = Compiled::new(block, &mut Places::in_file(), diagnostics) else { return Ok(None) };
    if !has_errors(diagnostics) {
        check_rust(&compiled)?;
    }
    compiled.add_table(diagnostics);
    (!has_errors(diagnostics)).then(|| source_code(&compiled)).transpose()
}

fn message(diagnostic: &Diagnostic, path: &Path, text: &str, parts: &[PartFile]) -> String {
    let locate = |place: Place| {
        let offset: usize = place.start as usize;
        let (name, (line, column)) = match parts.iter().rfind(|part| part.start <= offset) {
            Some(part) => (shown(&part.path), line_and_column(&part.text, offset - part.start)),
            None => (path.display().to_string(), line_and_column(text, offset)),
        };
        format!("{name}:{line}:{column}")
    };
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    format!("{}: {severity}: {}", locate(diagnostic.place), diagnostic.located(&|it| Some(locate(it))).text())
}

/// Runs `work` on a thread with room for the largest action, or on this one if none can be had.
pub fn with_large_stack<T: Send>(work: &(dyn Fn() -> T + Sync)) -> T {
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}
