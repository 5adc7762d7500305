slr_runtime::grammar! {
    grammar G;
    tokens { WORD = r"[a-z]+" }
    pub s: u32 {
        word:WORD => word,
        "(" WORD ")",
    }
}

fn main() {}
