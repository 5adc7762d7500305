//! Parsers that `slr generate` wrote in table format 1, from the `.slr` files beside them. They stand for those that
//! users have stored, so they are never generated again: they must keep working as they are.
#![deny(warnings)]

include!("settings.rs");
include!("digits.rs");
include!("sums.rs");

#[test]
fn a_stored_lr_parser_works() {
    let text = "set set (9 - 2) - 3; #note\n set a \"b c\";";
    let values = [(1, "set=4".into()), (0, "#note".into()), (2, "a=b c".into())];
    assert_eq!(Settings::all(0).parse(text).unwrap(), values);
    assert_eq!(Settings::all(0).parse_tokens(Settings::lexer(text)).unwrap(), values);
    assert_eq!(Settings::all(0).tree(text).root().children().filter(|node| node.kind() == "setting").count(), 3);
    let recovered = Settings::all(0).recover("set a 1 < 2 < 3;");
    assert_eq!(recovered.value.unwrap(), [(0, "0..15".into())]);
    assert_eq!(recovered.errors[0].expected().collect::<Vec<_>>(), ["-", ";"]);
}

#[test]
fn a_stored_ll_parser_works() {
    assert_eq!(Digits::difference().parse_tokens("9-3-2".chars()).unwrap(), 4);
    assert_eq!(Digits::difference().recover_tokens("9--3".chars()).value, Some(6));
}

#[test]
fn a_stored_parser_with_resolved_steps_and_runs_works() {
    assert_eq!(Sums::sum().parse("1000000000 + ('more than sixteen bytes' + 20) + 7").unwrap(), 1_000_000_050);
    assert_eq!(Sums::sum().parse(&format!("{}1{}", "1+(".repeat(200), ")".repeat(200))).unwrap(), 201);
    assert_eq!(Sums::sum().parse("1 + (2").unwrap_err().expected().collect::<Vec<_>>(), [")", "+"]);
}

#[test]
fn a_rust_file_is_known_in_any_case() {
    let grammar = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("UPPER.RS");
    std::fs::write(&grammar, "grammar! { grammar G; pub e { \"x\" } }").unwrap();
    slr_gen::generate(&grammar, grammar.with_extension("out")).unwrap();
    assert!(std::fs::read_to_string(grammar.with_extension("out")).unwrap().contains("struct G"));
}

#[test]
fn their_grammars_still_generate() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format_1");
    let output = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated.rs");
    for (grammar, name) in [("settings.slr", "Settings"), ("digits.slr", "Digits"), ("sums.slr", "Sums")] {
        slr_gen::generate(folder.join(grammar), &output).unwrap();
        assert!(std::fs::read_to_string(&output).unwrap().contains(&format!("pub struct {name}")));
    }

    let before = std::fs::read_to_string(&output).unwrap();
    let ambiguous = output.with_file_name("ambiguous.slr");
    std::fs::write(&ambiguous, "grammar G;\npub e { e e, \"x\" }").unwrap();
    let error = slr_gen::generate(&ambiguous, &output).unwrap_err().to_string();
    assert!(error.contains("ambiguous.slr:2:9: error: `e` is ambiguous"), "{error}");
    assert_eq!(std::fs::read_to_string(&output).unwrap(), before);
    assert!(slr_gen::generate(&ambiguous, &ambiguous).unwrap_err().to_string().contains("the grammar itself"));
}
