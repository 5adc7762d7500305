//! `generate`, as build scripts call it.

use std::fs;
use std::path::{Path, PathBuf};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn threads_can_write_to_one_folder() {
    let grammar = folder("threads").join("g.slr");
    fs::write(&grammar, "grammar G; pub s { \"a\" }").unwrap();
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let (grammar, output) = (&grammar, grammar.with_file_name(format!("{thread}.rs")));
            scope.spawn(move || (0..5).for_each(|_| slr_gen::generate(grammar, &output).unwrap()));
        }
    });
    assert_eq!(fs::read_dir(grammar.parent().unwrap()).unwrap().count(), 9);
}

#[test]
fn one_grammar_of_several_can_be_picked() {
    let (grammar, output) = (folder("named").join("two.rs"), folder("named").join("out.rs"));
    fs::write(&grammar, "grammar! { grammar A; pub s { \"a\" } } grammar! { grammar B; pub s { \"b\" } }").unwrap();
    assert!(slr_gen::generate(&grammar, &output).unwrap_err().to_string().contains("generate_named"));
    assert!(slr_gen::generate_named(&grammar, "C", &output).unwrap_err().to_string().contains("it has `A`, `B`"));
    slr_gen::generate_named(&grammar, "B", &output).unwrap();
    let source = fs::read_to_string(&output).unwrap();
    assert!(source.contains("struct B") && !source.contains("struct A"));
}

#[test]
fn the_output_shows_each_production_as_text_and_allows_lints_once() {
    let (grammar, output) = (folder("review").join("g.slr"), folder("review").join("out.rs"));
    let rules = r#"pub sum: u32 { a:sum "+" NUM => a + 1, "*/\n}\u{202e}" => 0, => 1 }"#;
    fs::write(&grammar, format!(r#"grammar G(unused: u8); tokens {{ NUM = r"[0-9]" }} {rules}"#)).unwrap();
    slr_gen::generate(&grammar, &output).unwrap();
    let source = fs::read_to_string(&output).unwrap();
    let lines: Vec<&str> = source.lines().map(str::trim).collect();
    for (comment, function) in [
        (r#"// sum -> sum "+" NUM"#, "fn __reduce_sum("),
        (r#"// sum -> "*/\n}\u{202e}""#, "fn __reduce_sum_2("),
        ("// sum -> (empty)", "fn __reduce_sum_3("),
    ] {
        assert!(lines.windows(3).any(|it| it[0] == comment && it[2].starts_with(function)), "{comment} in {source}");
    }
    assert_eq!(source.matches("#[allow(").count(), 2, "{source}");
    assert!(!source.contains("::v1") && !source.contains('\u{202e}'));
}

#[test]
fn parts_are_followed_and_their_mistakes_lie_in_their_own_files() {
    let [grammar, part, output] = ["g.rs", "items.slr", "out.rs"].map(|name| folder("parts").join(name));
    let blocks = r#"mod m { grammar! { pub part P; include "items.slr"; } }
        grammar! { grammar G; include m::P; pub s { item } }"#;
    fs::write(&grammar, blocks).unwrap();
    fs::write(&part, "item { \"a\" => found_in_the_part() }").unwrap();
    slr_gen::generate(&grammar, &output).unwrap();
    assert!(fs::read_to_string(&output).unwrap().contains("found_in_the_part()"));
    for (text, error) in [
        ("\r\nitem { nothing }", "items.slr:2:8: error: unknown symbol `nothing`"),
        ("item { \"a\" => 1 2 }", "items.slr:1:17: error: this is not valid Rust: expected `;`"),
    ] {
        fs::write(&part, text).unwrap();
        let message = slr_gen::generate(&grammar, &output).unwrap_err().to_string();
        assert!(message.ends_with(error), "{message}");
    }
}
