use std::cell::RefCell;

use slr_runtime::grammar;

use crate::{Lang, labels};

#[test]
fn actions_steer_a_stream_as_they_do_for_parse_tokens() {
    enum Token {
        Typedef,
        Name(&'static str),
        Type,
        End,
    }
    grammar! {
        grammar G(types: &RefCell<Vec<&'static str>>);
        tokens: Token {
            "typedef" = Token::Typedef,
            NAME: &'static str = Token::Name(name) => name,
            TYPE = Token::Type,
            ";" = Token::End,
        }
        pub unit { declaration* }
        declaration { "typedef" name:NAME ";" => types.borrow_mut().push(name), TYPE NAME ";" }
    }
    let errors = |text: &'static str| {
        let types: RefCell<Vec<&str>> = RefCell::default();
        let tokens = text.split(' ').map(|word| match word {
            "typedef" => Token::Typedef,
            ";" => Token::End,
            _ if types.borrow().contains(&word) => Token::Type,
            _ => Token::Name(word),
        });
        G::unit(&types).recover_tokens(tokens).errors.len()
    };
    assert_eq!((errors("typedef t ; t x ;"), errors("typedef t ; t x t y ;")), (0, 1));
}

#[test]
fn a_stream_is_told_of_a_repair_that_comes_too_late() {
    let errors = Lang::block().recover_tokens(Lang::lexer("f(); lte x = 1; g();")).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(labels(&errors[0]).contains(&(5, "did you mean `let`?")), "{errors:?}");
}

#[test]
fn error_alternatives_recover_alike_on_every_table_and_keep_the_hint() {
    macro_rules! recovered {
        ($table:ident) => {{
            grammar! {
                #[table($table)]
                grammar G;
                tokens { skip " ", ID = r"[a-z]+" }
                pub s: &'static str { "b" t:t => t }
                t: &'static str { "a" => "good", "let" ID ";" => "let", error ";" => "bad" }
            }
            ["b a ;", "b lte x ;"].map(|text| G::s().recover(text)).map(|it| (it.value, it.errors[0].to_string()))
        }};
    }
    let (lr, ll) = (recovered!(lr1), recovered!(ll1));
    assert_eq!(lr, ll);
    assert_eq!((lr[0].0, lr[1].0), (Some("good"), Some("bad")));
    assert!(lr[1].1.ends_with("(did you mean `let`?)"), "{lr:?}");
}
