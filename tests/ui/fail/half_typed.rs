slr_runtime::grammar! {
    grammar G;
    tokens { WORD = r"[a-z]+" }
    pub s: usize {
        x:WORD => x.,
        "(" s ")",
    }
}

fn parse() -> Option<usize> {
    G::s().parse("").ok()
}

fn main() {}
