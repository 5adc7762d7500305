#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    // `@L` and `@R`, above all beside what is absent.
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Locations;

    tokens {
        skip r"\s+",
    }

    pub Top: Vec<usize> {
        "plain" l:@L Word m:@R n:@L Word r:@R => vec![l, m, n, r],
        "turned" Turned ";",
        "optional" l:@L Word? r:@R ";" => vec![l, r],
        "literal" l:@L "!"? r:@R ";" => vec![l, r],
        // TODO(slr): where the group beside it is absent, this location may be at either end of the skipped text.
        // To be sure of one, give the case without the group an alternative of its own.
        "group" l:@L (Word ",")* r:@R ";" => vec![l, r],
        // TODO(slr): where the group beside it is absent, this location may be at either end of the skipped text.
        // To be sure of one, give the case without the group an alternative of its own.
        "chosen" l:@L n:(preceded<Word, Number>)? r:@R ";" => vec![l, n.unwrap_or(0), r],
        "rising" a:@L Number? b:@R c:@L Word? d:@R ";" => vec![a, b, c, d],
        "falling" a:@L Word* b:@R c:@L Number* d:@R ";" => vec![a, b, c, d],
        "last" l:@L Word? r:@R => vec![l, r],
        "empty" l:@L e:Empty r:@R ";"? => vec![l, e.0, e.1, r],
        "ending" l:@L Ending r:@R ";" => vec![l, r],
        "inline" e:Inline h:Here ";" => vec![e.0, e.1, h],
        "nested" all:(@L Word @R @L Number?)+ => all.into_iter().flat_map(|(a, _, b, c, _)| [a, b, c]).collect(),
        l:@L r:@R => vec![l, r],
    }

    Turned: Vec<usize> { r:@R Word l:@L => vec![r, l] }
    Empty: (usize, usize) { start:@L Word? end:@R => (start, end) }
    Ending { Number Empty }
    #[inline]
    Inline: (usize, usize) { start:@L Number? end:@R => (start, end) }
    Here: usize { @R }
    Word: &'input str { r"[a-z]" }
    Number: usize { r"[0-9]" => 9 }

    // Sequences whose value is that of only some of their parts.
    #[inline] #[allow(dead_code)]
    preceded<P1, P2>: P2 { P1 p2:P2 => p2 }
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
    ) -> ::core::result::Result<Vec<usize>, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Locations::Top();
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("[0-9]", "r#\"[0-9]\"#"), ("[a-z]", "r#\"[a-z]\"#"), ("!", "\"!\""), (",", "\",\""), (";", "\";\""),
    ("chosen", "\"chosen\""), ("empty", "\"empty\""), ("ending", "\"ending\""), ("falling", "\"falling\""),
    ("group", "\"group\""), ("inline", "\"inline\""), ("last", "\"last\""), ("literal", "\"literal\""),
    ("nested", "\"nested\""), ("optional", "\"optional\""), ("plain", "\"plain\""), ("rising", "\"rising\""),
    ("turned", "\"turned\""),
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
