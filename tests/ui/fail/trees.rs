// Each mistake with `#[spans]`, a visitor or `#[arena]` gets one error, and the code that uses the types gets none.
mod span_field {
    slr_runtime::grammar! {
        #[spans]
        grammar G;
        tokens { ID = r"[a-z]+" }
        pub cell: enum Cell { Wide = "wide" span:ID, Marked = span:@ "!" name:ID }
    }

    fn _width(cell: Cell) -> usize {
        cell.span().end
    }
}

mod trait_names {
    slr_runtime::grammar! {
        #[visit(Visit)]
        #[visit_mut(Url)]
        grammar G;
        pub url: struct Url { "u" other }
        other: struct URL { "v" }
    }

    impl Visit<'_> for () {}
}

mod no_name {
    slr_runtime::grammar! { #[visit] grammar G; pub s: struct S { "s" } }
}

mod no_types {
    slr_runtime::grammar! { #[spans] grammar G; pub s { "s" } }
}

mod no_argument {
    slr_runtime::grammar! { #[arena(arena)] grammar G; pub s: struct S { "s"* } }
}

mod mutable_arena {
    slr_runtime::grammar! { #[arena(arena)] grammar G(arena: &mut slr_runtime::bumpalo::Bump); pub s: struct S { "s"* } }
}

mod wrong_type {
    slr_runtime::grammar! { #[arena(arena)] grammar G(arena: &String); pub s: struct S { "s"* "t"* } }
}

mod changed_in_place {
    slr_runtime::grammar! {
        #[arena(arena)]
        #[visit_mut(VisitMut)]
        grammar G(arena: &slr_runtime::bumpalo::Bump);
        pub s: struct S { "s"* }
    }
}

mod needs_dropping {
    slr_runtime::grammar! {
        #[arena(arena)]
        grammar G(arena: &slr_runtime::bumpalo::Bump);
        tokens { ID: String = text:r"[a-z]+" => text.to_owned() }
        pub all: struct All { statement* }
        statement: struct Statement { target:ID "=" value:expr ";" }
        expr: enum Expr { Name = ID, Negate = "-" expr, Many = "[" many "]" }
        many: Vec<Expr> { => Vec::new() }
    }
}

mod vector_in_an_arena {
    slr_runtime::grammar! { #[arena(arena)] grammar G(arena: &slr_runtime::bumpalo::Bump); pub s: Vec<&str> { "s"* } }
}

fn main() {}
