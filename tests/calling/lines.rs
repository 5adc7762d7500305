//! Implied tokens in a stream, and the tokens that a push parser refuses.

use fastrand::Rng;
use slr_runtime::{ErrorKind, grammar};

use crate::on_every_table;

#[test]
fn a_stream_keeps_the_last_line_break() {
    on_every_table!(slr, ll1; {
        tokens { skip r"\s+", skip r"//[a-z]*", ID = r"[a-z]+", #[implied(line_break)] ";" }
        pub lines: Vec<&str> { (ID ";")* }
    } {
        for (text, is_valid) in [("a\nb\n", true), ("a\nb //c\r\n ", true), ("a\nb", false), ("a\nb //c", false)] {
            let mut parser = G::lines().push_parser();
            G::lexer(text).for_each(|token| parser.push(token).unwrap());
            // A refused token does not hide the line break before it.
            assert!(parser.push(G::lexer("?").next().unwrap()).is_err());
            let recovered = G::lines().recover_tokens(G::lexer(text));
            let values = [G::lines().parse(text).ok(), G::lines().parse_tokens(G::lexer(text)).ok(), parser.finish().ok()];
            assert_eq!(values, [(); 3].map(|()| is_valid.then(|| vec!["a", "b"])), "{text:?}");
            assert_eq!(recovered.errors.is_empty(), is_valid);
        }
    });
}

grammar! {
    grammar Lines;
    tokens { skip r"\s+", ID = r"[a-z]+", #[implied(line_break, end)] ";" }
    precedence { left "<" ">", left "-" }
    pub program: Vec<String> { (expr ";")* }
    expr: String {
        a:expr op:("<" | ">" | "-") b:expr => format!("({a} {op} {b})"),
        #[priority(1)] f:ID "<" t:ID ">" "(" x:expr ")" => format!("{f}::<{t}>({x})"),
        #[split] name:ID => name.to_owned(),
        "(" expr ")",
        "-" name:ID => format!("-{name}"),
    }
}

#[test]
fn a_refused_token_leaves_no_trace_with_splits_implied_tokens_and_a_limit_on_depth() {
    let (rng, mut kinds) = (&mut Rng::with_seed(3), Vec::new());
    for _ in 0..1500 {
        let pieces = ["f", "f<t>(x)", "\n", "\n", "<", ">", "(", ")", "-", ";", "f<t>(", "?"];
        let text: Vec<&str> = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
        let (text, max_depth) = (text.join(" "), rng.choice([3, 5, 7, 100]).unwrap());
        let [mut tried, mut spared] = [(); 2].map(|()| Lines::program().max_depth(max_depth).push_parser());
        for token in Lines::lexer(&text) {
            match tried.push(token) {
                Ok(()) => spared.push(token).unwrap(),
                // An earlier token of a split proves too deep, and the parser cannot go back to there.
                Err(error) if error.kind() == ErrorKind::TooDeep && error.span().end < token.span().start => {
                    spared.push(token).unwrap_err();
                }
                Err(error) => kinds.push(error.kind()),
            }
            assert!(tried.expected().eq(spared.expected()), "{text:?} {max_depth}");
        }
        let [tried, spared] = [tried, spared].map(|parser| parser.finish().ok());
        assert_eq!(tried, spared, "{text:?} {max_depth}");
    }
    assert!(
        [ErrorKind::UnexpectedToken, ErrorKind::InvalidToken, ErrorKind::TooDeep].iter().all(|it| kinds.contains(it))
    );
}

#[test]
fn an_implied_token_that_ends_a_split_is_taken_back_too() {
    let mut parser = Lines::program().push_parser();
    assert_eq!(Lines::lexer("f<t>(x)\n) - b").filter(|&token| parser.push(token).is_err()).count(), 1);
    assert_eq!(parser.finish().unwrap(), ["(f::<t>(x) - b)"]);
}
