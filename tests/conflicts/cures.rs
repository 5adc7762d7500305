//! Each cure that a conflict's help names, applied through the macro. That these compile shows that the conflict is
//! gone, and the assertions that the parser reads as the help promised.

use slr_runtime::grammar;

/// Runs a test under the default table and under `ll1`.
macro_rules! under_lr_and_ll {
    ($test:ident) => {
        $test!(lr1);
        $test!(ll1);
    };
}

#[test]
fn levels_of_precedence() {
    macro_rules! test {
        ($table:ident) => {{
            grammar! {
                #[table($table)]
                grammar Calc;
                tokens { skip " ", NUM: i64 = digits:r"[0-9]+" => digits.parse()? }
                precedence { nonassoc "<", left "-", left "*", right NEG, right "^" }
                pub expr: i64 {
                    a:expr "<" b:expr => i64::from(a < b),
                    a:expr "-" b:expr => a - b,
                    a:expr "*" b:expr => a * b,
                    a:expr "^" b:expr => a.pow(b.try_into()?),
                    #[prec(NEG)] "-" e:expr => -e,
                    "(" expr ")",
                    NUM,
                }
            }
            let values = ["10 - 3 - 2", "1 - 2 * 3", "2 ^ 3 ^ 2", "-2 ^ 2", "-1 - 1", "(1 < 2) < 3"];
            assert_eq!(values.map(|text| Calc::expr().parse(text).unwrap()), [5, -5, 512, -4, -2, 1]);
            assert_eq!(Calc::expr().parse("1 < 2 < 3").unwrap_err().span().start, 6);
        }};
    }
    under_lr_and_ll!(test);
}

#[test]
fn a_level_for_the_token_that_begins_an_operand() {
    grammar! {
        grammar Apply;
        tokens { skip " ", ID = r"[a-z]+" }
        precedence { left ID APPLY }
        pub expr: String { #[prec(APPLY)] f:expr x:expr => format!("({f} {x})"), name:ID => name.to_owned() }
    }
    assert_eq!(Apply::expr().parse("f x y").unwrap(), "((f x) y)");
}

#[test]
fn inlining_a_rule_of_operators() {
    macro_rules! test {
        ($table:ident) => {{
            grammar! {
                #[table($table)]
                grammar Calc;
                precedence { left "+", left "*" }
                pub expr: i32 { a:expr op:op b:expr => op(a, b), "1" => 1, "2" => 2, "3" => 3 }
                #[inline]
                op: fn(i32, i32) -> i32 { "+" => i32::wrapping_add, "*" => i32::wrapping_mul }
            }
            assert_eq!(["1+2*3", "3*2+1"].map(|text| Calc::expr().parse(text).unwrap()), [7, 7]);
        }};
    }
    under_lr_and_ll!(test);
}

#[test]
fn inlining_to_choose_later() {
    grammar! {
        grammar Lang;
        pub stmt: &'static str { variable "=" "1" => "assignment", label "=" ">" => "arm" }
        #[inline] variable { "x" }
        #[inline] label { "x" }
    }
    assert_eq!(["x=1", "x=>"].map(|text| Lang::stmt().parse(text).unwrap()), ["assignment", "arm"]);
}

#[test]
fn prefer_shift_and_expect_give_else_to_the_nearest_if() {
    macro_rules! test {
        ($table:ident) => {{
            grammar! {
                #[table($table)]
                grammar Preferring;
                tokens { skip " " }
                pub stmt: String {
                    #[prefer(shift)] "if" s:stmt t:("else" stmt)? => format!("({s} {})", t.unwrap_or_default()),
                    "x" => "x".to_owned(),
                }
            }
            grammar! {
                #[table($table)]
                #[expect(shift_reduce = 1, reduce_reduce = 0)]
                grammar Expecting;
                tokens { skip " " }
                pub stmt: String {
                    "if" s:stmt => format!("({s} )"),
                    "if" s:stmt "else" t:stmt => format!("({s} {t})"),
                    "x" => "x".to_owned(),
                }
            }
            assert_eq!(Preferring::stmt().parse("if if x else x").unwrap(), "((x x) )");
            assert_eq!(Expecting::stmt().parse("if if x else x").unwrap(), "((x x) )");
        }};
    }
    under_lr_and_ll!(test);
}

#[test]
fn expect_lets_the_earlier_alternative_win() {
    macro_rules! test {
        ($table:ident) => {{
            grammar! {
                #[table($table)]
                #[expect(shift_reduce = 0, reduce_reduce = 1)]
                grammar Lang;
                pub name: &'static str { variable => "variable", label => "label" }
                variable { "x" }
                label { "x" }
            }
            assert_eq!(Lang::name().parse("x").unwrap(), "variable");
        }};
    }
    under_lr_and_ll!(test);
}

#[test]
fn a_stronger_table() {
    grammar! {
        #[table(lalr)]
        grammar NotSlr;
        pub stmt { place "=" value, value }
        place { "*" value, "x" }
        value { place }
    }
    grammar! {
        #[table(lr1)]
        grammar NotLalr;
        pub start: char { left "m", right "m" }
        left: char { "p" a, "p" b "n" }
        right: char { "q" b, "q" a "n" }
        a: char { "z" => 'a' }
        b: char { "z" => 'b' }
    }
    assert!(NotSlr::stmt().parse("*x=x").is_ok());
    assert_eq!(["pzm", "pznm", "qzm", "qznm"].map(|text| NotLalr::start().parse(text).unwrap()), ['a', 'b', 'b', 'a']);
}

#[test]
fn ll1_needs_no_cure_for_lists() {
    grammar! {
        #[table(ll1)]
        grammar Lang;
        tokens { ID = r"[a-z]" }
        pub block: (Vec<Vec<&'input str>>, Option<Vec<&'input str>>) { "{" stmt* list? "}" }
        stmt: Vec<&'input str> { list ";" }
        list: Vec<&'input str> { "[" sep_trailing<ID, ","> "]" }
    }
    assert_eq!(Lang::block().parse("{[a,b,];[];[c]}").unwrap(), (vec![vec!["a", "b"], vec![]], Some(vec!["c"])));
    let long: String = format!("{{{}[{}]}}", "[];".repeat(1000), "a,".repeat(1000));
    assert!(Lang::block().max_depth(20).parse(&long).is_ok());
}

#[test]
fn a_split_at_the_alternative_that_has_the_list() {
    grammar! {
        grammar Lang;
        tokens { skip " ", ID = r"[a-z]+" }
        pub expr: String {
            #[split] "(" names:sep1<ID, ","> ")" "=>" body:expr => format!("fn[{}] {body}", names.join(" ")),
            "(" items:sep1<expr, ","> ")" => format!("tuple[{}]", items.join(" ")),
            name:ID => name.to_owned(),
        }
    }
    let values = ["(a, b) => a", "(a, b)", "(a, (b) => (b))"].map(|text| Lang::expr().parse(text).unwrap());
    assert_eq!(values, ["fn[a b] a", "tuple[a b]", "tuple[a fn[b] tuple[b]]"]);
}

#[test]
fn a_split_and_a_priority_choose_between_twins() {
    grammar! {
        grammar Lang;
        pub name: &'static str { variable => "variable", label => "label" }
        variable { "x" }
        label { #[split] #[priority(1)] "x" }
    }
    assert_eq!(Lang::name().parse("x").unwrap(), "label");
}

/// The help offers these three for `if ID • {`, and says which sentence each of the last two rejects.
#[test]
fn each_cure_for_struct_literals_rejects_what_the_help_says() {
    macro_rules! verdicts {
        ($($rules:tt)*) => {{
            grammar! {
                grammar Lang;
                tokens { skip " ", ID = r"[a-z]+" }
                $($rules)*
            }
            ["if x { }", "if x { } { }"].map(|text| Lang::stmt().parse(text).is_ok())
        }};
    }
    let split = verdicts! { pub stmt { "if" expr "{" "}", expr } expr { #[split] ID, ID "{" "}" } };
    let shift = verdicts! { pub stmt { "if" expr "{" "}", expr } expr { #[prefer(shift)] ID, ID "{" "}" } };
    let when = verdicts! {
        pub stmt { "if" expr<false> "{" "}", expr<true> }
        expr<records> { ID, #[when(records)] ID "{" "}" }
    };
    assert_eq!([split, when, shift], [[true, true], [true, false], [false, true]]);
}
