//! Grammars compiled by the macro, used as a program uses them.

#![allow(mixed_script_confusables, reason = "one grammar writes ε")]

mod errors;
mod examples;
mod hygiene;
mod language;
mod lexing;
mod memory;
mod push;
mod recovery;
mod tokens;
mod tree;

slr_runtime::grammar! {
    /// Integer arithmetic.
    pub grammar Calc;

    tokens {
        skip r"\s+",
        #[name = "number"]
        NUM: i64 = digits:r"[0-9]+" => digits.parse()?,
        IDENT = r"[a-z]+",
    }

    precedence {
        left "+" "-",
        left "*" "/",
        right NEG,
    }

    pub expr: i64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a.checked_div(b).ok_or("division by zero")?,
        #[prec(NEG)] "-" e:expr => -e,
        "max" "(" all:sep1<expr, ","> ")" => all.into_iter().fold(i64::MIN, i64::max),
        name:IDENT => Err(format!("unknown name {name}"))?,
        "(" expr ")",
        NUM,
    }
}

/// Runs `$test` with a grammar called `G` on each kind of table.
macro_rules! on_every_table {
    ({ $($grammar:tt)* } $test:block) => {
        $crate::on_every_table!(slr, lalr, lr1, canonical, ll1; { $($grammar)* } $test);
    };
    ($($table:ident),*; $grammar:tt $test:block) => {
        $($crate::on_every_table!(@one $table $grammar $test);)*
    };
    (@one $table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] grammar G; $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
}
use on_every_table;

fn expected<T: std::fmt::Debug>(result: Result<T, slr_runtime::Error>) -> Vec<&'static str> {
    result.unwrap_err().expected().collect()
}
