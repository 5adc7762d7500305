//! The parsers in the race, and the check that they do the same work.
use common::Json;
use peer_slr_variants::{layered, ll1, with_logos};
use std::panic::{self, catch_unwind};

pub type Contestant = (&'static str, fn(&'static str) -> Json<'static>, fn(&str) -> i64);

/// Add a line to add a contestant. The first is the reference.
pub const CONTESTANTS: &[Contestant] = &[
    ("hand-written", peer_hand::json, peer_hand::calc),
    ("slr", peer_slr::json, peer_slr::calc),
    ("slr, a rule per level", layered::json, layered::calc),
    ("slr, ll1", ll1::json, ll1::calc),
    ("slr + logos", with_logos::json, with_logos::calc),
    ("lalrpop, built-in lexer", peer_lalrpop::json, peer_lalrpop::calc),
    ("lalrpop + logos, table", peer_lalrpop_logos::json, peer_lalrpop_logos::calc),
    ("lalrpop + logos, ascent", peer_lalrpop_ascent::json, peer_lalrpop_ascent::calc),
    ("pomelo + logos", peer_pomelo::json, peer_pomelo::calc),
    ("rusty_lr + logos", peer_rusty_lr::json, peer_rusty_lr::calc),
    ("lrpar + lrlex", peer_lrpar::json, peer_lrpar::calc),
    ("peg", peer_peg::json, peer_peg::calc),
    ("pest", peer_pest::json, peer_pest::calc),
    ("winnow", peer_winnow::json, peer_winnow::calc),
    ("chumsky", peer_chumsky::json, peer_chumsky::calc),
];

const GOOD_JSON: &[&str] = &[" [ ] ", "{}", "-0", "0e+0", "\"\"", "\t\r\n{\"\":[{},[],\"\\b\\f\\r\\t\\uAbC9\x7f\"]}"];
const BAD_JSON: &[&str] = &[
    "",
    "[1,]",
    "{\"a\":1,}",
    "{1:2}",
    "01",
    "1.",
    ".5",
    "-",
    "1e",
    "+1",
    "[1 2]",
    "1 2",
    "nul",
    "[",
    "\"a",
    "\"\\x\"",
    "\"\\u12g4\"",
    "\"\n\"",
    "\x0c1",
    "1\0",
];
const GOOD_CALC: &[(&str, i64)] =
    &[("", 0), (" 1-2-3 ; ", -4), ("2+3*4;--1;", 15), ("-(1+2)*-3;", 9), ("18446744073709551617;", 1)];
const BAD_CALC: &[&str] = &["1", ";", "1+;", "(1;", "1);", "1 2;", "+1;", "1;x"];

/// Panics unless every contestant gives the reference's results and refuses what is bad.
pub fn check(field: &[&Contestant], strings: &'static str, numbers: &'static str, sums: &str) {
    let (_, ref_json, ref_calc) = CONTESTANTS[0];
    for &&(name, json, calc) in field {
        for (k, text) in [strings, numbers].iter().chain(GOOD_JSON).enumerate() {
            assert!(json(text) == ref_json(text), "{name} differs on JSON input {k}");
        }
        assert_eq!(calc(sums), ref_calc(sums), "{name} differs on the calc input");
        for &(text, value) in GOOD_CALC {
            assert_eq!(calc(text), value, "{name} on {text:?}");
        }
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let bad_json = BAD_JSON.iter().filter(|text| catch_unwind(|| json(text)).is_ok());
        let bad_calc = BAD_CALC.iter().filter(|text| catch_unwind(|| calc(text)).is_ok());
        let accepted: Vec<_> = bad_json.chain(bad_calc).collect();
        panic::set_hook(hook);
        assert!(accepted.is_empty(), "{name} accepts {accepted:?}");
    }
}
