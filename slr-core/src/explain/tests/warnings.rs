//! What is said of a grammar that builds.

use crate::testing::block::{diagnostics, warnings};

/// The same under an LR table and under `ll1`.
fn under_both(body: &str) -> Vec<String> {
    let [lr, ll] = ["", "#[table(ll1)]"].map(|table| warnings(&format!("{table} grammar G; {body}")));
    assert_eq!(lr, ll);
    lr
}

#[test]
fn precedence_that_settles_nothing() {
    assert_eq!(
        under_both(r#"precedence { left "+" "-", left "*" } pub e { e "+" "n", e "-" "n", e "*" "n", "n" }"#),
        [
            r#""+": the precedence of `+` and `-` settles no conflict"#,
            r#""*": the precedence of `*` settles no conflict"#
        ]
    );
    assert_eq!(
        under_both(r#"precedence { left "+" "(", right NEG } pub e { e "+" e, "(" e ")", "n" }"#),
        [r#""(": the precedence of `(` settles no conflict"#, "NEG: the precedence of `NEG` settles no conflict"]
    );
}

#[test]
fn attributes_that_settle_nothing() {
    assert_eq!(
        under_both(r#"precedence { left "+", right NEG } pub e { e "+" e, #[prec(NEG)] "-" "n", "n" }"#),
        [r#""-" "n": this #[prec] settles no conflict"#]
    );
    assert_eq!(
        under_both(r#"pub s { #[prefer(shift)] "if" s, #[prefer(shift)] "if" s "else" s, "x" }"#),
        [r#""if" s "else" s: this #[prefer(shift)] settles no conflict"#]
    );
}

#[test]
fn what_settles_something_is_left_alone() {
    for body in [
        r#"precedence { left "+", right "!", right NEG } pub e { e "+" e, "!" e, #[prec(NEG)] "-" e, "n" }"#,
        r#"precedence { left "+", left "*" } pub e { e op e, "n" } #[inline] op { "+", "*" }"#,
        r#"precedence { left "+" SUM } pub e { e op e, "(" op ")" } #[inline] op { #[prec(SUM)] "+" }"#,
        r#"pub s { #[prefer(shift)] "if" s ("else" s)?, "x" }"#,
        r#"precedence { left "+" } pub e { #[cfg(feature = "sums")] e "+" e, "n" }"#,
        r#"pub s { "x" } _spare { #[prefer(shift)] "y" }"#,
    ] {
        assert_eq!(under_both(body), [""; 0], "{body}");
    }
}

#[test]
fn pitfall_14_precedence_makes_a_split_and_a_priority_idle() {
    let sum = r#"grammar G; precedence { left "+" } pub e { #[split] #[priority(1)] e "+" e, "n" }"#;
    assert_eq!(
        warnings(sum),
        [r#"e "+" e: this #[split] splits no conflict"#, r#"e "+" e: this #[priority] chooses between no readings"#]
    );
    let beside_a_split = r#"pub s { a "x" "y" e, "a" "x" "z" } a { #[split] "a" }"#;
    assert_eq!(warnings(&format!("{sum} {beside_a_split}")), warnings(sum));
}

#[test]
fn a_mark_on_a_rule_or_around_a_list_needs_only_one_use() {
    assert_eq!(warnings(r#"grammar G; pub s { a "x" "y", "a" "x" "z" } #[split] a { "a", "b" }"#), [""; 0]);
    assert_eq!(warnings(r#"grammar G; pub s { a } #[split] a { "a", "b" }"#), ["a: this #[split] splits no conflict"]);
    assert_eq!(warnings(r#"grammar G; pub s { #[split] "a"+ "x" "y", b+ "x" "z" } b { "a" }"#), [""; 0]);
}

#[test]
fn a_tie_is_shown_unless_a_priority_or_precedence_breaks_it() {
    let block = |priority: &str| {
        format!(
            r#"grammar G; precedence {{ left "*" }}
            pub s {{ {priority} "id" "*" "id" ";", e ";" }} e {{ e "*" e, #[split] "id" }}"#
        )
    };
    let tied = block("");
    let [(tie, r#""id""#)] = &diagnostics(&tied)[..] else { panic!("{:?}", diagnostics(&tied)) };
    insta::assert_snapshot!(tie.text(), @"
    `e` is ambiguous: two readings tie, so parsing this example is an error

    example: id • * id ;
    shift:   [id * id ;]
    reduce:  [id] * id ;

    help: put #[priority(1)] on `s → id * id ;` to let the first reading win, so that the example becomes `[id * id ;]`
    ");
    assert_eq!(warnings(&block("#[priority(1)]")), [""; 0]);
    assert_eq!(warnings(&block("#[priority(-1)]")), [""; 0]);
    let chain = diagnostics(r#"#[table(glr)] grammar G; pub e { e "+" e, "n" }"#);
    assert!(chain[0].0.text().contains("no #[priority] can choose"));
}

#[test]
fn a_tie_is_found_behind_many_harmless_splits() {
    let uses: String = (0..60).map(|n| format!(r#"a{n} "x" "y", "k{n}" "x" "z", "#)).collect();
    let rules: String = (0..60).map(|n| format!(r#"a{n} {{ #[split] "k{n}" }} "#)).collect();
    let found = warnings(&format!(r#"grammar G; pub s {{ {uses} e }} {rules} e {{ #[split] e "+" e, "n" }}"#));
    assert!(matches!(&found[..], [only] if only.contains("two readings tie")), "{found:?}");
}

#[test]
fn a_split_needs_an_lr_table() {
    let [(error, text)] = &diagnostics(r#"#[table(ll1)] grammar G; pub s { #[split] "a" "b" }"#)[..] else { panic!() };
    assert_eq!((&error.message[..26], *text), ("#[split] needs an LR table", r#""a" "b""#));
}
