use slr_runtime::grammar;

grammar! { grammar Mistakes; include "parts/broken.slr"; pub s { item } }
grammar! { grammar Circle; include "parts/circle.slr"; pub s { item } }

grammar! { part Items; item: u8 { "a" => "one" } }
grammar! { grammar Conflict; include Items; include "parts/other.slr"; pub s { item => (), other } }

grammar! { part Syntax; item { "a" | "b" } }
grammar! { grammar ReportedOnce; include Syntax; pub s { item } }

grammar! { part Itself; include Itself; }

fn main() {}
