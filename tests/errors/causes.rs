use std::error::Error as _;
use std::fmt;

use miette::Diagnostic;
use slr_runtime::{ErrorKind, Span, UNFINISHED, grammar};

#[derive(Debug, PartialEq)]
struct LexError(&'static str);

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for LexError {}

grammar! {
    #[lexer_error(LexError)]
    grammar Digits;
    tokens: char { D: u32 = digit @ '0'..='9' => digit as u32 - 48 }
    pub all: Vec<u32> { D+ }
}

#[test]
fn a_lexers_error_reaches_the_caller() {
    let error = Digits::all().parse_tokens([(Ok('1'), 0..1), (Err(LexError("too large")), 2..30)]).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.kind(), error.span()),
        ("too large", ErrorKind::InvalidToken, Span::new(2, 30))
    );
    assert_eq!(error.action_error().unwrap().downcast_ref(), Some(&LexError("too large")));

    let error = Digits::all().parse_tokens([Ok((3, '1', 4)), Err(LexError("bad"))]).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("bad", Span::new(4, 4)));

    let mut parser = Digits::all().push_parser();
    assert_eq!(parser.push((Err(LexError("bad")), 0..1)).unwrap_err().to_string(), "bad");
    parser.push(('7', Span::new(1, 2))).unwrap();
    parser.push((2, '8', 3)).unwrap();
    parser.push('9').unwrap();
    assert_eq!(parser.finish().unwrap(), [7, 8, 9]);
}

#[test]
fn recovery_loses_no_error_of_the_lexer() {
    let items =
        [Ok((0, '1', 1)), Err(LexError("first")), Err(LexError("second")), Ok((5, '2', 6)), Err(LexError("third"))];
    let recovered = Digits::all().recover_tokens(items);
    assert_eq!(recovered.value.unwrap(), [1, 2]);
    assert_eq!(recovered.errors.iter().map(ToString::to_string).collect::<Vec<_>>(), ["first", "second", "third"]);
}

#[test]
fn without_the_attribute_any_error_type_is_dropped() {
    grammar! { grammar G; tokens: char { "a" = 'a' } pub s { "a"+ } }
    fn check(tokens: impl Iterator<Item: slr_runtime::IntoToken<char>>) -> Option<ErrorKind> {
        G::s().parse_tokens(tokens).err().map(|error| error.kind())
    }
    assert_eq!(check([Ok((0, 'a', 1)), Err(())].into_iter()), Some(ErrorKind::InvalidToken));
    assert_eq!(check([(0, 'a', 1)].into_iter()), None);
}

#[derive(Debug)]
struct Import(LexError);

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cannot import")
    }
}

impl std::error::Error for Import {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

impl Diagnostic for Import {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new("import"))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new("free some room"))
    }
}

#[test]
fn an_actions_error_keeps_its_source_help_and_code() {
    grammar! { grammar Boxed; pub s { "a" => Err(Import(LexError("full")))? } }
    grammar! { #[error(Import)] grammar Own; pub s { "a" => Err(Import(LexError("full")))? } }
    grammar! { #[error(miette::Report)] grammar Reported; pub s { "a" => Err(Import(LexError("full")))? } }
    let (boxed, own, reported) = (
        Boxed::s().parse("a").unwrap_err(),
        Own::s().parse("a").unwrap_err(),
        Reported::s().recover("a").errors.remove(0),
    );
    for source in [boxed.source(), own.source(), reported.source()] {
        assert_eq!(source.unwrap().downcast_ref(), Some(&LexError("full")));
    }
    for error in [&own as &dyn Diagnostic, &reported] {
        assert_eq!([error.code(), error.help()].map(|it| it.unwrap().to_string()), ["import", "free some room"]);
    }
    assert!(Own::s().parse("b").unwrap_err().source().is_none());
}

#[test]
fn input_that_ends_inside_a_comment_or_a_callbacks_token_is_incomplete() {
    fn raw(_opener: &str, rest: &str) -> Option<usize> {
        if rest.starts_with('!') { None } else { rest.find("]]").map(|end| end + 2).or(UNFINISHED) }
    }
    grammar! {
        grammar G;
        tokens { skip r"\s+", skip r"(?s)/\*.*?\*/", ID = r"[a-z]+", RAW = "[[" with raw }
        pub e { ID, RAW, e "/" ID, e "*" ID }
    }
    let long = format!("a /* {}", "b ".repeat(200));
    for (text, is_incomplete) in
        [("a /* b", true), (&long, true), ("[[ a", true), ("a / * b", false), ("a b /*", false), ("[[! a", false)]
    {
        assert_eq!(G::e().parse(text).unwrap_err().is_incomplete(), is_incomplete, "{text}");
        assert_eq!(G::e().recover(text).errors[0].is_incomplete(), is_incomplete, "{text}");
    }
    assert_eq!(G::e().parse("a /* b").unwrap_err().labels().next().unwrap().0, 2..3);
}

#[test]
fn a_crlf_line_shows_no_replacement_sign() {
    grammar! { grammar G; tokens { skip r"[ \t\r]+", ID = r"[a-z]+" } pub lines { (ID "=" ID "\n")* } }
    let render = |text: &str| G::lines().parse(text).unwrap_err().render("f", text);
    assert_eq!(render("b = c\r\na =\r\nb = c\r\n"), render("b = c\na =\nb = c\n"));
    assert!(render("a =\r\nb = c\r\n").contains("1 | a =\n"));
}

#[test]
fn the_depth_error_of_a_list_names_its_cures() {
    grammar! { grammar G; pub list { => (), "a" list => () } }
    let message = G::list().parse(&"a".repeat(20_000)).unwrap_err().to_string();
    assert!(message.contains("`x*`") && message.contains("`max_depth`"), "{message}");
}
