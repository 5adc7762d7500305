//! The order of cures, and what they are said to cost.

use super::{errors, under};
use crate::analyse::Sets;
use crate::explain::tally::{ParseCounter, Sentence};
use crate::explain::{ConflictReport, causes, cycles};
use crate::grammar::{Grammar, NonterminalId, Notation, TableKind};
use crate::tables::Table;
use crate::tables::lr::{Automaton, StateId};
use crate::testing::{Earley, Random, Trees, grammar, interpret, random_grammar, random_input, show};

const ARROWS: &str = "E -> ( Ps ) => E | ( Es ) | id; Ps -> id | Ps , id; Es -> E | Es , E";
const GENERICS: &str = "left < >; E -> E < E | E > E | ( E ) | id | id < id > ( E )";
const RECORDS: &str = "S -> if E B | E; B -> { S }; E -> E + A | A; A -> id | id { id } | ( E )";

fn help(grammar: &Grammar) -> String {
    errors(grammar).remove(0).help.unwrap()
}

#[test]
fn arrow_functions_beside_tuples() {
    insta::assert_snapshot!(help(&grammar(ARROWS)), @"
    to keep every sentence, put #[split] on this alternative so that the parser follows both readings
    or let both readings use the same rules up to the token where they differ
    or to give up the second reading, declare #[expect(shift_reduce = 0, reduce_reduce = 2)]; that rejects `( id ) => id`
    ");
}

#[test]
fn generic_calls_beside_comparisons() {
    insta::assert_snapshot!(help(&grammar(GENERICS)), @"
    to keep every sentence, put #[split] on this alternative so that the parser follows both readings, and #[priority(1)] on `E → id < id > ( E )` to let the first reading win, so that the example becomes `[id < id > ( id )]`
    or to take `<` whenever it can be taken, put #[prefer(shift)] on this alternative, so that the example becomes `[id < id > ( id )]`; that rejects `id < id`
    ");
}

#[test]
fn struct_literals_beside_conditions() {
    insta::assert_snapshot!(help(&grammar(RECORDS)), @"
    to keep every sentence, put #[split] on this alternative so that the parser follows both readings
    or let both readings use the same rules up to the token where they differ
    or to keep `A → id { id }` out of `S → if E B`, pass a parameter down from `E` and put #[when(...)] on that alternative; that rejects `if id { id } { id }`
    or to give up the second reading, put #[prefer(shift)] on this alternative; that rejects `if id { id }`
    ");
    let under_ll1 = errors(&under(TableKind::Ll1, RECORDS)).remove(0).help.unwrap();
    assert!(under_ll1.contains("use an LR table and put #[split]"), "{under_ll1}");
}

#[test]
fn a_cure_that_picks_a_reading_shows_it() {
    let help = |rules: &str| {
        let block = format!("grammar G; {rules}");
        crate::testing::block::diagnostics(&block).remove(0).0.help.unwrap()
    };
    insta::assert_snapshot!(help(r#"pub e { s } s { s "|" t, t } t { "x", "|" "x" "|" e }"#), @"to give `|` to the nearest `x`, put #[prefer(shift)] on this alternative, so that the example becomes `| x | [x | x]`");
    insta::assert_snapshot!(help(r#"pub e { "|" "x" "|" e, e "|" e, "x" }"#), @r#"`|` needs a level of precedence, such as `precedence { left "|" }`; later levels bind tighter. With `left` the example becomes `[| x | x] | x`, and with `right` it becomes `| x | [x | x]`"#);
    insta::assert_snapshot!(help(r#"precedence { left "|" } pub e { "|" "x" "|" "->" e, e "|" e, "x" }"#), @r#"`->` needs a level of precedence, such as `precedence { left "->" }`; later levels bind tighter. The example becomes `| x | -> [x | x]` if `|` binds tighter or to the right, and otherwise `[| x | -> x] | x`"#);
    insta::assert_snapshot!(help(r#"pub s { a, b } a { "x" } b { "x" }"#), @"
    to keep every sentence, put #[split] on this alternative so that the parser follows both readings, and #[priority(1)] on `a → x` to let the first reading win, so that the example becomes `[x]` (as a)
    or change one of the two alternatives so that they never match the same text
    or to let the first reading win, declare #[expect(shift_reduce = 0, reduce_reduce = 1)], so that the example becomes `[x]` (as a)
    ");
}

#[test]
fn a_list_is_split_at_the_alternative_that_has_it() {
    let mut arrows = grammar(ARROWS);
    arrows.nonterminals[NonterminalId(1)].is_helper = true;
    assert!(help(&arrows).contains("put #[split] on the alternative that has this `Ps`"));
}

#[test]
fn a_lost_sentence_is_found_behind_a_shorter_one_that_survives() {
    // `f ( x )` is a call as well as two statements, but a call cannot have `x , x`.
    let help = help(&grammar("S -> E | S E; E -> f | f ( x ) | ( L ); L -> x | L , x"));
    assert!(help.starts_with("to keep every sentence") && help.ends_with("that rejects `f ( x , x )`"), "{help}");
}

#[test]
fn expect_shows_what_each_cause_loses() {
    let text = "S -> i S | i S e S | A x y | a x z | B x y | b x z; A -> a; B -> b";
    let help = help(&Grammar { notation: Notation::Yacc, ..grammar(text) });
    assert!(
        help.ends_with(
            "`%expect 3`, so that the example becomes `i [i a x y e a x y]`; that rejects `a x y` and `b x y`"
        ),
        "{help}"
    );
}

#[test]
fn lost_sentences_are_lost_and_a_split_at_the_blamed_alternative_cures() {
    let (mut random, mut lost) = (Random(9), 0);
    for round in 0..150 {
        let grammar = random_grammar(&mut random, round % 3 == 0);
        let sets = Sets::new(&grammar);
        let automaton = Automaton::new(&grammar, &sets, TableKind::Lr1).unwrap();
        let table = automaton.table(&grammar);
        if !cycles(&grammar, &sets).is_empty()
            || crate::explain::endless::growing_stack(&grammar, &sets, &table).is_some()
        {
            continue;
        }
        let table = Table::Lr(table);
        let report = ConflictReport::of_lr(&grammar, &sets, &automaton, TableKind::Lr1, 2);
        for (explanation, cause) in report.explanations.iter().zip(causes::of_lr(&grammar, &automaton)) {
            if let Some(sentence) = &explanation.lost {
                assert!(Earley::new(&grammar, sentence).accepts(), "{}", show(&grammar));
                assert!(interpret(&grammar, &table, sentence).is_err(), "{sentence:?} in {}", show(&grammar));
                lost += 1;
            }
            let mut marked = grammar.clone();
            marked.productions[cause.blamed].splits = true;
            let left = causes::of_lr(&marked, &Automaton::new(&marked, &sets, TableKind::Lr1).unwrap());
            assert!(left.iter().all(|left| left.blamed != cause.blamed), "{}", show(&grammar));
        }
    }
    assert!(lost > 20, "only {lost} lost sentences");
}

#[test]
fn a_split_table_has_the_trees_of_its_grammar() {
    let (mut random, mut tied, mut won) = (Random(10), 0, 0);
    for _ in 0..300 {
        let mut grammar = random_grammar(&mut random, false);
        grammar.productions.iter_mut().for_each(|production| production.priority = random.pick(&[0, 0, 1, -1]));
        let sets = Sets::new(&grammar);
        if !cycles(&grammar, &sets).is_empty() {
            continue;
        }
        let automaton = &Automaton::new(&grammar, &sets, TableKind::Glr).unwrap();
        let mut counter = ParseCounter { grammar: &grammar, automaton, steps_left: usize::MAX };
        for input in (0..5).map(|_| random_input(&grammar, &mut random)).filter(|input| input.len() < 10) {
            let sentence = Sentence { start: StateId(0), terminals: &input };
            let tally = counter.tally(sentence, &|state, terminal| automaton.followed(state, terminal)).unwrap();
            let trees = Trees::of(&grammar, &input);
            assert_eq!(
                (u64::from(tally.readings), u64::from(tally.winners), tally.priority),
                (trees.count.min(2), trees.best_count.min(2), trees.priority),
                "{input:?} in {}",
                show(&grammar)
            );
            tied += usize::from(tally.winners > 1);
            won += usize::from(tally.winners < tally.readings);
        }
    }
    assert!(tied > 20 && won > 10, "{tied} tied, {won} won");
}

#[test]
fn precedence_leaves_a_split_table_the_readings_of_the_canonical_one() {
    let (mut random, mut ambiguous) = (Random(12), 0);
    for _ in 0..500 {
        let mut grammar = random_grammar(&mut random, true);
        grammar.productions.iter_mut().for_each(|production| production.splits = true);
        let sets = Sets::new(&grammar);
        if !cycles(&grammar, &sets).is_empty() {
            continue;
        }
        let automata =
            [TableKind::Glr, TableKind::Canonical].map(|kind| Automaton::new(&grammar, &sets, kind).unwrap());
        for input in (0..5).map(|_| random_input(&grammar, &mut random)).filter(|input| input.len() < 12) {
            let [minimal, canonical] = automata.each_ref().map(|automaton| {
                let mut counter = ParseCounter { grammar: &grammar, automaton, steps_left: usize::MAX };
                let sentence = Sentence { start: StateId(0), terminals: &input };
                counter.tally(sentence, &|state, terminal| automaton.followed(state, terminal)).unwrap()
            });
            assert_eq!(minimal, canonical, "{input:?} in {}", show(&grammar));
            ambiguous += usize::from(minimal.readings > 1);
        }
    }
    assert!(ambiguous > 10, "only {ambiguous} ambiguous inputs");
}
