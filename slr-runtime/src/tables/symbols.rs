//! The numbers by which tables name the parts of a grammar.

/// A column of the tables. `END` is first, and the column after the last terminal is for what is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(pub u32);

impl Terminal {
    pub const END: Terminal = Terminal(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nonterminal(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Production(pub u32);

/// What a driver keeps on its stack: an LR state, or a position in LL code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub u32);

/// What a driver needs to know of a production.
#[derive(Clone, Copy)]
pub struct Shape {
    pub len: usize,
    pub lhs: Nonterminal,
    /// Whether its right side is its left side and more.
    pub is_left_recursive: bool,
}

impl Shape {
    /// `size` is twice the length, plus one for left recursion.
    #[inline(always)]
    pub const fn new(size: u32, lhs: u32) -> Self {
        Self { len: size as usize / 2, lhs: Nonterminal(lhs), is_left_recursive: size % 2 == 1 }
    }
}
