//! Draws random languages, and writes each one's parsers with `generate`. `parsers.rs` lists them for the test.

mod language;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use language::Language;

const DEFAULT_SEED: u64 = 1;
const DEFAULT_LANGUAGES: u64 = 8;
/// A random language may have conflicts, and is then drawn again.
const MAX_DRAWS: usize = 50;

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let (seed, count) = (setting("AGREEMENT_SEED", DEFAULT_SEED), setting("AGREEMENT_LANGUAGES", DEFAULT_LANGUAGES));
    let (mut seeds, mut list) = (fastrand::Rng::with_seed(seed), String::new());
    for number in 0..count as usize {
        let (seed, language) = draw(number, &mut seeds, &folder);
        let modules: Vec<String> = language.tables.iter().map(|table| module(number, table)).collect();
        writeln!(list, "    ({number}, {seed}): {};", modules.join(", ")).unwrap();
    }
    let is_default = (seed, count) == (DEFAULT_SEED, DEFAULT_LANGUAGES);
    let source = format!("pub const IS_DEFAULT_DRAW: bool = {is_default};\n\nparsers! {{\n{list}}}\n");
    fs::write(folder.join("parsers.rs"), source).unwrap();
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo:rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn module(number: usize, table: &str) -> String {
    format!("language_{number}_{table}")
}

/// Writes the parsers of the first language that all its tables can take, and gives it with its seed.
fn draw(number: usize, seeds: &mut fastrand::Rng, folder: &Path) -> (u64, Language) {
    let mut refusal = None;
    for _ in 0..MAX_DRAWS {
        let seed = seeds.u64(..);
        let language = Language::random(number, seed);
        let write = |table: &&str| write_parser(&language.source(table), &folder.join(module(number, table)));
        match language.tables.iter().try_for_each(write) {
            Ok(()) => return (seed, language),
            Err(error) => refusal = Some(error),
        }
    }
    panic!("no draw of language {number} could be generated. The last: {refusal:?}");
}

fn write_parser(source: &str, stem: &Path) -> Result<(), slr_gen::GenerateError> {
    let grammar = stem.with_extension("slr");
    fs::write(&grammar, source).unwrap();
    // `generate` has Cargo watch the grammar, and one newer than this script's start would run it on every build.
    fs::File::options().write(true).open(&grammar).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    slr_gen::generate(&grammar, stem.with_extension("rs"))
}
