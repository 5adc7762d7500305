use slr_runtime::grammar;

grammar! {
    #[table(ll1)]
    pub grammar Differences;
    tokens { skip r" +", NUM = r"[0-9]+" }
    pub difference { difference "-" NUM, NUM }
}

fn main() {
    grammar! {
        grammar Dangling;
        pub stmt { "if" stmt, "if" stmt "else" stmt, "go" }
    }
}
