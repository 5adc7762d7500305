//! The files of parts, as the macro finds and reads them.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use proc_macro2::Span;

use crate::read::scan::places::compiler_span;

/// The largest file of a part.
pub const MAX_FILE_BYTES: u64 = 1 << 20;

/// The folder of the Rust file that `span` lies in. An editor may not tell, and then it is taken to be `src`.
pub fn folder_of(span: Span) -> PathBuf {
    let file: Option<PathBuf> = compiler_span(span).and_then(|span| span.local_file());
    let folder: Option<PathBuf> = file.and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned()));
    folder.unwrap_or_else(|| Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src"))
}

/// A path as the compiler would show it.
pub fn shown(path: &Path) -> String {
    let here: PathBuf = std::env::current_dir().and_then(fs::canonicalize).unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

/// The one true path of a part's file, and its text with `\n` at the end of each line. An error is a whole message.
pub fn read(path: &Path) -> Result<(PathBuf, String), String> {
    let refuse = |cause: &dyn std::fmt::Display| format!("cannot read `{}`: {cause}", shown(path));
    // Opening a pipe would wait for ever.
    if !fs::metadata(path).map_err(|cause| refuse(&cause))?.is_file() {
        return Err(refuse(&"it is not a file"));
    }
    let mut bytes: Vec<u8> = Vec::new();
    File::open(path).and_then(|it| it.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)).map_err(|it| refuse(&it))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(refuse(&format!("it is over the limit of {} MiB for a part", MAX_FILE_BYTES >> 20)));
    }
    let text: String = String::from_utf8(bytes).map_err(|_| refuse(&"it is not UTF-8"))?;
    let text: String = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    Ok((fs::canonicalize(path).map_err(|cause| refuse(&cause))?, text))
}
