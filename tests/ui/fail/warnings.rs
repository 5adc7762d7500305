#![deny(warnings)]

slr_runtime::grammar! {
    grammar G;
    tokens { WORD = r"[a-z]+", NUMBER = r"[0-9]+", _SPARE = "?" }
    pub s { unread:WORD => {} }
    lost { "!" }
}

fn main() {}
