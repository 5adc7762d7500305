//! A grammar and macros that the tests of several subjects use.

#![allow(unused, reason = "each subject uses a part")]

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
        $crate::support::on_every_table!(slr, lalr, lr1, canonical, ll1; { $($grammar)* } $test);
    };
    ($($table:ident),*; $grammar:tt $test:block) => {
        $($crate::support::on_every_table!(@one $table $grammar $test);)*
    };
    (@one $table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] grammar G; $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
}
pub(crate) use on_every_table;

pub fn expected<T: std::fmt::Debug>(result: Result<T, slr_runtime::Error>) -> Vec<&'static str> {
    result.unwrap_err().expected().collect()
}

/// Runs `$test` with a grammar called `G` on each of these tables.
macro_rules! on_tables {
    ($($table:ident),*; $grammar:tt $test:block) => {
        $($crate::support::on_tables!(@one $table $grammar $test);)*
    };
    (@one $table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
}
pub(crate) use on_tables;

/// What `parse` gives, on which `parse_prefix`, `recover` and `tree` must agree.
macro_rules! parsed {
    ($parser:expr, $text:expr) => {{
        let (text, parsed) = ($text, $parser.parse($text));
        let (recovered, tree) = ($parser.recover(text), $parser.tree(text));
        assert_eq!(tree.to_string(), text);
        match &parsed {
            Ok(value) => {
                assert_eq!(
                    (recovered.value.as_ref(), recovered.errors.len(), tree.errors().len()),
                    (Some(value), 0, 0),
                    "{text}"
                );
                assert_eq!(&$parser.parse_prefix(text).unwrap().0, value, "{text}");
            }
            Err(_) => assert!(!recovered.errors.is_empty() && !tree.errors().is_empty(), "{text}"),
        }
        parsed
    }};
}
pub(crate) use parsed;

/// Runs `$test` with a grammar called `G` on an LR and on an LL table.
macro_rules! on_both_drivers {
    ($table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] grammar G; $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
    ($grammar:tt $test:block) => {
        $crate::support::on_both_drivers!(lr1 $grammar $test);
        $crate::support::on_both_drivers!(ll1 $grammar $test);
    };
}
pub(crate) use on_both_drivers;
