slr_runtime::grammar! {
    grammar Endless;
    pub s { W<"a"> }
    W<x> { x, W<Pair<x>> }
    Pair<x> { x x }
}

slr_runtime::grammar! {
    grammar Recursive;
    pub s { list }
    #[inline]
    list { "a", list "a" }
}

fn main() {}
