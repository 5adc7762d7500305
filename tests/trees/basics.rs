use slr_runtime::grammar;

use crate::{Calc, on_every_table};

#[test]
fn a_tree_keeps_skipped_text_and_marks_repairs() {
    let text = " max(1, ? 2 ";
    let tree = Calc::expr().tree(text);
    assert_eq!(tree.to_string(), text);
    insta::assert_snapshot!(format!("{tree:?}"), @r#"
    expr 0..12
      skipped text 0..1 " "
      max 1..4 "max"
      ( 4..5 "("
      expr 5..6
        number 5..6 "1"
      , 6..7 ","
      skipped text 7..8 " "
      error 8..9
        invalid token 8..9 "?"
      skipped text 9..10 " "
      expr 10..11
        number 10..11 "2"
      ) 11..11 (missing)
      skipped text 11..12 " "
    "#);
    assert_eq!(tree.errors().len(), 1);
}

#[test]
fn every_table_gives_the_same_tree_without_helpers() {
    on_every_table!({
        tokens { skip " ", ID = r"[a-z]" }
        pub s { "[" sep_trailing<d, ","> "]" }
        d { m path t }
        path { path "." ID, ID }
        m { "pub", () }
        t { "?", () }
    } {
        let tree = G::s().tree("[  x.y  ,]");
        let rules: Vec<_> = tree.root().walk().filter(|(_, node)| !node.is_token()).map(|entry| format!("{entry:?}")).collect();
        assert_eq!(rules, ["(0, s 0..10)", "(1, d 3..6)", "(2, m 3..3)", "(2, path 3..6)", "(3, path 3..4)", "(2, t 6..6)"]);
    });
}

#[test]
fn a_tree_is_searched_by_offset_and_runs_no_action() {
    let tree = Calc::expr().tree("\u{feff}10 / (0)");
    assert!(tree.errors().is_empty());
    let zero = tree.token_at(9).unwrap();
    let enclosing: Vec<_> = std::iter::successors(Some(zero), |node| node.parent()).map(|node| node.text()).collect();
    assert_eq!(enclosing, ["0", "0", "(0)", "\u{feff}10 / (0)"]);
    assert!(tree.token_at(1).unwrap().is_skipped() && tree.token_at(11).is_none());
}

#[test]
fn a_deep_tree_prints_and_drops() {
    grammar! { grammar G; pub e { "[" e "]", "n" } }
    let deep = "[".repeat(1_000_000) + "n" + &"]".repeat(1_000_000);
    let tree = G::e().max_depth(usize::MAX).tree(&deep);
    assert!(tree.errors().is_empty() && tree.to_string() == deep);
    let outline = format!("{:?}", G::e().max_depth(usize::MAX).tree(&deep[900_000..1_100_001]));
    assert!(outline.contains("[100001] n 100000..100001"));
    let limited = G::e().tree(&deep);
    assert!(limited.errors().len() == 1 && limited.to_string() == deep);
}

#[test]
fn a_tree_becomes_a_rowan_tree() {
    let green = Calc::expr().tree("(1) + ?2 ").to_rowan(|node| rowan::SyntaxKind(node.kind().len() as u16));
    assert_eq!(green.to_string(), "(1) + ?2 ");
    assert_eq!(green.children().map(|child| child.kind().0).collect::<Vec<_>>(), [4, 12, 1, 12, 5, 4, 12]);
}
