//! The format of packed parse tables.
//!
//! Generated code describes its tables in a `const` whose numbers lie in `static` byte strings. Every accessor is
//! inlined, so the choices between widths, layouts and drivers are made when the user's crate compiles.

mod drivers;
mod format;
mod matrix;
mod rule_names;
mod splits;
mod symbols;
mod terminals;

pub use self::{drivers::*, format::*, matrix::*, rule_names::*, splits::*, symbols::*, terminals::*};

#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Tables {
    pub driver: Driver,
    /// Whether an LR state may stand for a symbol and for the rules that pass it on, all at once.
    pub has_merged_states: bool,
    /// The first state of each entry point.
    pub starts: Cells,
    /// The two numbers of each production's [`Shape`], in turn.
    pub shapes: Cells,
    /// Every terminal, and then what is no token.
    pub terminals: &'static [TerminalInfo],
    pub error: Option<Terminal>,
    pub has_fallbacks: bool,
    pub implied: &'static [Implied],
    /// After a line break, the first of each pair counts as the second, which is the first of none.
    pub after_line_break: &'static [(Terminal, Terminal)],
    /// Only for a lexer with conditions, which must see the work of every action that needs no lookahead. By LR state
    /// it is the one reduction there, and by LL rule the one alternative; 0 where there is a choice.
    pub unconditional: Option<Cells>,
    pub splits: Option<&'static Splits>,
    pub rule_names: Option<&'static RuleNames>,
}

impl Tables {
    pub const fn new(driver: Driver, starts: Cells, shapes: Cells, terminals: &'static [TerminalInfo]) -> Self {
        Self {
            driver,
            has_merged_states: false,
            starts,
            shapes,
            terminals,
            error: None,
            has_fallbacks: false,
            implied: &[],
            after_line_break: &[],
            unconditional: None,
            splits: None,
            rule_names: None,
        }
    }

    pub const fn with_merged_states(self) -> Self {
        Self { has_merged_states: true, ..self }
    }

    pub const fn with_error(self, terminal: u32) -> Self {
        Self { error: Some(Terminal(terminal)), ..self }
    }

    pub const fn with_fallbacks(self) -> Self {
        Self { has_fallbacks: true, ..self }
    }

    pub const fn with_implied(self, implied: &'static [Implied]) -> Self {
        Self { implied, ..self }
    }

    pub const fn with_after_line_break(self, after_line_break: &'static [(Terminal, Terminal)]) -> Self {
        Self { after_line_break, ..self }
    }

    pub const fn with_unconditional(self, steps: Cells) -> Self {
        Self { unconditional: Some(steps), ..self }
    }

    pub const fn with_splits(self, splits: &'static Splits) -> Self {
        Self { splits: Some(splits), ..self }
    }

    pub const fn with_rule_names(self, names: &'static RuleNames) -> Self {
        Self { rule_names: Some(names), ..self }
    }

    /// Whether it matters that the text before a token has a line break.
    #[inline(always)]
    pub(crate) const fn looks_at_gaps(&self) -> bool {
        !self.implied.is_empty() || !self.after_line_break.is_empty()
    }

    /// Whether it matters which token comes before a line break.
    pub(crate) const fn looks_back(&self) -> bool {
        let mut index = 0;
        while index < self.implied.len() && self.implied[index].forced_after.is_empty() {
            index += 1;
        }
        index < self.implied.len()
    }

    /// A bit for each implied token that a line break after `terminal` supplies.
    #[inline(always)]
    pub(crate) fn follows(&self, terminal: Terminal) -> u16 {
        let mut bits: u16 = 0;
        for (index, implied) in self.implied.iter().enumerate() {
            bits |= u16::from(implied.forced_after.contains(&terminal)) << index;
        }
        bits
    }

    #[inline(always)]
    pub fn shape(&self, production: Production) -> Shape {
        let index = production.0 as usize * 2;
        Shape::new(self.shapes.get(index), self.shapes.get(index + 1))
    }

    #[inline(always)]
    pub fn info(&self, terminal: Terminal) -> &'static TerminalInfo {
        &self.terminals[terminal.0 as usize]
    }

    /// Stands for input that is no token.
    #[inline(always)]
    pub fn invalid(&self) -> Terminal {
        Terminal(self.terminals.len() as u32 - 1)
    }

    /// The terminals that input can hold.
    pub fn tokens(&self) -> impl Iterator<Item = Terminal> {
        (1..self.invalid().0).map(Terminal).filter(|&terminal| Some(terminal) != self.error)
    }
}

/// Where a parse begins and how deep it may go.
#[derive(Clone, Copy)]
pub struct Entry {
    pub state: State,
    pub max_depth: usize,
}

impl Entry {
    pub const DEFAULT_MAX_DEPTH: usize = 10_000;

    #[inline(always)]
    pub fn new(tables: &Tables, start: usize, max_depth: usize) -> Self {
        Self { state: State(tables.starts.get(start)), max_depth }
    }
}
