//! What stands behind the enum of `#[kinds]`.

use super::Node;
use super::events::{Event, Sort};
use crate::tables::{Cells, TerminalInfo};

/// The number of the variant for each thing that a node can be.
pub struct Kinds {
    /// They tell this grammar's trees from others.
    terminals: &'static [TerminalInfo],
    of_productions: Cells,
    of_rules: Cells,
    /// The last, for what is no token, is `Error`.
    of_terminals: Cells,
    /// The first, for a skip with no name, is `Skipped`.
    of_skips: Cells,
}

impl Kinds {
    pub const fn new(
        terminals: &'static [TerminalInfo],
        [of_productions, of_rules, of_terminals, of_skips]: [Cells; 4],
    ) -> Self {
        Self { terminals, of_productions, of_rules, of_terminals, of_skips }
    }

    /// A node of another grammar is an error, as its tokens are invalid.
    #[inline]
    pub fn of(&self, node: Node<'_>) -> usize {
        let Event { sort, id, .. } = node.event();
        let error = self.of_terminals.get(self.terminals.len() - 1);
        let kind = match sort {
            _ if !core::ptr::eq(node.tree.outline.tables.terminals, self.terminals) => error,
            Sort::Rule if id == Event::UNFINISHED => self.of_rules.get(node.tree.root.0 as usize),
            Sort::Rule | Sort::Helper => self.of_productions.get(id as usize),
            Sort::Token | Sort::Implied | Sort::Missing => self.of_terminals.get(id as usize),
            Sort::Skipped => self.of_skips.get(id as usize),
            Sort::Error => error,
        };
        kind as usize
    }
}

/// Makes an enum of kinds a language of rowan. Generated code cannot test this crate's features, so it always asks.
#[cfg(feature = "rowan")]
#[doc(hidden)]
#[macro_export]
macro_rules! __rowan_language {
    ($kind:ident, $all:ident) => {
        impl $crate::__private::v2::rowan::Language for $kind {
            type Kind = $kind;

            fn kind_from_raw(__raw: $crate::__private::v2::rowan::SyntaxKind) -> $kind {
                $all.get(__raw.0 as ::core::primitive::usize).copied().unwrap_or($kind::Error)
            }

            fn kind_to_raw(__kind: $kind) -> $crate::__private::v2::rowan::SyntaxKind {
                $crate::__private::v2::rowan::SyntaxKind(__kind as ::core::primitive::u16)
            }
        }

        impl ::core::convert::From<$kind> for $crate::__private::v2::rowan::SyntaxKind {
            fn from(__kind: $kind) -> Self {
                Self(__kind as ::core::primitive::u16)
            }
        }
    };
}

#[cfg(not(feature = "rowan"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __rowan_language {
    ($kind:ident, $all:ident) => {};
}
