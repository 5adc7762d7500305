//! Reads inputs and writes outputs, without ever losing a file.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use super::messages::{Failure, Source, say};
use slr_core::read::decode::read_text;

use crate::cli::arguments::Input;
use crate::generate::output::{is_same_file, replace};

const MAX_INPUT_BYTES: u64 = 16 << 20;

impl Input {
    /// The text that was given, or else standard input.
    pub fn required(&self) -> Result<Source, Failure> {
        self.optional()?.map_or_else(standard_input, Ok)
    }

    pub fn optional(&self) -> Result<Option<Source>, Failure> {
        Ok(match (&self.text, &self.path) {
            (Some(text), _) if looks_like_option(text) => {
                return Err(Failure::with_help(
                    format!("unknown option `{text}`"),
                    "if it is the input, put `--` before it",
                ));
            }
            (Some(text), _) => Some(Source::new("input", text.clone())),
            (None, Some(path)) if path == Path::new("-") => Some(standard_input()?),
            (None, Some(path)) => {
                let text = File::open(path).and_then(|file| read_text(file, MAX_INPUT_BYTES));
                Some(Source::new(path.display().to_string(), text.map_err(|error| unreadable(path, &error))?))
            }
            (None, None) => None,
        })
    }
}

/// An input may start with a hyphen, so clap lets a mistyped option through.
fn looks_like_option(text: &str) -> bool {
    let is_name = |name: &str| name.len() > 2 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-');
    text.strip_prefix("--").is_some_and(is_name) && !std::env::args_os().any(|argument| argument == "--")
}

fn standard_input() -> Result<Source, Failure> {
    if io::stdin().is_terminal() {
        say("Reading the input from the keyboard; end it with Ctrl-D (Ctrl-Z on Windows).");
    }
    let text = read_text(io::stdin(), MAX_INPUT_BYTES);
    Ok(Source::new("stdin", text.map_err(|error| Failure::new(format!("cannot read standard input: {error}")))?))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format!("cannot read `{}`: {error}", path.display()))
}

/// A file that a command is going to write.
pub struct Output<'a> {
    path: &'a Path,
}

impl<'a> Output<'a> {
    /// Refuses a path that leads to one of the command's own `inputs`.
    pub fn new(path: &'a Path, inputs: &[&Path]) -> Result<Self, Failure> {
        if inputs.iter().any(|input| is_same_file(input, path)) {
            let message = format!("`{}` is this command's own input", path.display());
            return Err(Failure::with_help(message, "give another name after -o"));
        }
        Ok(Self { path })
    }

    /// Refuses a path from which a part of the grammar was read, too.
    pub fn beside_parts(self, grammar: &Source) -> Result<Self, Failure> {
        Self::new(self.path, &grammar.parts.iter().map(|(_, part)| Path::new(&part.name)).collect::<Vec<&Path>>())
    }

    pub fn write(self, text: &str) -> Result<(), Failure> {
        replace(self.path, text)
            .map_err(|error| Failure::new(format!("cannot write `{}`: {error}", self.path.display())))
    }
}
