//! Files as people save them, and files that must not be lost.

use std::fs;

use crate::{scratch, slr, slr_with_stdin, tests};

/// The text with a byte-order mark, other line ends, no last line end, and in UTF-16 and Latin-1.
fn saved(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
    ]
}

#[test]
fn grammars_read_alike_however_they_are_saved() {
    let read = |name: &str| fs::read_to_string(tests().join("grammars").join(name)).unwrap();
    let textbook = "S -> ¬ S | año A\nA -> é |\n".to_owned();
    for (name, text) in [("g.bnf", textbook), ("g.y", read("statements.y")), ("g.slr", read("settings.slr"))] {
        let clean = slr(&["table", &scratch(name, &text)]).ok();
        for bytes in saved(&text) {
            assert_eq!(slr(&["table", &scratch(name, bytes)]).ok(), clean, "{name}");
        }
    }
}

#[test]
fn inputs_read_alike_however_they_are_saved() {
    for (grammar, text) in [("textbook/polish-logic.bnf", "¬ ¬\np\n"), ("grammars/settings.slr", "let a =\n\"é\";\n")]
    {
        let clean = slr(&["parse", grammar, text]).ok();
        for bytes in saved(text) {
            assert_eq!(slr(&["parse", grammar, "--input", &scratch("input", &bytes)]).ok(), clean);
            assert_eq!(slr_with_stdin(&["parse", grammar], &bytes).ok(), clean);
        }
    }
    slr(&["parse", &scratch("minus.bnf", "E -> E - n | n"), "n\u{a0}– n\u{200b}"]).ok();
}

#[test]
fn a_failing_command_keeps_the_old_output() {
    let (textbook, slr_file) = (scratch("bad.bnf", "S -> 'a"), scratch("bad.slr", "grammar G; pub s { s s, \"a\" }"));
    for (name, grammar, output) in
        [("report", &textbook, "old.html"), ("convert", &textbook, "old.rs"), ("generate", &slr_file, "old.rs")]
    {
        let output = scratch(output, "precious");
        assert_ne!(slr(&[name, grammar, "-o", &output]).status, 0);
        assert_eq!(fs::read_to_string(output).unwrap(), "precious");
    }
}

#[test]
fn no_command_overwrites_its_input() {
    let (grammar, input) = (scratch("g.md", "S -> a b"), scratch("input.md", "a b"));
    let rust = scratch("g.rs", "grammar! { grammar G; pub s { \"a\" } }");
    slr(&["report", &grammar, "-o", &grammar.replace("g.md", "./g.md")]).assert_refused("own input");
    slr(&["report", &grammar, "--input", &input, "-o", &input]).assert_refused("own input");
    slr(&["convert", &grammar, "-o", &grammar]).assert_refused("own input");
    slr(&["generate", &rust, "-o", &rust]).assert_refused("own input");
    assert_eq!(fs::read_to_string(grammar).unwrap(), "S -> a b");
}

#[test]
fn a_file_that_is_no_text_is_named_as_such() {
    slr(&["check", &scratch("slides.pptx", b"PK\x03\x04\0\0\0\0\x01\x02\x03")]).assert_refused("not a text file");
}
