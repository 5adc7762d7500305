//! A value of a defined type nests no deeper than `max_depth`.

use slr_runtime::{ErrorKind, grammar};

use crate::{on_both_drivers, on_stack};

#[derive(Debug)]
struct Wrapper(Box<Expr>);

grammar! {
    grammar G;
    pub all: Vec<Expr> { sep<sum, ";"> }
    pub sum: enum Expr {
        Add = sum "+" atom,
        Wrapped = wrapper "?",
        Listed = listed "&",
        inner:sum "!" => Expr::Not(Box::new(inner)),
        same:sum "." => same,
        atom,
    }
    wrapper: Wrapper { inner:sum => Wrapper(Box::new(inner)) }
    listed: Vec<Expr> { inner:sum => vec![inner] }
    atom: enum Expr { One = "1", Not = "-" atom, List = "[" sep<sum, ","> "]", "(" sum ")" }
}

fn depth(expr: &Expr) -> usize {
    1 + match expr {
        Expr::One => 0,
        Expr::Add(left, right) => depth(left).max(depth(right)),
        Expr::Wrapped(Wrapper(inner)) | Expr::Not(inner) => depth(inner),
        Expr::List(items) | Expr::Listed(items) => items.iter().map(depth).max().unwrap_or(0),
    }
}

#[test]
fn a_chain_of_a_million_is_an_error_and_is_dropped_safely() {
    on_stack(2048, || {
        for link in ["+1", "?", "!", "&"] {
            let error = G::sum().parse(&format!("1{}", link.repeat(1_000_000))).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{link}");
        }
        for depth in [4_990, 9_990] {
            drop(G::sum().parse(&format!("{}{}", "[".repeat(depth), "]".repeat(depth))));
        }
        let recovered = G::all().partial().recover(&format!("1;1{};1", "+1".repeat(30_000)));
        assert_eq!((recovered.value.unwrap().len(), recovered.errors.len()), (2, 1));
    });
}

#[test]
fn width_and_passing_on_do_not_count() {
    assert!(G::all().max_depth(10).parse(&["[1+1,1+1]"; 1_000].join(";")).is_ok());
    assert!(G::sum().max_depth(10).parse(&format!("1+1{}", ".".repeat(1_000))).is_ok());
}

#[test]
fn the_limit_is_exact_on_both_drivers() {
    on_both_drivers!({ pub sum: enum Sum { Add = sum "+" "1", One = "1" } } {
        let chain = |depth: usize| vec!["1"; depth].join("+");
        assert!(G::sum().max_depth(50).parse(&chain(50)).is_ok());
        assert_eq!(G::sum().max_depth(50).parse(&chain(51)).unwrap_err().kind(), ErrorKind::TooDeep);
        let (mut parser, text) = (G::sum().max_depth(50).push_parser(), chain(60));
        assert!(G::lexer(&text).any(|token| parser.push(token).is_err()));
    });
}

fn random_sum(random: &mut fastrand::Rng, size: usize) -> String {
    match if size == 0 { 0 } else { random.usize(..8) } {
        0 => "1".into(),
        1 | 2 => format!("{}+({})", random_sum(random, size - 1), random_sum(random, size / 3)),
        3 => format!("[{},{}]", random_sum(random, size / 2), random_sum(random, size - 1)),
        _ => random_sum(random, size - 1) + ["?", "!", ".", "+1", "&"][random.usize(..5)],
    }
}

#[test]
fn no_value_passes_the_limit_and_none_is_refused_far_below_it() {
    let (random, mut outcomes) = (&mut fastrand::Rng::with_seed(16), [0, 0]);
    for _ in 0..1_000 {
        let text = [random_sum(random, 40), random_sum(random, 40)].join(";");
        let real = G::all().parse(&text).unwrap().iter().map(depth).max().unwrap();
        let limit = random.usize(5..40);
        match G::all().max_depth(limit).parse(&text) {
            Ok(_) => assert!(real <= limit, "{text}"),
            Err(error) => assert!(2 * real > limit || !error.to_string().contains("the value"), "{text}"),
        }
        outcomes[usize::from(real > limit)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn a_defined_value_is_counted_inside_any_type() {
    grammar! {
        grammar Held;
        pub boxed: Box<Term> { a:boxed "!" => Box::new(Term::Not(a)), a:term => Box::new(a) }
        pub optional: Option<Term> { a:optional "!" => a.map(not), a:term => Some(a) }
        pub paired: (Term, u8) { (a, n):paired "!" => (not(a), n), a:term => (a, 0) }
        pub listed: Vec<Term> { a:listed "!" => vec![Term::List(a)], a:term => vec![a] }
        pub own: Own { a:own "!" => Own(Term::Not(Box::new(a.0))), a:term => Own(a) }
        pub flat: Vec<Term> { all:flat a:term => { let mut all = all; all.push(Term::Not(Box::new(a))); all }, => vec![] }
        term: enum Term { One = "1", Not = "-" term, List = "[" term* "]", Field = "{" field "}" }
        field: (String, Option<Term>) { name:"a" value:term => (name.to_owned(), Some(value)) }
    }
    struct Own(Term);
    fn not(term: Term) -> Term {
        Term::Not(Box::new(term))
    }

    for (depth, expected) in [(100, None), (101, Some(ErrorKind::TooDeep))] {
        let chain = format!("1{}", "!".repeat(depth - 1));

        let errors = [
            Held::boxed().max_depth(100).parse(&chain).err(),
            Held::optional().max_depth(100).parse(&chain).err(),
            Held::paired().max_depth(100).parse(&chain).err(),
            Held::listed().max_depth(100).parse(&chain).err(),
            Held::own().max_depth(100).parse(&chain).err(),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [expected; 5]);
    }
    // Wrapping a value adds no level to it, and neither does the length of a list.
    let wrapped = format!("{}1{}{}", "{a".repeat(10), "}".repeat(10), "!".repeat(89));
    assert!(Held::boxed().max_depth(100).parse(&wrapped).is_ok());
    assert!(Held::flat().max_depth(10).parse(&"1".repeat(1_000)).is_ok());
}

#[test]
fn aliases_cells_and_helpers_are_counted_but_not_a_growing_list() {
    use std::cell::RefCell;
    use std::rc::Rc;

    grammar! {
        grammar Held;
        pub shared: Rc<Term> { a:shared "!" => Rc::new(not(Rc::into_inner(a).unwrap())), a:term => Rc::new(a) }
        pub alias: Alias { a:alias "!" => Box::new(Term::Not(a)), a:term => Box::new(a) }
        pub cell: RefCell<Term> { a:cell "!" => RefCell::new(not(a.into_inner())), a:term => RefCell::new(a) }
        pub result: Result<Term, u8> { a:result "!" => a.map(not), a:term => Ok(a) }
        pub helped: Box<Term> { a:helped "!" => Box::new(not(*a)), a:term => Box::new(a) }
        pub wide: Term { mut all:wide a:term => { all.add(a); all }, empty }
        empty: Term { "!" => Term::List(Vec::new()) }
        term: enum Term { One = "1", Not = "-" term, List = "[" term* "]" }
    }
    type Alias = Box<Term>;
    fn not(term: Term) -> Term {
        Term::Not(Box::new(term))
    }
    impl Term {
        fn add(&mut self, item: Term) {
            if let Term::List(items) = self {
                items.push(item);
            }
        }
    }

    for (depth, expected) in [(100, None), (101, Some(ErrorKind::TooDeep))] {
        let chain = format!("1{}", "!".repeat(depth - 1));
        let errors = [
            Held::shared().max_depth(100).parse(&chain).err(),
            Held::alias().max_depth(100).parse(&chain).err(),
            Held::cell().max_depth(100).parse(&chain).err(),
            Held::result().max_depth(100).parse(&chain).err(),
            Held::helped().max_depth(100).parse(&chain).err(),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [expected; 5]);
    }
    assert!(Held::wide().max_depth(10).parse(&format!("!{}", "1".repeat(1_000))).is_ok());
}
