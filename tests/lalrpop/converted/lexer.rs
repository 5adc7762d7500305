#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    // The rungs of `match`.
    // `#[LALR]` chose how LALRPOP builds its parser, and is not needed.
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Lexer;

    tokens {
        "BEGIN": &'input str = text:r"(?i)begin" => text,
        Cell = r"x[0-9]", // beats the literal "x1"
        error_ = "end",
        skip r"[ \t]+",
        skip r"(?:(?:((?:\#[\x{0}-\t\x{B}-\x{10FFFF}]*))\r?)|\r)",
        tokens = "\n",
        // TODO(slr): the lexer never reads "x1", here as in LALRPOP: another pattern wins its text.
        // Give it a pattern that can win, or remove it.
        NEVER_READ,
        r"[0-9]+",
        Word_ = r"[a-zA-Z0-9é]+",
        r#""[^"]*""#,
    }

    pub Top: Vec<(u8, &'input str)> { Item* }

    Item: (u8, &'input str) {
        begin:"BEGIN" => (0, begin),
        cell:Cell => (1, cell),
        error:error_ => (2, error),
        tokens:tokens => (3, tokens),
        x1:NEVER_READ => (4, x1),
        text:r"[0-9]+" => (5, text),
        "(" word:Word_ ")" => (6, word),
        text:r#""[^"]*""# => (7, text),
        "\\" "\"" => (8, ""),
        word:"Word" => (9, word),
    }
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
    ) -> ::core::result::Result<Vec<(u8, &'input str)>, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Lexer::Top();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("\"[^\"]*\"", "r#\"\\\"[^\\\"]*\\\"\"#"), ("Word_", "Word"), ("", ""), ("[0-9]+", "r#\"[0-9]+\"#"),
    ("tokens", "tokens"), ("\"", "\"\\\"\""), ("(", "\"(\""), (")", "\")\""), ("Word", "\"Word\""), ("\\", "\"\\\\\""),
    ("NEVER_READ", "\"x1\""), ("BEGIN", "\"BEGIN\""), ("", ""), ("Cell", "Cell"), ("error_", "error"),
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
