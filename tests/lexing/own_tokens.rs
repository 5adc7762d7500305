use logos::Logos;
use slr_runtime::{ErrorKind, grammar};

/// Neither `Clone` nor `Debug`.
#[derive(Logos)]
#[logos(skip " ")]
enum Token<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Num(i64),
    #[regex("[a-z]+")]
    Word(&'a str),
    #[regex("'[^']*'", |lexer| lexer.slice().to_owned())]
    Text(String),
    #[token("+")]
    Plus,
    #[token("?")]
    Unused,
}

grammar! {
    pub grammar Sum;
    tokens: Token<'input> {
        NUM: i64 = Token::Num(n) => n,
        "one" = Token::Word("one"),
        SHORT: &'input str = Token::Word(word) if word.len() < 3 => word,
        TEXT: String = Token::Text(text) => text,
        "+" = Token::Plus,
    }
    pub sum: i64 { a:sum "+" b:term => a + b, term }
    term: i64 { NUM, "one" => 1, word:SHORT => word.len() as i64, text:TEXT => text.len() as i64 }
}

#[test]
fn tokens_come_from_logos() {
    let parse = |text| Sum::sum().parse_tokens(Token::lexer(text).spanned());
    assert_eq!(parse("40 + one + ab + 'x'").unwrap(), 46);
    for (text, kind, span) in [
        ("1 + + 2", ErrorKind::UnexpectedToken, 4..5),
        ("1 + ", ErrorKind::UnexpectedToken, 3..3),
        ("1 + # ", ErrorKind::InvalidToken, 4..5),
        ("1 ? 2", ErrorKind::InvalidToken, 2..3),
        ("long", ErrorKind::InvalidToken, 0..4),
    ] {
        let error = parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span().range()), (kind, span), "{text}");
    }
}

#[test]
fn tokens_come_bare_or_with_a_range() {
    assert_eq!(Sum::sum().parse_tokens([Token::Num(1), Token::Plus, Token::Num(2)]).unwrap(), 3);
    assert_eq!(Sum::sum().parse_tokens([Token::Num(1), Token::Num(2)]).unwrap_err().span(), 1..2);
    assert_eq!(Sum::sum().parse_tokens([(Token::Num(1), 0..1), (Token::Num(2), 7..9)]).unwrap_err().span(), 7..9);
}

#[test]
fn the_users_tokens_can_be_recovered() {
    let recovered = Sum::sum().recover_tokens(Token::lexer("1 'ab' + # 3 + 4").spanned());
    assert_eq!(recovered.value, Some(12));
    assert!(recovered.errors[0].to_string().contains("missing `+`"), "{:?}", recovered.errors);
}

#[test]
fn any_type_can_be_a_token() {
    grammar! {
        grammar Chars;
        tokens: char { DIGIT: u32 = digit @ '0'..='9' => digit as u32 - 48, "," = ',' | ';' }
        pub s: Vec<u32> { sep<DIGIT, ","> }
    }
    assert_eq!(Chars::s().parse_tokens("1,2;3".chars()).unwrap(), [1, 2, 3]);
    grammar! { grammar Words; tokens: &'input str { "go" = "go", WORD: &str = word => word } pub s: &str { "go" WORD } }
    assert_eq!(Words::s().parse_tokens("go home".split(' ')).unwrap(), "home");
}
