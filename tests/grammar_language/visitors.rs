//! `#[visit]` and `#[visit_mut]`.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use slr_runtime::{Span, grammar};

use crate::on_stack;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Noted<T>(T);

grammar! {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    #[spans]
    #[visit(Visit)]
    #[visit_mut(VisitMut)]
    grammar Lang;
    tokens { skip r"\s+", ID = r"[a-z]" }

    pub program: struct Program { statements:statement* }
    statement: enum Statement {
        If = "if" test:expr then:statement other:("else" statement)? "end",
        Cases = "cases" (spanned<expr> ":" expr?  ";")* "end",
        Pairs = "pairs" pair<pair<ID, expr>, expr*>,
        Shared = "shared" shared,
        Table = "table" table,
        Set = "set" set,
        Two = "two" two,
        Outcome = "outcome" outcome,
        Hidden = "hidden" hidden,
        Stop = "stop" type,
    }
    pub expr: enum Expr { Name = ID, Negate = "-" expr, "(" expr ")" }
    type: struct Type { "!" }
    pair<a, b>: struct Pair<a, b> { "<" first:a "," second:b ">" }
    shared: Rc<(Expr, &str, u8)> { e:expr => Rc::new((e, "", 0)) }
    table: BTreeMap<Expr, Vec<Expr>> { key:expr value:expr => BTreeMap::from([(key, vec![value])]) }
    set: BTreeSet<Expr> { e:expr => BTreeSet::from([e]) }
    two: Box<[Expr; 2]> { a:expr b:expr => Box::new([a, b]) }
    outcome: Result<Expr, Expr> { e:expr => Ok(e), "!" e:expr => Err(e) }
    hidden: Noted<Expr> { e:expr => Noted(e) }
}

#[derive(Default)]
struct Names(String);

impl<'ast> Visit<'ast> for Names {
    fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
        if let Expr::Name(name, _) = expr {
            self.0 += name;
        }
        expr.walk(self);
    }
}

fn names(program: &Program) -> String {
    let mut names = Names::default();
    names.visit_program(program);
    names.0
}

const TEXT: &str = "if a stop ! else if -b shared c end end cases d: e; f: ; end pairs <<x, g>, h i>
    table j k set l two m n outcome o outcome ! p hidden y";

#[test]
fn a_walk_reaches_each_value_in_order() {
    assert_eq!(names(&Lang::program().parse(TEXT).unwrap()), "abcdefghijklmnop");
}

#[test]
fn a_method_that_does_not_walk_on_prunes() {
    struct Outer(Vec<Span>);
    impl<'ast> Visit<'ast> for Outer {
        fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
            self.0.push(expr.span());
        }
        fn visit_type(&mut self, ty: &'ast Type) {
            self.0.push(ty.span());
        }
    }
    let (program, mut outer) = (Lang::program().parse("if --a stop ! end").unwrap(), Outer(Vec::new()));
    program.walk(&mut outer);
    assert_eq!(outer.0, [Span::new(3, 6), Span::new(12, 13)]);
}

#[test]
fn a_mutable_walk_changes_all_but_keys_and_leaves_a_copy_alone() {
    struct Rename;
    impl<'input> VisitMut<'input> for Rename {
        fn visit_expr_mut(&mut self, expr: &mut Expr<'input>) {
            expr.walk_mut(self);
            if let Expr::Name(name, _) = expr {
                *name = "_";
            }
        }
    }
    let mut program = Lang::program().parse(TEXT).unwrap();
    let copy = program.clone();
    program.walk_mut(&mut Rename);
    assert_eq!([names(&program), names(&copy)], ["_________j_l____", "abcdefghijklmnop"]);
}

#[test]
fn a_small_walk_at_the_greatest_depth_fits_a_usual_stack() {
    let count = on_stack(2048, || {
        struct Count(usize);
        impl<'ast> Visit<'ast> for Count {
            fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
                self.0 += 1;
                expr.walk(self);
            }
        }
        let (text, mut count) = ("-".repeat(9_990) + "a", Count(0));
        count.visit_expr(&Lang::expr().parse(&text).unwrap());
        count.0
    });
    assert_eq!(count, 9_991);
}

#[test]
fn a_trait_has_the_generics_of_the_types_and_one_lifetime() {
    enum Token<'t, N> {
        Word(&'t str),
        Number(N),
    }
    grammar! {
        #[visit(Visit)]
        #[visit_mut(VisitMut)]
        grammar G<'t, N: Copy + 't, Unused>(_unused: Unused) where N: std::fmt::Debug;
        tokens: Token<'t, N> { WORD: &'t str = Token::Word(word) => word, NUM: N = Token::Number(n) => n }
        pub all: struct All { items:item* end:end }
        item: enum Item { Word = WORD, Number = NUM }
        end: struct End { () }
    }
    struct Sum(u32);
    impl<'ast> Visit<'ast, u8> for Sum {
        fn visit_item(&mut self, item: &'ast Item<'ast, u8>) {
            self.0 += if let Item::Number(n) = item { u32::from(*n) } else { 0 };
        }
        fn visit_end(&mut self, end: &'ast End) {
            self.0 *= 10;
            end.walk(self);
        }
    }
    let all = G::all(()).parse_tokens([Token::Number(1), Token::Word("a"), Token::Number(2)]).unwrap();
    let mut sum = Sum(0);
    let visitor: &mut dyn Visit<u8> = &mut sum;
    visitor.visit_all(&all);
    assert_eq!(sum.0, 30);
}
