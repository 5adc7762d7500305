use rowan::{Language, SyntaxKind, SyntaxNode};
use slr_runtime::grammar;

#[deny(warnings, missing_docs, clippy::pedantic)]
pub mod lang {
    //! A public grammar under strict lints.
    slr_runtime::grammar! {
        #[kinds(Kind)]
        pub grammar Lang;
        tokens { skip r"\s+", skip COMMENT = r"//.*", #[name = "name"] ID = r"[a-z]+" }
        pub program { statement* }
        statement { Let = "let" ID "=" listed<sum> ";", stop, "`" }
        #[inline] stop { Now = "stop" }
        listed<item> { item }
        sum { Plus = sum "+" ID, ID }
    }
}
use lang::{Kind, Lang};

#[test]
fn a_node_has_its_labels_kind_or_else_its_rules() {
    use Kind::*;
    let tree = Lang::program().tree("let x=a+b;// c\nstop?");
    let kinds: Vec<Kind> = tree.root().walk().map(|(_, node)| Kind::of(node)).collect();
    let first = [Program, StatementLet, LetToken, Skipped, IdToken, EqToken, Listed, SumPlus, Sum, IdToken, PlusToken];
    let rest = [IdToken, SemicolonToken, CommentToken, Skipped, StopNow, StopToken, Error, Error];
    assert_eq!(kinds, [&first[..], &rest].concat());
    assert_eq!(size_of::<Kind>(), 2);
}

#[test]
fn an_unfinished_root_and_a_foreign_node_have_kinds() {
    grammar! { #[kinds(Sort)] grammar Nest<T: Copy>(_unused: &T); pub nest { Deeper = "[" nest "]", "x" } }
    let tree = Nest::nest(&0).max_depth(2).tree("[[[[x]]]]");
    assert_eq!((Sort::of(tree.root()), Kind::of(tree.root())), (Sort::Nest, Kind::Error));
}

#[test]
fn a_rowan_tree_is_walked_by_kinds() {
    let text = "let x = a + b; // sum\nlet y = c;";
    let root = SyntaxNode::<Kind>::new_root(Lang::program().tree(text).to_rowan(|node| Kind::of(node).into()));
    assert_eq!((root.kind(), root.to_string()), (Kind::Program, text.to_owned()));
    let sum = root.descendants().find(|node| node.kind() == Kind::SumPlus).unwrap();
    assert_eq!(sum.ancestors().map(|node| node.kind()).nth(2), Some(Kind::StatementLet));
    let comment = root.children_with_tokens().find(|element| element.kind() == Kind::CommentToken).unwrap();
    assert_eq!(comment.to_string(), "// sum");
    assert_eq!(Kind::kind_from_raw(SyntaxKind(u16::MAX)), Kind::Error);
}

#[test]
fn rowan_walks_over_all_tokens_past_empty_nodes() {
    slr_runtime::grammar! {
        #[kinds(Kind)] grammar G;
        tokens { skip " ", ID = r"[a-z]+" }
        pub file { item* }
        item { marks "fn" ID marks ";" }
        marks { "pub"* }
    }
    let text = "fn a; pub fn b pub; fn c;";
    let root = SyntaxNode::<Kind>::new_root(G::file().tree(text).to_rowan(|node| Kind::of(node).into()));
    let forwards: String =
        std::iter::successors(root.first_token(), |it| it.next_token()).map(|it| it.to_string()).collect();
    let backwards = std::iter::successors(root.last_token(), |it| it.prev_token()).map(|it| it.text().len());
    assert_eq!((forwards.as_str(), backwards.sum::<usize>()), (text, text.len()));
    assert_eq!(root.descendants().filter(|node| node.kind() == Kind::Marks).count(), 6);
}
