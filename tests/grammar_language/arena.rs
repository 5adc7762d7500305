//! `#[arena]`.

use slr_runtime::bumpalo::Bump;
use slr_runtime::{ErrorKind, Span, grammar};

use crate::support::on_tables;

grammar! {
    #[derive(Clone, Copy, PartialEq)]
    #[spans]
    #[visit(Visit)]
    #[arena(arena)]
    grammar Lang(arena: &Bump);
    tokens { skip r"\s+", ID = r"[a-z]+" }

    pub program: struct Program { statements:statement* }
    statement: enum Statement {
        Print = "print" sep_trailing<sum, ","> ";",
        If = "if" test:sum then:statement other:("else" spanned<statement>)? "end",
    }
    #[placeholder]
    pub sum: enum Expr { Add = sum "+" atom, atom }
    atom: enum Expr {
        Name = ID,
        Rows = "[" sep<ID+, ";"> "]",
        "(" sum ")",
        "^" name:ID => Expr::Name(arena.alloc_str(&name.to_uppercase()), span),
        "2" e:atom => Expr::Add(arena.alloc(e), arena.alloc(e), span),
    }
}

const ANY: Span = Span::new(0, 0);

#[test]
fn boxes_and_lists_are_references() {
    let arena = Bump::new();
    let program = Lang::program(&arena).parse("if 2 ^a print; else print [a b; c], d, ; end").unwrap();
    let (test, name) = (Expr::Add(&Expr::Name("A", ANY), &Expr::Name("A", ANY), ANY), Expr::Name("d", ANY));
    let other = Statement::Print(&[Expr::Rows(&[&["a", "b"], &["c"]], ANY), name], ANY);
    let other = Some((&other, Span::new(20, 40)));
    assert_eq!(program.statements, [Statement::If { test, then: &Statement::Print(&[], ANY), other, span: ANY }]);

    struct Count(usize);
    impl<'ast> Visit<'ast> for Count {
        fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
            self.0 += 1;
            expr.walk(self);
        }
    }
    let mut count = Count(0);
    program.walk(&mut count);
    assert_eq!(count.0, 5);
}

#[test]
fn every_way_of_calling_builds_in_the_arena() {
    let (arena, text) = (Bump::new(), "print a + b, c; print d;");
    let parser = Lang::program(&arena);
    let program = parser.parse(text).unwrap();
    assert_eq!(parser.parse_tokens(Lang::lexer(text)).unwrap(), program);
    assert_eq!(parser.recover("print a + b, c print d;").value.unwrap(), program);
    let partial = parser.partial().recover("if print; end").value.unwrap();
    assert!(matches!(partial.statements, [Statement::If { test: Expr::Missing(_), .. }]), "{partial:?}");
}

#[test]
fn only_the_stack_counts_towards_the_depth() {
    let (arena, chain, nest) = (Bump::new(), "a + ".repeat(1_000) + "a", "(".repeat(100) + "a");
    assert_eq!(Lang::sum(&arena).max_depth(50).parse(&chain).unwrap().span().end, chain.len());
    assert!(matches!(Lang::sum(&arena).max_depth(50).parse(&nest).unwrap_err().kind(), ErrorKind::TooDeep));
}

#[test]
fn a_parse_calls_the_allocator_for_no_node() {
    let calls = |count| {
        let (arena, text) =
            (Bump::with_capacity(1 << 22), format!("if {} print; end", "[a b; c] + (d + e) + ".repeat(count) + "f"));
        allocation_counter::measure(|| assert!(Lang::program(&arena).parse(&text).is_ok())).count_total
    };
    assert_eq!(calls(2), calls(2_000));
}

#[test]
fn generic_values_go_in_the_arena_and_the_root_may_own() {
    on_tables!(slr, ll1; {
        #[arena(bump)]
        grammar G<'t, T: Copy>(seed: &'t T, bump: &'input Bump);
        pub s: struct Root { title:title all:item+ chain:chain<item> }
        title: String { "!" => String::from("title") }
        item: (&'t T, T) { "x" => (seed, *seed) }
        chain<x>: enum Chain<x> { End = ".", Link = "-" x chain<x> }
    } {
        let arena = Bump::new();
        let Root { title, all, chain } = G::s(&7, &arena).parse("!xx-x.").unwrap();
        assert_eq!((&*title, all), ("title", &[(&7, 7); 2][..]));
        assert!(matches!(chain, Chain::Link((7, 7), Chain::End)));
    });
}
