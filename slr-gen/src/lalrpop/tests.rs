use std::fs;
use std::path::Path;

use super::passes::nonempty::without_empty;
use super::syntax::scan::{Class, scan};
use super::{Options, convert};
use crate::file::FileKind;

fn rust(text: &str) -> String {
    convert(text, Options::default()).unwrap_or_else(|error| panic!("{}", error.text())).rust
}

/// The text of each grammar that the end-to-end tests convert.
fn grammars() -> Vec<String> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/lalrpop/grammars")).unwrap();
    let mut all: Vec<String> = folder.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    all.sort();
    all
}

#[track_caller]
fn assert_refused(text: &str, place: &str, cause: &str) {
    let Err(errors) = FileKind::Lalrpop.read(text, None) else { panic!("accepted: {text}") };
    assert!(errors[0].message.contains(cause), "{}", errors[0].message);
    assert_eq!(&text[errors[0].place.start as usize..errors[0].place.end as usize], place);
}

#[test]
fn mistakes_are_named_at_their_place() {
    for (rules, place, cause) in [
        ("pub A = B;", "B", "no rule or terminal `B`"),
        ("pub A = \"a\"; A = \"b\";", "A", "defined twice"),
        ("pub A = M<\"a\", \"b\">; M<T> = T;", "M<\"a\", \"b\">", "has 1 parameters"),
        ("pub A = \"a\" => 1;", "A", "cannot be inferred"),
        ("pub A = \"a\" A;", "A", "cannot be inferred"),
        ("pub A: () = \"a\" => { (;", "(", "never closed"),
        ("pub A = (<x:\"a\">);", "x", "only at the top"),
        ("pub A = \"\\q\";", "\"\\q\"", "unknown escape"),
        ("pub A = r\"(\";", "r\"(\"", "unclosed group"),
        ("#[cold] pub A = \"a\";", "#[cold]", "no attribute `cold`"),
        ("match { \"a\" } pub A = \"b\";", "\"b\"", "has no terminal \"b\""),
        ("extern { enum T { } } pub A = \"b\";", "\"b\"", "has no terminal \"b\""),
        ("match { \"a\" => X, \"b\" => X } pub A = X;", "\"b\"", "two patterns"),
        ("pub A = M<A>; M<T>: () = \"a\" if T == \"x\";", "A", "must be a string"),
        ("pub A = M<\"a\">; M<T>: () = \"a\" if T ~~ \"(\";", "T ~~ \"(\"", "regex cannot be read"),
        ("pub A: () = { #[precedence(level=\"1\")] #[assoc(side=\"left\")] A A };", "A A", "tightest level"),
        ("pub A: () = { \"a\", #[precedence(level=\"1\")] \"b\" };", "\"a\"", "needs a `#[precedence]`"),
    ] {
        assert_refused(&format!("grammar;\n{rules}"), place, cause);
    }
    assert_refused("E -> E + id", "E", "expected `grammar;`");
}

#[test]
fn limits_are_quick_refusals() {
    let chain: String = (0..1000).map(|at| format!("A{at} = A{};", at + 1)).collect();
    let doubling: String = (0..40).map(|at| format!("A{at} = A{0} A{0};", at + 1)).collect();
    let many: String = (0..10_001).map(|at| format!("A{at} = ();")).collect();
    for rules in [
        format!("A = {}\"a\"{};", "(".repeat(10_000), ")".repeat(10_000)),
        format!("A = \"a\"{};", "?".repeat(10_000)),
        format!("A = {};", "\"a\" ".repeat(1_001)),
        format!("{chain} A1000 = ();"),
        format!("{doubling} A40 = ();"),
        many,
    ] {
        let error = convert(&format!("grammar; {rules}"), Options::default()).err().unwrap();
        assert!(error.message.contains("limit"), "{}", error.message);
    }
}

#[test]
fn what_changes_is_a_warning_and_a_marked_comment() {
    for (rules, place, cause) in [
        ("pub A: u8 = { };", "A", "no alternative"),
        ("extern { enum T { } } pub A: u8 = { };", "A", "no alternative"),
        ("pub A = \"a\" @L (\"b\")? \"c\" (@L \"d\");", "@L", "either end"),
        ("pub A = r\"a*\";", "r\"a*\"", "also matched the empty string"),
        ("pub A = \"a\" \"\\n\";", "\"\\n\"", "never reads"),
        ("pub A: () = <e:!> => drop(e);", "!", "holds only its place"),
        ("extern { enum T { \"a\" => T::A, \"a\" => T::B } } pub A = \"a\";", "\"a\"", "`T::A`"),
        ("pub A: () = { #[cfg(unix)] #[precedence(level=\"1\")] \"a\", \"b\" };", "\"b\"", "under `#[cfg]`"),
    ] {
        let text = format!("grammar; {rules}");
        let converted = convert(&text, Options::default()).unwrap();
        let [warning] = &converted.warnings[..] else { panic!("{rules}: {:?}", converted.warnings) };
        assert_eq!(&text[warning.place.start as usize..warning.place.end as usize], place);
        assert!(warning.message.contains(cause) && converted.rust.contains(&format!("TODO(slr): {}", warning.message)));
        assert!(FileKind::Lalrpop.read(&text, None).is_ok(), "{}", converted.rust);
    }
}

#[test]
fn a_comment_is_kept_wherever_it_stands() {
    let mut count = 0;
    for (text, form) in grammars().iter().flat_map(|text| [(text, "/* n# */"), (text, "// n#\n")]) {
        let (mut commented, mut numbers) = (String::new(), 0..);
        let lexemes = scan(text).unwrap();
        for pair in lexemes.windows(2) {
            commented += &text[pair[0].start..pair[1].start];
            if pair[0].end() < pair[1].start && pair[0].class != Class::Comment {
                commented += &form.replace('#', &format!("{}.", numbers.next().unwrap()));
            }
        }
        commented += lexemes.last().unwrap().text;
        let rust = rust(&commented);
        for number in 0..numbers.start {
            assert!(rust.contains(&format!(" n{number}.")), "comment {number} is lost:\n{commented}\n{rust}");
        }
        syn::parse_file(&rust).unwrap_or_else(|error| panic!("{error}: {rust}"));
        assert!(FileKind::Lalrpop.read(&commented, None).is_ok(), "{rust}");
        count += numbers.start;
    }
    assert!(count > 2_000, "{count}");
}

#[test]
fn damaged_grammars_are_converted_or_refused() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(19), 0);
    for text in &grammars() {
        let lexemes = scan(text).unwrap();
        for _ in 0..150 {
            let [place, other] = [(); 2].map(|()| lexemes[random.usize(..lexemes.len())]);
            let rest = &text[if random.bool() { place.start } else { place.end() }..];
            let damaged = [&text[..place.start], if random.bool() { other.text } else { "" }, rest].concat();
            accepted += usize::from(convert(&damaged, Options { is_drop_in: true, ..Options::default() }).is_ok());
        }
    }
    assert!((300..1_100).contains(&accepted), "{accepted}");
}

#[test]
fn a_regex_loses_only_the_empty_string() {
    assert_eq!(without_empty(r"\s*").as_deref(), Some(r"\s+"));
    assert_eq!(without_empty("a+"), None);
    let mut texts = vec![String::new()];
    for at in 0..121 {
        texts.extend(["a", "b", "\n"].map(|letter| format!("{}{letter}", texts[at])));
    }
    for regex in ["a*b*", "(a|b*)*", "a?|\n", "(a?b?){2}", "a{0,2}\n?", "a|b*", "(ab)*"] {
        let whole = |regex: &str| regex::Regex::new(&format!("^(?:{regex})$")).unwrap();
        let (before, after) = (whole(regex), whole(&without_empty(regex).unwrap()));
        texts.iter().for_each(|text| assert_eq!(after.is_match(text), before.is_match(text) && !text.is_empty()));
    }
}

#[test]
fn line_ends_of_windows_change_nothing() {
    for text in grammars() {
        assert_eq!(rust(&text.replace('\n', "\r\n")), rust(&text));
    }
}
