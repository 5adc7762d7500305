//! Grammars in parts, which the command follows without the compiler.

use std::fs;
use std::path::Path;

use super::{Run, scratch, slr};

/// Writes the files, and gives the path of the first.
fn write(files: &[(&str, &str)]) -> String {
    let path = |name: &str| Path::new(&scratch("anchor", "")).with_file_name(name);
    for (name, text) in files {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), text).unwrap();
    }
    path(files[0].0).to_str().unwrap().to_owned()
}

/// Each error's message, with the file, line and column at which it is shown.
fn errors(run: &Run) -> Vec<String> {
    let lines: Vec<&str> = run.stderr.lines().collect();
    let error = |pair: &[&str]| {
        let (message, place) = (pair[0].strip_prefix("error: ")?, pair[1].rsplit(['/', '\\']).next()?);
        Some(format!("{place}: {message}"))
    };
    lines.windows(2).filter_map(error).collect()
}

fn check(grammar: &str, parts: &[(&str, &str)]) -> Run {
    slr(&["check", &write(&[&[("g.slr", grammar)], parts].concat())])
}

#[test]
fn files_lie_beside_the_one_that_includes_them_and_stand_once() {
    let grammar = write(&[
        ("g.slr", r#"grammar G; include "in/left.slr"; include "right.slr"; pub s { item+ }"#),
        ("in/left.slr", "\u{feff}part Left;\r\ninclude \"base.slr\";\r\nextend item { \"l\" }\r\n"),
        ("right.slr", r#"include "in/../in/base.slr"; tokens { skip  " " } extend item { "r" }"#),
        ("in/base.slr", r#"tokens { skip " ", UNUSED = "u" } item { "b" } unused { "x" nothing }"#),
    ]);
    let run = slr(&["parse", &grammar, "b l r"]);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    assert_eq!(slr(&["check", &grammar, "--json"]).json()["terminals"], serde_json::json!(["UNUSED", "b", "l", "r"]));
}

#[test]
fn rust_parts_are_followed_through_modules_imports_and_crates() {
    let package = |name: &str, rest: &str| format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n{rest}");
    let dependency = "[dependencies]\nwords = { package = \"the-library\", path = \"../library\" }";
    let grammar = write(&[
        (
            "app/src/syntax/mod.rs",
            r#"mod near; use crate::{far::{self as distant}};
            mod inner { use super::*; slr_runtime::grammar! {
                grammar G; include near::A; include super::distant::B; include words::C; include D; pub s { a b c d }
            } grammar! { part D; d { "d" } } }"#,
        ),
        ("app/src/syntax/near.rs", r#"grammar! { pub part A; include crate::far::B; a { "a" } }"#),
        ("app/src/main.rs", "mod syntax; #[path = \"elsewhere.rs\"] pub mod far;"),
        ("app/src/elsewhere.rs", r#"grammar! { pub(crate) part B; b { "b" } }"#),
        ("app/Cargo.toml", &package("app", &format!("{dependency}\n[workspace]"))),
        ("library/src/lib.rs", "mod private; pub use private::*;"),
        ("library/src/private.rs", r#"grammar! { pub part C; include "c.slr"; }"#),
        ("library/src/c.slr", r#"c { "c" }"#),
        ("library/Cargo.toml", &package("the-library", "[workspace]")),
    ]);
    let run = slr(&["parse", &grammar, "abcd"]);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn a_mistake_is_one_error_in_the_file_that_has_it() {
    let grammar = r#"grammar G; include "a.slr"; pub s { a }"#;
    for (part, error) in [
        ("// é\na { \"é\" nothing }", "a.slr:2:9: unknown symbol `nothing`"),
        ("a { \"a\" \n )", "a.slr:2:2: this `)` does not match the delimiter before it"),
        ("grammar A; pub a { \"a\" }", "a.slr:1:9: this is a whole grammar, and only a part can be included"),
        ("#[spans] part A; a { \"a\" }", "a.slr:1:3: a part has no attribute `spans`"),
        ("part A(n: u8); a { \"a\" }", "g.slr:1:20: `a.slr` needs the argument `n`, which the grammar lacks"),
        ("include \"a.slr\";", "a.slr:1:9: parts include each other in a circle: `a.slr` → `a.slr`"),
        ("include \"g.slr\";", "g.slr:1:9: this is a whole grammar, and only a part can be included"),
        ("a { \"a\" } extend b { \"b\" }", "a.slr:1:18: there is no rule `b` to extend"),
        ("a { \"a\" } override b { \"b\" }", "a.slr:1:20: there is no rule `b` to override"),
        ("a { \"a\" } extend a<x> { x }", "a.slr:1:18: `a` has other parameters where it is defined"),
        ("a { \"a\" } override a { \"b\" } override a { \"c\" }", "a.slr:1:39: the rule `a` is overridden twice"),
        ("tokens { A = \"a\" } tokens { A = \"b\" } a { A }", "a.slr:1:29: the token `A` is declared twice"),
        ("a { \"a\" } b { \"b\" } b { \"c\" }", "a.slr:1:21: the rule `b` is defined twice"),
        (
            "tokens { \"a\" } tokens: char { } a { \"a\" }",
            "a.slr:1:24: an earlier `tokens` block has another type of token",
        ),
    ] {
        assert_eq!(errors(&check(grammar, &[("a.slr", part)])), [error]);
    }
    let run = slr(&["check", &write(&[("part.slr", "part A; a { \"a\" }")])]);
    assert_eq!(errors(&run), ["part.slr:1:6: this is a part, which has no parser of its own"]);
}

#[test]
fn a_part_that_cannot_be_had_is_refused_at_its_include() {
    let large: String = " ".repeat((1 << 20) + 1);
    for (target, cause) in [
        ("\"absent.slr\"", "absent.slr`: "),
        ("\".\"", "it is not a file"),
        ("\"large.slr\"", "it is over the limit of 1 MiB"),
        ("self::Absent", "cannot find the part `self::Absent`"),
    ] {
        let found = errors(&check(&format!("grammar G; include {target}; pub s {{ a }}"), &[("large.slr", &large)]));
        assert!(matches!(&found[..], [only] if only.starts_with("g.slr:1:20: ") && only.contains(cause)), "{found:?}");
    }
    let circle = r#"grammar! { part A; include B; } grammar! { part B; include A; }
        use self::x as y; use self::y as x; grammar! { grammar G; include A; include x::C; pub s { a } }"#;
    assert_eq!(
        errors(&slr(&["check", &write(&[("circle.rs", circle)])]))[0],
        "circle.rs:1:60: parts include each other in a circle: `A` → `B` → `A`"
    );
}

#[test]
fn nesting_and_the_number_of_parts_are_limited() {
    let include = |number: usize| format!("include \"{number}.slr\";\n");
    let grammar = |includes: String| format!("grammar G; pub s {{ \"s\" }}\n{includes}");
    for number in 1..=65 {
        scratch(&format!("{number}.slr"), if number < 17 { include(number + 1) } else { String::new() });
    }
    assert_eq!(check(&grammar(include(2)), &[]).status, 0);
    assert_eq!(errors(&check(&grammar(include(1)), &[])), ["16.slr:1:9: parts are nested deeper than the limit of 16"]);
    assert_eq!(check(&grammar((2..=65).rev().map(include).collect()), &[]).status, 0);
    let run = check(&grammar((1..=65).rev().map(include).collect()), &[]);
    assert_eq!(errors(&run), ["g.slr:66:9: this is past the limit of 64 parts in a grammar"]);
}

#[test]
fn a_second_definition_and_a_conflict_name_both_files() {
    let parts = [("x.slr", "x { \"a\" }"), ("y.slr", "\ny { \"a\" }")];
    let places = |run: Run| -> Vec<String> {
        let lines = run.stderr.lines().filter(|line| line.contains(" is at "));
        lines.map(|line| line.rsplit(['/', '\\']).next().unwrap().to_owned()).collect()
    };
    assert_eq!(places(check("grammar G; include \"x.slr\"; pub x { \"b\" }", &parts)), ["x.slr:1:1", "g.slr:1:33"]);
    let grammar = r#"grammar G; include "x.slr"; include "y.slr"; pub s { x, y }"#;
    assert_eq!(places(check(grammar, &parts)), ["x.slr:1:5", "y.slr:2:5"]);
    let conflict = &slr(&["check", &write(&[("g.slr", grammar)]), "--json"]).json()["conflicts"][0];
    assert!(conflict["file"].as_str().unwrap().ends_with("y.slr") && conflict["line"] == 2, "{conflict}");
}

#[test]
fn what_includes_a_part_has_the_last_word() {
    let parts = [("a.slr", r#"pub s { "a" }"#), ("b.slr", r#"extend s { "x" } override s { "b" } include "a.slr";"#)];
    for (rest, accepted) in [
        (r#"include "b.slr";"#, "b"),
        (r#"extend s { "c" } include "b.slr";"#, "bc"),
        (r#"override s { "c" } include "b.slr"; extend s { "x" }"#, "cx"),
    ] {
        let grammar = write(&[("g.slr", &format!("grammar G; {rest}")), parts[0], parts[1]]);
        let found = ["a", "b", "c", "x"].into_iter().filter(|text| slr(&["parse", &grammar, text]).status == 0);
        assert_eq!(found.collect::<String>(), accepted);
    }
}

#[test]
fn a_generated_parser_has_only_what_is_used_and_never_replaces_a_part() {
    let part = r#"tokens { N: Number = text:r"[0-9]" => unused_value(text) }
        e: enum E { A = "a" } named: enum E { Named = "n" } unnamed: enum E { Unnamed = "u" }
        other: struct Other { "o" => unused_action() }"#;
    let grammar = r#"grammar G; include "a.slr"; extend e { B = "b", "c" => E::Named } pub s: E { e }"#;
    let grammar = write(&[("g.slr", grammar), ("a.slr", part)]);
    let run = slr(&["generate", &grammar]);
    assert_eq!(run.stderr, "");
    let rust: String = run.ok().split_whitespace().collect();
    assert!(rust.contains("enumE{A,B,Named,}"), "{rust}");
    assert!(["unused_value", "unused_action", "Other", "Number"].iter().all(|word| !rust.contains(word)), "{rust}");
    slr(&["generate", &grammar, "-o", &scratch("a.slr", part)]).assert_refused("this command's own input");
}

#[test]
fn a_part_may_imply_a_token_before_a_literal_that_the_grammar_lacks() {
    let part = r#"tokens { #[implied("}", ")")] ";" } item { "a" ";" } block { "{" item "}" } call { "(" item ")" }"#;
    let grammar = write(&[("g.slr", r#"grammar G; include "a.slr"; pub s { call }"#), ("a.slr", part)]);
    let run = slr(&["parse", &grammar, "(a)"]);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}
