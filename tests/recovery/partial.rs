//! Values from broken input: placeholders and `partial`.

use std::rc::Rc;

use slr_runtime::{ErrorKind, Span, grammar};

use crate::on_both_drivers;

#[test]
fn a_placeholder_takes_the_lack_before_a_list_can() {
    on_both_drivers!({
        tokens { skip " ", ID = r"[a-z]+", NUM: u8 = n:r"[0-9]+" => n.parse()? }
        pub program: Vec<Let> { statement* }
        statement: struct Let { "let" name:ID "=" value:sum ";" }
        #[placeholder]
        sum: enum Expr { Add = NUM "+" NUM, Number = NUM }
    } {
        let show = |value: Option<Vec<Let<'_>>>| {
            value.map(|all| all.iter().map(|it| format!("{}={:?} ", it.name, it.value)).collect::<String>())
        };
        let text = "let a = ; let b = 1 + 300; let c = 3;";
        let all = "a=Missing(7..7) b=Missing(18..25) c=Number(3) ";
        assert_eq!(show(G::program().recover(text).value).unwrap(), all);
        assert_eq!(show(G::program().partial().recover(text).value).unwrap(), all);
        assert_eq!(G::program().recover(text).errors.len(), 2);

        let text = "let = 1; let b = 2; let = 3; let d = ;";
        assert_eq!(show(G::program().recover(text).value), None);
        assert_eq!(show(G::program().partial().recover(text).value).unwrap(), "b=Number(2) d=Missing(36..36) ");
    });
}

#[test]
fn a_placeholder_sees_its_span_and_the_arguments_and_parse_never_calls_it() {
    grammar! {
        grammar G(log: &mut Vec<Span>);
        tokens {
            skip " ",
            #[placeholder(|_| "?")] ID = r"[a-z]+",
            #[placeholder(|at| { log.push(at); 0 })] NUM: u8 = n:r"[0-9]+" => n.parse()?,
        }
        pub pair: (&str, u8) { "<" ID "=" NUM ">" }
    }
    let log = &mut Vec::new();
    assert!(G::pair(log).parse("<a = 999>").is_err() && log.is_empty());
    assert_eq!(G::pair(log).recover("< = 999>").value, Some(("?", 0)));
    assert_eq!(*log, [Span::new(4, 7)]);
}

#[test]
fn every_failed_action_is_reported_and_none_runs_on_a_lack() {
    grammar! {
        grammar G(ran: &mut Vec<u8>);
        tokens { NUM: u8 = n:r"[0-9]" => n.parse()? }
        pub all: Vec<u8> { sep_trailing<noted, ","> }
        noted: u8 { n:quotient => { ran.push(n); n } }
        quotient: u8 { a:NUM "/" b:NUM => a.checked_div(b).ok_or("division by zero")? }
    }
    let ran = &mut Vec::new();
    let recovered = G::all(ran).recover("1/0,4/2,3/0");
    assert_eq!(
        recovered.errors.iter().map(|it| (it.kind(), it.span().start)).collect::<Vec<_>>(),
        [(ErrorKind::Action, 0), (ErrorKind::Action, 8)]
    );
    assert_eq!((recovered.value, &**ran), (None, &[2][..]));
    assert_eq!(G::all(ran).partial().recover("1/0,4/2,3/0,").value.unwrap(), [2]);
    assert_eq!(G::all(ran).partial().recover_tokens(G::lexer("1/0")).value, Some(vec![]));
}

#[test]
fn they_work_with_splits_and_implied_tokens() {
    grammar! {
        #[derive(PartialEq)]
        grammar G;
        tokens { skip r"\s", ID = r"[a-z]+", NUM: u8 = n:r"[0-9]+" => n.parse()?, #[implied(line_break, end)] END }
        pub all: Vec<Expr> { line* }
        line: Expr { expr END }
        #[split]
        expr: enum Expr { Name = ID, Number = NUM, Tuple = "(" sep<expr, ","> ")", Lambda = "(" sep<name, ","> ")" "=>" body }
        name: &str { ID }
        #[placeholder]
        body: enum Expr { expr }
    }
    let recovered = G::all().partial().recover("(a) => 999\n(b, 300, c)\nd");
    let lambda = Expr::Lambda(vec!["a"], Box::new(Expr::Missing(Span::new(7, 10))));
    assert_eq!(
        recovered.value.unwrap(),
        [lambda, Expr::Tuple(vec![Expr::Name("b"), Expr::Name("c")]), Expr::Name("d")]
    );
    assert_eq!(recovered.errors.len(), 2);
}

#[test]
fn each_value_is_dropped_once_whatever_the_input() {
    type Counted = Rc<()>;
    grammar! {
        grammar G(unit: &Counted);
        tokens { V: Counted = "v" => unit.clone(), BAD: Counted = "x" => Err("bad")? }
        pub all: Vec<Item> { item* }
        item: enum Item {
            Pair = "p" value value,
            List = "[" sep<checked, ","> "]",
            Block = "{" item+ "}",
            Kept = "k" kept,
            Guarded = "g" guarded ";",
            Skipped = "e" error ";",
            Chain = "c" chain ";",
        }
        value: Counted { V, BAD }
        #[inline]
        checked: Counted { value, "!" _v:value => Err("refused")? }
        kept: Counted { V check }
        #[inline]
        check { "y", "n" => Err("no")? }
        #[placeholder(|_| vec![unit.clone()])]
        guarded: Vec<Counted> { a:value b:checked => vec![a, b] }
        #[placeholder]
        chain: enum Chain { Link = chain value, Start = V }
    }
    fn count(item: &Item) -> usize {
        fn links(chain: &Chain) -> usize {
            match chain {
                Chain::Link(before, _) => 1 + links(before),
                Chain::Start(_) => 1,
                Chain::Missing(_) => 0,
            }
        }
        match item {
            Item::Pair(..) => 2,
            Item::List(all) | Item::Guarded(all) => all.len(),
            Item::Block(items) => items.iter().map(count).sum(),
            Item::Kept(_) => 1,
            Item::Skipped(_) => 0,
            Item::Chain(chain) => links(chain),
        }
    }
    let pieces: Vec<&str> =
        "pvv pvx [v,!v,x,v] [!v] { { } } kvy kvn gvv; gv!v; ev; cvvxv; cvvvvvvvvvvvvvv; p g , ; v [ #"
            .split(' ')
            .collect();
    let (random, unit, mut kept) = (&mut fastrand::Rng::with_seed(17), Rc::new(()), 0);
    for round in 0..1_500 {
        let text: String = (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let parser = G::all(&unit).max_depth(12);
        let recovered = if round % 3 == 0 { parser } else { parser.partial() }.recover(&text);
        assert_eq!(recovered.errors.is_empty(), parser.parse(&text).is_ok(), "{text}");
        let held: usize = recovered.value.iter().flatten().map(count).sum();
        assert_eq!(Rc::strong_count(&unit), 1 + held, "{text}");
        kept += usize::from(held > 0 && !recovered.errors.is_empty());
    }
    assert!(kept > 500 && Rc::strong_count(&unit) == 1, "{kept}");
}
