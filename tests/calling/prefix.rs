use slr_runtime::{ErrorKind, grammar};

use crate::on_tables;

#[test]
fn a_prefix_ends_where_the_text_cannot_go_on() {
    on_tables!(slr, ll1; {
        grammar G(log: &mut Vec<u32>);
        tokens { skip " ", N: u32 = n:r"[0-9]+" => n.parse()? }
        pub sum: u32 { a:sum "+" b:atom => { log.push(b); a + b }, atom }
        atom: u32 { N, "(" sum ")" }
    } {
        let log = &mut Vec::new();
        assert_eq!(G::sum(log).parse_prefix("1 + 2 <p>other text").unwrap(), (3, " <p>other text"));
        assert_eq!(G::sum(log).parse_prefix("1 + 3 ) + 4").unwrap(), (4, " ) + 4"));
        assert_eq!(G::sum(log).parse_prefix("(7)  ").unwrap(), (7, "  "));
        assert_eq!(log, &[2, 3]);
        let error = G::sum(log).parse_prefix("(1 2").unwrap_err();
        assert_eq!((error.span().range(), error.expected().collect::<Vec<_>>()), (3..4, vec![")", "+"]));
        assert!(G::sum(log).parse_prefix("1 +").unwrap_err().is_incomplete());
        assert_eq!(G::sum(log).parse_prefix("99999999999 x").unwrap_err().kind(), ErrorKind::Action);
        assert_eq!(G::sum(log).parse_prefix("1 99999999999").unwrap(), (1, " 99999999999"));
    });
}

#[test]
fn a_prefix_can_be_empty_or_end_in_an_implied_token() {
    grammar! {
        grammar G;
        tokens { skip " ", ID = r"[a-z]", #[implied(end)] ";" }
        pub s: Vec<&str> { (ID ";")* }
    }
    assert_eq!(G::s().parse_prefix(" ?").unwrap(), (vec![], " ?"));
    assert_eq!(G::s().parse_prefix("a; b c").unwrap(), (vec!["a", "b"], " c"));
}

#[test]
fn the_start_of_the_next_token_is_waited_for() {
    on_tables!(lr1, ll1; {
        grammar G;
        tokens { skip " " }
        pub s: Vec<usize> { item* }
        item: usize { "a" next:@L => next }
    } {
        assert_eq!(crate::parsed!(G::s(), "a  a a").unwrap(), [3, 5, 6]);
    });
}
