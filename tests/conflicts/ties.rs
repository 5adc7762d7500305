//! What a language's users read of a tie.

use slr_runtime::{ErrorKind, grammar};

#[test]
fn a_tie_shows_the_names_of_rules_and_no_list_or_argument() {
    grammar! {
        #[allow(deprecated)]
        grammar G;
        tokens { skip " ", ID = r"[a-z]+" }
        precedence { left "<" ">", left "as", left "(" }
        pub args { sep1<expr<true>, ","> }
        #[name = "expression"]
        expr<s> { ID, expr<s> ("<" | ">") expr<s>, expr<s> "as" ty, expr<s> "(" ID ")", "(" ID ")", #[when(s)] ID "{" "}" }
        ty { #[split] ID ("<" sep1<ty, ","> ">")? }
    }
    let text = "a as t < b, c > (d)";
    for error in [G::args().parse(text).unwrap_err(), G::args().parse_tokens(G::lexer(text)).unwrap_err()] {
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        assert!(message.contains("expression[") && !message.contains("sep1") && !message.contains("true"), "{message}");
    }
}

#[test]
fn the_two_readings_differ_visibly() {
    grammar! {
        #[table(glr)] #[allow(deprecated)] grammar G;
        pub sum { gap sum gap "+" gap "n" gap, gap "n" gap }
        gap { " "* }
    }
    for terms in 1..12 {
        let message = G::sum().parse(&format!("n{}", " + n".repeat(terms))).unwrap_err().to_string();
        let parts: Vec<&str> = message.split('`').collect();
        assert!(parts.len() == 5 && parts[1] != parts[3], "{message}");
    }
}

#[test]
fn rules_of_one_name_are_not_shown_twice() {
    grammar! {
        #[table(glr)] #[allow(deprecated)] grammar G;
        pub s { a, b }
        #[name = "word"] a { "x" }
        #[name = "word"] b { "x" }
    }
    let message = G::s().parse("x").unwrap_err().to_string();
    assert_eq!(message, "this s is ambiguous: it reads as `word[x]` by two different rules");
}

#[test]
fn a_tie_takes_its_place_among_the_other_errors() {
    grammar! {
        #[table(glr)] #[allow(deprecated)] grammar G;
        tokens { TYPE = name:r"[a-z]+" if name == "t", ID = r"[a-z]+" }
        pub expr { expr "-" expr, ID, TYPE }
    }
    let text = "a?-b-c";
    let kinds = |errors: &[slr_runtime::Error]| errors.iter().map(|error| error.kind()).collect::<Vec<_>>();
    assert_eq!(kinds(G::expr().tree(text).errors()), [ErrorKind::Ambiguous, ErrorKind::InvalidToken]);
    assert_eq!(kinds(&G::expr().recover(text).errors), [ErrorKind::Ambiguous, ErrorKind::InvalidToken]);
}
