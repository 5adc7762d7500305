//! Levels of precedence with a `#[name]`.

use slr_runtime::grammar;

use crate::{expected, on_every_table};

/// What the message lists, on which every way of calling must agree.
macro_rules! listed {
    ($rule:ident, $text:expr) => {{
        let (parser, text): (_, &str) = (G::$rule(), $text);
        let errors = [
            parser.parse(text).unwrap_err(),
            parser.parse_tokens(G::lexer(text)).unwrap_err(),
            parser.recover(text).errors.remove(0),
        ];
        let lists =
            errors.map(|error| error.to_string()["expected ".len()..].split(", found").next().unwrap().to_owned());
        assert!(lists.iter().all(|list| *list == lists[0]), "{text}: {lists:?}");
        lists[0].clone()
    }};
}

#[test]
fn a_level_is_named_only_after_an_operand() {
    on_every_table!({
        precedence {
            #[name = "comparison"] nonassoc "<",
            #[name = "operator"] left "+" "-",
            #[name = "operator"] left "*",
            right NEG,
            #[name = "operator"] right "^",
            left "!",
        }
        pub e { e "<" e, e "+" e, e "-" e, e "*" e, e "^" e, e "!", #[prec(NEG)] "-" e, "(" e ")", "n" }
    } {
        assert_eq!(listed!(e, "(n"), "operator, comparison, `!` or `)`");
        assert_eq!(listed!(e, "n+-n*nn"), "operator, comparison, `!` or end of input");
        assert_eq!(listed!(e, "n<nn"), "operator, `!` or end of input");
        for text in ["", "(", "n-", "-"] {
            assert_eq!(listed!(e, text), "`(`, `-` or `n`");
        }
        assert_eq!(listed!(e, &("n^".repeat(300) + "nn")), "operator, comparison, `!` or end of input");
        assert_eq!(expected(G::e().parse("(n")), ["!", ")", "*", "+", "-", "<", "^"]);
    });
}

#[test]
fn operators_that_are_all_prefixes_too_are_told_apart() {
    on_every_table!({
        precedence { #[name = "operator"] left "+" "-" }
        pub e { e "+" e, e "-" e, "+" e, "-" e, "(" e ")", "n" }
    } {
        assert_eq!(listed!(e, "(n"), "operator or `)`");
        assert_eq!(listed!(e, "(n+"), "`(`, `+`, `-` or `n`");
        let message = G::e().recover("(nn)").errors[0].to_string();
        assert_eq!(message, "expected operator or `)`, found `n` (perhaps missing operator)");
    });
}

#[test]
fn other_uses_of_an_operator_keep_their_spelling() {
    on_every_table!({
        tokens { ID = r"[a-z]" }
        precedence { #[name = "operator"] right "=", #[name = "operator"] right "?" ":", #[name = "operator"] left ">" }
        pub s { "L" ID "=" e ";", "T" "<" ID ">", "[" (">" ID)* "]", place "=" e ";" }
        place { "@" ID }
        #[name = "expression"] e { ID "=" e, e "?" e ":" e, e ">" e, ID }
    } {
        assert_eq!(listed!(s, "La"), "`=`");
        assert_eq!(listed!(s, "@a"), "`=`");
        assert_eq!(listed!(s, "T<a"), "`>`");
        assert_eq!(listed!(s, "[>a"), "`>` or `]`");
        assert_eq!(listed!(s, "La=b"), "operator or `;`");
        assert_eq!(listed!(s, "La=b?c"), "operator or `:`");
        assert_eq!(listed!(s, "La=b>"), "expression");
    });
}

#[test]
fn an_operator_may_stand_in_a_rule_or_a_group() {
    on_every_table!({
        precedence { #[name = "operator"] left "+" "-", #[name = "operator"] left "*" "/" }
        pub e { #[prec("+")] e sign e, e "-" ">" "n", e ("*" | "/") e, #[prec("*")] sign e, "(" e ")", "n" }
        sign { "+", "-" }
    } {
        assert_eq!(listed!(e, "(n"), "operator or `)`");
        assert_eq!(listed!(e, "(n*"), "`(`, `+`, `-` or `n`");
    });
}

#[test]
#[expect(deprecated, reason = "the level settles no conflict")]
fn an_operator_is_named_where_nothing_else_could_come() {
    on_every_table!({
        precedence { #[name = "operator"] left "+" }
        pub s { "!" sum, e }
        e { sum, "n" }
        sum { "n" "+" e }
    } {
        assert_eq!(listed!(s, "!n"), "operator");
    });
}

#[test]
fn a_level_is_named_inside_a_split() {
    grammar! {
        grammar G;
        precedence { #[name = "operator"] left "-", #[name = "operator"] left "*" }
        pub s { a "(" e ")" "x", b "(" e ")" "y" }
        #[split] a { "k" }
        #[split] b { "k" }
        e { e "-" e, e "*" e, "-" e, "n" }
    }
    assert_eq!(listed!(s, "k(n"), "operator or `)`");
    assert_eq!(listed!(s, "k(n*"), "`-` or `n`");
}

#[test]
fn a_level_is_named_before_a_split() {
    grammar! {
        grammar G;
        precedence { #[name = "operator"] left "-" "*" }
        pub s { e ";", place "-" "-" ";" }
        e { e "-" e, e "*" e, "+" e "+", value }
        #[split] value { "n" }
        #[split] place { "n" }
    }
    assert_eq!(listed!(s, "n"), "operator or `;`");
}
