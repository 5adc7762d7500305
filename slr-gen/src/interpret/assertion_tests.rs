//! Assertions and named pieces. The regex crate has no look-around, so the oracle for it is a backtracking matcher.

use std::collections::BTreeSet;

use regex::Regex;
use slr_core::diagnostic::{Place, Severity};
use slr_core::grammar::TerminalId;
use slr_core::lexer::{LexerSpec, NamedPiece, Pattern, build};
use slr_core::pack;
use slr_core::testing::Random;
use slr_runtime::__private::engine::{FastScanner, Lexicon, Loops, Scanner, every_token};

use super::{lexemes, load};

/// The patterns are terminals 1, 2 and so on.
fn spec(regexes: &[&str], pieces: &[(&str, &str)]) -> LexerSpec {
    let place = Place::default();
    let piece =
        |&(name, text): &(&str, &str)| NamedPiece { name: name.into(), text: text.into(), is_literal: false, place };
    let patterns = (1..).zip(regexes).map(|(number, regex)| Pattern::regex(regex, Some(TerminalId(number)), place));
    LexerSpec { patterns: patterns.collect(), modes: 1, pieces: pieces.iter().map(piece).collect(), layout: None }
}

fn lexicon(spec: &LexerSpec) -> Option<&'static Lexicon> {
    let dfa = build(spec, &mut Vec::new())?;
    Some(load::lexicon(&pack::lexicon::pack(&dfa, spec, spec.patterns.len() + 1, &[]), spec))
}

/// Each token's terminal and end, on which both scanners agree.
fn tokens(lexicon: &'static Lexicon, text: &str) -> Vec<(u32, usize)> {
    let (mut scanner, loops) = (Scanner::new(lexicon, text), Loops::of(lexicon));
    let mut fast = FastScanner::new(&mut scanner);
    let slow = lexemes(lexicon, text);
    for &lexeme in &slow {
        assert_eq!(fast.next_token(lexicon, &loops, &mut every_token), lexeme, "{text:?}");
    }
    slow.iter().map(|lexeme| (lexeme.terminal.0, lexeme.span.end)).collect()
}

enum Tree {
    /// A class, or an assertion that the regex crate knows.
    Atom(Regex),
    Both(Box<Tree>, Box<Tree>),
    Either(Box<Tree>, Box<Tree>),
    Repeated(Box<Tree>),
    Ahead(Box<Tree>, bool),
    Behind(Regex, bool),
}

impl Tree {
    fn ends(&self, text: &str, start: usize) -> BTreeSet<usize> {
        let only_if = |holds: bool| BTreeSet::from_iter(holds.then_some(start));
        match self {
            Tree::Atom(regex) => {
                regex.find_at(text, start).filter(|it| it.start() == start).map(|it| it.end()).into_iter().collect()
            }
            Tree::Both(first, second) => {
                first.ends(text, start).iter().flat_map(|&end| second.ends(text, end)).collect()
            }
            Tree::Either(first, second) => &first.ends(text, start) | &second.ends(text, start),
            Tree::Repeated(tree) => {
                let (mut all, mut pending) = (BTreeSet::from([start]), vec![start]);
                while let Some(from) = pending.pop() {
                    pending.extend(tree.ends(text, from).into_iter().filter(|&end| all.insert(end)));
                }
                all
            }
            Tree::Ahead(tree, is_wanted) => only_if(tree.ends(text, start).is_empty() != *is_wanted),
            Tree::Behind(class, is_wanted) => only_if(
                text[..start].chars().next_back().is_some_and(|last| class.is_match(&last.to_string())) == *is_wanted,
            ),
        }
    }
}

struct Maker {
    random: Random,
    atoms: Vec<Regex>,
}

const CLASSES: [&str; 7] = ["a", "b", " ", "é", "[ab]", "[^a]", "\n"];
const ASSERTIONS: [&str; 8] = ["^", "$", "(?m:^)", "(?m:$)", r"\b", r"\B", r"(?-u:\b)", r"\b{end}"];

impl Maker {
    fn atom(&mut self, choices: std::ops::Range<usize>) -> (String, Regex) {
        let regex = self.atoms[choices.start + self.random.below(choices.len())].clone();
        (regex.as_str().to_owned(), regex)
    }

    fn tree(&mut self, depth: usize) -> (String, Box<Tree>) {
        let is_wanted = self.random.below(2) == 0;
        let sign = if is_wanted { '=' } else { '!' };
        let (text, tree) = match self.random.below(if depth == 0 { 6 } else { 16 }) {
            0..3 => Some(self.atom(0..CLASSES.len())).map(|(text, regex)| (text, Tree::Atom(regex))).unwrap(),
            3 => {
                Some(self.atom(CLASSES.len()..self.atoms.len())).map(|(text, regex)| (text, Tree::Atom(regex))).unwrap()
            }
            4 => {
                let (text, class) = self.atom(0..CLASSES.len());
                (format!("(?{sign}{text})"), Tree::Ahead(Box::new(Tree::Atom(class)), is_wanted))
            }
            5 => {
                let (text, class) = self.atom(0..CLASSES.len());
                (format!("(?<{sign}{text})"), Tree::Behind(class, is_wanted))
            }
            6..9 => {
                let (text, tree) = self.tree(depth - 1);
                (format!("(?:{text})*"), Tree::Repeated(tree))
            }
            kind => {
                let (first, second) = (self.tree(depth - 1), self.tree(depth - 1));
                match kind {
                    9..11 => (format!("(?:{}|{})", first.0, second.0), Tree::Either(first.1, second.1)),
                    _ => (first.0 + &second.0, Tree::Both(first.1, second.1)),
                }
            }
        };
        (text, Box::new(tree))
    }

    /// It has a character, and may end in a long look-ahead.
    fn pattern(&mut self) -> (String, Tree) {
        let (before, (letter, class), after) = (self.tree(1), self.atom(0..CLASSES.len()), self.tree(2));
        let front = Box::new(Tree::Both(before.1, Box::new(Tree::Atom(class))));
        let (text, tree) = (before.0 + &letter + &after.0, Tree::Both(front, after.1));
        if self.random.below(3) > 0 {
            return (text, tree);
        }
        let (ahead, is_wanted) = (self.tree(2), self.random.below(2) == 0);
        let text = format!("{text}(?{}{})", if is_wanted { '=' } else { '!' }, ahead.0);
        (text, Tree::Both(Box::new(tree), Box::new(Tree::Ahead(ahead.1, is_wanted))))
    }
}

#[test]
fn the_longest_match_whose_assertions_hold_wins() {
    let atoms = CLASSES.iter().chain(&ASSERTIONS).map(|atom| Regex::new(atom).unwrap()).collect();
    let (mut maker, mut built, mut long) = (Maker { random: Random(4), atoms }, 0, 0);
    for _ in 0..110 {
        let patterns: Vec<_> = (0..2).map(|_| maker.pattern()).collect();
        let regexes: Vec<&str> = patterns.iter().map(|pattern| pattern.0.as_str()).chain(["(?s)."]).collect();
        let Some(lexicon) = lexicon(&spec(&regexes, &[])) else { continue };
        built += 1;
        for longest in [2, 2, 2, 140] {
            let random = &mut maker.random;
            let run = |_| random.pick(&["a", "b", " ", "é", "\n", "ab"]).repeat(random.pick(&[1, 1, 1, 1, 1, longest]));
            let text: String = (0..6).map(run).collect();
            let (mut truth, mut start) = (Vec::new(), 0);
            while let Some(first) = text[start..].chars().next() {
                let longest =
                    |(number, pattern): (u32, &(String, Tree))| Some((number, *pattern.1.ends(&text, start).last()?));
                let matches = (1..).zip(&patterns).filter_map(longest).chain([(3, start + first.len_utf8())]);
                let best = matches.min_by_key(|&(number, end)| (std::cmp::Reverse(end), number)).unwrap();
                long += usize::from(best.1 - start > 128);
                start = best.1;
                truth.push(best);
            }
            assert_eq!(tokens(lexicon, &text), truth, "{regexes:?} {text:?}");
        }
    }
    assert!(built > 40 && long > 0, "{built} {long}");
}

#[test]
fn a_lazy_pattern_with_assertions_matches_as_in_the_regex_crate() {
    let random = &mut Random(5);
    for pattern in [r"(?m)a.*?$", r"(?ms)^a.*?^b", r"(?s)a.+?\b", r"(?s)\ba.*?b\b", r"(?m)a[ab ]*?(?:b|$)b?"] {
        let (lexicon, regex) = (lexicon(&spec(&[pattern, "(?s)."], &[])).unwrap(), Regex::new(pattern).unwrap());
        for _ in 0..200 {
            let (text, mut start): (String, usize) =
                ((0..12).map(|_| random.pick(&["a", "b", " ", "\n"])).collect(), 0);
            for token in tokens(lexicon, &text) {
                let found = regex.find_at(&text, start).filter(|found| found.start() == start);
                assert_eq!(token, found.map_or((2, start + 1), |found| (1, found.end())), "{pattern} {text:?}");
                start = token.1;
            }
        }
    }
}

#[test]
fn a_piece_is_written_out_only_where_it_is_one() {
    let pieces = [("D", "[0-9]|_"), ("N", "(?&D)+"), ("X", "(?x) x # a letter [")];
    let lexicon =
        lexicon(&spec(&[r"(?&N)\.(?!\.)", r"[(?&D)]", r"\(?&X\)", "(?x) (?&X) y # (?&NONE)", "(?&N)"], &pieces))
            .unwrap();
    assert_eq!(tokens(lexicon, "1_.D&X)xy12"), [(1, 3), (2, 4), (3, 7), (4, 9), (5, 11)]);
}

#[test]
fn what_cannot_be_built_says_why() {
    let doubling: Vec<_> = (0..30)
        .map(|n| (format!("P{n}"), format!("(?&P{0})(?&P{0})", n + 1)))
        .chain([("P30".into(), "a".into())])
        .collect();
    let doubling: Vec<_> = doubling.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    for (regexes, pieces, cause) in [
        (&["(?<=ab)c"][..], &[][..], "only one character"),
        (&["a(?=bc)b"], &[], "must end the pattern"),
        (&["a.*?(?=bc)"], &[], "lazy repetition"),
        (&["a(?=b(?=cd))"], &[], "inside another"),
        (&["(?=a)"], &[], "matches the empty string"),
        (&["a^b"], &[], "matches no text"),
        (&[r"[a-z]+\b", r"if\b"], &[], "can never win"),
        (&["(?&DIGIT)"], &[("DIGITS", "1")], "no piece `DIGIT`"),
        (&["(?&A)"], &[("A", "a(?&B)"), ("B", "(?&A)?")], "uses itself"),
        (&["(?&A)", "x(?&A)"], &[("A", "[a")], "unclosed character class"),
        (&["(?&P0)"], &doubling, "past the limit"),
        (&["a(?=b"], &[], "unclosed group"),
    ] {
        let mut diagnostics = Vec::new();
        assert!(build(&spec(regexes, pieces), &mut diagnostics).is_none());
        assert!(diagnostics.len() == 1 && diagnostics[0].message.contains(cause), "{diagnostics:?}");
    }
    let mut diagnostics = Vec::new();
    assert!(build(&spec(&[r"if\b", "[a-z]+(?!1)", "[a-z]+"], &[("A", "a")]), &mut diagnostics).is_some());
    assert!(matches!(&diagnostics[..], [unused] if unused.severity == Severity::Warning));
}
