//! A table with its conflicts in sight.

use super::common::settlements::Settlements;
use super::ll::{LlConflicts, LlTable};
use super::lr::Automaton;
use super::{ConflictCounts, Table};
use crate::analyse::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ExpectedConflicts, Grammar, Notation, TableKind};

pub enum Machine<'g> {
    Lr(Lr<'g>),
    Ll(Ll<'g>),
}

pub struct Lr<'g> {
    pub grammar: &'g Grammar,
    pub sets: &'g Sets,
    pub kind: TableKind,
    pub automaton: Automaton,
    pub counts: ConflictCounts,
}

pub struct Ll<'g> {
    pub grammar: &'g Grammar,
    pub sets: &'g Sets,
    pub table: LlTable,
    pub conflicts: LlConflicts,
}

impl<'g> Machine<'g> {
    /// Builds the table of this kind, or else the one that the grammar would get. Fails only past a size limit.
    pub fn new(grammar: &'g Grammar, sets: &'g Sets, kind: Option<TableKind>) -> Result<Self, Diagnostic> {
        Ok(match kind.or(grammar.table) {
            Some(TableKind::Ll1) => {
                let (table, conflicts) = LlTable::rewritten(grammar, sets)?;
                Self::Ll(Ll { grammar, sets, table, conflicts })
            }
            Some(kind) => Self::Lr(Lr::new(grammar, sets, kind, Automaton::new(grammar, sets, kind)?)),
            None => {
                let (automaton, kind) = Automaton::by_default(grammar, sets)?;
                Self::Lr(Lr::new(grammar, sets, kind, automaton))
            }
        })
    }

    pub fn grammar(&self) -> &'g Grammar {
        match self {
            Self::Lr(Lr { grammar, .. }) | Self::Ll(Ll { grammar, .. }) => grammar,
        }
    }

    pub fn sets(&self) -> &'g Sets {
        match self {
            Self::Lr(Lr { sets, .. }) | Self::Ll(Ll { sets, .. }) => sets,
        }
    }

    pub fn kind(&self) -> TableKind {
        match self {
            Self::Lr(lr) => lr.kind,
            Self::Ll(_) => TableKind::Ll1,
        }
    }

    pub fn is_conflict_free(&self) -> bool {
        match self {
            Self::Lr(lr) => lr.counts == ConflictCounts::default(),
            Self::Ll(ll) => ll.conflicts.cells.is_empty(),
        }
    }

    pub fn settlements(&self) -> &Settlements {
        match self {
            Self::Lr(lr) => &lr.automaton.settlements,
            Self::Ll(ll) => &ll.conflicts.settlements,
        }
    }

    /// The cells in which the parser follows several actions. They are no conflicts.
    pub fn split_cells(&self) -> usize {
        match self {
            Self::Lr(lr) => lr.automaton.split_cells(lr.grammar),
            Self::Ll(_) => 0,
        }
    }

    /// Whether it has exactly the conflicts that the grammar expects, which are usually none.
    pub fn is_as_expected(&self) -> bool {
        match self.expectation() {
            Some(expect) => self.counts() == Some(ConflictCounts::expected(expect)),
            None => self.is_conflict_free(),
        }
    }

    /// A table other than the grammar's own is not at fault for doing without the conflicts that it expects.
    pub fn expectation(&self) -> Option<ExpectedConflicts> {
        let is_own = self.grammar().table.is_none_or(|kind| kind == self.kind());
        // The `%expect` of a GLR parser in yacc counts the conflicts that are split here. Its reader has checked it.
        let is_split = self.kind() == TableKind::Glr && self.grammar().notation == Notation::Yacc;
        self.grammar().expect.filter(|_| !is_split).filter(|_| is_own || !self.is_conflict_free())
    }

    /// The conflicts as `expect` counts them, if it can accept them.
    pub fn counts(&self) -> Option<ConflictCounts> {
        match self {
            Self::Lr(lr) => Some(lr.counts),
            Self::Ll(ll) => ll.conflicts.counts,
        }
    }

    /// The table, with its conflicts settled as yacc settles them.
    pub fn table(&self) -> Table {
        match self {
            Self::Lr(lr) => Table::Lr(lr.automaton.table(lr.grammar)),
            Self::Ll(ll) => Table::Ll(ll.table.clone()),
        }
    }
}

impl<'g> Lr<'g> {
    fn new(grammar: &'g Grammar, sets: &'g Sets, kind: TableKind, automaton: Automaton) -> Self {
        Self { grammar, sets, kind, counts: automaton.conflict_counts(grammar), automaton }
    }
}
