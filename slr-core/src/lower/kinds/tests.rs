use super::spelling::{camel_case, literal_name};
use crate::compile::Compiled;
use crate::read::scan::places::Places;
use crate::testing::block::diagnostics;

fn variants(block: &str) -> String {
    let compiled = Compiled::new(block.parse().unwrap(), &mut Places::in_file(), &mut Vec::new()).unwrap();
    compiled.lowered.kinds.unwrap().variants.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn names_and_literals_become_identifiers() {
    let names = ["if_statement", "IF_STATEMENT", "ifStatement", "LParen", "_x", "_1", "größe", "式"];
    assert_eq!(
        names.map(camel_case),
        ["IfStatement", "IfStatement", "IfStatement", "LParen", "X", "N1", "Größe", "式"]
    );
    let literals = ["+=", "SELECT", "end if", "static_cast", "__x", "0", "∧", "año", "\\\n", "#if"];
    assert_eq!(
        literals.map(literal_name).join(" "),
        "PlusEq Select EndSpaceIf StaticCast UnderscoreUnderscoreX N0 U2227 Año BackslashNewline HashIf"
    );
    for it in ('\0'..'\u{3200}').chain(['\u{4e00}', '\u{9fa5}', '\u{ac00}', '\u{d7a3}', '🦀']) {
        for name in [format!("{it}"), format!("a{it}")].map(|text| literal_name(&text)) {
            assert!(syn::parse_str::<syn::Ident>(&name).is_ok(), "{it:?} gives {name}");
        }
    }
}

#[test]
fn a_clash_is_one_error_with_a_cure() {
    for (rest, at, kind, cure) in [
        (r#"tokens { STRING = r"'a*'" } pub s { STRING "string" "string" }"#, "\"string\"", "StringToken", "SOME_NAME"),
        (r#"pub s { Let = "a", s_let } s_let { "b" }"#, "s_let", "SLet", "rename the rule; or rename the label"),
        (r#"s_let { "b" } pub s { Let = "a", Let = "c", s_let }"#, "Let", "SLet", "rename the label"),
        (r#"pub s { skipped } skipped { "a" }"#, "skipped", "Skipped", "rename the rule"),
        (r#"tokens { skip IF = " " } pub s { "if" }"#, "IF", "IfToken", "rename the skip"),
        (r#"pub self_ { "a" }"#, "self_", "Self", "rename the rule"),
        (r#"pub K { "a" } tokens { K_TOKEN = "b" } pub k { K_TOKEN }"#, "k", "K", "rename the rule"),
    ] {
        let block = format!("#[kinds(Kind)] grammar G; {rest}");
        let [(error, text)] = &diagnostics(&block)[..] else { panic!("{rest}: {:?}", diagnostics(&block)) };
        assert!(*text == at && error.message.contains(&format!("`{kind}`")), "{rest}: {error:?}");
        assert!(error.help.as_ref().unwrap().contains(cure), "{rest}: {error:?}");
    }
    assert_eq!(diagnostics(r#"#[kinds(G)] grammar G; pub s { "a" }"#)[0].0.message, "`G` is the name of the grammar");
}

#[test]
fn the_cure_for_a_literal_works() {
    let block = r#"#[kinds(K)] grammar G; tokens { STRING = r"'a*'", KEYWORD = "string" } pub s { STRING "string" }"#;
    assert_eq!(diagnostics(block), []);
    assert_eq!(variants(block), "S StringToken KeywordToken Skipped Error");
}

#[test]
fn the_variants_outlive_mistakes() {
    let block =
        r##"#[kinds(K)] grammar G; tokens { skip NOTE = "#" } pub s { A = unknown "+", B = t r"x+" } t { C = => }"##;
    assert_eq!(variants(block), "S SA SB T TC PlusToken Regex1Token NoteToken Skipped Error");
}
