//! Parsers that `slr generate` wrote in table format 2, from the `.slr` files beside them. They stand for those that
//! users have stored, so they are never generated again: they must keep working as they are.
#![deny(warnings)]

include!("script.rs");
include!("typedefs.rs");

/// It is public, so that the lints on documentation see it.
pub mod nodes {
    include!("nodes.rs");
}

#[test]
fn a_stored_parser_with_spans_a_visitor_and_an_arena_works() {
    use nodes::{Node, Nodes, Visit};
    struct Leaves(Vec<std::ops::Range<usize>>);
    impl<'ast> Visit<'ast> for Leaves {
        fn visit_node(&mut self, node: &'ast Node<'ast>) {
            self.0.extend(matches!(node, Node::Leaf(..)).then(|| node.span().range()));
            node.walk(self);
        }
    }
    let (arena, mut leaves) = (slr_runtime::bumpalo::Bump::new(), Leaves(Vec::new()));
    let node = Nodes::node(&arena).parse("(a {k: 'b} . #c)").unwrap();
    leaves.visit_node(&node);
    assert_eq!(leaves.0, [1..2, 8..9, 13..15]);
    assert_eq!(node, Nodes::node(&arena).parse("(a{k:'b}.c)").unwrap());
}

#[test]
fn a_stored_parser_with_defined_types_and_splits_works() {
    let text = "# note\nlet as = (a, b) => 1 as t\nlet b = (a, 2)";
    let body = Box::new(Expr::Cast { value: 1, ty: "t" });
    let statements = [
        Statement { name: "as", value: Expr::Arrow { parameters: vec!["a", "b"], body } },
        Statement { name: "b", value: Expr::Tuple(vec![Expr::Name("a"), Expr::Number(2)]) },
    ];
    assert_eq!(Script::program().parse(text).unwrap(), statements);
    assert_eq!(Script::program().recover(text).value.unwrap(), statements);
    assert_eq!(Script::program().tree(text).root().children().filter(|node| node.kind() == "statement").count(), 2);
    assert_eq!(Script::program().parse("let a = (b").unwrap_err().expected().collect::<Vec<_>>(), [")", ","]);
    let recovered = Script::program().partial().recover("let a = 999; let = 2");
    assert!(matches!(recovered.value.unwrap()[..], [Statement { name: "a", value: Expr::Missing(_) }]));
}

#[test]
fn a_stored_ll_parser_with_conditions_works() {
    let items = Typedefs::unit(&mut Vec::new()).parse("t * x; typedef t; t * x;").unwrap();
    assert_eq!(items, ["product", "typedef", "pointer"]);
}

#[test]
fn their_grammars_still_generate() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format_2");
    let output = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated_2.rs");
    for (grammar, name) in [("script.slr", "Script"), ("typedefs.slr", "Typedefs")] {
        slr_gen::generate(folder.join(grammar), &output).unwrap();
        assert!(std::fs::read_to_string(&output).unwrap().contains(&format!("pub struct {name}")));
    }
}
