mod advice;
mod warnings;

use super::cure::Cure;
use super::example::{Derived, Reading};
use super::{ConflictReport, Explanation, causes, cure_tester};
use crate::analyse::Sets;
use crate::compile::checked_table;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Associativity, ExpectedConflicts, Grammar, Notation, Precedence, Symbol, TableKind};
use crate::tables::ll::{LlConflicts, LlTable};
use crate::tables::lr::Automaton;
use crate::testing::{Earley, Random, grammar, random_grammar, show};

fn errors(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    assert_eq!(checked_table(grammar, &mut errors).is_some(), errors.is_empty());
    errors
}

fn printed(diagnostics: Vec<Diagnostic>) -> String {
    let lines = diagnostics
        .into_iter()
        .flat_map(|it| [vec![it.message], it.notes, Vec::from_iter(it.help.map(|help| format!("help: {help}")))]);
    lines.flatten().collect::<Vec<String>>().join("\n")
}

fn under(kind: TableKind, text: &str) -> Grammar {
    Grammar { table: Some(kind), ..grammar(text) }
}

fn expecting(shift_reduce: usize, reduce_reduce: usize, text: &str) -> Grammar {
    Grammar {
        expect: Some(ExpectedConflicts { shift_reduce, reduce_reduce, place: Place::default() }),
        ..grammar(text)
    }
}

const DANGLING_ELSE: &str = "stmt -> if ID then stmt | if ID then stmt else stmt | ID";

#[test]
fn the_dangling_else() {
    let errors = errors(&grammar(DANGLING_ELSE));
    assert_eq!(errors[0].place, Place { start: 1, end: 2 });
    insta::assert_snapshot!(printed(errors), @"
    `stmt` is ambiguous before `else` (shift/reduce)
    example: if ID then if ID then ID • else ID
    shift:   if ID then [if ID then ID else ID]
    reduce:  if ID then [if ID then ID] else ID
    items:   stmt → if ID then stmt • else stmt
             stmt → if ID then stmt •
    help: to give `else` to the nearest `if`, put #[prefer(shift)] on this alternative, so that the example becomes `if ID then [if ID then ID else ID]`
    ");
}

#[test]
fn help_is_spelled_for_the_notation() {
    let help = |notation, text| errors(&Grammar { notation, ..grammar(text) }).remove(0).help.unwrap();
    assert_eq!(
        help(Notation::Yacc, DANGLING_ELSE),
        "to give `else` to the nearest `if`, declare `%expect 1`, so that the example becomes `if ID then [if ID then ID else ID]`"
    );
    assert!(help(Notation::Yacc, "E -> E + E | n").contains("`%left '+'`"));
    assert!(help(Notation::Macro, "E -> E + E | n").contains("`precedence { left \"+\" }`"));
    assert!(help(Notation::Textbook, "E -> E + E | n").contains("a rule of its own"));
}

#[test]
fn pitfall_14_the_terminal_needs_a_level() {
    insta::assert_snapshot!(printed(errors(&grammar("left APPLY; E -> E E %prec APPLY | id"))), @r#"
    `E` is ambiguous before `id` (shift/reduce)
    example: id id • id
    shift:   id [id id]
    reduce:  [id id] id
    items:   E → • id
             E → E E •
    help: `id` needs a level of precedence, such as `precedence { left "id" }`; later levels bind tighter. The example becomes `id [id id]` if `id` binds tighter or to the right, and otherwise `[id id] id`
    "#);
}

#[test]
fn pitfall_16_operators_in_a_rule_of_their_own() {
    insta::assert_snapshot!(printed(errors(&grammar("left +; left *; E -> E Op E | n; Op -> + | *"))), @"
    `E` is ambiguous before `+` (shift/reduce)
    example: n + n • + n
    shift:   n + [n + n]
    reduce:  [n + n] + n
    items:   Op → • +
             E → E Op E •
    also:    before `*`
    help: put #[inline] on `Op`, so that the precedence of its operators applies here
    ");
}

#[test]
fn ll1_conflicts_get_the_same_cures() {
    let help = |text| errors(&under(TableKind::Ll1, text)).remove(0).help.unwrap();
    assert!(help("left +; left *; E -> E Op E | n; Op -> + | *").starts_with("put #[inline] on `Op`"));
    assert!(help("E -> E + E | n").starts_with("`+` needs a level"));
    assert!(help(DANGLING_ELSE).contains("#[prefer(shift)]"));
    assert!(help("S -> A | B; A -> ( A ) | x; B -> ( B ) | y").ends_with("use #[table(lr1)]"));
}

#[test]
fn pitfall_17_lalr_merges_what_lr1_keeps_apart() {
    let text = "S -> L m | R m; L -> p A | p B n; R -> q B | q A n; A -> z; B -> z";
    assert_eq!(errors(&grammar(text)), []);
    insta::assert_snapshot!(printed(errors(&under(TableKind::Lalr, text))), @"
    `A` and `B` conflict before `m` (reduce/reduce)
    example: p z • m
    reduce:  p [z] • m  (as A)
    reduce:  q [z] • m  (as B)
    items:   A → z •
             B → z •
    also:    before `n`
    what comes before • tells the two apart, but this table has one state for both
    help: LALR(1) has this conflict; `lr1` has none: use #[table(lr1)]
    ");
}

#[test]
fn pitfall_18_reducing_for_ever_is_an_error_whatever_is_expected() {
    let text = "S -> L; L -> O L | O; O -> k | ε";
    for grammar in [grammar(text), expecting(2, 1, text), under(TableKind::Ll1, text)] {
        insta::allow_duplicates! { insta::assert_snapshot!(printed(errors(&grammar)), @"
    `L` can derive itself without any input, so its parser could reduce for ever
    help: `O` can be empty: make what is repeated match at least one token
    ") };
    }
    let hidden = "left y; left HIGH; A -> O A x | y; O -> ε %prec HIGH";
    assert_eq!(errors(&grammar(hidden))[0].message, "the parser could reduce an empty `O` for ever before `y`");
    assert_eq!(errors(&expecting(2, 0, "A -> O A x | y; O -> ε")), []);
}

#[test]
fn pitfall_24_one_ambiguity_among_fifteen_levels() {
    for faulty in [0, 7, 14] {
        let level = |i: usize| format!("E{i} -> E{i} op{i} E{} | E{};", if i == faulty { i } else { i + 1 }, i + 1);
        let errors = errors(&grammar(&((0..15).map(level).collect::<String>() + "E15 -> n | ( E0 )")));
        let [error] = &errors[..] else { panic!("{errors:?}") };
        assert_eq!(error.message, format!("`E{faulty}` is ambiguous before `op{faulty}` (shift/reduce)"));
        assert!(error.notes[0].starts_with(&format!("example: n op{faulty} n • op{faulty} n\n")));
    }
}

#[test]
fn a_grammar_that_needs_more_lookahead_is_not_called_ambiguous() {
    insta::assert_snapshot!(printed(errors(&grammar("S -> A x y | B x z; A -> a; B -> a"))), @"
    `A` and `B` conflict before `x` (reduce/reduce)
    example: a • x y
    reduce:  [a] • x y  (as A)
    reduce:  [a] • x z  (as B)
    items:   A → a •
             B → a •
    these two examples first differ 2 tokens after • (`y` or `z`), and others may differ only later; the parser sees one token
    help: put #[inline] on `A` and `B`, so that the parser can choose later
    or put #[split] on this alternative so that the parser follows both readings
    ");
    // Palindromes are unambiguous, and no lookahead is enough: the search must give up.
    assert!(errors(&grammar("S -> a S a | b S b | ε")).iter().all(|error| !error.message.contains("ambiguous")));
}

#[test]
fn slr_reduces_where_it_need_not() {
    insta::assert_snapshot!(printed(errors(&under(TableKind::Slr, "S -> L = R | R; L -> * R | id; R -> L"))), @"
    `R` has a conflict before `=` (shift/reduce)
    example: id • = id
    shift:   [id • = id]
    reduce:  [id] •
    items:   S → L • = R
             R → L •
    the next token tells the two apart (`=` or the end of the input), but this table allows both before `=`
    help: SLR(1) has this conflict; `lalr` has none: use #[table(lalr)]
    ");
}

#[test]
fn the_plain_predictive_table_asks_for_transformations() {
    let grammar = Grammar { notation: Notation::Textbook, ..grammar("E -> E + T | T; T -> id | id ( E )") };
    let sets = Sets::new(&grammar);
    let report =
        ConflictReport::of_ll(&grammar, &sets, &LlConflicts::of_plain(&grammar, &LlTable::plain(&grammar, &sets)), 10)
            .unwrap();
    insta::assert_snapshot!(printed(report.diagnostics(&grammar)), @"
    `E` has a conflict before `id` (LL(1) cell [E, id])
    example: • id + id
    first:   [• id + id]
    second:  [• id]
    items:   E → • E + T
             E → • T
    these two examples first differ 2 tokens after • (`+` or the end of the input), and others may differ only later; the parser sees one token
    help: remove the left recursion, as `slr transform --left-recursion` does
    `T` has a conflict before `id` (LL(1) cell [T, id])
    example: • id
    first:   [• id]
    second:  [• id ( id )]
    items:   T → • id
             T → • id ( E )
    these two examples first differ 2 tokens after • (the end of the input or `(`), and others may differ only later; the parser sees one token
    help: factor out the common prefix, as `slr transform --left-factor` does
    ");
}

#[test]
fn ten_causes_are_explained_and_the_rest_counted() {
    let operators: String = (0..120).map(|i| format!("E op{i} E | ")).collect();
    let errors = errors(&grammar(&format!("E -> {operators} n")));
    assert_eq!((errors.len(), errors[10].message.as_str()), (11, "110 more causes of conflicts are not shown"));
    assert!(errors[..10].iter().all(|error| error.message.contains("is ambiguous")));
}

#[test]
fn expected_counts_must_be_exact() {
    assert_eq!(errors(&expecting(1, 0, DANGLING_ELSE)), []);
    insta::assert_snapshot!(printed(errors(&expecting(2, 0, DANGLING_ELSE))), @"
    expected 2 shift/reduce and 0 reduce/reduce conflicts, but found 1 and 0
    help: to accept these, declare #[expect(shift_reduce = 1, reduce_reduce = 0)]
    ");
    assert_eq!(errors(&expecting(0, 1, DANGLING_ELSE)).len(), 2);
    assert_eq!(errors(&expecting(1, 0, "S -> x"))[0].help.as_deref(), Some("remove this declaration"));
}

#[test]
fn only_the_rules_to_blame_are_said_to_derive_no_sentence() {
    insta::assert_snapshot!(printed(errors(&grammar("S -> A | B; A -> ( B ); B -> A x"))), @"
    `A` derives no sentence, so it can never be parsed
    help: add an alternative that does not lead back to `A`
    ");
}

/// Checks a tree against the productions, and gives its leaves.
fn assert_derives(grammar: &Grammar, reading: &Reading) {
    let (mut pending, mut leaves) = (vec![Symbol::Nonterminal(grammar.starts[0])], Vec::new());
    for &node in &reading.tree {
        match node {
            Derived::Leaf(terminal) => {
                assert_eq!(pending.pop(), Some(Symbol::Terminal(terminal)));
                leaves.push(terminal);
            }
            Derived::Branch(id) => {
                assert_eq!(pending.pop(), Some(Symbol::Nonterminal(grammar.productions[id].lhs)));
                pending.extend(grammar.productions[id].rhs.iter().rev());
            }
        }
    }
    assert_eq!((pending, &leaves), (Vec::new(), &reading.sentence));
}

fn assert_true(grammar: &Grammar, explanation: &Explanation) {
    let example = explanation.example.as_ref().unwrap_or_else(|| panic!("no example in {}", show(grammar)));
    example.readings.iter().for_each(|reading| assert_derives(grammar, reading));
    let trees = Earley::new(grammar, explanation.sentence()).trees();
    assert!(trees > u8::from(explanation.is_ambiguous()), "{:?} in {}", explanation.diagnostic, show(grammar));
    assert_eq!(explanation.is_ambiguous(), explanation.diagnostic.message.contains("ambiguous"));
}

/// Does to the grammar what the help says, if it names something that can be done.
fn apply(cure: &Cure, grammar: &Grammar, place: Place) -> Option<Grammar> {
    let mut cured = grammar.clone();
    let level = Some(Precedence { level: 9, associativity: Associativity::Left });
    if let Cure::Levels { terminals, .. } | Cure::InlineWithLevels(_, terminals) = cure {
        terminals.iter().for_each(|&terminal| cured.terminals[terminal].precedence = level);
        for production in cured.productions.iter_mut().filter(|production| production.precedence.is_none()) {
            production.precedence =
                crate::grammar::last_terminal(&production.rhs).and_then(|last| cured.terminals[last].precedence);
        }
    }
    let blamed = cured.productions.iter_mut().find(|production| production.place == place)?;
    match cure {
        Cure::Table { kind, .. } => cured.table = Some(*kind),
        Cure::Inline(rules) => cured = cure_tester::inline(&cured, rules)?.0,
        Cure::InlineWithLevels(rule, _) => cured = cure_tester::inline(&cured, &[*rule])?.0,
        Cure::Levels { needs_prec, .. } => blamed.precedence = if *needs_prec { level } else { blamed.precedence },
        Cure::Nearest(_) | Cure::Longest => blamed.prefers_shift = true,
        _ => return None,
    }
    Some(cured)
}

#[test]
fn examples_are_sentences_ambiguous_ones_have_two_trees_and_cures_work() {
    let (mut random, mut ambiguous, mut cured) = (Random(5), 0, 0);
    for round in 0..300 {
        let kind = [TableKind::Lr0, TableKind::Slr, TableKind::Lalr, TableKind::Lr1][round % 4];
        let grammar = Grammar { table: Some(kind), ..random_grammar(&mut random, round % 3 == 0) };
        let sets = Sets::new(&grammar);
        let automaton = Automaton::new(&grammar, &sets, kind).unwrap();
        let report = ConflictReport::of_lr(&grammar, &sets, &automaton, kind, 2);
        for (explanation, cause) in report.explanations.iter().zip(causes::of_lr(&grammar, &automaton)) {
            assert_true(&grammar, explanation);
            ambiguous += usize::from(explanation.is_ambiguous());
            if let Some(after) = apply(&explanation.cure, &grammar, explanation.diagnostic.place) {
                let automaton = Automaton::new(&after, &Sets::new(&after), after.table.unwrap()).unwrap();
                let remains = causes::of_lr(&after, &automaton).iter().any(|left| left.key == cause.key);
                assert!(
                    !remains,
                    "{:?} fails for {:?} in {}",
                    explanation.cure,
                    explanation.diagnostic,
                    show(&grammar)
                );
                cured += 1;
            }
        }
    }
    assert!(ambiguous > 100 && cured > 100, "{ambiguous} ambiguous, {cured} cured");
}

#[test]
fn examples_of_ll1_conflicts_are_true_too() {
    let (mut random, mut explained) = (Random(6), 0);
    for _ in 0..100 {
        let grammar = random_grammar(&mut random, false);
        let sets = Sets::new(&grammar);
        let mut tables = vec![LlConflicts::of_plain(&grammar, &LlTable::plain(&grammar, &sets))];
        if super::cycles(&grammar, &sets).is_empty() {
            tables.push(LlTable::rewritten(&grammar, &sets).unwrap().1);
        }
        for explanation in tables
            .iter()
            .flat_map(|conflicts| ConflictReport::of_ll(&grammar, &sets, conflicts, 1).unwrap().explanations)
        {
            assert_true(&grammar, &explanation);
            explained += 1;
        }
    }
    assert!(explained > 50);
}
