// `<>`, `<X>`, inferred types, and the ways in which an action can end.
use crate::support::Pair;
use lalrpop_util::ParseError;
#[allow(unused_imports)]
pub(crate) use lalrpop_util::lexer::Token;

slr_runtime::grammar! {
    #[lalrpop]
    #[error(lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>)]
    #[allow(unused_variables, unused_braces, clippy::needless_return, clippy::redundant_closure_call)]
    grammar Selection(scale: i32, log: &mut Vec<String>, input: &'input str);

    tokens {
        skip r"\s+",
    }

    /// One statement, shown as text.
    pub Top: String {
        "all" everything:Everything => format!("{:?}", everything),
        "chosen" chosen:Chosen => format!("{chosen:?}"),
        "groups" groups:Groups => format!("{:?}", groups),
        "each" word:Word "," num:Num => format!("{} and {}", word, num),
        "pair" fields:Fields => format!("{:?}", fields),
        "apart" (mut a, (b, c)):Nested => { a += b; format!("{a} {c}") }, // a pattern
        "half" half:Half => format!("{:?}", half),
        "early" early:Early => early.to_string(),
        "even" items:Even+ => format!("{:?}", items),
        "noted" Noted* => String::new(),
        "source" => input.to_uppercase(),
        "odd name" odd_name:odd_name_ => format!("{:?}", odd_name),
        "text" => "two
        lines".to_owned(),
    }

    Everything: (&'input str, &'input str, i32, (), Option<&'input str>) {
        word:Word value:"=" num:Num value2:() value3:";"? => (word, value, num, value2, value3),
    }

    Chosen: (i32, &'input str) {
        "(" num:Num Word value:"!" ")" => (num, value),
        "[" Num ("?") "]",
    }

    Groups: (Vec<(&'input str, i32)>, Option<i32>, Option<i32>, Vec<(&'input str, &'input str)>) {
        (("+") Num)* preceded<Word, Num>? keep_1_of_3<Num, Word, ";">? keep_2_4_of_5<"<", Word, Num, Word, ">">+,
    }

    Fields: Pair<'input> {
        /* no space needed */
        name:Word ":" value:Num => Pair { name, value },
    }

    Nested: (i32, (i32, &'input str)) { Num (Num Word) }
    odd_name_: (i32, &'input str) { Num "," Word }

    // `?` and `return` leave with the rule's own value.
    Half: Option<i32> { n:Num? => (|| -> Option<i32> { Some(n? / 2) })() }

    Early: i32 {
        num:Num => (|| -> i32 {
            let n = num;
            if n > 10 {
                return -1;
            }
            n
        })(),
    }

    Even: i32 {
        n:Num => return if n % 2 == 0 { Ok(n) } else { Err(ParseError::User { error: "odd" }) },
        "-" n:Num => {
            let n = n.checked_sub(1).filter(|n| *n > 0).ok_or("too small")?;
            -n
        },
    }

    Noted {
        word:Word => log.push(word.to_owned()),
        Num ",",
    }

    #[inline]
    Word: &'input str { r"[a-z]+" }
    Num: i32 { text:r"[0-9]{1,4}" => text.parse::<i32>().unwrap() * scale }
    #[allow(dead_code)]
    Unused: (&'input str, i32) { ("spare") Num }

    // Sequences whose value is that of only some of their parts.
    #[inline] #[allow(dead_code)]
    preceded<P1, P2>: P2 { P1 p2:P2 => p2 }
    #[inline] #[allow(dead_code)]
    keep_2_4_of_5<P1, P2, P3, P4, P5>: (P2, P4) { P1 p2:P2 P3 p4:P4 P5 => (p2, p4) }
    #[inline] #[allow(dead_code)]
    keep_1_of_3<P1, P2, P3>: P1 { p1:P1 P2 P3 => p1 }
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
        scale: i32,
        log: &mut Vec<String>,
        input: &'input str,
    ) -> ::core::result::Result<String, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let recoveries = &slr_runtime::lalrpop::Recoveries::new();
        let parser = Selection::Top(scale, log, input);
        slr_runtime::lalrpop::parse_text(parser, input, TERMINALS, lalrpop_util::lexer::Token, recoveries, to_parse_error)
    }
}

/// In the order in which LALRPOP numbers them, each terminal's name in the block and in errors. A skip has none.
#[rustfmt::skip]
#[allow(dead_code)]
const TERMINALS: &[(&str, &str)] = &[
    ("[0-9]{1,4}", "r#\"[0-9]{1,4}\"#"), ("[a-z]+", "r#\"[a-z]+\"#"), ("!", "\"!\""), ("(", "\"(\""), (")", "\")\""),
    ("+", "\"+\""), (",", "\",\""), ("-", "\"-\""), (":", "\":\""), (";", "\";\""), ("<", "\"<\""), ("=", "\"=\""),
    (">", "\">\""), ("?", "\"?\""), ("[", "\"[\""), ("]", "\"]\""), ("all", "\"all\""), ("apart", "\"apart\""),
    ("chosen", "\"chosen\""), ("each", "\"each\""), ("early", "\"early\""), ("even", "\"even\""),
    ("groups", "\"groups\""), ("half", "\"half\""), ("noted", "\"noted\""), ("odd name", "\"odd name\""),
    ("pair", "\"pair\""), ("source", "\"source\""), ("spare", "\"spare\""), ("text", "\"text\""),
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
