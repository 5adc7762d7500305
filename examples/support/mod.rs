//! The `main` that the examples share: it reads the file that is named, or takes a demonstration.
#![allow(dead_code, reason = "each example uses a part")]

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// What an example prints, or its rendered errors.
pub type Outcome = Result<String, String>;

/// Runs an example on a name and a text. The exit status is 1 if it fails.
pub fn main(demonstration: &str, run: fn(&str, &str) -> Outcome) -> ExitCode {
    main_on(std::env::args_os().nth(1), demonstration, run)
}

/// As `main`, for an example that reads its arguments itself.
pub fn main_on(path: Option<OsString>, demonstration: &str, run: fn(&str, &str) -> Outcome) -> ExitCode {
    report(path, |bytes| Ok(decode(bytes)), demonstration, run)
}

/// As `main`, for a format that has its own rule on encodings.
pub fn main_with(decode: fn(Vec<u8>) -> Outcome, demonstration: &str, run: fn(&str, &str) -> Outcome) -> ExitCode {
    report(std::env::args_os().nth(1), decode, demonstration, run)
}

/// As `main`, for an example that does both.
pub fn report(
    path: Option<OsString>,
    decode: fn(Vec<u8>) -> Outcome,
    demonstration: &str,
    run: fn(&str, &str) -> Outcome,
) -> ExitCode {
    let outcome = match path {
        None => run("demonstration", demonstration),
        Some(path) => {
            let name = path.to_string_lossy().into_owned();
            let text = std::fs::read(&path).map_err(|cause| cause.to_string()).and_then(decode);
            text.map_err(|cause| format!("error: cannot read {name}: {cause}")).and_then(|text| run(&name, &text))
        }
    };
    // A reader that has gone away, as `head` does, is no failure.
    let _ = match &outcome {
        Ok(text) | Err(text) if text.is_empty() => Ok(()),
        Ok(output) => writeln!(std::io::stdout(), "{}", output.trim_end()),
        Err(errors) => writeln!(std::io::stderr(), "{errors}"),
    };
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// A further file that an example's input names.
pub fn read(path: &str) -> std::io::Result<String> {
    std::fs::read(path).map(decode)
}

/// UTF-16 with a byte-order mark, UTF-8, or else Latin-1.
fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<u16>>())
    };
    match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ => {
            String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
        }
    }
}

/// All errors of a recovering parse, rendered.
pub fn render_all<E: std::fmt::Display>(errors: &[slr_runtime::Error<E>], name: &str, text: &str) -> String {
    const MAX_SHOWN: usize = 100;
    let mut shown: Vec<String> = errors.iter().take(MAX_SHOWN).map(|error| error.render(name, text)).collect();
    if errors.len() > MAX_SHOWN {
        shown.push(format!("and {} more", errors.len() - MAX_SHOWN));
    }
    shown.join("\n\n")
}
