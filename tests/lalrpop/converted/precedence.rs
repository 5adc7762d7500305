#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    // Levels of precedence, which need not stand in order.
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Precedence;

    tokens {
        skip r"\s+",
    }

    pub Expr: String {
        c:Expr4 "?" a:Expr4 ":" b:Expr => format!("({c}?{a}:{b})"),
        Expr4,
    }

    pub Expr4: String {
        expr3:Expr3 "<" expr32:Expr3 => format!("({}<{})", expr3, expr32),
        Expr3,
    }

    pub Expr3: String {
        expr3:Expr3 "+" expr2:Expr2 => format!("({}+{})", expr3, expr2),
        expr3:Expr3 "-" expr2:Expr2 => format!("({}-{})", expr3, expr2),
        Expr2,
    }

    pub Expr2: String {
        expr2:Expr2 "*" expr1:Expr1 => format!("({}*{})", expr2, expr1),
        a:Expr2 "[" b:Expr1? "]" => format!("({a}{b:?})"),
        Expr1,
    }

    pub Expr1: String {
        // Prefix signs bind tighter than any other.
        "-" expr1:Expr1 => format!("(-{})", expr1),
        Expr0,
    }

    pub Expr0: String {
        text:r"[a-z]" => text.to_owned(),
        "(" Whole ")",
    }

    Whole: String { Expr }
}

/// Parses `Expr`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct ExprParser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl ExprParser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// Parses `Expr4`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct Expr4Parser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl Expr4Parser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr4();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// Parses `Expr3`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct Expr3Parser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl Expr3Parser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr3();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// Parses `Expr2`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct Expr2Parser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl Expr2Parser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr2();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// Parses `Expr1`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct Expr1Parser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl Expr1Parser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr1();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// Parses `Expr0`, and is called as LALRPOP's parser was.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub struct Expr0Parser;

#[allow(dead_code, missing_docs, unreachable_pub, unused_lifetimes, clippy::all, clippy::pedantic)]
impl Expr0Parser {
    pub const fn new() -> Self {
        Self
    }

    pub fn parse<'input>(
        &self,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Precedence::Expr0();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("[a-z]", "r#\"[a-z]\"#"), ("(", "\"(\""), (")", "\")\""), ("*", "\"*\""), ("+", "\"+\""), ("-", "\"-\""),
    (":", "\":\""), ("<", "\"<\""), ("?", "\"?\""), ("[", "\"[\""), ("]", "\"]\""),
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
