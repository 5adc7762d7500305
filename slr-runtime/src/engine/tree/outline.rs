//! What a tree needs to know of its grammar beyond the tables: the names of rules, and of bindings.

use alloc::vec::Vec;

use super::super::lexicon::Lexicon;
use super::super::tables::{Cells, Nonterminal, Production, Tables};
use super::events::{Event, Events, Sort};

/// In place of a name in [`Outline::fields`]: the symbol lies under whatever binding its helper does.
const INHERITED: u32 = 0;

#[derive(Clone, Copy)]
pub struct Outline {
    /// They report every reduction.
    pub(crate) tables: &'static Tables,
    /// By nonterminal; empty for a helper, which leaves no node.
    pub(crate) rule_names: &'static [&'static str],
    /// The nonterminal of each entry point.
    pub(crate) roots: &'static [Nonterminal],
    pub(crate) lexicon: Option<&'static Lexicon>,
    /// Where each production's fields start, and where the last one's end. Empty if the grammar binds nothing.
    field_starts: Cells,
    /// Pairs of a position on the right-hand side and a name, counted from 1.
    fields: Cells,
    field_names: &'static [&'static str],
}

/// A production whose symbols are being matched with events, from the last.
struct Frame {
    production: Production,
    unmatched: usize,
    /// Whether it is a helper that lies under the binding sought.
    is_bound: bool,
}

impl Outline {
    pub const fn new(
        tables: &'static Tables,
        rule_names: &'static [&'static str],
        roots: &'static [Nonterminal],
    ) -> Self {
        let (field_starts, fields) = (Cells::NONE, Cells::NONE);
        Self { tables, rule_names, roots, lexicon: None, field_starts, fields, field_names: &[] }
    }

    pub const fn with_lexicon(self, lexicon: &'static Lexicon) -> Self {
        Self { lexicon: Some(lexicon), ..self }
    }

    pub const fn with_fields(self, field_starts: Cells, fields: Cells, field_names: &'static [&'static str]) -> Self {
        Self { field_starts, fields, field_names, ..self }
    }

    /// Tells `visit` of each child of `node` that lies under the binding `name`, last first.
    pub(super) fn visit_fields(&self, events: &Events, node: usize, name: &str, mut visit: impl FnMut(usize)) {
        let Event { sort, id, extent } = events.get(node);
        if sort != Sort::Rule || id == Event::UNFINISHED || self.field_names.is_empty() {
            return;
        }
        let (mut frame, mut outer) = (self.frame(Production(id), false), Vec::new());
        for (index, event) in events.tops(node - extent, node) {
            if event.sort == Sort::Skipped || event.sort == Sort::Error && event.id == Event::JUNK {
                continue;
            } else if frame.unmatched == 0 {
                let Some(resumed) = outer.pop() else { return };
                frame = resumed;
            }
            frame.unmatched -= 1;
            let is_bound = self.binds(&frame, name);
            if event.sort == Sort::Helper {
                let around = core::mem::replace(&mut frame, self.frame(Production(event.id), is_bound));
                outer.extend((around.unmatched > 0).then_some(around));
            } else if is_bound {
                visit(index);
            }
        }
    }

    fn frame(&self, production: Production, is_bound: bool) -> Frame {
        Frame { production, unmatched: self.tables.shape(production).len, is_bound }
    }

    /// Whether the symbol that `frame` has just matched lies under the binding `name`.
    #[cfg_attr(debug_assertions, inline)]
    fn binds(&self, frame: &Frame, name: &str) -> bool {
        let [start, end] = [0, 1].map(|next| self.field_starts.get(frame.production.0 as usize + next) as usize);
        let mut own = (start..end).step_by(2).filter(|&pair| self.fields.get(pair) as usize == frame.unmatched);
        own.any(|pair| match self.fields.get(pair + 1) {
            INHERITED => frame.is_bound,
            number => self.field_names[number as usize - 1] == name,
        })
    }
}
