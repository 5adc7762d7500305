//! Asks Cargo where the source of a dependency lies. It never uses the network.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use slr_core::read::scan::rust::string_value;

#[derive(Default)]
pub struct Crates {
    /// What `cargo metadata` has said of the grammar's package, which covers the dependencies of those too.
    metadata: Option<String>,
    /// Why it has said nothing.
    pub failure: Option<String>,
}

impl Crates {
    /// The root file of the library that the code in `file` calls `name`.
    pub fn root(&mut self, file: &Path, name: &str) -> Option<PathBuf> {
        if ["std", "core", "alloc", "slr_runtime"].contains(&name) {
            return None;
        } else if self.metadata.is_none() {
            let manifest: PathBuf = file.ancestors().map(|it| it.join("Cargo.toml")).find(|it| it.is_file())?;
            self.metadata = Some(metadata(&manifest).map_err(|cause| self.failure = Some(cause)).unwrap_or_default());
        }
        library(self.metadata.as_deref()?, name)
    }
}

fn metadata(manifest: &Path) -> Result<String, String> {
    let cargo = |arguments: &[&str]| -> Result<String, String> {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args(arguments).current_dir(super::folder_of(manifest));
        let Output { status, stdout, stderr } = command.output().map_err(|it| format!("cannot run Cargo: {it}"))?;
        let stderr = String::from_utf8_lossy(&stderr);
        match status.success() {
            true => Ok(String::from_utf8_lossy(&stdout).into_owned()),
            false => Err(format!("Cargo cannot list the dependencies: {}", stderr.lines().next().unwrap_or_default())),
        }
    };
    // The dependencies of other platforms have not been downloaded, and neither have those of other features.
    let version: String = cargo(&["-vV"])?;
    let host: &str = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default();
    let arguments: [&str; 6] = ["metadata", "--format-version", "1", "--offline", "--filter-platform", host];
    cargo(&[&arguments[..], &["--all-features"]].concat()).or_else(|_| cargo(&arguments))
}

/// The JSON is searched as text, which spares every build script a parser of it.
fn library(metadata: &str, name: &str) -> Option<PathBuf> {
    let last_name = |text: &str| Some(text.rsplit_once("\"name\":\"")?.1.split('"').next()?.replace('-', "_"));
    let renamed = metadata.match_indices("\"rename\":\"").find_map(|(at, key)| {
        let new: String = metadata[at + key.len()..].split('"').next()?.replace('-', "_");
        (new == name).then(|| last_name(&metadata[..at]))?
    });
    metadata.split("{\"kind\":[").find_map(|target| {
        let (before, after) = target.split_once("\"src_path\":")?;
        let is_library: bool = before.split(']').next()?.contains("lib\"");
        let is_it: bool = is_library && last_name(before)? == renamed.as_deref().unwrap_or(name);
        is_it.then(|| string_value(after.split_inclusive("\",").next()?.trim_end_matches(',')))?.map(PathBuf::from)
    })
}
