//! The limits on building a table. They count states and steps, so every machine draws the same line.

use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, TableKind};

const MAX_STATES: usize = 100_000;
/// A step handles one item or keeps one word of memory.
const MAX_STEPS: usize = 25_000_000;

/// What one construction may still spend.
pub struct Budget {
    steps_left: usize,
    max_states: usize,
    /// The words in a set of terminals.
    set_words: usize,
    kind: TableKind,
    place: Place,
}

impl Budget {
    pub fn new(grammar: &Grammar, kind: TableKind) -> Self {
        Self {
            steps_left: MAX_STEPS,
            max_states: MAX_STATES,
            set_words: grammar.terminals.len().div_ceil(64),
            kind,
            place: grammar.place,
        }
    }

    /// For an attempt that has a cheaper one to fall back on.
    pub fn with_states(self, max_states: usize) -> Self {
        Self { max_states: max_states.min(MAX_STATES), ..self }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Diagnostic> {
        if steps > self.steps_left {
            return Err(self.refusal(format_args!("{MAX_STEPS} steps to build")));
        }
        self.steps_left -= steps;
        Ok(())
    }

    /// Pays for keeping this many sets of terminals.
    pub fn spend_on_sets(&mut self, sets: usize) -> Result<(), Diagnostic> {
        self.spend(sets.saturating_mul(self.set_words + 4))
    }

    /// Pays for this many unions of sets.
    pub fn spend_on_unions(&mut self, unions: usize) -> Result<(), Diagnostic> {
        self.spend(unions.saturating_mul(self.set_words / 8 + 2))
    }

    pub fn check_states(&self, states: usize) -> Result<(), Diagnostic> {
        if states > self.max_states { Err(self.refusal(format_args!("{} states", self.max_states))) } else { Ok(()) }
    }

    fn refusal(&self, limit: std::fmt::Arguments) -> Diagnostic {
        let help = match self.kind {
            TableKind::Canonical => "use the `lr1` table, which parses the same way with far fewer states",
            TableKind::Ll1 => "use an LR table, which needs no rewriting",
            _ => "split the grammar, or move what many alternatives repeat into a rule of its own",
        };
        let message = format!("the `{}` table needs more than the limit of {limit}", self.kind.name());
        Diagnostic::error(self.place, message).with_help(help)
    }
}
