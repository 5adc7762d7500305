//! slr with its built-in lexer and default table.
use common::Json;
use slr_runtime::grammar;

grammar! {
    pub grammar JsonText;

    tokens {
        skip r"[ \t\r\n]+",
        NUM = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        STR: &'input str = s:r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""# => common::unquote(s),
    }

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

grammar! {
    pub grammar Calc;

    tokens {
        skip r"[ \t\r\n]+",
        INT: i64 = digits:r"[0-9]+" => common::int(digits),
    }

    precedence { left "+" "-", left "*", right NEG }

    pub program: i64 {
        => 0,
        a:program b:expr ";" => a.wrapping_add(b),
    }

    expr: i64 {
        a:expr "+" b:expr => a.wrapping_add(b),
        a:expr "-" b:expr => a.wrapping_sub(b),
        a:expr "*" b:expr => a.wrapping_mul(b),
        #[prec(NEG)] "-" a:expr => a.wrapping_neg(),
        "(" expr ")",
        INT,
    }
}

pub fn json(text: &str) -> Json<'_> {
    JsonText::value().parse(text).unwrap()
}

pub fn calc(text: &str) -> i64 {
    Calc::program().parse(text).unwrap()
}
