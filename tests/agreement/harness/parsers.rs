//! The parsers that the build script wrote, behind traits, so that the rest of the test is compiled once.

use slr_runtime::{Error, Lexer, PushParser, Recovered, Token, Tree};

use crate::notes::{Notes, Value};

/// What a call needs beside its input.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub notes: &'a Notes,
    pub max_depth: Option<usize>,
    pub is_partial: bool,
}

pub trait Compiled {
    /// The path of its `.slr` file.
    fn path(&self) -> &'static str;
    fn lexer<'a>(&self, text: &'a str) -> Lexer<'a>;
    fn parse(&self, call: Call<'_>, text: &str) -> Result<Value, Error>;
    fn parse_prefix<'a>(&self, call: Call<'_>, text: &'a str) -> Result<(Value, &'a str), Error>;
    fn parse_tokens(&self, call: Call<'_>, tokens: Vec<Token<'_>>) -> Result<Value, Error>;
    fn push_parser<'a>(&self, call: Call<'a>) -> Box<dyn Pushed<'a> + 'a>;
    fn recover(&self, call: Call<'_>, text: &str) -> Recovered<Value>;
    fn recover_tokens(&self, call: Call<'_>, tokens: Vec<Token<'_>>) -> Recovered<Value>;
    fn tree<'a>(&self, call: Call<'_>, text: &'a str) -> Tree<'a>;
    fn tree_tokens<'a>(&self, call: Call<'_>, text: &'a str) -> Tree<'a>;
}

pub trait Pushed<'a> {
    fn push(&mut self, token: Token<'a>) -> Result<(), Error>;
    fn expected(&self) -> Vec<&'static str>;
    fn finish(self: Box<Self>) -> Result<Value, Error>;
}

/// The number and the seed of a language, and its parser for each of its tables.
pub type Drawn = (usize, u64, [&'static dyn Compiled; 2]);

macro_rules! parsers {
    ($(($number:literal, $seed:literal): $($module:ident),*;)*) => {
        pub const LANGUAGES: &[Drawn] = &[$(($number, $seed, [$(&$module::Generated),*])),*];
        $($(parser!($module);)*)*
    };
}

macro_rules! parser {
    ($module:ident) => {
        mod $module {
            use super::*;

            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));

            pub struct Generated;

            fn start(call: Call<'_>) -> slr_runtime::Parser<Random<'_>, 0> {
                let parser = Random::program(call.notes);
                let parser = call.max_depth.map_or(parser, |max_depth| parser.max_depth(max_depth));
                if call.is_partial { parser.partial() } else { parser }
            }

            impl Compiled for Generated {
                fn path(&self) -> &'static str {
                    concat!(env!("OUT_DIR"), "/", stringify!($module), ".slr")
                }
                fn lexer<'a>(&self, text: &'a str) -> Lexer<'a> {
                    Random::lexer(text)
                }
                fn parse(&self, call: Call<'_>, text: &str) -> Result<Value, Error> {
                    start(call).parse(text)
                }
                fn parse_prefix<'a>(&self, call: Call<'_>, text: &'a str) -> Result<(Value, &'a str), Error> {
                    start(call).parse_prefix(text)
                }
                fn parse_tokens(&self, call: Call<'_>, tokens: Vec<Token<'_>>) -> Result<Value, Error> {
                    start(call).parse_tokens(tokens)
                }
                fn push_parser<'a>(&self, call: Call<'a>) -> Box<dyn Pushed<'a> + 'a> {
                    Box::new(start(call).push_parser())
                }
                fn recover(&self, call: Call<'_>, text: &str) -> Recovered<Value> {
                    start(call).recover(text)
                }
                fn recover_tokens(&self, call: Call<'_>, tokens: Vec<Token<'_>>) -> Recovered<Value> {
                    start(call).recover_tokens(tokens)
                }
                fn tree<'a>(&self, call: Call<'_>, text: &'a str) -> Tree<'a> {
                    start(call).tree(text)
                }
                fn tree_tokens<'a>(&self, call: Call<'_>, text: &'a str) -> Tree<'a> {
                    start(call).tree_tokens(text, Random::lexer(text))
                }
            }

            impl<'a> Pushed<'a> for PushParser<'a, Random<'a>, 0> {
                fn push(&mut self, token: Token<'a>) -> Result<(), Error> {
                    PushParser::push(self, token)
                }
                fn expected(&self) -> Vec<&'static str> {
                    PushParser::expected(self).collect()
                }
                fn finish(self: Box<Self>) -> Result<Value, Error> {
                    PushParser::finish(*self)
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
