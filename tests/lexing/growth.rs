//! Inputs on which a careless lexer or parser takes quadratic time. None is timed: each would take many minutes.

use slr_runtime::grammar;

const LONG: usize = 100_000;

#[test]
fn a_contextual_token_that_runs_far_is_read_once() {
    grammar! {
        grammar G;
        tokens { skip " ", ID = r"[a-z]", #[contextual] REGEX = r"/[^\n]+/" }
        pub s: usize { all:sep1<(ID | REGEX), "/"> => all.len() }
    }
    assert_eq!(G::s().parse(&("a / ".repeat(LONG / 2) + "a")).unwrap(), LONG / 2 + 1);
}

#[test]
fn a_look_ahead_that_runs_far_is_read_once() {
    grammar! {
        grammar Ends;
        tokens { END = r"\n(?!\s*\.)" }
        pub s: usize { all:END* => all.len() }
    }
    assert_eq!(Ends::s().parse(&"\n".repeat(LONG)).unwrap(), LONG);
}

#[test]
fn a_condition_is_asked_a_bounded_number_of_times_for_a_token() {
    grammar! {
        grammar G(asked: &mut usize);
        tokens { NEVER = r"a+" if { *asked += 1; false }, A = "a" }
        pub s { (A | NEVER)* }
    }
    let mut asked = 0;
    G::s(&mut asked).parse(&"a".repeat(3000)).unwrap();
    assert!(asked < 3000 * 70, "{asked}");
}

#[test]
fn trying_a_terminal_does_not_unwind_a_whole_right_recursive_list() {
    crate::on_tables!(lr1, ll1; {
        grammar G;
        tokens { skip " ", #[fallback(ID)] "by", #[contextual] "to", ID = r"[a-z]+" }
        pub s: usize { list, "(" list "by" "to" ")" }
        list: usize { => 0, ID n:list => n + 1 }
    } {
        assert_eq!(G::s().max_depth(usize::MAX).parse(&"by to ".repeat(LONG / 4)).unwrap(), LONG / 2);
        let mut parser = G::s().max_depth(usize::MAX).push_parser();
        for token in G::lexer(&"a ".repeat(LONG / 10)) {
            parser.push(token).unwrap();
            assert_eq!(parser.expected().collect::<Vec<_>>(), ["ID", "end of input"]);
        }
    });
}
