//! `sample`, `convert` and `generate`. `scripts/check-convert` compiles what `convert` makes of real grammars.

use std::collections::BTreeSet;

use crate::{scratch, slr};

#[test]
fn samples_parse_and_follow_their_seed() {
    for grammar in
        ["textbook/expression-ll1.bnf", "grammars/markup.bnf", "grammars/settings.slr", "grammars/statements.y"]
    {
        let sample = |seed: &str| slr(&["sample", grammar, "-n", "12", "--seed", seed]).ok();
        let sentences = sample("1");
        assert_eq!(sentences.lines().count(), 12);
        assert!(sentences == sample("1") && sentences != sample("2"), "{grammar}");
        sentences.lines().for_each(|sentence| _ = slr(&["parse", grammar, "--", sentence]).ok());
    }
}

#[test]
fn samples_are_bounded() {
    let sentences = slr(&["sample", "textbook/expression-ll1.bnf", "-n", "300", "--max-length", "9"]).ok();
    assert_eq!(sentences.lines().map(|sentence| sentence.split(' ').count()).max(), Some(9));
}

#[test]
fn a_cover_uses_every_rule() {
    for grammar in ["textbook/polish-logic.bnf", "grammars/settings.slr"] {
        let mut reduced = BTreeSet::new();
        for sentence in slr(&["sample", grammar, "--cover"]).ok().lines() {
            let trace = slr(&["trace", grammar, "--json", "--", sentence]).json();
            let actions = trace["actions"].as_array().unwrap().iter().map(|action| action.as_str().unwrap().to_owned());
            reduced.extend(actions.filter(|action| action.starts_with('r')));
        }
        assert_eq!(slr(&["check", grammar, "--json"]).json()["rules"], reduced.len(), "{grammar}");
    }
}

#[test]
fn a_converted_grammar_has_the_same_table() {
    let odd = "%token END 0 self\n%left '+'\n%%\nerror_: type END | type '+' type %prec self ;\ntype: 'a' | \"a\" | type '+' 'a';";
    let textbook = ["textbook/ambiguous-operators.bnf", "textbook/polish-logic.bnf", "textbook/expression-ll1.bnf"];
    for original in textbook.into_iter().chain(["grammars/statements.y", "grammars/markup.bnf", &scratch("odd.y", odd)])
    {
        let converted = scratch("converted.rs", slr(&["convert", original]).ok());
        slr(&["generate", &converted]).ok();
        let [before, after] = [original, &converted].map(|file| slr(&["check", file, "--json"]).json());
        assert_eq!((&before["rules"], &before["states"]), (&after["rules"], &after["states"]), "{original}");
    }
    insta::assert_snapshot!(slr(&["convert", "grammars/statements.y"]).ok());
}

#[test]
fn a_grammar_that_could_reduce_for_ever_is_not_converted() {
    let run = slr(&["convert", &scratch("endless.y", "%%\nlist: item list | item ;\nitem: 'k' | %empty ;")]);
    assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains("for ever"), "{}", run.stderr);
}

#[test]
fn generated_parsers_are_formatted_rust() {
    let parser = slr(&["generate", "grammars/two.rs", "--grammar", "Differences"]).ok();
    assert!(syn::parse_file(&parser).is_ok() && parser.contains("\npub struct Differences"), "{parser}");
    assert_eq!(slr(&["generate", "grammars/two.rs", "--grammar", "Dangling"]).status, 1);
    slr(&["generate", "grammars/statements.y"]).assert_refused("slr convert");
}
