//! `#[spans]`.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use slr_runtime::{Span, grammar};

use crate::support::on_tables;

grammar! {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    #[cfg_attr(test, derive(std::hash::Hash))]
    #[cfg_attr(not(test), derive(Hash, Default))]
    #[spans]
    grammar Lang;
    tokens { skip r"\s+", ID = r"[a-z]+", NUM: u8 = digits:r"[0-9]+" => digits.parse()? }

    pub program: struct Program { statements:statement* }
    statement: enum Statement {
        Let = "let" name:ID "=" value:expr ";",
        Stop = "stop" ";",
        Swap = "swap" pair<name, expr> ";",
        #[cfg(not(test))]
        Absent = "absent",
    }
    #[placeholder]
    pub expr: enum Expr {
        Name = name,
        Number = NUM,
        Negate = "-" expr,
        Tagged = "#" word:spanned<ID>,
        "(" expr ")",
        "+" n:NUM => Expr::Number(n, span),
        Twice = span:@ "*" n:NUM => Expr::Twice { n, span },
        "?" e:expr => Expr::Number(format!("{span:?}").len() as u8, e.span()),
    }
    #[inline]
    name: struct Name { ID }
    pair<a, b>: struct Pair<a, b> { "<" first:a second:b ">" }
}

#[test]
fn each_value_has_the_span_of_its_alternative() {
    let text = " let x = -( y );  stop; swap <a 1>; ";
    let program = Lang::program().parse(text).unwrap();
    assert_eq!(&text[program.span.range()], text.trim());
    let [
        Statement::Let { value: whole @ Expr::Negate(inner, _), span, .. },
        Statement::Stop(stop),
        Statement::Swap(pair, _),
    ] = &program.statements[..]
    else {
        panic!("{program:?}")
    };
    let spans = [*span, whole.span(), inner.span(), *stop, pair.span, pair.first.1, pair.second.span()];
    assert_eq!(spans.map(|span| &text[span.range()]), ["let x = -( y );", "-( y )", "y", "stop;", "<a 1>", "a", "1"]);
    assert_eq!(Lang::program().parse("  ").unwrap().span(), Span::new(0, 0));
}

#[test]
fn an_action_has_its_span_without_a_binding() {
    let spans = [" + 1", " * 1", "? 1"].map(|text| Lang::expr().parse(text).unwrap().span());
    assert_eq!(spans, [Span::new(1, 4), Span::new(1, 4), Span::new(2, 3)]);
}

#[test]
fn that_span_hides_an_argument_and_gives_way_to_a_binding() {
    grammar! {
        #[spans]
        grammar G(span: Span);
        pub s: Span { "a" "a" => span, "b" span:spanned<"b"> => span.1, "c" (Word { span: inner, .. }, _):spanned<word> => span.join(inner) }
        word: struct Word { text:"c" }
    }
    let spans = ["aa", "bb", "cc"].map(|text| G::s(Span::new(8, 9)).parse(text).unwrap().range());
    assert_eq!(spans, [0..2, 1..2, 0..2]);
}

#[test]
fn comparisons_and_hashes_pass_over_the_span() {
    let (parse, hasher) = (|text| Lang::program().parse(text).unwrap(), RandomState::new());
    let (tight, loose) = (parse("let x=-y;stop;swap<a 1>;"), parse(" let x = - (y) ; stop ; swap < a 1 > ;"));
    assert_eq!(tight, loose);
    assert_eq!((tight.cmp(&loose), tight.partial_cmp(&loose)), (Ordering::Equal, Some(Ordering::Equal)));
    assert_eq!(hasher.hash_one(&tight), hasher.hash_one(&loose));

    let ascending = ["let a = z;", "let a = 1;", "let a = 2;", "let b = a;", "stop;", "swap <a 1>;"].map(parse);
    for pair in ascending.windows(2) {
        assert!(pair[0] != pair[1] && pair[0] < pair[1] && pair[1].cmp(&pair[0]).is_gt(), "{pair:?}");
        assert_ne!(hasher.hash_one(&pair[0]), hasher.hash_one(&pair[1]));
    }
    // A span that the grammar asks for is a field like any other.
    assert_ne!(parse("let x = #a;"), parse("let x = # a;"));
}

#[test]
fn a_placeholder_has_one_span() {
    let program = Lang::program().partial().recover("let x = 999;").value.unwrap();
    let [Statement::Let { value: value @ Expr::Missing(_), .. }] = &program.statements[..] else {
        panic!("{program:?}")
    };
    assert_eq!(value.span(), Span::new(8, 11));
}

#[test]
fn both_drivers_give_the_same_spans() {
    on_tables!(slr, ll1; {
        #[spans]
        grammar G;
        tokens { skip " ", ID = r"[a-z]" }
        pub sum: enum Sum { Add = sum "+" gap ID, One = ID }
        gap: struct Gap { "_"? }
    } {
        let Sum::Add(left, gap, _, span) = G::sum().parse("a + b + c").unwrap() else { panic!() };
        assert_eq!([left.span(), gap.span(), span], [Span::new(0, 5), Span::new(7, 7), Span::new(0, 9)]);
    });
}

#[test]
fn a_comparison_asks_of_generics_what_a_derive_would() {
    grammar! {
        #[derive(PartialEq)]
        #[spans]
        grammar G<T: Iterator>(items: &mut T) where T::Item: std::fmt::Debug;
        pub s: struct Next { item:item }
        item: Option<T::Item> { "x" => items.next() }
    }
    let next = |mut items: std::ops::Range<u8>| G::s(&mut items).parse("x").unwrap();
    assert!(next(1..2) == next(1..3) && next(1..2) != next(2..3));
}
