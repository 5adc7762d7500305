use std::collections::BTreeSet;

use slr_runtime::grammar;

use crate::on_tables;

#[test]
fn a_name_is_a_type_right_after_its_declaration() {
    on_tables!(lr1, ll1; {
        grammar G(types: &mut Vec<BTreeSet<&'input str>>);
        tokens { skip " ", TYPE = name:r"[a-z]+" if types.iter().any(|scope| scope.contains(name)), ID = r"[a-z]+" }
        pub unit: Vec<u8> { enter all:item* => all }
        item: u8 {
            "typedef" name:ID ";" => { types.last_mut().unwrap().insert(name); 0 },
            TYPE ID ";" => 1,
            ID ";" => 2,
            "{" enter item* "}" leave => 3,
        }
        enter { => types.push(BTreeSet::new()) }
        leave { => drop(types.pop()) }
    } {
        let text = "typedef t; t x; { typedef u; u y; } u;";
        assert_eq!(G::unit(&mut Vec::new()).parse(text).unwrap(), [0, 1, 3, 2]);
        assert_eq!(G::unit(&mut Vec::new()).parse_prefix(text).unwrap().0, [0, 1, 3, 2]);
        let recovered = G::unit(&mut Vec::new()).recover(text);
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec![0, 1, 3, 2], 0));
        assert_eq!(G::unit(&mut Vec::new()).tree(text).errors().len(), 0);

        // The error is that of the one reading: on a second, `t` would be a type from the start.
        let error = G::unit(&mut Vec::new()).parse("typedef t; t t;").unwrap_err();
        assert_eq!((error.span().range(), error.found()), (13..14, Some("TYPE")));
        assert_eq!(G::unit(&mut Vec::new()).recover("a b; c; d; typedef t; t x;").errors.len(), 1);
    });
}

#[test]
fn where_a_condition_fails_the_next_best_match_is_taken() {
    grammar! {
        grammar G(longest: usize);
        tokens { PART = digits:r"[0-9]+" if digits.len() <= longest }
        pub s: Vec<&str> { PART* }
    }
    assert_eq!(G::s(2).parse("12345").unwrap(), ["12", "34", "5"]);
    assert_eq!(G::s(0).parse("1").unwrap_err().kind(), slr_runtime::ErrorKind::InvalidToken);
}
