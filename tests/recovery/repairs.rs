use slr_runtime::{ErrorKind, Repair, Span, grammar};

use crate::{Calc, on_every_table};

fn recover(text: &str) -> (Option<i64>, Vec<String>) {
    let recovered = Calc::expr().recover(text);
    let assumed =
        |error: &slr_runtime::Error| error.to_string().rsplit(" (").next().unwrap().trim_end_matches(')').to_owned();
    (recovered.value, recovered.errors.iter().map(assumed).collect())
}

#[test]
fn one_mistake_gives_one_error_that_says_what_was_assumed() {
    for (text, value, assumed) in [
        ("2 * (3 + 4", Some(14), "missing `)`"),
        ("2 * 3) + 4", Some(10), "skipped `)`"),
        ("2 + * 3", Some(5), "skipped `*`"),
        ("2 + ??? # 3", Some(5), "skipped the invalid input"),
        ("(1, 5, 2)", Some(5), "missing `max` further back"),
        ("1 +", None, "perhaps missing number or IDENT"),
    ] {
        assert_eq!(recover(text), (value, vec![assumed.to_owned()]), "{text}");
    }
    assert_eq!(recover("1 + 2"), (Some(3), vec![]));
}

#[test]
fn many_brackets_can_be_closed() {
    let recovered = Calc::expr().recover(&("(".repeat(50) + "7"));
    assert_eq!((recovered.value, recovered.errors.len(), recovered.errors[0].repairs().len()), (Some(7), 1, 50));
}

#[test]
fn a_failed_action_ends_the_value_and_not_the_checking() {
    let recovered = Calc::expr().recover(&format!("1 / 0{} + + 2", " + 1".repeat(100)));
    assert_eq!(recovered.value, None);
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Action, ErrorKind::UnexpectedToken]);
}

#[test]
fn errors_come_in_the_order_of_their_places() {
    let recovered = Calc::expr().recover("(1, 2 / 0, 3) + + 4");
    assert!(recovered.errors.len() > 1 && recovered.errors.is_sorted_by_key(|error| error.span().start));
}

#[test]
fn every_table_repairs_each_statement() {
    on_every_table!({
        tokens { skip r"\s", ID = r"[a-z]+" }
        pub program: Vec<(&str, &str)> { ("let" ID "=" ID ";")* }
    } {
        let recovered = G::program().recover("let a = b\nlet c = d; let e f;\nlet g = = h;");
        assert_eq!(recovered.value.unwrap(), [("a", "b"), ("c", "d"), ("e", "f"), ("g", "h")]);
        assert!(recovered.errors[0].to_string().ends_with("(missing `;`)"));
        let repairs: Vec<_> = recovered.errors.iter().flat_map(|error| error.repairs()).collect();
        assert!(matches!(
            repairs[..],
            [Repair::Insert { terminal: ";", at: 9, .. }, Repair::Insert { terminal: "=", .. }, Repair::Delete { .. }]
        ));
    });
}

#[test]
fn error_alternatives_go_first() {
    on_every_table!(slr, lr1, ll1; {
        tokens { skip " ", ID = r"[a-z]" }
        pub s: Vec<Result<&str, Span>> { mut all:s one:t => { all.push(one); all }, one:t => vec![one] }
        t: Result<&str, Span> { id:ID "!" => Ok(id), at:error "!" => Err(at) }
    } {
        let recovered = G::s().recover("a! @! b!");
        assert_eq!(recovered.value.unwrap(), [Ok("a"), Err(Span::new(3, 4)), Ok("b")]);
        assert_eq!(recovered.errors.len(), 1);
        assert_eq!(G::s().recover("a! b c d ! e!").value.unwrap(), [Ok("a"), Err(Span::new(3, 8)), Ok("e")]);
        assert_eq!(G::s().parse("a! !").unwrap_err().expected().collect::<Vec<_>>(), ["ID", "end of input"]);
        for junk in ["a ", "@ ", "! ", "a @ "] {
            assert_eq!(G::s().recover(&junk.repeat(100_000)).errors.len(), 1, "{junk}");
        }
    });
}

#[test]
fn an_error_alternative_discards_what_was_nested_in_it() {
    on_every_table!({
        tokens { skip " ", N: u32 = n:r"[0-9]" => n.parse()? }
        pub s: Vec<u32> { statement* }
        statement: u32 { sum ";", error ";" => 0, "{" all:s "}" => all.iter().sum::<u32>() * 100 }
        sum: u32 { a:sum "+" b:atom => a + b, atom }
        atom: u32 { N, "(" sum ")" }
    } {
        let recovered = G::s().recover("1; { 2; 3 + (4 + (5 +; 6 + 1; } 8;");
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec![1, 900, 8], 1));
    });
}

#[test]
fn junk_that_no_search_repairs_is_skipped() {
    grammar! { grammar G; tokens { skip " ", ID = r"[a-z]" } pub s: Vec<&str> { ("<" ID ">")* } }
    let text = format!("<a> <b {} <c>", "x ".repeat(20_000));
    let recovered = G::s().recover(&text);
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["a", "c"], 1));
}
