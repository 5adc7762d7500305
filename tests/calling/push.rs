use slr_runtime::{ErrorKind, PushParser};

use crate::{Calc, on_every_table};

#[test]
fn a_refused_token_leaves_the_parser_as_it_was() {
    on_every_table!({
        tokens { skip " ", N: i32 = n:r"[0-9]" => n.parse()? }
        pub e: i32 { a:e "-" b:t => a - b, t }
        t: i32 { N, "(" e ")" }
    } {
        let mut parser = G::e().push_parser();
        let refused: Vec<_> = G::lexer("9 ) 8 - - ( 3 - 1 ? )").filter(|token| parser.push(*token).is_err()).map(|token| token.text()).collect();
        assert_eq!(refused, [")", "8", "-", "?"]);
        assert_eq!(parser.expected().collect::<Vec<_>>(), ["-", "end of input"]);
        assert_eq!(parser.finish().unwrap(), 7);
    });
}

#[test]
fn a_push_parser_can_be_stored_and_sent() {
    let mut parser: PushParser<'static, Calc, 0> = Calc::expr().push_parser();
    Calc::lexer("1 +").for_each(|token| parser.push(token).unwrap());
    assert!(std::thread::spawn(|| parser.finish()).join().unwrap().unwrap_err().is_incomplete());
}

#[test]
fn a_failed_action_stops_it_for_good() {
    let mut parser = Calc::expr().push_parser();
    let results: Vec<_> = Calc::lexer("1 / 0 + 1").map(|token| parser.push(token).is_ok()).collect();
    assert_eq!(results, [true, true, false, false, false]);
    assert_eq!(parser.finish().unwrap_err().kind(), ErrorKind::Action);
}
