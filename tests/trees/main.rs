//! The lossless tree: its shape on any input, its kinds and fields, and trees of other lexers' tokens.

mod basics;
mod fields;
mod formatter;
mod kinds;
mod relatives;
mod shape;
mod size;
#[path = "../support/mod.rs"]
mod support;
mod tokens;

use slr_runtime::{Node, Tree};
use support::{Calc, on_every_table};

/// Runs `$test` with a grammar called `G`, whose kinds are `Kind`, on an LR and on an LL table.
macro_rules! on_both_drivers {
    ($table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] #[kinds(Kind)] grammar G; $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
    ($grammar:tt $test:block) => {
        $crate::on_both_drivers!(lalr $grammar $test);
        $crate::on_both_drivers!(ll1 $grammar $test);
    };
}
use on_both_drivers;

fn texts<'tree>(nodes: impl Iterator<Item = Node<'tree>>) -> Vec<&'tree str> {
    nodes.map(Node::text).collect()
}

fn leaves<'tree>(node: Node<'tree>) -> impl Iterator<Item = Node<'tree>> {
    node.walk().map(|(_, node)| node).filter(|node| node.is_token())
}

/// Checks that every way of getting about a tree agrees with every other, and with the text.
fn check_shape(tree: &Tree<'_>, text: &str) {
    let show = |node: Node<'_>| format!("{node:?}");
    assert_eq!(texts(leaves(tree.root())).concat(), text);
    assert!(tree.root().parent().is_none() && tree.token_at(text.len()).is_none());
    for (depth, node) in tree.root().walk() {
        let children: Vec<Node<'_>> = node.children().collect();
        assert_eq!(node.children().len(), children.len());
        assert!(node.children().rev().map(show).eq(children.iter().rev().copied().map(show)));
        let forwards = std::iter::successors(children.first().copied(), |child| child.next_sibling());
        let backwards = std::iter::successors(children.last().copied(), |child| child.previous_sibling());
        assert!(forwards.eq(node.children()) && backwards.eq(node.children().rev()), "{text:?}");
        let mut end = node.span().start;
        for &child in &children {
            assert_eq!((child.span().start, child.parent().map(show)), (end, Some(show(node))), "{text:?}");
            end = child.span().end;
        }
        if node.is_token() {
            assert!(node.span().range().all(|offset| tree.token_at(offset).map(show) == Some(show(node))));
            continue;
        }
        assert_eq!(end, node.span().end);
        let edges = children.first().into_iter().chain(children.last());
        assert!(depth == 0 || edges.copied().all(|edge| !edge.is_skipped()), "{text:?}\n{tree:?}");
    }
}
