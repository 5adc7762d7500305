use slr_runtime::{ErrorKind, grammar};

use crate::{on_tables, parsed};

#[test]
fn a_merged_state_does_not_make_a_token_exist() {
    on_tables!(slr, lalr, ll1; {
        grammar G;
        tokens { ID = "a", #[contextual] X = ")!" }
        pub s: u8 { "(" v ")" => 1, "[" v X "]" => 2 }
        v { ID => () }
    } {
        let error = parsed!(G::s(), "(a)!").unwrap_err();
        assert_eq!((error.span().range(), error.expected().collect::<Vec<_>>()), (3..4, vec!["end of input"]));
        assert_eq!(parsed!(G::s(), "[a)!]").unwrap(), 2);
    });
}

#[test]
fn other_keywords_stay_reserved() {
    grammar! {
        grammar G;
        tokens { skip " ", #[contextual] "from" "...", ID = r"[a-z]+" }
        pub s: &str { "let" ID "=" "1", "if" ID "from" "..." }
    }
    assert_eq!(parsed!(G::s(), "let from = 1").unwrap(), "from");
    assert_eq!(parsed!(G::s(), "if from from ...").unwrap(), "from");
    assert_eq!(parsed!(G::s(), "let if = 1").unwrap_err().found(), Some("if"));
    // With no other match, the error names the contextual token.
    let error = parsed!(G::s(), "let ...").unwrap_err();
    assert_eq!((error.kind(), error.found()), (ErrorKind::UnexpectedToken, Some("...")));
    assert_eq!(G::lexer("let from").map(|token| token.kind()).collect::<Vec<_>>(), ["let", "from"]);
}

grammar! {
    pub grammar Script;
    tokens {
        skip r"\s+",
        ID = r"[a-z]+",
        #[contextual] REGEX = r"/([^/\\\n]|\\.)+/",
        #[push(string)] OPEN = "\"",
        #[pop] "}",
        mode string { TEXT = r#"[^"{]+"#, #[push(default)] "{", #[pop] CLOSE = "\"" }
    }
    pub value: String { a:value "/" b:atom => format!("({a} / {b})"), atom }
    atom: String {
        id:ID => id.to_owned(),
        regex:REGEX => format!("<{regex}>"),
        OPEN parts:part* CLOSE => parts.join("+"),
    }
    part: String { text:TEXT => text.to_owned(), "{" value "}" }
}

#[test]
fn a_regex_literal_stands_only_where_an_operand_can() {
    for (text, value) in [
        ("a / b / c", "((a / b) / c)"),
        (r#"x / /a"b/"#, r#"(x / </a"b/>)"#),
        (r#""/{a / b / /}"/}/" / c"#, r#"(/+((a / b) / </}"/>)+/ / c)"#),
    ] {
        assert_eq!(parsed!(Script::value(), text).unwrap(), value);
    }
}

#[test]
fn recovery_reads_again_after_a_repair() {
    grammar! {
        grammar G;
        tokens { skip " ", #[contextual] REGEX = r"/[^/]+/" }
        pub s: Vec<&str> { ("let" "_" "=" REGEX ";")* }
    }
    let recovered = G::s().recover("let _ /a ?? b/; let _ = /c/;");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["/a ?? b/", "/c/"], 1));
}

#[test]
fn generics_close_beside_shifts_and_fields_beside_floats() {
    on_tables!(lr1, ll1; {
        grammar G;
        tokens {
            skip " ",
            let DIGITS = r"[0-9][0-9_]*",
            #[contextual] ">>" ">=",
            #[contextual] FLOAT = r"(?&DIGITS)\.(?![.a-z])(?&DIGITS)?|\.(?&DIGITS)",
            INT = r"(?&DIGITS)",
            ID = r"[a-z]+",
        }
        pub s: String { "let" t:ty "=" e:expr => format!("{t} {e}") }
        ty: String { id:ID => id.into(), id:ID "<" t:ty ">" => format!("{id}[{t}]") }
        expr: String { a:expr op:(">>" | ">=" | "..") b:field => format!("({a} {op} {b})"), field }
        field: String { f:field "." name:(INT | ID) => format!("{f}->{name}"), text:(ID | INT | FLOAT) => text.into() }
    } {
        assert_eq!(parsed!(G::s(), "let v<v<t>>= a>>b>=t.0.1").unwrap(), "v[v[t]] ((a >> b) >= t->0->1)");
        assert_eq!(parsed!(G::s(), "let t = 1..2 >> 1.max >> 1. >> .5").unwrap(), "t ((((1 .. 2) >> 1->max) >> 1.) >> .5)");
    });
}

#[test]
fn assertions_see_the_text_around_a_match() {
    grammar! {
        grammar G;
        tokens { skip r"\s", HEADING = r"(?m)^#+", CALL = r"[a-z]+(?=\s*\()", ID = r"[a-z]+" }
        pub s: Vec<u8> { item* }
        item: u8 { HEADING => 1, "#" => 2, CALL "(" => 3, ID => 4 }
    }
    assert_eq!(parsed!(G::s(), "\u{feff}## a ##\r\n## f \n(").unwrap(), [1, 4, 2, 2, 1, 3]);
}
