//! Grammars in parts, as the macro puts them together.

#![deny(warnings)]

use slr_runtime::{Span, grammar};

mod expressions {
    slr_runtime::grammar! {
        /// Sums of names.
        pub part Expressions;
        tokens {
            let UNUSED = r"x",
            skip r"\s+",
            ID = r"[a-z]+",
            HASH: NoSuchType = text:r"#[0-9]+" => no_such_function(text),
        }
        precedence { left "+", left "%" }
        expr: enum Expr { Name = ID, Add = expr "+" expr }
        unused: NoSuchType { HASH no_such_rule => no_such_function() }
    }
}

grammar! {
    #[derive(PartialEq)]
    #[spans]
    grammar Query(seen: &mut Vec<String>);
    include expressions::Expressions;
    include "files/clauses.slr";
    precedence { left "*" }

    extend expr { Times = expr "*" expr, Number = NUMBER }
    override limit: u32 { "top" NUMBER }
    pub query: (Expr, Option<u32>) { filter limit? }
}

#[test]
fn a_grammar_extends_and_overrides_parts_of_both_kinds() {
    let (mut seen, span) = (Vec::new(), Span::default());
    let product = Expr::Times(Box::new(Expr::Name("b", span)), Box::new(Expr::Number(2, span)), span);
    let sum = Expr::Add(Box::new(Expr::Name("a", span)), Box::new(product), span);
    assert_eq!(Query::query(&mut seen).parse(" where a + b * 2 top 3").unwrap(), (sum, Some(3)));
    assert_eq!(seen, ["where at 1"]);
    assert_eq!(Query::query(&mut seen).parse("where a limit 3").unwrap_err().span().start, 8);
}

mod diamond {
    mod library {
        mod base {
            slr_runtime::grammar! {
                pub(super) part Base(log: &mut String);
                include "files/numbers.slr";
                item: u32 { n:NUMBER => { log.push_str(&format!("{n}@{} ", span.start)); n } }
            }
        }
        slr_runtime::grammar! {
            pub part Left(factor: u32);
            include base::Base;
            extend item { "*" n:NUMBER => n * factor, "?" => format!("{factor}{factor}").parse()? }
        }
        slr_runtime::grammar! {
            pub part Right(log: &mut String, factor: u32);
            include self::base::Base;
            #[cfg(not(test))]
            include no::such::Part;
            #[cfg(test)]
            extend item { "(" factor:item ")" => { log.push_str("() "); factor + 1 } }
            pub never_called { item }
        }
    }

    use library::Right as Renamed;

    slr_runtime::grammar! {
        #[spans]
        grammar Items(factor: u32, log: &mut String);
        include library::Left;
        include Renamed;
        include library::Left;
        pub items: struct List { values:item* }
    }

    #[test]
    fn a_part_stands_once_and_its_actions_see_the_arguments() {
        let mut log = String::new();
        assert_eq!(Items::items(3, &mut log).parse("1 *2 (4) ?").unwrap().values, [1, 6, 5, 33]);
        assert_eq!(log, "1@0 4@6 () ");
    }
}

#[test]
fn the_new_words_are_names_too() {
    grammar! {
        part Words;
        part: u8 { "p" => 1 }
        include: ::core::primitive::u8 { "i" => 2 }
        extend<x>: u8 { x }
        override: u8 { "o" => 3 }
    }
    grammar! {
        grammar Names;
        include Words;
        extend extend<x> { "e" => 4 }
        override override: u8 { "O" => 5 }
        pub all: Vec<u8> { (part | extend<include> | override)* }
    }
    assert_eq!(Names::all().parse("pieO").unwrap(), [1, 2, 4, 5]);
}

#[test]
fn blocks_of_the_users_own_tokens_add_up() {
    grammar! {
        part Digits;
        tokens: char { DIGIT: u32 = digit @ '0'..='9' => digit as u32 - 48, LETTER: char = letter @ 'a'..='z' => letter }
    }
    grammar! {
        grammar Sum;
        include Digits;
        tokens: char { "+" = '+' }
        pub sum: u32 { a:DIGIT "+" b:DIGIT => a + b }
    }
    assert_eq!(Sum::sum().parse_tokens("1+2".chars()).unwrap(), 3);
}
