//! Writes a parser as a file, for the command and for build scripts.

pub mod output;
mod source_code;
pub mod variants;

use std::fmt;
use std::path::Path;
use std::thread;

use proc_macro2::TokenStream;
use slr_core::compile::Compiled;
use slr_core::diagnostic::{Diagnostic, Severity, has_errors};
use slr_core::read::scan::places::Places;

use crate::read::decode::read_grammar_text;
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
/// In a build script it also tells Cargo to watch the grammar, and passes on its warnings.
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
    let (rust, diagnostics): (Option<String>, Vec<Diagnostic>) = with_large_stack(&|| {
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let block = rust::grammar_in(&text, rust::is_rust_file(grammar), name);
        let rust =
            block.and_then(|block| parser_of(block, is_for_this_build, &mut diagnostics)).unwrap_or_else(|error| {
                diagnostics.push(*error);
                None
            });
        (rust, diagnostics)
    });
    let messages = diagnostics.iter().map(|diagnostic| locate(diagnostic, grammar, &text));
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

fn locate(diagnostic: &Diagnostic, path: &Path, text: &str) -> String {
    let before = text.get(..diagnostic.place.start as usize).unwrap_or_default();
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    format!("{}:{line}:{column}: {severity}: {}", path.display(), diagnostic.text())
}

/// Runs `work` on a thread with room for the largest action, or on this one if none can be had.
pub fn with_large_stack<T: Send>(work: &(dyn Fn() -> T + Sync)) -> T {
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}
