// Recovery by `!`.
use lalrpop_util::ErrorRecovery;
#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Recovery<'e>(
        errors: &'e mut Vec<ErrorRecovery<usize, Token<'input>, &'static str>>,
        recoveries: &slr_runtime::lalrpop::Recoveries<usize, lalrpop_util::lexer::Token<'input>>,
    );

    tokens {
        skip r"\s+",
    }

    pub Top: Vec<String> { Statement* }

    Statement: String {
        n:Name "=" e:Sum ";" => format!("{n}={e}"),
        "{" items:Statement* "}" => format!("{:?}", items),
        "skip" error ";" => String::from("skipped"),
        l:@L e:Recovery_2 r:@R ";" => { errors.push(e); format!("statement {l}..{r}") },
    }

    Sum: String {
        sum:Sum "+" atom:Atom => format!("({}+{})", sum, atom),
        Atom,
    }

    Atom: String {
        name:Name => name.to_owned(),
        "(" Sum ")",
        "[" a:Recovery_2 "," b:Recovery_2 "]" => { errors.extend([a, b]); String::from("two") },
        l:@L e:Recovery_2 r:@R => { errors.push(e); format!("atom {l}..{r}") },
    }

    Name: &'input str { r"[a-z]" }

    // LALRPOP's `!`.
    #[inline] #[allow(dead_code)]
    Recovery_2: lalrpop_util::ErrorRecovery<usize, lalrpop_util::lexer::Token<'input>, &'static str> {
        at:error => {
            let (error, dropped_tokens) = recoveries.take(at);
            lalrpop_util::ErrorRecovery { error: to_parse_error(error), dropped_tokens }
        }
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

    pub fn parse<'input, 'e>(
        &self,
        errors: &'e mut Vec<ErrorRecovery<usize, Token<'input>, &'static str>>,
        input: &'input str,
    ) -> ::core::result::Result<Vec<String>, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Recovery::Top(errors, recoveries);
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("[a-z]", "r#\"[a-z]\"#"), ("(", "\"(\""), (")", "\")\""), ("+", "\"+\""), (",", "\",\""), (";", "\";\""),
    ("=", "\"=\""), ("[", "\"[\""), ("]", "\"]\""), ("skip", "\"skip\""), ("{", "\"{\""), ("}", "\"}\""),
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
