use std::rc::Rc;

use slr_runtime::{ErrorKind, grammar};

use crate::parsed;

grammar! {
    pub grammar Arrows;
    tokens { skip " ", ID = r"[a-z]+" }
    pub expr: String {
        #[split] name:ID => name.to_owned(),
        #[split] name:ID "=" value:expr => format!("{name}={value}"),
        "(" all:sep1<expr, ","> ")" => format!("tuple[{}]", all.join(" ")),
        "(" all:sep1<parameter, ","> ")" "=>" body:expr => format!("fn[{} -> {body}]", all.join(" ")),
    }
    parameter: String { name:ID => name.to_uppercase(), name:ID "=" default:expr => format!("{name}?{default}") }
}

#[test]
fn both_readings_are_followed_until_one_is_left() {
    for (text, value) in [
        ("(a, b)", "tuple[a b]"),
        ("(a, b) => a", "fn[A B -> a]"),
        ("(a = (b) => c, (d))", "tuple[a=fn[B -> c] tuple[d]]"),
    ] {
        assert_eq!(parsed!(Arrows::expr(), text).unwrap(), value);
        assert_eq!(Arrows::expr().parse_tokens(Arrows::lexer(text)).unwrap(), value);
        assert_eq!(Arrows::expr().recover_tokens(Arrows::lexer(text)).value.unwrap(), value);
    }
    assert_eq!(Arrows::expr().parse_prefix("(a, b) c").unwrap(), (String::from("tuple[a b]"), " c"));
    for error in [parsed!(Arrows::expr(), "(a, b) c"), Arrows::expr().parse_tokens(Arrows::lexer("(a, b) c"))]
        .map(Result::unwrap_err)
    {
        assert_eq!((error.span().range(), error.expected().collect::<Vec<_>>()), (7..8, vec!["=>", "end of input"]));
    }
    assert_eq!(Arrows::expr().parse("(a, b").unwrap_err().labels().next().unwrap().0, 0..1);
}

#[test]
fn deep_doubt_is_no_trouble() {
    let text = format!("{}x{}", "(a = ".repeat(200), ") => y".repeat(200));
    assert!(Arrows::expr().parse(&text).unwrap().starts_with("fn[a?fn[a?"));
    assert_eq!(Arrows::expr().max_depth(50).parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_push_parser_waits_in_a_split() {
    let mut parser = Arrows::expr().push_parser();
    let tokens: Vec<_> = Arrows::lexer("(a, => b)").collect();
    assert_eq!(
        tokens.iter().map(|&token| parser.push(token).is_ok()).collect::<Vec<_>>(),
        [true, true, true, false, true, true]
    );
    assert_eq!(parser.expected().collect::<Vec<_>>(), ["=>", "end of input"]);
    assert_eq!(parser.finish().unwrap(), "tuple[a b]");
}

#[test]
fn no_reading_is_dropped() {
    macro_rules! twenty {
        ($($rule:ident $last:literal)*) => {
            grammar! {
                #[table(glr)] grammar G;
                tokens { skip " " }
                pub s: &'static str { $($rule "x" "x" $last => stringify!($rule),)* }
                $($rule { "a" })*
            }
        };
    }
    twenty!(a "1" b "2" c "3" d "4" e "5" f "6" g "7" h "8" i "9" j "10" k "11" l "12" m "13" n "14" o "15" p "16" q "17" r "18" t "19" u "20");
    assert_eq!(parsed!(G::s(), "a x x 20").unwrap(), "u");
}

#[test]
fn left_recursion_may_hide_behind_an_empty_rule() {
    grammar! { #[table(glr)] grammar G; tokens { skip " " } pub s: u8 { a n:s "b" => n + 1, "x" => 0 } a { () } }
    assert_eq!(parsed!(G::s(), "x b b").unwrap(), 2);
    assert_eq!(parsed!(G::s(), "b").unwrap_err().expected().collect::<Vec<_>>(), ["x"]);
}

#[test]
fn each_reading_gets_its_own_tokens() {
    grammar! {
        grammar G;
        tokens { skip " ", ID = r"[a-zA-Z]+", #[contextual] ">>" }
        precedence { left "<" ">", left ">>" }
        pub e: String {
            a:e op:"<" b:e => format!("({a}{op}{b})"),
            a:e op:">" b:e => format!("({a}{op}{b})"),
            a:e op:">>" b:e => format!("({a}{op}{b})"),
            #[split] name:ID => name.into(),
            #[priority(1)] f:ID "<" t:ty ">" "(" x:e ")" => format!("{f}[{t}]({x})"),
            "(" e ")",
        }
        ty: String { name:ID => name.into(), name:ID "<" t:ty ">" => format!("{name}[{t}]") }
    }
    assert_eq!(parsed!(G::e(), "f<g<T>>(x)").unwrap(), "f[g[T]](x)");
    assert_eq!(parsed!(G::e(), "f < g < T >> x").unwrap(), "((f<g)<(T>>x))");
}

#[test]
fn a_split_token_is_followed_beside_the_next_best() {
    grammar! {
        grammar G;
        tokens { skip " ", #[split] "let" ">>", ID = r"[a-z]+" }
        pub s: u8 { "let" ID "=" => 1, ID ID "!" => 2, ID ">>" "=" => 3, ID ">" ">" "!" => 4 }
    }
    for (text, value) in [("let a =", 1), ("let let !", 2), ("let>>=", 3), ("a>>!", 4)] {
        assert_eq!(parsed!(G::s(), text).unwrap(), value);
    }
    assert_eq!(parsed!(G::s(), "let a").unwrap_err().expected().collect::<Vec<_>>(), ["!", "="]);
}

#[allow(deprecated, reason = "the grammar is ambiguous on purpose")]
mod sums {
    slr_runtime::grammar! {
        #[table(glr)] pub grammar Sums;
        tokens { skip " ", N = r"[0-9]" }
        pub s { e, "(" e ")" "!", "(" flat ")" "?" }
        e { e "+" e, N }
        flat { sep1<N, "+"> }
    }
}

#[test]
fn a_tie_is_an_error_only_in_the_final_tree() {
    let s = sums::Sums::s();
    assert!(parsed!(s, "(1 + 2 + 3)?").is_ok());
    let error = parsed!(s, "(1 + 2 + 3)!").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 1..10));
    for error in [s.parse("1 + 2 + 3").unwrap_err(), s.recover("1 + 2 + 3").errors.remove(0)] {
        let message = error.to_string();
        assert!(message.contains("`[1 + 2] + 3`") && message.contains("`1 + [2 + 3]`"), "{message}");
        assert_eq!(error.span(), 0..9);
    }
    assert_eq!(s.parse_tokens(sums::Sums::lexer("1 + 2 + 3")).unwrap_err().span(), 0..9);
    assert_eq!(s.recover("1 + 2 + 3").value, None);
    assert_eq!(s.parse("1 + 2 + 3 )").unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn only_the_winners_actions_run_and_each_value_is_dropped_once() {
    grammar! {
        grammar G(log: &mut Vec<&'static str>, counted: &Rc<()>);
        tokens { skip " " }
        pub s: Vec<Rc<()>> { item* }
        item: Rc<()> { first "x" "y", second "x" "z", v:second "x" "!" => Err("no").map(|()| v)? }
        #[split] first: Rc<()> { "a" => { log.push("first"); counted.clone() } }
        second: Rc<()> { "a" => { log.push("second"); counted.clone() } }
    }
    let (mut log, counted) = (Vec::new(), Rc::new(()));
    assert_eq!(G::s(&mut log, &counted).parse("a x z a x y").unwrap().len(), 2);
    assert!(G::s(&mut log, &counted).parse("a x y a x").is_err());
    assert_eq!(G::s(&mut log, &counted).parse("a x ! a x y").unwrap_err().kind(), ErrorKind::Action);
    assert_eq!((log, Rc::strong_count(&counted)), (vec!["second", "first", "first", "second"], 1));
}
