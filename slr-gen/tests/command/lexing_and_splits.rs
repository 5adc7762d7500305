//! Contextual and implied tokens, conditions and splits.

use crate::{scratch, slr};

const GENERICS: &str = r#"grammar G;
    tokens { skip r"\s+", #[contextual] ">>", #[implied(line_break, end)] ";", ID = r"[a-z]+" }
    pub all { (ty "=" ID ">>" ID ";")+ }
    ty { ID, ID "<" ty ">" }"#;

#[test]
fn the_lexer_follows_the_parser_under_every_table() {
    let grammar = scratch("generics.slr", GENERICS);
    for table in ["slr", "lalr", "lr1", "ll1"] {
        for command in ["parse", "trace"] {
            let run = |input| slr(&[command, &grammar, input, "--table", table, "--json"]).json()["accepted"].clone();
            assert_eq!(run("a<b<c>> = d >> e\nf = g>>h"), true, "{command} {table}");
            assert_eq!(run("a<b<c>> = d >> e f = g>>h"), false, "{command} {table}");
        }
    }
}

#[test]
fn samples_are_read_as_they_were_meant() {
    let grammar = scratch("generics.slr", GENERICS);
    let samples = slr(&["sample", &grammar, "-n", "8", "--json"]).json()["sentences"].as_array().unwrap().clone();
    assert_eq!(samples.len(), 8);
    for sample in samples {
        slr(&["parse", &grammar, sample.as_str().unwrap()]).ok();
    }
}

#[test]
fn it_says_that_it_runs_no_condition() {
    let text = r#"grammar G; tokens { T = t:r"[a-z]+" if t.len() > 1, ID = r"[a-z]+" } pub s { T "!", ID }"#;
    let run = slr(&["parse", &scratch("typedef.slr", text), "abc"]);
    assert!(run.status == 0 && run.stderr.contains("condition"), "{}", run.stderr);
}

#[test]
fn an_ambiguous_sentence_shows_its_trees() {
    let grammar = scratch("sums.bnf", "E -> E + E | n");
    let trees = |operands: usize| {
        slr(&["parse", &grammar, &vec!["n"; operands].join(" + "), "--table", "glr", "--json"]).json()
    };
    // The Catalan numbers.
    for (operands, count, listed) in [(3, 2, 2), (4, 5, 5), (11, 16_796, 10)] {
        let answer = trees(operands);
        let mut shown: Vec<String> = answer["trees"].as_array().unwrap().iter().map(ToString::to_string).collect();
        shown.sort();
        shown.dedup();
        assert_eq!((answer["tree_count"].as_u64(), shown.len()), (Some(count), listed));
    }
    assert!(slr(&["parse", &grammar, "n + n + n", "--table", "glr"]).ok().contains("it has 2 trees"));
}

#[test]
fn a_level_is_named_under_every_table() {
    let text = r#"grammar G; precedence { #[name = "operator"] left "+" "-", #[name = "operator"] left "*" }
        pub e { e "+" e, e "-" e, e "*" e, "-" e, "(" e ")", "n" }"#;
    let grammar = scratch("levels.slr", text);
    for table in ["slr", "lalr", "lr1", "ll1"] {
        for (input, message) in [("(n", "expected operator or `)`, found"), ("n*", "expected `(`, `-` or `n`, found")] {
            let run = slr(&["parse", &grammar, input, "--table", table]);
            let output = run.stdout + &run.stderr;
            assert!(output.contains(message), "{table}: {output}");
        }
    }
}

#[test]
fn lines_and_indentation_are_read_and_sampled() {
    let text = r#"grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[line_end] NEWLINE, #[indent] INDENT, #[dedent] DEDENT }
        pub lines { (ID NEWLINE | ID ":" NEWLINE INDENT lines DEDENT)+ }"#;
    let grammar = scratch("lines.slr", text);
    slr(&["trace", &grammar, "a:\n  b:\n    c\nd"]).ok();
    let run = slr(&["parse", &grammar, "a:\n    b\n  c"]);
    assert!(
        run.status == 1 && run.stderr.contains("no level that is open (skipped the indentation)"),
        "{}",
        run.stderr
    );
    let samples = slr(&["sample", &grammar, "--cover", "--json"]).json()["sentences"].as_array().unwrap().clone();
    assert!(samples.iter().any(|sample| sample.as_str().unwrap().contains(":\n  ")), "{samples:?}");
    for sample in samples {
        slr(&["parse", &grammar, sample.as_str().unwrap()]).ok();
    }
}
