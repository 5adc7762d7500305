slr_runtime::grammar! {
    grammar Dangling;
    tokens { ID = r"[a-z]" }
    pub stmt {
        "if" ID "then" stmt,
        "if" ID "then" stmt "else" stmt,
        ID,
    }
}

slr_runtime::grammar! {
    grammar Twins;
    pub s { variable, constant }
    variable { "x" }
    constant { "x" }
}

slr_runtime::grammar! {
    #[table(ll1)]
    grammar Follow;
    pub s { maybe "a" }
    maybe { "a", () }
}

slr_runtime::grammar! {
    #[expect(shift_reduce = 2, reduce_reduce = 1)]
    grammar ForEver;
    pub s { l }
    l { o l, o }
    o { "k", () }
}

fn main() {}
