//! The worked examples in `tests/textbook`, each with the results that a course gives for it.

use std::fs;

use serde_json::{Value, json};

use crate::{scratch, slr, tests};

fn cases() -> Vec<(String, Value)> {
    let paths = fs::read_dir(tests().join("textbook")).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "json")
        .map(|path| {
            let expected = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            (path.with_extension("bnf").to_str().unwrap().to_owned(), expected)
        })
        .collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn classes_sets_and_tables() {
    for (file, expected) in cases() {
        let classes = slr(&["check", &file, "--json"]).json();
        for (class, is_in_it) in expected["conflict_free"].as_object().unwrap() {
            assert_eq!(&classes["conflict_free"][class], is_in_it, "{file} {class}");
        }
        assert_eq!(slr(&["sets", &file, "--json"]).json(), expected["sets"], "{file}");
        for table in ["slr", "ll1"] {
            let run = slr(&["table", &file, "--table", table, "--json"]);
            assert_eq!(run.json(), expected[table], "{file} {table}");
            assert_eq!(run.status == 0, expected["conflict_free"][table], "{file} {table}");
        }
    }
}

#[test]
fn traces() {
    for (file, expected) in cases() {
        for trace in expected["traces"].as_array().unwrap() {
            let (input, table) = (trace["input"].as_str().unwrap(), trace["table"].as_str().unwrap());
            let is_accepted = trace["actions"].as_array().unwrap().last().unwrap() == "acc";
            for typed in [input.to_owned(), input.replace(' ', "") + "$"] {
                let run = slr(&["trace", &file, &typed, "--table", table, "--json"]);
                assert_eq!(run.json()["actions"], trace["actions"], "{file} {table} {typed}");
                assert_eq!((run.json()["accepted"].as_bool(), run.status == 0), (Some(is_accepted), is_accepted));
            }
            assert_eq!(slr(&["parse", &file, input, "--table", table, "--json"]).json()["accepted"], is_accepted);
        }
    }
}

#[test]
fn expected_terminals_are_exact_under_every_table() {
    for table in ["slr", "lalr", "lr1", "canonical", "ll1"] {
        let run = slr(&["trace", "textbook/expression-ll1.bnf", "id )", "--table", table, "--json"]);
        assert_eq!(run.json()["expected"], json!(["$", "*", "+"]), "{table}");
    }
}

#[test]
fn an_input_may_hold_nonterminals() {
    let file = scratch("prefix.bnf", "F → N F | D F\nD → C F");
    let forms = slr(&["trace", &file, "CFNF", "--handles", "--json"]).json()["forms"].clone();
    assert_eq!(forms, json!(["C F N F", "D N F", "D F", "F"]));
    for (table, input) in [("slr", "T*(E)+F"), ("ll1", "T+FT'"), ("ll1", "idT'E'"), ("canonical", "idT'E'")] {
        let file =
            if table == "slr" { "textbook/expression-left-recursive.bnf" } else { "textbook/expression-ll1.bnf" };
        slr(&["trace", file, input, "--table", table]).ok();
        assert_eq!(slr(&["trace", file, &format!("{input} T"), "--table", table]).status, 1);
    }
}

#[test]
fn a_rewritten_table_keeps_what_the_grammar_has_settled() {
    let rules = r#"#[table(ll1)] grammar G; pub s { #[prefer(shift)] "i" s, "i" s "e" s, "x" }"#;
    let file = scratch("dangling.slr", rules);
    for name in ["trace", "parse"] {
        slr(&[name, &file, "iixex"]).ok();
    }
    assert_eq!(slr(&["table", &file, "--json"]).json()["predict"]["s'"]["e"].as_array().unwrap().len(), 1);
}

#[test]
fn the_dragon_books_regex() {
    let sizes = json!({ "nfa_states": 11, "dfa_states": 5, "minimal_states": 4 });
    assert_eq!(slr(&["regex", "(a|b)*abb", "--json"]).json(), sizes);
    assert_eq!(["babb", "abba", "abc"].map(|input| slr(&["regex", "(a|b)*abb", input]).status), [0, 1, 1]);
}

#[test]
fn conflicts_come_with_examples() {
    let run = slr(&["check", "textbook/ambiguous-operators.bnf", "--table", "lalr", "--json"]);
    let found = run.json();
    assert_eq!((run.status, &found["states"], &found["shift_reduce"]), (1, &json!(8), &json!(2)));
    assert_eq!(found["conflicts"][0]["ambiguous"], true);
    assert_eq!(found["conflicts"][0]["example"].as_array().unwrap().len(), 5);
    let counted = slr(&["check", "textbook/lr1-not-lalr.bnf", "--table", "lalr", "--no-explain", "--json"]).json();
    assert_eq!((&counted["reduce_reduce"], &counted["conflicts"]), (&json!(2), &json!([])));
}
