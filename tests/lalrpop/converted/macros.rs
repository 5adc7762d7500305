#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    // Macros, their conditions, and `#[cfg]`.
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Macros;

    tokens {
        skip r"\s+",
    }

    pub Top: String {
        "list" word:Comma<Spanned<Word>> => format!("{:?}", word),
        "signs" comma:Comma<"+"> => format!("{:?}", comma),
        "join" word:Join<Word, Sign, ("#" Word)> => format!("{:?}", word),
        "if" c:Expr<true> "{" b:Expr<false> "}" => format!("{c} {b}"),
        "tag" alpha:Tag<"alpha", true, true> beta:Tag<"beta", false, false> => format!("{} {}", alpha, beta),
        #[cfg(not(feature = "absent"))]
        "on" on:On => on.to_owned(),
        #[cfg(any(feature = "absent"))]
        "tag" "?" => String::from("off"),
    }

    Comma<T>: Vec<T> { mut items:((T) ",")* last:T? => { items.extend(last); items } }

    // These parameters have the names of `@L` and `@R`.
    Join<L_, Between, R_>: (L_, R_) { l:L_ Between r:R_ => (l, r) }
    Spanned<T>: (usize, T, usize) { @L T @R }

    Expr<place_is_condition>: String {
        a:Expr<place_is_condition> s:Sign b:Atom<place_is_condition> => format!("({a}{s}{b})"),
        Atom<place_is_condition>,
    }

    // `place_is_condition` stands for `Place == "condition"`.
    Atom<place_is_condition>: String {
        word:Word => word.to_owned(),
        #[when(!place_is_condition)]
        w:Word "{" "}" => format!("{w}{{}}"),
        #[when(place_is_condition)]
        "?" => String::from("maybe"),
        "(" Expr<false> ")",
    }

    // `name_matches_a_a` stands for `Name ~~ "^a.*a$"`.
    // `name_matches_ph` stands for `Name ~~ "ph"`.
    Tag<Name, name_matches_a_a, name_matches_ph>: &'input str {
        "(" (Name) ")",
        #[when(name_matches_a_a)]
        "+" name:Name Word => name,
        #[when(!name_matches_ph)]
        "-" => "minus",
    }

    #[cfg(not(feature = "absent"))]
    #[allow(dead_code)]
    On: &'input str { Word }
    Sign: &'input str { "+", "-" }
    Word: &'input str { r"[a-z]" }
}

/// Parses `Top`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct TopParser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl TopParser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Macros::Top();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("[a-z]", "r#\"[a-z]\"#"), ("#", "\"#\""), ("(", "\"(\""), (")", "\")\""), ("+", "\"+\""), (",", "\",\""),
    ("-", "\"-\""), ("?", "\"?\""), ("alpha", "\"alpha\""), ("beta", "\"beta\""), ("if", "\"if\""),
    ("join", "\"join\""), ("list", "\"list\""), ("on", "\"on\""), ("signs", "\"signs\""), ("tag", "\"tag\""),
    ("{", "\"{\""), ("}", "\"}\""),
];

#[allow(dead_code)]
fn to_parse_error<L, T, E>(error: slr_runtime::lalrpop::SyntaxError<L, T>) -> lalrpop_util::ParseError<L, T, E> {
    use lalrpop_util::ParseError as Theirs;
    use slr_runtime::lalrpop::SyntaxError as Ours;
    match error {
        Ours::InvalidToken { location } => Theirs::InvalidToken { location },
        Ours::UnrecognizedEof { location, expected } => Theirs::UnrecognizedEof { location, expected },
        Ours::UnrecognizedToken { token, expected } => Theirs::UnrecognizedToken { token, expected },
    }
}
