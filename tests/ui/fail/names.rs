slr_runtime::grammar! {
    grammar G;
    tokens {
        NUMBER = r"[0-9+",
        WORD = r"[a-z]+",
        WORD = r"[A-Z]+",
        SIZE: u8 = r"#[0-9]",
    }
    pub list: Vec<u8> { itme*, #[prec(HIGH)] sep<item> }
    item: u8 { NUMBR => 1, SIZE }
    item { WORD }
}

// The grammar's type is there all the same.
fn parse() -> Option<Vec<u8>> {
    G::list().parse("").ok()
}

fn main() {}
