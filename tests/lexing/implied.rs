use slr_runtime::{Span, grammar};

use crate::{on_tables, parsed};

#[test]
fn a_line_break_ends_a_statement_that_cannot_go_on() {
    on_tables!(lr1, ll1; {
        grammar G;
        tokens { skip r"\s+", skip r"//.*", ID = r"[a-z]+", #[implied(line_break, "}", end)] ";" }
        pub block: Vec<String> { (statement ";")* }
        statement: String { all:sep1<ID, "+"> => all.concat(), "{" inner:block "}" => format!("{inner:?}") }
    } {
        let text = "a // one\r\n+ b\r\nc +\n d; { e\nf }\ng";
        let value = ["ab", "cd", r#"["e", "f"]"#, "g"];
        assert_eq!(parsed!(G::block(), text).unwrap(), value);
        assert_eq!(G::block().parse_tokens(G::lexer(text)).unwrap(), value);
        assert_eq!(G::block().recover_tokens(G::lexer(text)).value.unwrap(), value);
        assert_eq!(parsed!(G::block(), "a b").unwrap_err().span(), 2..3);

        let mut parser = G::block().push_parser();
        let tokens: Vec<_> = G::lexer("a } + b\nc").collect();
        assert_eq!(tokens.iter().map(|&token| parser.push(token).is_ok()).collect::<Vec<_>>(), [true, false, true, true, true]);
        assert_eq!(parser.finish().unwrap(), ["ab", "c"]);
    });
}

#[test]
fn a_token_is_implied_once_in_a_place() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", #[implied(line_break, end)] END }
        pub s: Vec<Span> { "a" ends:end* "b" => ends }
        end: Span { at:@ END => at }
    }
    assert_eq!(parsed!(G::s(), "a\nb").unwrap().len(), 0);
    assert_eq!(parsed!(G::s(), "a\n\n").unwrap_err().span(), 3..3);
    assert_eq!(parsed!(G::s(), "a\na").unwrap_err().span(), 2..3);
}

#[test]
fn the_next_token_is_read_afresh() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[contextual] "let", #[implied(line_break, end)] END }
        pub s: Vec<(&str, Span)> { statement* }
        statement: (&str, Span) { "let" name:ID end:spanned<END> => (name, end.1) }
    }
    assert_eq!(parsed!(G::s(), "let a \nlet let").unwrap(), [("a", Span::new(5, 5)), ("let", Span::new(14, 14))]);
}

#[test]
fn the_users_own_tokens_can_imply_one() {
    grammar! {
        grammar G;
        tokens: char { "a" = 'a', "}" = '}', #[implied("}", end)] ";" = ';' }
        pub s: usize { all:("a" ";")* "}"? => all.len() }
    }
    assert_eq!(G::s().parse_tokens("a;a}".chars()).unwrap(), 2);
    assert_eq!(G::s().parse_tokens("a".chars()).unwrap(), 1);
    assert_eq!(G::s().parse_tokens("aa".chars()).unwrap_err().span(), 1..2);
}
