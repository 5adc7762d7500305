//! The format of packed parse tables.
//!
//! Generated code describes its tables in a `const` whose numbers lie in `static` byte strings. Every accessor is
//! inlined, so the choices between widths, layouts and drivers are made when the user's crate compiles.
//!
//! Parsers of format 1 build the drivers' structs as literals, so those can gain no field. [`Tables`] can.

use alloc::vec::Vec;

use super::rule_names::RuleNames;
use super::split::{Floor, Splits};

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

/// Little-endian numbers of one width.
#[derive(Clone, Copy)]
pub enum Cells {
    U8(&'static [u8]),
    U16(&'static [[u8; 2]]),
    U32(&'static [[u8; 4]]),
}

impl Cells {
    pub const NONE: Cells = Cells::U8(&[]);

    pub const fn new(width: usize, bytes: &'static [u8]) -> Self {
        match width {
            1 => Self::U8(bytes),
            2 => Self::U16(bytes.as_chunks().0),
            _ => Self::U32(bytes.as_chunks().0),
        }
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        match *self {
            Self::U8(cells) => cells.len(),
            Self::U16(cells) => cells.len(),
            Self::U32(cells) => cells.len(),
        }
    }

    #[inline(always)]
    pub const fn get(&self, index: usize) -> u32 {
        match *self {
            Self::U8(cells) => cells[index] as u32,
            Self::U16(cells) => u16::from_le_bytes(cells[index]) as u32,
            Self::U32(cells) => u32::from_le_bytes(cells[index]),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Matrix {
    /// Every cell, in rows `1 << shift` long, padded to a power of two so that a mask replaces the bounds check.
    Dense { cells: Cells, shift: u32 },
    /// As `Packed` with no parents, so that a look-up is two loads and no branch. Each row is its base and its default,
    /// and each cell its column and its value, in 16 bits apiece.
    Flat { rows: &'static [[u8; 4]], cells: &'static [[u8; 4]] },
    /// Rows laid over one another. A row's cell for a column is at `base[row] + column`, if `check` has that column
    /// there; no two different rows share a base. Otherwise it is looked up in the row's `parent`, a similar row, and
    /// failing that it is the row's `default`. A row that has no parent names itself.
    Packed { base: Cells, parent: Cells, default: Cells, check: Cells, cells: Cells },
}

impl Matrix {
    pub const fn dense(cells: Cells, shift: u32) -> Self {
        Self::Dense { cells, shift }
    }

    pub const fn flat(rows: &'static [u8], cells: &'static [u8]) -> Self {
        Self::Flat { rows: rows.as_chunks().0, cells: cells.as_chunks().0 }
    }

    pub const fn packed([base, parent, default, check, cells]: [Cells; 5]) -> Self {
        Self::Packed { base, parent, default, check, cells }
    }

    #[inline(always)]
    pub fn get(&self, row: u32, column: u32) -> u32 {
        match self {
            Self::Dense { cells, shift } => {
                cells.get((((row as usize) << shift) + column as usize) & (cells.len() - 1))
            }
            Self::Flat { rows, cells } => {
                let row = u32::from_le_bytes(rows[row as usize]);
                let cell = u32::from_le_bytes(cells[(row & 0xFFFF) as usize + column as usize]);
                core::hint::select_unpredictable(cell & 0xFFFF == column, cell, row) >> 16
            }
            Self::Packed { base, parent, default, check, cells } => {
                let own = (base.get(row as usize) + column) as usize;
                if check.get(own) == column {
                    return cells.get(own);
                }
                let inherited = (base.get(parent.get(row as usize) as usize) + column) as usize;
                if check.get(inherited) == column { cells.get(inherited) } else { default.get(row as usize) }
            }
        }
    }
}

/// A cell counts through these ranges in turn: `states` shifts or gotos; `productions` fused actions, which shift or
/// go to a state that could only reduce, and reduce without entering it; `productions` reductions; accept; error; and
/// then the cells that have several actions, which [`Splits`] lists.
#[derive(Clone, Copy)]
pub struct LrTables {
    pub states: u32,
    pub productions: u32,
    /// By state and terminal.
    pub action: Matrix,
    /// By nonterminal and state.
    pub goto: Matrix,
}

/// The alternatives of all rules, end to end. An instruction has its operation in its low three bits.
#[derive(Clone, Copy)]
pub struct LlTables {
    pub code: Cells,
    /// By rule and terminal: where the alternative starts in `code`, or 0 for an error.
    pub predict: Matrix,
}

/// Small LL tables with every jump followed and every prediction made beforehand, so that a step is one look-up.
#[derive(Clone, Copy)]
pub struct ResolvedLlTables {
    pub code: Cells,
    /// By position and terminal. From its low bits up, a step has an operation (3 bits), the position after the
    /// instruction that it comes to (13 bits), and the production to reduce or the alternative to call.
    pub steps: Matrix,
}

#[derive(Clone, Copy)]
pub enum Driver {
    Lr(LrTables),
    Ll(LlTables),
    ResolvedLl(ResolvedLlTables),
}

impl Driver {
    pub const fn lr(states: u32, productions: u32, action: Matrix, goto: Matrix) -> Self {
        Self::Lr(LrTables { states, productions, action, goto })
    }

    pub const fn ll(code: Cells, predict: Matrix) -> Self {
        Self::Ll(LlTables { code, predict })
    }

    pub const fn resolved_ll(code: Cells, steps: Matrix) -> Self {
        Self::ResolvedLl(ResolvedLlTables { code, steps })
    }
}

impl LrTables {
    #[inline(always)]
    pub(crate) const fn first_reduce(&self) -> u32 {
        self.states + self.productions
    }

    #[inline(always)]
    pub(crate) const fn accept(&self) -> u32 {
        self.states + 2 * self.productions
    }

    #[inline(always)]
    pub(crate) const fn error(&self) -> u32 {
        self.accept() + 1
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    None,
    /// Opens what this terminal closes.
    Open(Terminal),
    Close,
}

/// What a terminal does in the grammar. A long list of expected terminals goes in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It never begins a phrase, but goes on with one: `then`, `;`, `=`.
    Continues,
    Begins,
    /// It joins two phrases into one of their own kind.
    Operator,
}

pub struct TerminalInfo {
    pub name: &'static str,
    /// The text to quote in messages, or nothing if the name says more.
    pub quoted: &'static str,
    /// Whether shifting it pushes a value, which recovery could not make up.
    pub has_value: bool,
    pub bracket: Bracket,
    pub role: Role,
    /// What it counts as wherever it cannot come next.
    pub fallback: Option<Terminal>,
}

impl TerminalInfo {
    pub const fn new(name: &'static str, quoted: &'static str, has_value: bool) -> Self {
        Self { name, quoted, has_value, bracket: Bracket::None, role: Role::Begins, fallback: None }
    }

    pub const fn opens(self, closer: u32) -> Self {
        Self { bracket: Bracket::Open(Terminal(closer)), ..self }
    }

    pub const fn closes(self) -> Self {
        Self { bracket: Bracket::Close, ..self }
    }

    pub const fn continues(self) -> Self {
        Self { role: Role::Continues, ..self }
    }

    pub const fn operates(self) -> Self {
        Self { role: Role::Operator, ..self }
    }

    pub const fn falls_back_to(self, terminal: u32) -> Self {
        Self { fallback: Some(Terminal(terminal)), ..self }
    }
}

/// A token that is supplied where the next one cannot come.
pub struct Implied {
    pub(crate) terminal: Terminal,
    pub(crate) after_line_break: bool,
    pub(crate) before: &'static [Terminal],
}

impl Implied {
    pub const fn new(terminal: u32, after_line_break: bool, before: &'static [Terminal]) -> Self {
        Self { terminal: Terminal(terminal), after_line_break, before }
    }
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Tables {
    pub driver: Driver,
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

    /// Those of the expected terminals that start a rule with a `#[name]`, each with that name.
    pub(crate) fn rule_names_of(
        &self,
        expected: &[Terminal],
        stack: Option<&mut dyn Floor>,
    ) -> Vec<(Terminal, &'static str)> {
        self.rule_names.map_or(Vec::new(), |names| names.of(self, expected, stack))
    }

    /// Whether the parser may take a token for another, or supply one.
    pub(crate) const fn adjusts_tokens(&self) -> bool {
        self.has_fallbacks || self.looks_at_gaps()
    }

    /// Whether it matters that the text before a token has a line break.
    #[inline(always)]
    pub(crate) const fn looks_at_gaps(&self) -> bool {
        !self.implied.is_empty() || !self.after_line_break.is_empty()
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
