//! A lexer that follows the parser, and conflicts that the parser settles as it runs.

mod conditions;
mod contextual;
mod errors;
mod growth;
mod implied;
mod line_breaks;
mod prefix;
mod splits;

/// Runs `$test` with a grammar called `G` on each of these tables.
macro_rules! on_tables {
    ($($table:ident),*; $grammar:tt $test:block) => {
        $($crate::on_tables!(@one $table $grammar $test);)*
    };
    (@one $table:ident { $($grammar:tt)* } $test:block) => {{
        slr_runtime::grammar! { #[table($table)] $($grammar)* }
        println!("table: {}", stringify!($table));
        $test
    }};
}
use on_tables;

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
use parsed;
