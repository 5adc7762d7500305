// These tests compile with LALRPOP's own parsers too.

mod compare;
mod support;

use compare::compare;

macro_rules! parsers {
    ($($name:ident)*) => {$(
        #[allow(unexpected_cfgs, clippy::non_minimal_cfg, clippy::type_complexity)]
        mod $name {
            include!(concat!("converted/", stringify!($name), ".rs"));
        }
    )*};
}

parsers!(bare external lexer locations macros precedence recovery selection);

#[test]
fn selection_and_inferred_types() {
    let sentences = [
        "all a = 1 ;",
        "chosen ( 1 a ! )",
        "chosen [ 1 ? ]",
        "groups + 1 a 2 1 a ; < a 1 b >",
        "each a , 1",
        "pair a : 1",
        "apart 1 2 a",
        "half 2",
        "early 11",
        "even 2 - 2 - 0",
        "noted a 1 , b",
        "source",
        "odd name 1 , a",
        "text",
        "spare",
    ];
    compare("selection", &sentences, |text| {
        let mut log = Vec::new();
        let result = selection::TopParser::new().parse(3, &mut log, text);
        // Which actions have run by the time of an error is left open.
        format!("{:?}", result.map(|value| (value, log)))
    });
}

#[test]
fn macros_conditions_and_cfg() {
    let sentences = [
        "list a , b",
        "signs + , + ,",
        "join a - # b",
        "if a + ? { a { } - ( b { } ) }",
        "tag + alpha a -",
        "tag ( alpha ) ( beta )",
        "on a",
        "tag ?",
    ];
    compare("macros", &sentences, |text| format!("{:?}", macros::TopParser::new().parse(text)));
}

#[test]
fn locations_beside_absent_symbols() {
    let sentences = [
        "plain a b",
        "turned a ;",
        "optional ;",
        "literal ! ;",
        "group a , ;",
        "chosen a 1 ;",
        "rising ;",
        "falling ;",
        "last ",
        "empty ;",
        "ending 1 ;",
        "inline ;",
        "nested a b 1 a",
        "",
    ];
    compare("locations", &sentences, |text| format!("{:?}", locations::TopParser::new().parse(text)));
}

#[test]
fn levels_of_precedence() {
    let sentences = ["a - b - - a * b + a", "a ? b : a ? a + b : b", "a < ( a < b )", "a * b [ - a ] [ ]"];
    compare("precedence", &sentences, |text| {
        // The rules share one table, so what an error expects can differ for all but the outermost.
        format!("{:?} {:?}", precedence::ExprParser::new().parse(text), precedence::Expr2Parser::new().parse(text).ok())
    });
}

#[test]
fn rungs_of_match() {
    let sentences = ["BeGin x1 x2 end \n 12", "( x12 ) ( é ) ( beginning )", "\"a\" Word #note\r\n \\ \""];
    compare("lexer", &sentences, |text| format!("{:?}", lexer::TopParser::new().parse(text)));
}

#[test]
fn external_tokens_locations_and_errors() {
    compare("external", &["a + = ! 1 + 2..5 + * ; b 1 ;", "a 9 ;", "a - 1 ; b 1 ;", "a 1 ; %"], |text| {
        let mut errors = Vec::new();
        let result = external::TopParser::new().parse(100_u32, &mut errors, support::lex(text));
        format!("{:?}", result.map(|value| (value, errors)))
    });
}

#[test]
fn tokens_without_locations() {
    compare("bare", &["( ( 1 ) )", "1 ( 2 )"], |text| {
        let text: &'static str = text.to_owned().leak();
        let tokens = || text.split_whitespace().map(|word| support::token(word).map_err(|_| "dollar"));
        let (depth, both) = (bare::DepthParser::new().parse(tokens()), bare::BothParser::new().parse(tokens().flatten()));
        format!("{depth:?} {both:?}")
    });
}

#[test]
fn recovery_by_the_error_symbol() {
    let sentences = ["a = ( a + b ) + a ; { b = a ; }", "a = + ; ; b b b ;", "skip a a ; a = [ a , ] ;", "{ a = ( ; } a"];
    compare("recovery", &sentences, |text| {
        let mut errors = Vec::new();
        let result = recovery::TopParser::new().parse(&mut errors, text);
        format!("{:?}", result.map(|value| (value, errors)))
    });
}

#[test]
fn the_module_names_the_token_of_the_built_in_lexer() {
    let error = macros::TopParser::new().parse("list list").unwrap_err();
    assert!(matches!(error, lalrpop_util::ParseError::UnrecognizedToken { token: (5, macros::Token(_, "list"), 9), .. }));
}
