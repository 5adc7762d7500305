use slr_runtime::{ErrorKind, Lexer, Span, grammar};

use crate::{Calc, on_every_table};

fn kinds(lexer: Lexer<'_>) -> Vec<&'static str> {
    lexer.map(|token| token.kind()).collect()
}

#[test]
fn the_lexer_falls_back_to_an_earlier_match() {
    grammar! { grammar G; tokens { INT = r"[0-9]+", REAL = r"[0-9]+\.[0-9]+" } pub s: Vec<&str> { (INT | REAL | "..")* } }
    assert_eq!(kinds(G::lexer("1..2")), ["INT", "..", "INT"]);
    assert_eq!(G::s().parse("1..2.5..3").unwrap(), ["1", "..", "2.5", "..", "3"]);
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_regex() {
    grammar! {
        grammar G;
        tokens { skip " ", LESS = r"<|lessthan", A = r"xy+", B = r"xy*" }
        pub s { (LESS | "<=" | A | B | "xyy")* }
    }
    assert_eq!(kinds(G::lexer("<= < xy x xyy xyyy")), ["<=", "LESS", "A", "B", "xyy", "A"]);
}

#[test]
fn literals_can_ignore_case() {
    grammar! {
        #[ignore_case]
        grammar G;
        tokens { skip " ", ID = r"[A-Za-z]+" }
        pub s: Vec<&str> { ("from" | "ÁRBOL" | ID)* }
    }
    assert_eq!(kinds(G::lexer("FrOm fromage árbol")), ["from", "ID", "ÁRBOL"]);
    assert_eq!(G::s().parse("FrOm Fromage").unwrap(), ["from", "Fromage"]);
}

#[test]
fn ignoring_case_takes_no_other_character_for_an_ascii_letter() {
    grammar! {
        #[ignore_case]
        grammar G;
        tokens {
            skip " ",
            #[ignore_case] WORD = r"w[a-z]+|_(?:s|k)",
            #[ignore_case] OTHER = r"![^a-z ]",
            #[ignore_case] LETTER = r"@\p{Ll}",
            #[ignore_case] WRITTEN = r"=[ſé](?-i:x)",
            #[ignore_case] AHEAD = r"<(?!s)",
            UNICODE = r"(?i)%s",
        }
        pub s { "select", "key", "días", WORD, OTHER, LETTER, WRITTEN, AHEAD "ſ", UNICODE }
    }
    for text in ["SeLeCt", "KEY", "DÍAS", "WasK", "_S", "!ſ", "!\u{212a}", "@ſ", "@É", "=ſx", "=Éx", "<ſ", "%ſ"]
    {
        assert!(G::s().parse(text).is_ok(), "{text}");
    }
    for text in ["ſelect", "\u{212a}ey", "díaſ", "waſ", "w\u{212a}", "_ſ", "_\u{212a}", "!S", "=éX", "<S"] {
        assert!(G::s().parse(text).is_err(), "{text}");
    }
}

#[test]
fn a_piece_with_a_named_group_can_be_used_any_number_of_times() {
    grammar! {
        grammar G;
        tokens {
            let PART = r"(?<part>[0-9]+)",
            let PAIR = r"(?P<part>(?&PART)\.(?&PART))",
            let SPACED = r"(?x)( ?<part> [a-z] )",
            let NO_GROUP = r"( ?<a>)[(?<b>]\(?<c>",
            VERSION = r"(?<part>v)(?&PAIR)-(?&PAIR)(?&SPACED)(?&SPACED)",
            TAGS = r"(?&NO_GROUP)",
        }
        pub s { VERSION, TAGS }
    }
    assert_eq!(kinds(G::lexer("v1.2-30.4rc <a>b(<c>")), ["VERSION", "TAGS"]);
    assert!(G::s().parse("v1.2-30rc").is_err());
}

#[test]
fn huge_tokens_and_many_comments_need_no_stack() {
    grammar! { grammar G; tokens { skip r"#[^\n]*\n", STRING = r#""[^"]*""# } pub s: &str { STRING } }
    let text = format!("{}\"{}\"", "# é\n".repeat(1_000_000), "x".repeat(10_000_000));
    assert_eq!(G::s().parse(&text).unwrap().len(), 10_000_002);
}

#[test]
fn nested_stars_and_lazy_repetition() {
    grammar! {
        grammar G;
        tokens { skip r"[ b]", skip r"(?s)/\*.*?\*/", T = r"<(a*b?)*>", C = r"<<.*?>>" }
        pub s: Vec<&str> { (T | C | ">")* }
    }
    assert_eq!(G::s().parse("<aab>").unwrap(), ["<aab>"]);
    assert_eq!(G::s().parse("<<a>> b <<c>>>").unwrap(), ["<<a>>", "<<c>>", ">"]);
    assert_eq!(G::s().parse("/* * / \n **/ > /**/").unwrap(), [">"]);
}

#[test]
fn spans_never_split_a_character() {
    grammar! { grammar Any; tokens { ANY = r"." } pub s { ANY* } }
    assert_eq!(Any::lexer("é🙂").map(|token| token.span()).collect::<Vec<_>>(), [0..2, 2..6]);
    grammar! { grammar Near; pub s { ("é" | "a🙂")* } }
    assert_eq!(Near::s().parse("éè").unwrap_err().span(), 2..4);
    assert_eq!(Near::s().parse("a🙃").unwrap_err().span(), 0..1);
}

#[test]
fn identifiers_can_be_unicode() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", ID = r"\p{XID_Start}\p{XID_Continue}*" }
        pub s: Vec<&str> { "für" ID* }
    }
    assert_eq!(G::s().parse("für\u{2003}fürs 日本語\u{a0}x٣").unwrap(), ["fürs", "日本語", "x٣"]);
    assert_eq!(G::s().parse("für a🦀").unwrap_err().span(), 6..10);
}

#[test]
fn a_byte_order_mark_is_skipped() {
    assert_eq!(Calc::expr().parse("\u{feff}1 + 2").unwrap(), 3);
    assert_eq!(Calc::expr().parse("\u{feff}1 +").unwrap_err().span(), 6..6);
}

/// Were the text read again for each `/*`, this would take 10¹² steps.
#[test]
fn comments_that_never_close_take_linear_time() {
    grammar! { grammar G; tokens { skip " ", skip r"(?s)/\*.*?\*/" } pub s: usize { all:("/" | "*")* => all.len() } }
    assert_eq!(G::s().parse(&"/* ".repeat(1_000_000)).unwrap(), 2_000_000);
}

grammar! {
    grammar Strings;
    tokens {
        skip " ",
        ID = r"[a-z]+",
        #[push(string)] OPEN = "\"",
        #[pop] "}",
        #[push(comment)] skip "(*",
        mode string {
            TEXT = r#"[^"{]+"#,
            #[push(default)] "{",
            #[pop] CLOSE = "\"",
        }
        mode comment {
            #[push(comment)] skip "(*",
            #[pop] skip "*)",
            skip r"[^(*]+|.",
        }
    }
    pub value: String {
        id:ID => id.to_uppercase(),
        OPEN parts:part* CLOSE => parts.concat(),
    }
    part: String { text:TEXT => text.into(), "{" value "}" }
}

#[test]
fn modes_nest() {
    assert_eq!(Strings::value().parse(r#" "a { (* (* x *) " *) "b {c}" } d" "#).unwrap(), "a b C d");
}

#[test]
fn a_skipped_mode_must_be_closed() {
    let error = Strings::value().parse("a (* (* *)").unwrap_err();
    assert!(error.is_incomplete());
    assert_eq!(error.labels().map(|label| label.0).collect::<Vec<_>>(), [Span::new(2, 4)]);
    assert_eq!(Strings::value().recover("a (* (* *)").errors.len(), 1);
}

#[test]
fn a_callback_extends_or_refuses_a_match() {
    fn long_bracket(matched: &str, rest: &str) -> Option<usize> {
        rest.find(&matched.replace('[', "]")).map(|start| start + matched.len())
    }
    grammar! {
        grammar G;
        tokens { skip " ", LONG = r"\[=*\[" with long_bracket, WILD = "?" with |_, _| Some(1) }
        pub s: Vec<&str> { (LONG | WILD)* }
    }
    assert_eq!(G::s().parse("[=[ ]] ]=] [[]] ?x").unwrap(), ["[=[ ]] ]=]", "[[]]", "?x"]);
    for (text, span) in [("[=[ ]]", 0..3), ("?é", 0..1), ("?", 0..1)] {
        let error = G::s().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, span));
    }
    assert_eq!(G::lexer(&"[[ ".repeat(1_000_000)).count(), 101);
}

#[test]
fn a_keyword_falls_back_where_it_cannot_come_next() {
    on_every_table!({
        tokens { skip " ", #[fallback(ID)] "key", ID = r"[a-z]+" }
        pub s: (&str, Option<&str>) { ID ("key" ID)?, "[" id:name "]" => (id, None) }
        name: &str { ID }
    } {
        assert_eq!(G::s().parse("key key key").unwrap(), ("key", Some("key")));
        assert_eq!(G::s().parse_tokens(G::lexer("[key]")).unwrap(), ("key", None));
        assert_eq!(G::s().recover("[key").value, Some(("key", None)));
        assert_eq!(G::s().parse("[key key]").unwrap_err().span(), 5..8);
    });
}

#[test]
fn tokens_can_be_filtered_and_added() {
    let lexer = Calc::lexer("1 + x 2 3");
    let mut tokens: Vec<_> = lexer.clone().filter(|token| token.kind() != "IDENT").collect();
    tokens.insert(3, lexer.token("*", Span::new(7, 7)).unwrap());
    assert_eq!(Calc::expr().parse_tokens(tokens).unwrap(), 7);
    assert!(lexer.token("%", Span::new(0, 0)).is_none());
    assert!(Calc::lexer("?").all(|token| token.is_invalid()));
    assert_eq!(Calc::expr().parse_tokens(Strings::lexer("a")).unwrap_err().kind(), ErrorKind::InvalidToken);
}
