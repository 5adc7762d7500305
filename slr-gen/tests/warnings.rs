//! What `slr check` and `slr generate` say of a grammar that builds.
#![cfg(feature = "cli")]

use std::path::Path;
use std::process::Command;

const DOUBTFUL: &str = r#"grammar G;
    tokens { skip r"\s+" }
    precedence { left "*" }
    pub e { #[split] e "+" e, "*" "\n" }"#;

/// The standard output and the warnings of a run that must succeed.
fn slr(name: &str, grammar: &str, arguments: &[&str]) -> (String, Vec<String>) {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("slr");
    std::fs::write(&file, grammar).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_slr"));
    let output = command.args(arguments).arg(file).env_remove("CLICOLOR_FORCE").output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{stderr}");
    (stdout, stderr.lines().filter_map(|line| Some(line.strip_prefix("warning: ")?.to_owned())).collect())
}

#[test]
fn both_commands_warn_unless_the_grammar_allows_it() {
    for command in ["check", "generate"] {
        let (_, warnings) = slr("doubtful", DOUBTFUL, &[command]);
        for part in ["a skip can swallow", "the precedence of `*`", "two readings tie"] {
            assert_eq!(warnings.iter().filter(|warning| warning.contains(part)).count(), 1, "{warnings:?}");
        }
        assert_eq!(slr("allowed", &format!("#[allow(deprecated)] {DOUBTFUL}"), &[command]).1, [""; 0]);
    }
}

#[test]
fn check_counts_split_cells_and_no_conflicts() {
    assert!(slr("split", DOUBTFUL, &["check"]).0.contains("no conflict. It follows several actions in 1 split cell."));
    let json: serde_json::Value = serde_json::from_str(&slr("split", DOUBTFUL, &["check", "--json"]).0).unwrap();
    assert_eq!([&json["split_cells"], &json["shift_reduce"]], [1, 0]);
    assert!(json["conflicts"][0].is_null() && json["conflict_free"]["glr"].is_null());
}

#[test]
fn a_mark_does_not_hide_an_ambiguity_of_a_large_grammar() {
    let source = include_str!("../../examples/lua/syntax.rs");
    let lua = source.split_once("grammar! {").unwrap().1.trim_end().strip_suffix('}').unwrap();
    let conditional = r#"#[split] "if" expression "then" e:expression => e, NUMBER,"#;
    for marked in [lua.replace("#[prefer(shift)] prefix", "#[split] prefix"), lua.replace("NUMBER,", conditional)] {
        let (_, warnings) = slr("large", &marked, &["check", "--table", "lr1"]);
        assert!(matches!(&warnings[..], [only] if only.contains("two readings tie")), "{warnings:?}");
    }
}
