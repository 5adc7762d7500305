slr_runtime::grammar! {
    #[table(lalr1)]
    grammar G;
    tokens { #[nmae = "word"] WORD = r"[a-z]+", #[push(strng)] "'", mode string { TEXT = r"." } }
    precedence { left "+" right "^" }
    pub a { c, WORD | TEXT }
    pub b { 'x', (w:WORD), "y" => 1 "z" => 2 }
    pub c: Vec<u8 { }
}

fn main() {}
