//! Grammars whose splits come in long chains.

slr_runtime::grammar! {
    pub grammar Calls;
    tokens { skip " ", ID = r"[a-z]+" }
    precedence { left "<" ">", left "+" }
    pub expr {
        expr ("<" | ">" | "+") expr,
        #[priority(1)] ID "<" sep1<ID, ","> ">" "(" expr ")",
        #[split] ID,
        "(" expr ")",
    }
}

slr_runtime::grammar! {
    pub grammar Arrows;
    tokens { skip " ", ID = r"[a-z]+" }
    pub expr { "(" sep<param, ","> ")" "=>" expr, "(" sep<expr, ","> ")", #[split] ID }
    /// All of it is one split.
    pub undecided { first expr "!", second expr "?" }
    #[split] first { "#" }
    second { "#" }
    param { ID }
}
