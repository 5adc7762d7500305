use std::collections::BTreeMap;

use slr_runtime::{Span, grammar};

use crate::{Calc, expected, on_every_table};

#[test]
fn arithmetic_follows_its_precedence() {
    let parser = Calc::expr();
    for (text, value) in [("1 + 2 * 3", 7), ("10 - 3 - 2", 5), ("-2 * -(3 + 1)", 8), ("max(1, 8 / 2, 3)", 4)] {
        // One parser serves texts that do not outlive it.
        assert_eq!(parser.parse(&String::from(text)).unwrap(), value);
    }
}

#[test]
fn repetitions_and_groups_have_their_values() {
    on_every_table!({
        tokens { skip " ", ID = r"[a-z]" }
        pub all: (Option<&'input str>, Vec<&'input str>, Vec<(&'input str, &'input str)>) {
            ("?" ID)? ("+" | "-")* ":" (ID "=" ID)+,
        }
        pub lists: (Vec<&str>, Vec<&str>, Vec<&str>) {
            "(" sep<ID, ","> ")" "[" sep1<ID, (";" | ",")> "]" "{" sep_trailing<ID, ","> "}",
        }
        pub empties: u8 { "!" a:one b:two c:three => a + b + c }
        one: u8 { => 1 }
        two: u8 { () => 2 }
        three: u8 { ε => 4 }
    } {
        assert_eq!(G::all().parse("?a + - : b=c d=e").unwrap(), (Some("a"), vec!["+", "-"], vec![("b", "c"), ("d", "e")]));
        assert_eq!(G::all().parse(": b=c").unwrap(), (None, vec![], vec![("b", "c")]));
        assert_eq!(G::lists().parse("() [a;b,c] {d,e,}").unwrap(), (vec![], vec!["a", "b", "c"], vec!["d", "e"]));
        assert_eq!(G::lists().parse("(a,b) [c] {}").unwrap(), (vec!["a", "b"], vec!["c"], vec![]));
        for bad in ["(a,) [a] {}", "() [] {}", "() [a] {,}"] {
            assert!(G::lists().parse(bad).is_err(), "{bad}");
        }
        assert_eq!(G::empties().parse("!").unwrap(), 7);
    });
}

#[test]
fn optional_parts_need_no_early_decision() {
    grammar! {
        grammar G;
        tokens { skip " ", ID = r"[a-z]" }
        pub typed: (Option<&str>, &str) { ID? ID "!" }
        pub many: usize {
            a:"0"? b:"1"? c:"2"? d:"3"? e:"4"? f:"5"? g:"6"? h:"7"? i:"8"? j:"9"? => [a, b, c, d, e, f, g, h, i, j].iter().flatten().count(),
        }
    }
    assert_eq!(G::typed().parse("a !").unwrap(), (None, "a"));
    assert_eq!(G::typed().parse("a b !").unwrap(), (Some("a"), "b"));
    assert_eq!(G::many().parse("0 3 7 9").unwrap(), 4);
}

#[test]
fn empty_symbols_pull_no_skipped_text_into_a_span() {
    on_every_table!({
        tokens { skip " ", ID = r"[a-z]" }
        pub s: (Span, Span) { "[" d "]" }
        d: (Span, Span) { at:@ (_, modifier):spanned<m> ID t => (at, modifier) }
        m { "pub", () }
        t { "?", () }
        pub items: Vec<((Option<&str>, &str), Span)> { spanned<("pub"? ID)>* }
    } {
        assert_eq!(G::s().parse("[  x  ]").unwrap(), (Span::new(3, 4), Span::new(1, 1)));
        assert_eq!(G::s().parse("[ pub x ? ]").unwrap(), (Span::new(2, 9), Span::new(2, 5)));
        let spans: Vec<_> = G::items().parse(" a  pub b ").unwrap().into_iter().map(|item| item.1).collect();
        assert_eq!(spans, [1..2, 4..9]);
    });
}

#[test]
fn a_repeated_group_takes_nothing_more() {
    on_every_table!({ tokens { skip " ", ID = r"[a-z]" } pub s { ("go" ID)+ } } {
        assert_eq!(G::s().parse("go a b").unwrap_err().span(), 5..6);
    });
}

#[test]
fn nonassoc_refuses_a_chain() {
    on_every_table!(slr, lalr, lr1, canonical; {
        tokens { N = r"[0-9]" }
        precedence { nonassoc "<", left "+" }
        pub e { e "<" e, e "+" e, N }
    } {
        G::e().parse("1<2+3").unwrap();
        assert_eq!(G::e().parse("1<2<3").unwrap_err().span(), 3..4);
        assert_eq!(expected(G::e().parse("1<2<3")), ["+", "end of input"]);
    });
}

#[test]
fn rules_take_parameters() {
    on_every_table!({
        tokens { skip " ", N: u8 = n:r"[0-9]" => n.parse()?, ID = r"[a-z]" }
        pub s: (u8, Vec<(&str, u8)>, &str) { parens<parens<N>> between<"[", pair<ID, N>*, "]"> parens<"!"> }
        parens<x>: x { "(" x ")" }
        between<l, x, r>: x { l x r }
        pair<k, v>: (k, v) { key:k ":" value:v => (key, value) }
    } {
        assert_eq!(G::s().parse("((1)) [a:2 b:3] (!)").unwrap(), (1, vec![("a", 2), ("b", 3)], "!"));
    });
}

#[test]
fn an_inline_rule_keeps_its_operators_precedence() {
    grammar! {
        grammar G;
        tokens { N: i32 = n:r"[0-9]" => n.parse()? }
        precedence { left "+", left "*" }
        pub e: i32 { a:e apply:op b:e => apply(a, b), N }
        #[inline]
        op: fn(i32, i32) -> i32 { "+" => |a, b| a + b, "*" => |a, b| a * b }
    }
    assert_eq!(G::e().parse("1+2*3").unwrap(), 7);
    assert_eq!(G::e().parse("2*3+1").unwrap(), 7);
}

#[test]
fn punctuation_does_not_spoil_a_default_value() {
    grammar! {
        grammar G;
        tokens { N: u8 = n:r"[0-9]" => n.parse()?, OPEN = "<" }
        pub s: u8 { OPEN N nothing ";"? }
        nothing { "." }
    }
    assert_eq!(G::s().parse("<4.;").unwrap(), 4);
}

#[test]
fn actions_may_hold_commas_outside_delimiters() {
    struct Pair<A, B>(A, B);
    impl<A, B> Pair<A, B> {
        const SEVEN: usize = 7;
    }
    grammar! {
        grammar G;
        pub s: usize {
            "a" => BTreeMap::<u8, u8>::new().len(),
            "b" => <Pair<u8, u8>>::SEVEN,
            "c" => usize::from(size_of::<u8>() < 2 || size_of::<u16>() > 3) << 1,
            "d" => std::ptr::null::<u8>() as *const Pair<u8, u8> as usize | 4,
            "e" => { 5 }
            "f" => { 3usize }.pow(2),
            "g" add:add => add(2, 4),
        }
        add: fn(usize, usize) -> usize { => |a: usize, b| -> usize { a + b }, }
    }
    assert_eq!(["a", "b", "c", "d", "e", "f", "g"].map(|text| G::s().parse(text).unwrap()), [0, 7, 2, 4, 5, 9, 6]);
}

trait Build {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
}

impl Build for Vec<String> {
    type Node = usize;
    fn leaf(&mut self, text: &str) -> usize {
        self.push(text.to_owned());
        self.len()
    }
}

#[test]
fn the_header_takes_generics_and_arguments() {
    grammar! {
        pub(crate) grammar Lang<'a, 'unused, B: Build<Node: Into<usize>>, const N: usize = 2>(env: &'a mut B, _size: [u8; N]) where B::Node: Copy;
        tokens { skip " ", ID = r"[a-z]+" }
        pub program: Vec<B::Node> { leaf* }
        leaf: B::Node { id:ID => env.leaf(&id[..N]) }
    }
    let mut env = Vec::new();
    assert_eq!(Lang::program(&mut env, [0; 2]).parse("abc def").unwrap(), [1, 2]);
    assert_eq!(env, ["ab", "de"]);
}

#[test]
fn arguments_act_as_local_variables() {
    grammar! {
        grammar G(seen: &mut Vec<&'input str>, count: u32, prefix: String, scale: &u32);
        tokens { skip " ", ID = id:r"[a-z]+" => { seen.push(id); id } }
        pub s: Vec<String> { item* }
        item: String { ID => { count += scale; format!("{prefix}{count}") } }
    }
    let mut seen = Vec::new();
    assert_eq!(G::s(&mut seen, 1, "#".into(), &2).parse("a b").unwrap(), ["#3", "#5"]);
    assert_eq!(seen, ["a", "b"]);
}

#[test]
fn actions_run_in_the_same_order_on_every_table() {
    on_every_table!({
        tokens { skip " ", N = r"[0-9]+" }
        pub sum: String { a:sum "-" b:product => format!("({a}-{b})"), product }
        product: String { a:product "*" b:atom => format!("({a}*{b})"), atom }
        atom: String { n:N => n.into(), n:N "!" => format!("{n}!") }
    } {
        assert_eq!(G::sum().parse("10 - 3! * 4 * 5 - 2").unwrap(), "((10-((3!*4)*5))-2)");
    });
}

#[test]
fn a_grammar_can_come_from_a_macro() {
    macro_rules! keyword {
        ($name:ident, $word:literal, $ty:ty, $value:expr) => {
            grammar! { grammar $name; pub s: $ty { $word => $value } }
        };
    }
    keyword!(Yes, "yes", Option<u8>, Some(1 + 1));
    assert_eq!(Yes::s().parse("yes").unwrap(), Some(2));
}

#[test]
fn the_smallest_grammars_work() {
    on_every_table!({ pub s { () } } {
        assert!(G::s().parse("").is_ok() && G::s().recover("x").value.is_some());
        assert_eq!(expected(G::s().parse("x")), ["end of input"]);
    });
    grammar! { grammar NoTokens; tokens: u8 {} pub s: u8 { => 1 } }
    assert_eq!(NoTokens::s().parse_tokens([0u8; 0]).unwrap(), 1);
}

#[test]
fn values_can_borrow_from_arguments_and_the_input() {
    trait Arena {
        type Node;
        fn add(&self, text: &str) -> &Self::Node;
    }
    impl Arena for [u8; 2] {
        type Node = u8;
        fn add(&self, text: &str) -> &u8 {
            &self[text.len()]
        }
    }
    #[derive(Debug, PartialEq)]
    struct Unknown<'a>(&'a str);
    grammar! {
        #[error(Unknown<'input>)]
        grammar G<'a, A: Arena>(arena: &'a A);
        tokens { ID = r"[a-z]+" }
        pub s: (&'a A::Node, &str) { id:ID => if id.len() < 2 { (arena.add(id), id) } else { Err(Unknown(id))? } }
    }
    assert_eq!(G::s(&[4, 5]).parse("a").unwrap(), (&5, "a"));
    assert_eq!(G::s(&[4, 5]).parse("ab").unwrap_err().into_action_error(), Some(Unknown("ab")));
}

#[test]
fn pub_rules_can_use_each_other() {
    on_every_table!({
        tokens { skip " ", N: u8 = n:r"[0-9]" => n.parse()? }
        pub list: Vec<u8> { "[" item* "]" }
        pub item: u8 { N, all:list => all.iter().sum() }
    } {
        assert_eq!((G::list().parse("[1 [2 3]]").unwrap(), G::item().parse("[1 2]").unwrap()), (vec![1, 5], 3));
        assert_eq!(expected(G::item().parse("1 ]")), ["end of input"]);
        assert_eq!(G::item().tree("[1]").root().kind(), "item");
    });
}

#[test]
fn lists_keep_their_items_apart_from_other_values_of_that_type() {
    on_every_table!({
        tokens { skip " ", N: u32 = n:r"[0-9]+" => n.parse()? }
        pub s: (u32, Vec<u32>, u32, Vec<Vec<u32>>) { N "[" sep1<N, ("," N)> "]" N ("(" N+ ")")* }
        pub long: Vec<u32> { N* }
    } {
        assert_eq!(G::s().parse("1 [2, 0 3] 4 (5 6) (7)").unwrap(), (1, vec![2, 3], 4, vec![vec![5, 6], vec![7]]));
        assert_eq!(G::long().parse(&"1 ".repeat(1_000)).unwrap(), [1; 1_000]);
        assert_eq!(G::s().parse(&format!("1 [2] 3 ({})", "4 ".repeat(1_000))).unwrap().3, [[4; 1_000]]);
    });
}
