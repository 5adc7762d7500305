use slr_runtime::{Error, ErrorKind, grammar};

use crate::{Calc, expected, on_every_table};

fn error(text: &str) -> Error {
    Calc::expr().parse(text).unwrap_err()
}

#[test]
fn a_message_says_what_was_expected_and_found() {
    for (text, message) in [
        ("max(1", "expected `)`, `*`, `+`, `,`, `-` or `/`, found end of input"),
        ("1 22", "expected `*`, `+`, `-`, `/` or end of input, found number `22`"),
        ("max 1", "expected `(`, found number `1`"),
        ("max\0", "expected `(`, found `\\0`, which is not a token"),
    ] {
        assert_eq!(error(text).to_string(), message);
    }
    assert_eq!((error("1 22").found(), error("1 ?").found()), (Some("number"), None));
}

#[test]
fn expectations_are_exact_on_every_table() {
    on_every_table!({ tokens { ID = r"[a-z]" } pub s { v "!", "[" v "]" } v { ID } } {
        assert_eq!(expected(G::s().parse("x")), ["!"]);
        assert_eq!(expected(G::s().parse("x]")), ["!"]);
        assert_eq!(expected(G::s().parse_tokens(G::lexer("[x!"))), ["]"]);
    });
}

#[test]
fn a_long_list_is_cut_but_keeps_the_closing_bracket() {
    grammar! { grammar G; pub s { "{" ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j")* "}" } }
    let error = G::s().parse("{ab").unwrap_err();
    assert_eq!(error.to_string(), "expected `}`, `a`, `b`, `c`, `d` or one of 6 others, found end of input");
    assert_eq!(error.expected().len(), 11);
}

#[test]
fn an_actions_error_lies_on_its_alternative() {
    let failure = error("1 + 6 / (2 - 2) + 4");
    assert_eq!((failure.kind(), failure.span().range()), (ErrorKind::Action, 4..15));
    assert_eq!(failure.to_string(), "division by zero");
    assert_eq!(error("1 + 99999999999999999999").span(), 4..24);
}

#[test]
fn the_error_type_can_be_the_users() {
    #[derive(Debug, PartialEq)]
    struct Overflow;
    impl From<std::num::ParseIntError> for Overflow {
        fn from(_: std::num::ParseIntError) -> Self {
            Overflow
        }
    }
    grammar! { #[error(Overflow)] pub grammar G; tokens { N: u8 = n:r"[0-9]+" => n.parse()? } pub s: u8 { N } }
    assert_eq!(G::s().parse("256").unwrap_err().into_action_error(), Some(Overflow));
}

#[test]
fn an_error_borrows_nothing() {
    let boxed: Box<dyn std::error::Error + Send + Sync> = error(&String::from("+")).into();
    assert!(boxed.to_string().ends_with("found `+`"));
}

#[test]
fn incomplete_input_is_told_from_wrong_input() {
    grammar! { grammar G; tokens { skip " ", STRING = r#""[^"]*""# } pub s { "print" STRING ";" } }
    for (text, is_incomplete) in
        [("", true), ("print", true), ("print \"a\nb", true), ("\"a", false), ("print ;", false)]
    {
        assert_eq!(G::s().parse(text).unwrap_err().is_incomplete(), is_incomplete, "{text}");
    }
}

#[test]
fn depth_is_limited() {
    on_every_table!({ pub e { "[" e "]", "n" } } {
        let deep = "[".repeat(1_000_000) + "n" + &"]".repeat(1_000_000);
        assert_eq!(G::e().parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(G::e().recover(&deep).errors.iter().map(Error::kind).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
        G::e().max_depth(usize::MAX).parse(&deep).unwrap();
        for limit in 0..8 {
            let parser = G::e().max_depth(limit);
            let fits = parser.parse("[[[n]]]").is_ok();
            assert!(if fits { limit >= 3 } else { limit < 6 });
            assert_eq!(parser.recover("[[[n]]]").errors.is_empty(), fits);
            assert_eq!(parser.parse_tokens(G::lexer("[[[n]]]")).is_ok(), fits);
        }
    });
}

#[test]
fn render_points_at_the_open_bracket() {
    let text = "1 +\r\n\t(2 * (3)\r\n  - 4\r\n";
    insta::assert_snapshot!(error(text).render("sum.txt", text), @r"
    error: expected `)`, `*`, `+`, `-` or `/`, found end of input
     --> sum.txt:3:6
      |
    2 |     (2 * (3)
      |     - this `(` is still open
    3 |   - 4
      |      ^
    ");
}

#[test]
fn render_lines_up_under_wide_characters() {
    grammar! { grammar G; tokens { skip r"\s", WORD = r"\w+" } pub s { WORD "." } }
    let text = "\u{feff}日本語\t中文";
    insta::assert_snapshot!(G::s().parse(text).unwrap_err().render("x", text), @r"
    error: expected `.`, found WORD `中文`
     --> x:1:5
      |
    1 | 日本語    中文
      |           ^^^^
    ");
}

#[test]
fn render_cuts_a_huge_line_and_takes_any_source() {
    let text = format!("1{0}?{0}", " ".repeat(5_000_000));
    let rendered = error(&text).render("x", &text);
    assert!(rendered.len() < 400 && rendered.contains("x:1:5000002"), "{rendered}");
    for other in ["", "éé", "\n\n", "\r"] {
        assert!(error("1 +++").render("x", other).contains('^'));
    }
}

#[test]
fn errors_fit_miette() {
    let labels: Vec<_> = miette::Diagnostic::labels(&error("(1 2")).unwrap().map(|label| label.offset()).collect();
    assert_eq!(labels, [3, 0]);
}

#[test]
fn right_recursion_meets_the_same_limit_in_every_call() {
    on_every_table!({ pub list { "x" list, () } } {
        let (parser, text) = (G::list().max_depth(50), "x".repeat(100));
        assert_eq!(parser.parse(&text).unwrap_err().span(), parser.recover(&text).errors[0].span());
    });
}

#[test]
fn a_token_named_like_its_text_is_shown_once() {
    slr_runtime::grammar! {
        grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[after_line_break(NL_STAR)] "*", #[name = "`*`"] NL_STAR }
        pub e { ID, "(" ID "*" ID ")", NL_STAR ID }
    }
    assert_eq!(G::e().parse("(a\n* b)").unwrap_err().to_string(), "expected `*`, found `*`");
}

#[test]
fn miette_has_a_byte_to_point_at_when_the_input_ends_early() {
    slr_runtime::grammar! { grammar G; tokens { skip r"\s+", ID = r"\w+" } pub item { "fn" ID ID } }
    for (text, offset) in [("fn", 1), ("fn\n", 2), ("fn\r\n\r\n", 2), ("fn é", 3)] {
        for error in [G::item().parse(text).unwrap_err(), G::item().recover(text).errors.remove(0)] {
            assert_eq!(miette::Diagnostic::labels(&error).unwrap().next().unwrap().offset(), offset, "{text:?}");
            assert_eq!(error.span().start, text.len());
        }
    }
}
