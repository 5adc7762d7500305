use std::collections::HashSet;
use std::iter::successors;

use slr_runtime::Node;

use crate::texts;

slr_runtime::grammar! {
    grammar G;
    tokens { skip " " }
    pub list { item* }
    item { "x", "(" list ")" }
}

#[test]
fn a_node_equals_only_itself() {
    let (tree, twin) = (G::list().tree("x x"), G::list().tree("x x"));
    assert_eq!(tree.token_at(0).unwrap().parent(), tree.root().children().next());
    assert_ne!(tree.token_at(0), tree.token_at(0).unwrap().parent());
    assert_ne!(tree.root(), twin.root());
    let all = [&tree, &twin, &tree].into_iter().flat_map(|tree| tree.root().walk().map(|(_, node)| node));
    assert_eq!(all.collect::<HashSet<Node<'_>>>().len(), 12);
}

#[test]
fn relatives_end_at_the_root() {
    let tree = G::list().tree("x (x)");
    let (root, inner) = (tree.root(), tree.token_at(3).unwrap());
    assert_eq!(texts(inner.ancestors()), ["x", "x", "(x)", "x (x)"]);
    assert_eq!((inner.next_sibling(), inner.previous_sibling()), (None, None));
    assert_eq!(root.children().next().unwrap().next_sibling(), tree.token_at(1));
    assert_eq!((root.next_sibling(), root.previous_sibling(), root.ancestors().next()), (None, None, None));
    assert_eq!(root.field_name(), None);
}

/// At quadratic cost this would take minutes.
#[test]
fn wide_and_deep_trees_are_walked_in_linear_time() {
    for count in [31, 32, 33, 64, 65, 100_000] {
        let text = "x".repeat(count);
        let tree = G::list().tree(&text);
        let children = || tree.root().children();
        assert!(successors(children().next(), |node| node.next_sibling()).eq(children()));
        assert!(successors(children().next_back(), |node| node.previous_sibling()).eq(children().rev()));
    }
    let text = "(".repeat(50_000) + &")".repeat(50_000);
    let tree = G::list().max_depth(usize::MAX).tree(&text);
    assert_eq!(tree.token_at(50_000).unwrap().ancestors().count(), 100_000);
}
