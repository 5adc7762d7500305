//! The whole lexer on random patterns, against the regex crate.

use regex::Regex;
use slr_core::diagnostic::Place;
use slr_core::grammar::TerminalId;
use slr_core::pack;
use slr_core::testing::Random;
use slr_runtime::__private::engine::{FastScanner, Lexicon, LoopEnd, Loops, Scanner, every_token};

use crate::interpret::{lexemes, load};
use slr_core::lexer::{LexerSpec, Pattern, build};

/// The first pattern is skipped; the others are terminals 1, 2 and so on.
fn spec(regexes: &[String]) -> LexerSpec {
    let pattern = |(index, text): (u32, &String)| {
        Pattern::regex(text, (index > 0).then_some(TerminalId(index)), Place { start: index, end: index })
    };
    LexerSpec { patterns: (0..).zip(regexes).map(pattern).collect(), modes: 1, pieces: Vec::new(), layout: None }
}

fn random_regex(random: &mut Random, depth: usize, repeats: &[&str]) -> String {
    let choice = if depth == 0 { 0 } else { random.below(5) };
    let mut part = || random_regex(random, depth.saturating_sub(1), repeats);
    match choice {
        1 | 2 => part() + &part(),
        3 => format!("(?:{}|{})", part(), part()),
        4 => format!("(?:{}{}){}", part(), random.pick(&["a", "[^b]"]), random.pick(repeats)),
        _ => random.pick(&["a", "b", " ", "é", "🙂", "[ab]", "[^a]", ".", "[b-ࠀ]", "(?i:É)", "[ a]+", "[^ ]+"]).into(),
    }
}

fn random_text(random: &mut Random) -> String {
    let run = |random: &mut Random| {
        random.pick(&["a", "b", " ", "é", "É", "ࠀ", "ࠁ", "🙂", "ab"]).repeat(random.pick(&[1, 1, 1, 2, 9, 20]))
    };
    (0..random.below(12)).map(|_| run(random)).collect()
}

fn lexicon(regexes: &[String]) -> Option<&'static Lexicon> {
    let spec = spec(regexes);
    let dfa = build(&spec, &mut Vec::new())?;
    Some(load::lexicon(&pack::lexicon::pack(&dfa, &spec, regexes.len(), &[]), &spec))
}

fn assert_scanners_agree(lexicon: &'static Lexicon, regexes: &[String], text: &str) {
    let (mut slow, mut scanner, loops) = (Scanner::new(lexicon, text), Scanner::new(lexicon, text), Loops::of(lexicon));
    let mut fast = FastScanner::new(&mut scanner);
    loop {
        let (truth, next) = (slow.next_token(&mut every_token), fast.next_token(lexicon, &loops, &mut every_token));
        assert_eq!((next.terminal, next.span), (truth.terminal, truth.span), "{regexes:?} {text:?}");
        if truth.terminal.0 == 0 {
            return;
        }
    }
}

/// The tokens up to the first invalid text, by a function that gives each pattern's match.
fn check(regexes: &[String], random: &mut Random, match_len: impl Fn(usize, &str) -> Option<usize>) -> bool {
    let Some(lexicon) = lexicon(regexes) else { return false };
    for _ in 0..8 {
        let text = random_text(random);
        let (mut truth, mut start) = (Vec::new(), 0);
        while let Some((len, index)) = (0..regexes.len())
            .rev()
            .filter_map(|index| Some((match_len(index, &text[start..])?, index)))
            .max_by_key(|entry| entry.0)
        {
            truth.extend((index > 0).then_some((index as u32, start..start + len)));
            start += len;
        }
        let all: Vec<_> = lexemes(lexicon, &text).iter().map(|it| (it.terminal.0, it.span.range())).collect();
        let valid = all.iter().take_while(|token| token.0 != lexicon.invalid.0).count();
        assert_eq!(
            (&all[..valid], all.get(valid).map_or(text.len(), |invalid| invalid.1.start)),
            (&truth[..], start),
            "{regexes:?} {text:?}"
        );
        assert_scanners_agree(lexicon, regexes, &text);
    }
    true
}

#[test]
fn the_longest_match_wins() {
    let random = &mut Random(1);
    let built = (0..250).filter(|_| {
        let regexes: Vec<_> = (0..2 + random.below(3))
            .map(|_| random_regex(random, 3, &["*", "+", "?", "{2}", "{1,3}", "{2,}"]))
            .collect();
        let whole: Vec<_> = regexes.iter().map(|regex| Regex::new(&format!("^(?:{regex})$")).unwrap()).collect();
        check(&regexes, random, |index, text| {
            (1..=text.len()).rfind(|&len| text.get(..len).is_some_and(|start| whole[index].is_match(start)))
        })
    });
    assert!(built.count() > 80);
}

#[test]
fn hashed_words_read_as_the_dfa_does() {
    const NAMES: [&str; 6] =
        ["[a-z]+", "[A-Za-z_$][A-Za-z0-9_$]*", r"\w+", "[a-z][-a-z0-9_?!*]*", "[a-z][a-zA-Z]*'?", "[^ (]+"];
    const WORDS: [&str; 14] = [
        "i",
        "if",
        "iffy",
        "function",
        "functions",
        "instanceof",
        "a_b",
        "a1",
        "r'",
        "else if",
        "é",
        "[a-c]x",
        "[A-Z]+",
        "f[0-9]+",
    ];
    const PIECES: [&str; 22] = [
        "i", "f", "if", "IF", "iffy", "function", "FuncTion", "s", "instance", "of", "a", "_b", "1", "r", "'", "else",
        "é", "x", "$", "-", "(", "\0",
    ];
    let (random, mut hashed, mut folded) = (&mut Random(3), 0, 0);
    for _ in 0..150 {
        let case = random.pick(&["", "(?i)"]);
        let mut regexes = vec![String::from(random.pick(&[" +", " |if"])), String::from(r"\(")];
        regexes.extend(WORDS.iter().filter(|_| random.below(3) > 0).map(|word| format!("{case}{word}")));
        regexes.push(format!("{case}{}", random.pick(&NAMES)));
        let spec = spec(&regexes);
        let Some(dfa) = build(&spec, &mut Vec::new()) else { continue };
        let packed = pack::lexicon::pack(&dfa, &spec, regexes.len(), &[]);
        hashed += usize::from(packed.words.is_some());
        folded += usize::from(packed.words.as_ref().is_some_and(|words| words.1.ignores_case));
        let text: String = (0..400).map(|_| [random.pick(&PIECES), random.pick(&["", " "])].concat()).collect();
        assert_scanners_agree(load::lexicon(&packed, &spec), &regexes, &text);
    }
    assert!(hashed > 60 && folded > 10, "{hashed} {folded}");
}

#[test]
fn a_lazy_pattern_matches_as_in_the_regex_crate() {
    let random = &mut Random(2);
    let built = (0..200).filter(|_| {
        let mut part = || random_regex(random, 2, &["*", "+?", "??", "{1,3}?"]);
        let regexes = [String::from(" "), format!("{}(?:{}a?b?.)*?{}", part(), part(), part()), String::from("[^ ]")];
        let anchored = regexes.clone().map(|regex| Regex::new(&format!("^(?:{regex})")).unwrap());
        check(&regexes, random, |index, text| Some(anchored[index].find(text)?.end()))
    });
    assert!(built.count() > 150);
}

#[test]
fn runs_and_closers_change_no_token() {
    let random = &mut Random(3);
    // The ends of ASCII and of each class below, and their neighbours.
    let letters =
        ["\0", "\x01", " ", "/", "0", "9", ":", "@", "A", "Z", "_", "a", "z", "{", "\x7f", "\u{80}", "é", "\""];
    let classes = ["0-9", "a-z", "A-Z", "_", r"\x00", r"\x7f", r"\x00-/", r"{-\x7f", r"\x01-z", "é", ":"];
    for _ in 0..120 {
        let mut regexes = vec![String::from(" +")];
        for opener in &letters[3..4 + random.below(12)] {
            let class: String = (0..1 + random.below(4)).map(|_| random.pick(&classes)).collect();
            let end = random.pick(&["]*", "]*", "]+", "]*\"", "]*\"?", "]*(?:@|\"a?)"]);
            regexes.push(format!("{}[{}{class}{end}", regex::escape(opener), random.pick(&["", "", "", "^\""])));
        }
        let lexicon = lexicon(&regexes).unwrap();
        for _ in 0..40 {
            let piece = |_| random.pick(&letters).repeat(random.pick(&[1, 1, 1, 2, 7, 8, 17]));
            assert_scanners_agree(lexicon, &regexes, &(0..10).map(piece).collect::<String>());
        }
    }
}

#[test]
fn a_token_keeps_a_first_byte_that_could_be_skipped_alone() {
    for (skip, token) in [(" ", " *x"), (" +", " *x"), ("[ ab]", "[ab]*.?/"), (" +|-+", " *-*xy")] {
        let regexes = [skip.into(), token.into()];
        assert_scanners_agree(lexicon(&regexes).unwrap(), &regexes, "x  x ab/ a//  --xy --x");
    }
    let mut scanner = Scanner::new(lexicon(&[" +".into(), " *x".into()]).unwrap(), "  x");
    assert_eq!(scanner.next_token(&mut every_token).span.range(), 0..3);
}

#[test]
fn a_run_and_a_closer_end_their_tokens_at_once() {
    let lexicon = lexicon(&[" +".into(), "[0-9]+".into(), "'[^']*'".into()]).unwrap();
    for (text, token) in [("1234567 and more text", (1, 7)), ("'a string' and more text", (2, 10))] {
        let state = lexicon.cell(0, text.as_bytes()[0]);
        let passed = Loops::of(lexicon).pass(lexicon, state, text.as_bytes(), 1);
        assert!(matches!(passed, LoopEnd::Token { matched, end } if (matched, end) == token), "{text}");
    }
}

#[test]
fn each_limit_is_refused_at_its_pattern() {
    let deep = "(".repeat(5_000) + "a" + &")".repeat(5_000);
    for (regex, cause) in [
        ("(a|b)*a(a|b){30}", "limit of 20000 DFA states"),
        ("((a{100}){100}){100}", "limit of 200000 NFA states"),
        ("(a?){4000}b", "steps to build its DFA"),
        (r"\w{1,400}", "limit of 40000 DFA states over bytes"),
        (&deep, "nested"),
        (&r"(?i)\pL".repeat(100), "limit of 2000 Unicode classes"),
    ] {
        let mut diagnostics = Vec::new();
        assert!(build(&spec(&[" ".into(), regex.into(), "#".into()]), &mut diagnostics).is_none());
        assert!(diagnostics[0].message.contains(cause) && diagnostics[0].help.is_some(), "{diagnostics:?}");
        assert_eq!(diagnostics[0].place.start, 1, "{cause}");
    }
}
