//! Splits take time and memory in step with their input, or else end at a limit.

use allocation_counter::measure;
use fastrand::Rng;
use slr_runtime::__private::engine::{Engine, Entry, NullSink, Scanner, TextSource, recover};
use slr_runtime::__private::v2::Lexical;
use slr_runtime::{ErrorKind, grammar};

grammar! {
    grammar Calls;
    tokens { skip " ", ID = r"[a-z]+" }
    precedence { left "|", left "<" ">", left "+", left "*" }
    pub expr: usize {
        a:expr ("|" | "<" | ">" | "+" | "*") b:expr => a + b,
        #[priority(1)] ID "<" sep1<ID, ","> ">" "(" inside:expr ")" => inside + 1,
        #[split] ID => 0,
        "(" expr ")",
    }
}

grammar! {
    grammar Arrows;
    tokens { skip " ", ID = r"[a-z]+" }
    pub expr { "(" sep<param, ","> ")" "=>" expr, "(" sep<expr, ","> ")", #[split] ID }
    pub undecided { first expr "!", second expr "?" }
    #[split] first { "#" }
    second { "#" }
    param { ID }
}

/// The steps that the drivers and the splits take for a valid text.
fn steps<G: Lexical>(rule: usize, text: &str) -> u64 {
    let (scanner, entry) = (&mut Scanner::new(G::LEXICON, text), Entry::new(G::TABLES, rule, usize::MAX));
    let summary =
        recover((&Engine::new(G::TABLES), entry, None), &mut TextSource::new(scanner), &mut NullSink, |_, _, _| {});
    assert!(summary.is_accepted);
    summary.steps
}

fn assert_linear(name: &str, cost: impl Fn(usize) -> u64) {
    let (small, large) = (cost(100), cost(1_000));
    assert!(large <= 12 * small, "{name}: {small}, and {large} for ten times the input");
}

#[test]
fn a_chain_of_generic_calls_is_linear() {
    for unit in ["f<t>(x) + ", "f<t>(x) * g<t>(y) + ", "f<t>(g<t>(x) + g<t>(x)) + a + "] {
        let text = |count: usize| unit.repeat(count) + "a";
        assert_linear(unit, |count| steps::<Calls>(0, &text(count)));
        // Vectors double as they grow, so sizes that are a power of two apart compare best.
        let bytes = |count: usize| measure(|| drop(Calls::expr().parse(&text(count)))).bytes_max;
        assert!(bytes(1024) <= 9 * bytes(128), "{unit}");
    }
}

#[test]
fn dropping_outranked_readings_keeps_the_winner() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..200 {
        let terms: Vec<&str> =
            (0..30).map(|_| rng.choice(["f<t>(x)", "f<t>(x)", "a", "(f<t>(x) + f<t>(x))"]).unwrap()).collect();
        let text: String =
            terms.iter().map(|term| format!("{term} {} ", rng.choice(["+", "+", "+", "*", "|"]).unwrap())).collect();
        assert_eq!(Calls::expr().parse(&format!("{text}a")).unwrap(), text.matches('f').count(), "{text}");
    }
}

#[test]
fn a_chain_of_arrows_is_linear_alone_and_inside_a_split() {
    assert_linear("alone", |count| steps::<Arrows>(0, &("(a) => ".repeat(count) + "a")));
    assert_linear("inside", |count| steps::<Arrows>(1, &format!("# {} a ?", "(a) => ".repeat(count))));
    let text = "(a) => ".repeat(500) + "(a, b)";
    assert!(Arrows::expr().parse(&text).is_ok() && Arrows::expr().parse(&(text + " => ")).is_err());
}

#[test]
fn refusals_in_a_long_split_allocate_no_more_as_it_grows() {
    assert_linear("refusals", |count| {
        let (text, wrong) = (format!("# ( {} a", "(a) => ".repeat(count)), Arrows::lexer("!").next().unwrap());
        let mut parser = Arrows::undecided().push_parser();
        let pushes = measure(|| {
            for token in Arrows::lexer(&text) {
                parser.push(token).unwrap();
                assert!(parser.expected().len() > 0 && parser.push(wrong).is_err());
            }
        });
        // The bracket that is still open is found without a walk through the split.
        let error = parser.finish().unwrap_err();
        assert_eq!(error.labels().map(|label| label.0.range()).next(), Some(2..3));
        pushes.bytes_total
    });
}

#[test]
fn a_text_with_too_many_readings_ends_at_the_limit() {
    grammar! { #[table(glr)] #[allow(deprecated)] grammar Sums; pub e { e "+" e, "n" } }
    let kind = |terms: usize| Sums::e().parse(&("n+".repeat(terms) + "n")).unwrap_err();
    assert_eq!(kind(30).kind(), ErrorKind::Ambiguous);
    let error = kind(100_000);
    assert!(error.kind() == ErrorKind::TooManySteps && error.span().start < 1_000, "{error:?}");
}
