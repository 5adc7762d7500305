//! Each limit ends in a refusal that names it, and what is merely deep or long needs none.

use crate::{scratch, slr};

const NESTED: &str = "textbook/nested-lr0.bnf";

fn nested(depth: usize) -> String {
    scratch("nested", format!("{}a{}", "(".repeat(depth), ")".repeat(depth)))
}

#[test]
fn file_sizes() {
    slr(&["check", &scratch("huge.bnf", " ".repeat((8 << 20) + 1))]).assert_refused("limit of 8 MiB");
    slr(&["parse", NESTED, "--input", &scratch("huge", " ".repeat((16 << 20) + 1))]).assert_refused("limit of 16 MiB");
}

#[test]
fn counts() {
    slr(&["check", &scratch("lines.bnf", "S -> a\n".repeat(200_001))]).assert_refused("limit of 200000 lines");
    slr(&["check", &scratch("rules.bnf", format!("S -> {}", "a|".repeat(200_001)))]).assert_refused("200000 rules");
    slr(&["parse", NESTED, "--input", &scratch("tokens", "a".repeat(4_000_001))]).assert_refused("limit of 4000000");
    let chain: String = (0..3300).map(|n| format!("A{n} -> a{n} x | A{}\n", n + 1)).collect();
    let chain = scratch("chain.bnf", chain);
    slr(&["sets", &chain]).assert_refused("limit of 5000000");
    slr(&["sets", &chain, "A3290"]).ok();
    slr(&["states", &scratch("long.bnf", format!("S -> {}", "a ".repeat(3000)))]).assert_refused("dotted rules");
}

#[test]
fn trace_steps() {
    slr(&["trace", NESTED, "((a))", "--max-steps", "8"]).assert_refused("limit of 8 steps");
    slr(&["trace", NESTED, "((a))", "--max-steps", "9"]).ok();
    let exponential = scratch("exponential.bnf", "S -> a S b | a S c | d");
    slr(&["trace", &exponential, &"a".repeat(40), "--backtrack"]).assert_refused("limit of 100000 steps");
    slr(&["report", NESTED, "--input", &nested(2000), "-o", &scratch("long.html", "")]).assert_refused("5000 steps");
}

#[test]
fn steps_of_a_split() {
    // Each `a` can be closed in a hundred ways, and all of that is done before `b`.
    let rules: String = (0..100).map(|n| format!("S -> a S B{n}\nB{n} -> ε\n")).collect();
    let grammar = scratch("closers.bnf", format!("P -> S b c\nS -> a\n{rules}"));
    let input = scratch("input", "a".repeat(6000) + "bc");
    slr(&["parse", &grammar, "--input", &input, "--table", "glr"]).assert_refused("too many readings");
    // At the end of the input, a reading that accepts before the limit is reached does not win by that.
    let (grammar, input) = (scratch("last.bnf", format!("S -> a\n{rules}")), scratch("last", "a".repeat(4000)));
    slr(&["parse", &grammar, "--input", &input, "--table", "glr"]).assert_refused("too many readings");
}

#[test]
fn generate_tells_a_limit_from_a_conflict() {
    // An LR(0) state for each set of letters that have been seen.
    let others = |own: usize| (0..24).filter(|&n| n != own).map(|n| format!("\"k{n}\" a{own}, ")).collect::<String>();
    let rules: String = (0..24).map(|n| format!("pub a{n} {{ {} \"k{n}\" }} ", others(n))).collect();
    let all: String = (0..24).map(|n| format!("a{n}, ")).collect();
    let wide = format!("grammar G; pub s {{ {all} }} {rules}");
    let options: String = (0..7).map(|n| format!("#[cfg(o{n})] \"k{n}\", ")).collect();
    for (name, grammar) in [("wide.slr", wide), ("options.slr", format!("grammar G; pub s {{ {options} \"x\" }}"))] {
        slr(&["generate", &scratch(name, grammar)]).assert_refused("limit");
    }
    let macros = scratch("growing.lalrpop", "grammar; pub S: () = M<\"a\">; M<T>: () = { T => (), M<(T T)> => () };");
    slr(&["generate", &macros]).assert_refused("limit");
    for option in ["", "#[cfg(o)] \"y\","] {
        let conflict = scratch("conflict.slr", format!("grammar G; pub s {{ {option} s s, \"x\" }}"));
        assert_eq!(slr(&["generate", &conflict]).status, 1);
    }
}

#[test]
fn listings_of_every_form() {
    slr(&["trace", NESTED, "--input", &nested(2000), "--handles"]).assert_refused("limit of 2000 steps");
    slr(&["parse", NESTED, "--input", &nested(2000), "--derivation"]).assert_refused("limit of 2000 steps");
}

#[test]
fn parsers_that_would_never_stop() {
    let cyclic = scratch("cyclic.bnf", "S -> A\nB -> A\nA -> B | a");
    for name in ["trace", "parse"] {
        let run = slr(&[name, &cyclic, "a"]);
        assert!(run.status == 1 && run.stderr.contains("for ever"), "{}", run.stderr);
    }
}

#[test]
fn regexes() {
    slr(&["regex", "(a|b)*a(a|b){30}"]).assert_refused("DFA states");
    slr(&["regex", &format!("{}a{}", "(".repeat(5000), ")".repeat(5000))]).assert_refused("limit");
    slr(&["regex", "a*", "--input", &scratch("long", "a".repeat(100_001))]).assert_refused("limit of 100000 bytes");
}

#[test]
fn graphs() {
    let rules: String = (0..1800).map(|n| format!("S -> k{} S {}\n", n % 60, n / 60)).collect();
    slr(&["states", &scratch("dense.bnf", rules + "S -> x"), "--nfa"]).assert_refused("limit of 3000000");
}

#[test]
fn sentences_that_double_at_each_rule() {
    let rules: String = (0..30).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    slr(&["sample", &scratch("doubling.bnf", rules + "A30 -> a")]).assert_refused("limit of 100000");
}

#[test]
fn deep_trees_print_in_linear_space() {
    let input = nested(30_000);
    assert!(slr(&["parse", NESTED, "--input", &input]).ok().len() < 3_000_000);
    assert_eq!(slr(&["parse", NESTED, "--input", &input, "--json"]).json()["accepted"], true);
}
