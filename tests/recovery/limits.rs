//! Recovery at the limit on depth.

use slr_runtime::grammar;

use crate::support::on_every_table;

macro_rules! check_each_depth {
    ($grammar:ident, $unit:expr) => {
        for (max_depth, count, tail) in
            (0..12).flat_map(|depth| (0..14).flat_map(move |count| ["", "? ;", "a"].map(|tail| (depth, count, tail))))
        {
            let (parser, text) = ($grammar::file().max_depth(max_depth), $unit.repeat(count) + tail);
            let is_valid = parser.parse(&text).is_ok();
            assert_eq!(parser.recover(&text).errors.is_empty(), is_valid, "{text} {max_depth}");
            assert_eq!(parser.recover_tokens($grammar::lexer(&text)).errors.is_empty(), is_valid);
            assert_eq!(parser.tree(&text).to_string(), text);
        }
    };
}

#[test]
fn an_error_alternative_at_the_limit_loses_nothing() {
    on_every_table!(slr, lr1, ll1; {
        tokens { skip " ", ID = r"[a-z]+" }
        pub file: Vec<usize> { statement* }
        statement: usize { "{" all:statement* "}" => all.len(), ID ";" => 0, error ";" => 0 }
    } {
        check_each_depth!(G, "{");
        assert!(!G::file().recover(&"{".repeat(4_999)).errors.is_empty());
    });
}

#[test]
fn nor_does_one_in_a_split() {
    grammar! {
        grammar G;
        tokens { skip " ", ID = r"[a-z]+" }
        pub file { statement* }
        statement { "{" statement* "}", ID ";", left error ";" "!", right error ";" "?" }
        #[split] left { "<"? }
        right { "<"? }
    }
    check_each_depth!(G, "{");
    check_each_depth!(G, "{ <");
}
