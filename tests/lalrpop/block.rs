//! The blocks that `slr convert` writes without `--drop-in`, called as slr's own are.

use slr_runtime::lalrpop::{Locations, SyntaxError};

use crate::support::{Fault, Position, Tok, lex};

#[allow(clippy::type_complexity)]
mod external {
    include!("converted/external_block.rs");
}

mod locations {
    include!("converted/locations_block.rs");
}

#[test]
fn locations_are_those_of_lalrpop() {
    let parse = |text: &str| locations::Locations::Top().parse(text).ok();
    let drop_in = crate::locations::TopParser::new();
    let stored = include_str!("values/locations.txt").lines().step_by(3).map(|line| line.trim_matches('"'));
    assert_eq!(stored.inspect(|text| assert_eq!(parse(text), drop_in.parse(text).ok(), "{text}")).count(), 14);
    assert_eq!(parse("empty  "), drop_in.parse("empty  ").ok());
    assert_eq!(locations::Locations::Top().recover("ending 1  ;").value, parse("ending 1  ;"));
}

#[test]
fn locations_of_another_type_are_kept_aside() {
    let (locations, mut errors) = (Locations::new(), Vec::new());
    let value =
        external::External::Top(0_u32, &mut errors, &locations).parse_tokens(locations.keep(lex("a = 1 + 2 ;")));
    let (start, end) = (Position { word: 1, is_end: false }, Position { word: 5, is_end: true });
    assert_eq!(value.unwrap(), [(start, Some(("a", 3)), vec![Tok::Sign('=')], end)]);
}

#[test]
fn errors_of_the_lexer_and_of_actions_keep_their_types() {
    for (text, fault) in [("a $", Fault::Dollar), ("a 9 ;", Fault::TooLarge(9))] {
        let (locations, mut errors) = (Locations::new(), Vec::new());
        let result = external::External::Top(0_u32, &mut errors, &locations).parse_tokens(locations.keep(lex(text)));
        assert_eq!(result.unwrap_err().into_action_error(), Some(lalrpop_util::ParseError::User { error: fault }));
    }
}

#[test]
fn recover_runs_the_error_alternatives() {
    let (locations, mut errors) = (Locations::new(), Vec::new());
    let result =
        external::External::Top(0_u32, &mut errors, &locations).recover_tokens(locations.keep(lex("a a ; b 1 ;")));
    assert_eq!(result.value.unwrap().iter().map(|it| it.1).collect::<Vec<_>>(), [None, Some(("b", 1))]);
    assert_eq!((result.errors.len(), errors.len()), (1, 1));
}

#[test]
fn an_action_that_fails_through_a_macro_waits_for_the_next_token() {
    macro_rules! bail {
        () => {
            return Err("refused".into())
        };
    }
    mod own {
        macro_rules! refuse {
            () => {
                Err("refused")?
            };
        }
        pub(super) use refuse as todo;
    }
    slr_runtime::grammar! {
        #[lalrpop]
        grammar G;
        pub top { item ";" }
        item {
            "r" "." => return Err("refused".into()),
            "m" "." => bail!(),
            "n" "." => drop::<Vec<()>>(vec![if std::hint::black_box(true) { bail! {} }]),
            "p" "." => own::todo!(),
        }
    }
    for item in ["r.", "m.", "n.", "p."] {
        let kinds = [";", ".", "$", ""].map(|next| G::top().parse(&format!("{item}{next}")).unwrap_err().kind());
        let spelled = [";", ".", "$", ""].map(|next| G::top().parse(&format!("r.{next}")).unwrap_err().kind());
        assert_eq!(kinds, spelled, "{item}");
        assert_eq!(kinds.map(|kind| kind == slr_runtime::ErrorKind::Action), [true, false, false, false], "{item}");
    }
}

#[test]
fn the_order_of_older_versions_is_by_kind_and_text() {
    let names = [r#""\n""#, r#""!""#, r#""!=""#, r#""\"""#, r#""a""#, r##"r#"[a-z]"#"##, "Name", "name"];
    let error = |names: Vec<String>| SyntaxError::<(), ()>::UnrecognizedEof { location: (), expected: names };
    assert_eq!(
        error(names.into_iter().rev().map(String::from).collect()).sorted(),
        error(names.map(String::from).into())
    );
}
