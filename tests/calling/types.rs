//! Auto traits, variance and the shapes of functions, on which programs depend without naming them.

use std::error::Error as _;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::rc::Rc;

use slr_runtime::{
    Error, ErrorKind, Fault, Language, Lexer, Node, Parser, PushParser, Recovered, Repair, Span, Token, Tree, grammar,
};

grammar! { grammar Words; tokens { skip " ", ID = r"[a-z]+" } pub words: Vec<&str> { ID* } }

fn is_shareable<T: Send + Sync + Unpin>() {}

fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

#[test]
fn the_public_types_keep_their_auto_traits() {
    is_plain::<(Span, ErrorKind, Repair, Fault, Token, Lexer, Parser<Words, 0>, PushParser<Words, 0>)>();
    is_plain::<(Error<String>, Recovered<u8, String>)>();
    is_shareable::<(Error, Recovered<u8>, Tree, Node)>();

    // A push parser holds no error, so the errors' type has no say.
    grammar! { #[error(Rc<str>)] grammar Local; pub s { "a" } }
    is_plain::<PushParser<Local, 0, Token, Rc<str>>>();

    let mut parser = Words::words().push_parser();
    parser.push(Words::lexer("a").next().unwrap()).unwrap();
    assert_eq!(catch_unwind(|| parser.expected().len()).unwrap(), 2);
    assert_eq!(catch_unwind(move || parser.finish().ok()).unwrap(), Some(vec!["a"]));
}

#[test]
fn the_public_types_are_covariant() {
    type All<'a> = (Error<&'a str>, Recovered<&'a str, &'a str>, Token<'a>, Lexer<'a>, Tree<'a>, Option<Node<'a>>);
    fn shortened<'a>(all: All<'static>) -> All<'a> {
        all
    }
    grammar! { #[error(&'static str)] grammar G; pub s: &str { "a" => Err("no")? } }
    let (error, lexer) = (G::s().parse("a").unwrap_err(), G::lexer("a"));
    let all = shortened((error, G::s().recover("a"), lexer.clone().next().unwrap(), lexer, G::s().tree("a"), None));
    assert_eq!((all.0.clone().into_action_error(), all.1.errors[0].action_error()), (Some("no"), Some(&"no")));
}

#[test]
fn tree_is_generic_over_the_text_as_a_value() {
    let tree: for<'a> fn(Parser<Words, 0>, &'a str) -> Tree<'a> = Parser::tree;
    assert_eq!(tree(Words::words(), &String::from("a b")).to_string(), "a b");
}

#[test]
fn a_tool_can_be_generic_over_grammars_with_arguments_and_conditions() {
    grammar! {
        grammar Types(known: &mut Vec<&'input str>);
        tokens { skip " ", TYPE = name:r"[a-z]+" if known.contains(&name), ID = r"[a-z]+" }
        pub file { item* }
        item { "type" name:ID ";" => known.push(name), TYPE ID ";" }
    }
    fn errors<'input>(language: impl Language<'input>, text: &'input str) -> usize {
        language.tree(text).errors().len()
    }
    let (text, mut known) = (String::from("type t; t a; u b;"), Vec::new());
    assert_eq!((errors(Types::file(&mut known), &text), errors(Words::words(), "a b")), (1, 0));
    assert_eq!(known[0], "t");
}

#[derive(Clone, Debug)]
struct Wrapped<T>(T, fmt::Error);

impl<T> fmt::Display for Wrapped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("wrapped")
    }
}

impl<T: fmt::Debug> std::error::Error for Wrapped<T> {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.1)
    }
}

impl<T: fmt::Debug> miette::Diagnostic for Wrapped<T> {
    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(format!("{:?}", self.0)))
    }
}

#[test]
fn every_kind_of_error_keeps_its_source_and_its_help() {
    macro_rules! failing {
        ($name:ident, $error:ty, $word:ident => $value:expr) => {
            grammar! {
                #[error($error)] grammar $name;
                tokens { ID = r"[a-z]+" }
                pub s { $word:ID => Err(Wrapped($value, fmt::Error))? }
            }
        };
    }
    failing!(Owned, Wrapped<String>, word => word.to_owned());
    failing!(Local, Wrapped<Rc<str>>, word => Rc::from(word));
    failing!(Borrowed, Wrapped<&'input str>, word => word);
    grammar! {
        #[error(Wrapped<T>)] grammar Generic<T>(make: fn() -> T) where T: fmt::Debug + Send + Sync;
        pub s { "a" => Err(Wrapped(make(), fmt::Error))? }
    }
    let text = String::from("a");
    let (owned, local) = (Owned::s().parse(&text).unwrap_err().clone(), Local::s().parse(&text).unwrap_err().clone());
    let (borrowed, generic) = (Borrowed::s().parse(&text).unwrap_err(), Generic::s(|| "a").parse(&text).unwrap_err());
    for error in [&owned as &dyn miette::Diagnostic, &local, &borrowed, &generic] {
        assert_eq!(error.source().unwrap().to_string(), fmt::Error.to_string());
        assert_eq!(error.help().unwrap().to_string(), "\"a\"");
    }
    assert!(owned.source().unwrap().is::<fmt::Error>());
    assert_eq!(owned.into_action_error().unwrap().0, "a");
}
