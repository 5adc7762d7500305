//! The tables of each driver. Parsers of format 1 build these structs as literals, so they can gain no field.

use super::{Cells, Matrix};

/// A cell counts through these ranges in turn: `states` shifts or gotos; `productions` fused actions, which shift or
/// go to a state that could only reduce, and reduce without entering it; `productions` reductions; accept; error; and
/// then the cells that have several actions, which `Splits` lists.
#[derive(Clone, Copy)]
pub struct LrTables {
    pub states: u32,
    pub productions: u32,
    /// By state and terminal.
    pub action: Matrix,
    /// By nonterminal and state.
    pub goto: Matrix,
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
