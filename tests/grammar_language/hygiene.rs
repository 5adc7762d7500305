//! The macro must not care what names the user has, and must raise no lint.

mod shadowed {
    #![allow(dead_code, non_camel_case_types)]

    struct Result;
    struct Vec;
    struct Box;
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Span;
    struct u8;
    struct bool;
    struct str;
    trait Clone {}
    mod core {}
    mod alloc {}

    slr_runtime::grammar! {
        grammar First;
        tokens { skip " ", N: i32 = input:r"[0-9]" => input.parse()? }
        pub r#type: i32 { stack:Option state:N? input:("," N)* => stack + state.unwrap_or(0) + input.iter().sum::<i32>() }
        Option: i32 { value:N => value }
    }

    slr_runtime::grammar! { grammar Second; pub lexer: Vec { "v" => Vec } pub parse { "p" } }

    #[test]
    fn the_users_names_clash_with_nothing() {
        assert_eq!(First::r#type().parse("1 2, 3, 4").unwrap(), 10);
        assert!(Second::lexer().parse("v").is_ok() && Second::parse().parse("v").is_err());
    }
}

/// Clippy checks this module too.
#[forbid(unsafe_code)]
#[deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications, unused_results)]
#[deny(clippy::pedantic, clippy::nursery, clippy::indexing_slicing, clippy::unwrap_used)]
mod linted {
    pub(super) enum Token {
        Word(String),
        Comma,
    }

    slr_runtime::grammar! {
        pub(super) grammar Text<'a>(count: &'a mut usize, limit: usize);
        tokens { skip " ", WORD = r"[a-z]+", N: u64 = n:r"[0-9]+" => n.parse()? }
        pub(super) words: Vec<(Option<u64>, &'input str)> { all:(N? WORD)* unit => { *count += all.len().min(limit); all } }
        unit { "." => {}, "!" a:N b:N c:N d:N e:N f:N g:N h:N => Err(format!("{}", a + b + c + d + e + f + g + h))?, "?" => todo!() }
    }

    slr_runtime::grammar! {
        #[table(ll1)]
        pub(super) grammar Tokens;
        tokens: Token { WORD: String = Token::Word(word) => word, "," = Token::Comma }
        pub(super) lengths: usize { first:WORD rest:("," WORD)* => first.len() + rest.len() }
    }
}

#[test]
fn the_linted_grammars_parse() {
    use linted::{Text, Token, Tokens};
    let mut count = 0;
    assert_eq!(Text::words(&mut count, 1).parse("a 2 b.").unwrap(), [(None, "a"), (Some(2), "b")]);
    assert_eq!(
        Tokens::lengths().parse_tokens([Token::Word("ab".into()), Token::Comma, Token::Word("c".into())]).unwrap(),
        3
    );
}

/// Generated code calls this in a constant, so there the panic is a compile error.
#[test]
#[should_panic = "generated for another table format"]
fn another_table_format_is_refused() {
    slr_runtime::__private::require_format(999);
}
