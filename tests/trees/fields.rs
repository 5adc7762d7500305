use slr_runtime::Node;

use crate::{on_both_drivers, texts};

#[test]
fn fields_are_the_symbols_that_make_a_bindings_value() {
    on_both_drivers!({
        tokens { skip " ", ID = r"[a-z]+" }
        pub call {
            at:@ r#type:ID "(" arguments:sep_trailing<ID, ","> ")" rest:("else" ID)? sign:("+" | "-") pairs:pair* "." last:ID+,
        }
        #[inline] pair: (&str, &str) { key:ID "=" value:ID => (key, value) }
    } {
        let tree = G::call().tree("f (a, b ,) else c - k=v l = w. x y");
        let all = |name| texts(tree.root().fields(name)).join(" ");
        assert_eq!(["type", "arguments", "rest", "sign", "last"].map(all), ["f", "a b", "c", "-", "x y"]);
        assert_eq!(["key", "value", "pairs", "at", "unknown"].map(all), ["k l", "v w", "k = v l = w", "", ""]);
        assert_eq!(tree.root().field("arguments").map(Node::text), Some("a"));
        let named = tree.root().children().filter_map(|node| Some(format!("{}:{}", node.field_name()?, node.text())));
        assert_eq!(
            named.collect::<Vec<String>>().join(" "),
            "type:f arguments:a arguments:b rest:c sign:- key:k pairs:= value:v key:l pairs:= value:w last:x last:y"
        );

        let tree = G::call().tree("f() + . x");
        assert!(["arguments", "rest", "pairs"].iter().all(|name| tree.root().field(name).is_none()));
        assert!(tree.token_at(0).unwrap().field("type").is_none());
    });
}

#[test]
fn fields_outlive_repairs_and_belong_to_one_node() {
    on_both_drivers!({
        tokens { skip " ", ID = r"[a-z]+" }
        pub statement: struct Let { "let" name:ID "=" value:sum ";" }
        sum: enum Sum { Add = left:sum "+" right:ID, Name = ID }
    } {
        let tree = G::statement().tree("let = a + ? b + c;");
        assert!(tree.root().field("name").unwrap().is_missing() && tree.root().field("left").is_none());
        let inner = tree.root().field("value").unwrap().field("left").unwrap();
        assert_eq!((Kind::of(inner), inner.field("right").unwrap().text()), (Kind::SumAdd, "b"));
        let names = [inner, tree.token_at(10).unwrap(), tree.token_at(12).unwrap()].map(Node::field_name);
        assert_eq!(names, [Some("left"), None, Some("right")]);
        assert_eq!(Kind::of(inner.field("left").unwrap()), Kind::SumName);
    });
}
