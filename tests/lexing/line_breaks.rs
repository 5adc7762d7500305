use slr_runtime::grammar;

use crate::{on_tables, parsed};

#[test]
fn a_token_counts_as_another_after_a_line_break() {
    on_tables!(lr1, ll1; {
        grammar G;
        tokens {
            skip r"\s+", skip r"(?s)/\*.*?\*/", ID = r"[a-z]+",
            #[implied(line_break, end)] ";",
            #[after_line_break(OPEN)] "(",
            OPEN,
        }
        pub program: Vec<String> { (calls ";")* }
        calls: String {
            id:ID => id.to_owned(),
            ("(" | OPEN) inner:calls ")" => inner,
            callee:calls "(" argument:calls ")" => format!("{callee}<{argument}>"),
        }
    } {
        for (text, value) in [
            ("f (a) /* */ (b)", &["f<a><b>"][..]),
            ("\n(f) (a)\r\n(b)", &["f<a>", "b"]),
            ("f /* \n */ (a)\u{2028}(\n(b))", &["f", "a", "b"]),
        ] {
            assert_eq!(parsed!(G::program(), text).unwrap(), value);
            assert_eq!(G::program().parse_tokens(G::lexer(text)).unwrap(), value);
            assert_eq!(G::program().recover_tokens(G::lexer(text)).value.unwrap(), value);
        }
        let recovered = G::program().recover("f(a))\ng\n(b)");
        assert_eq!((recovered.errors.len(), recovered.value.unwrap()), (1, ["f<a>", "g", "b"].map(String::from).to_vec()));
    });
}

#[test]
fn it_needs_no_implied_token_and_can_refuse_a_late_one() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", #[after_line_break(_LATE)] "=>", #[name = "`=>` on a new line"] _LATE }
        pub arrow { "a" "=>" "b" }
    }
    assert!(parsed!(G::arrow(), "a =>\nb").is_ok());
    let error = parsed!(G::arrow(), "a\n=> b").unwrap_err();
    assert_eq!(error.span(), 2..4);
    assert!(error.to_string().contains("`=>` on a new line"), "{error}");
    assert_eq!(G::arrow().parse_tokens(G::lexer("a\n=> b")).unwrap_err().span(), 2..4);
}

#[test]
fn a_pattern_for_the_start_of_the_text_may_begin_with_a_blank() {
    grammar! {
        grammar G;
        tokens { skip r" +", FIRST = r"\A *-", ID = r"[a-z]+" }
        pub all: Vec<&str> { (FIRST | ID | "-")* }
    }
    assert_eq!(parsed!(G::all(), "  - a  - b").unwrap(), ["  -", "a", "-", "b"]);
    assert_eq!(parsed!(G::all(), "\u{feff} -  -").unwrap(), [" -", "-"]);
    assert_eq!(parsed!(G::all(), "  a -").unwrap(), ["a", "-"]);
}
