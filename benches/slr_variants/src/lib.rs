//! slr's other ways to do the same work, and its Lua example.

pub mod chains;
pub mod lists;
pub mod splits;

#[path = "../../../examples/lua"]
pub mod lua {
    pub mod ast;
    mod literal;
    pub mod syntax;
}

/// Both grammars with this table and these tokens. Arithmetic has one rule for each level, as LALRPOP's has.
macro_rules! grammars {
    ($table:ident, json { $($json:tt)* } calc { $($calc:tt)* }) => {
        use common::Json;

        slr_runtime::grammar! {
            #[table($table)]
            grammar JsonSyntax;
            $($json)*
            pub value: Json<'input> {
                "null" => Json::Null,
                "true" => Json::Bool(true),
                "false" => Json::Bool(false),
                n:NUM => Json::Num(n),
                s:STR => Json::Str(s),
                "[" items:sep<value, ","> "]" => Json::Array(items),
                "{" members:sep<(STR ":" value), ","> "}" => Json::Object(members),
            }
        }

        slr_runtime::grammar! {
            #[table($table)]
            grammar Calc;
            $($calc)*
            pub program: i64 { => 0, a:program b:sum ";" => a.wrapping_add(b) }
            sum: i64 { a:sum "+" b:product => a.wrapping_add(b), a:sum "-" b:product => a.wrapping_sub(b), product }
            product: i64 { a:product "*" b:atom => a.wrapping_mul(b), atom }
            atom: i64 { INT, "-" a:atom => a.wrapping_neg(), "(" sum ")" }
        }
    };
}

macro_rules! with_built_in_lexer {
    ($table:ident) => {
        grammars! {
            $table,
            json {
                tokens {
                    skip r"[ \t\r\n]+",
                    NUM = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
                    STR = s:r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""# => common::unquote(s),
                }
            }
            calc {
                tokens { skip r"[ \t\r\n]+", INT: i64 = digits:r"[0-9]+" => common::int(digits) }
            }
        }

        pub fn json(text: &str) -> Json<'_> {
            JsonSyntax::value().parse(text).unwrap()
        }

        pub fn calc(text: &str) -> i64 {
            Calc::program().parse(text).unwrap()
        }
    };
}

pub mod layered {
    with_built_in_lexer!(slr);
}

pub mod ll1 {
    with_built_in_lexer!(ll1);
}

pub mod with_logos {
    use logos::Logos;
    use tokens::{CalcTok, JsonTok};

    grammars! {
        slr,
        json {
            tokens: JsonTok<'input> {
                "{" = JsonTok::LBrace,
                "}" = JsonTok::RBrace,
                "[" = JsonTok::LBrack,
                "]" = JsonTok::RBrack,
                ":" = JsonTok::Colon,
                "," = JsonTok::Comma,
                "null" = JsonTok::Null,
                "true" = JsonTok::True,
                "false" = JsonTok::False,
                NUM: &'input str = JsonTok::Num(n) => n,
                STR: &'input str = JsonTok::Str(s) => s,
            }
        }
        calc {
            tokens: CalcTok {
                "+" = CalcTok::Plus,
                "-" = CalcTok::Minus,
                "*" = CalcTok::Star,
                "(" = CalcTok::LParen,
                ")" = CalcTok::RParen,
                ";" = CalcTok::Semi,
                INT: i64 = CalcTok::Int(n) => n,
            }
        }
    }

    pub fn json(text: &str) -> Json<'_> {
        JsonSyntax::value().parse_tokens(JsonTok::lexer(text).spanned()).unwrap()
    }

    pub fn calc(text: &str) -> i64 {
        Calc::program().parse_tokens(CalcTok::lexer(text).spanned()).unwrap()
    }
}
