use allocation_counter::measure;

use crate::{Calc, on_every_table};

#[test]
fn parsing_allocates_nothing_for_a_token() {
    let count = |terms| {
        let text = "(1 + 2) * 0 + ".repeat(terms) + "1";
        measure(|| assert_eq!(Calc::expr().parse(&text).unwrap(), 1)).count_total
    };
    assert_eq!(count(10), count(10_000));
}

#[test]
fn a_stream_of_statements_takes_no_more_memory_as_it_grows() {
    on_every_table!(slr, ll1; {
        tokens { skip " ", ID = r"[a-z]+" }
        pub program { statement* }
        statement: String { id:ID "(" sep<ID, ","> ")" ";" => id.to_owned() }
    } {
        let peaks = |count| {
            let text = "call(a, b); ".repeat(count);
            let pushed = measure(|| {
                let mut parser = G::program().push_parser();
                G::lexer(&text).for_each(|token| parser.push(token).unwrap());
                parser.finish().unwrap();
            });
            let recovered = measure(|| assert!(G::program().recover(&text).errors.is_empty()));
            (pushed.bytes_max, measure(|| G::program().parse(&text).unwrap()).bytes_max, recovered.bytes_max.next_power_of_two())
        };
        assert_eq!(peaks(2_000), peaks(20_000));
    });
}
