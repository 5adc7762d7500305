//! Finds the children that an alternative's bindings name.

use alloc::vec::Vec;

use super::events::{Event, Events, Sort};
use crate::grammar::Outline;
use crate::tables::Production;

/// In place of a name in [`Outline::fields`]: the symbol lies under whatever binding its helper does.
const INHERITED: u32 = 0;

/// A production whose symbols are being matched with events, from the last.
struct Matching {
    production: Production,
    unmatched: usize,
    /// Whether it is a helper that lies under the binding sought.
    is_bound: bool,
}

impl Outline {
    /// Tells `visit` of each child of `node` that lies under the binding `name`, last first.
    pub(super) fn visit_fields(&self, events: &Events, node: usize, name: &str, mut visit: impl FnMut(usize)) {
        let Event { sort, id, extent } = events.get(node);
        if sort != Sort::Rule || id == Event::UNFINISHED || self.field_names.is_empty() {
            return;
        }
        let (mut matching, mut outer) = (self.matching(Production(id), false), Vec::new());
        for (index, event) in events.tops(node - extent, node) {
            if event.sort == Sort::Skipped || event.sort == Sort::Error && event.id == Event::JUNK {
                continue;
            } else if matching.unmatched == 0 {
                let Some(resumed) = outer.pop() else { return };
                matching = resumed;
            }
            matching.unmatched -= 1;
            let is_bound = self.binds(&matching, name);
            if event.sort == Sort::Helper {
                let around = core::mem::replace(&mut matching, self.matching(Production(event.id), is_bound));
                outer.extend((around.unmatched > 0).then_some(around));
            } else if is_bound {
                visit(index);
            }
        }
    }

    fn matching(&self, production: Production, is_bound: bool) -> Matching {
        Matching { production, unmatched: self.tables.shape(production).len, is_bound }
    }

    /// Whether the symbol that `matching` has just matched lies under the binding `name`.
    fn binds(&self, matching: &Matching, name: &str) -> bool {
        let [start, end] = [0, 1].map(|next| self.field_starts.get(matching.production.0 as usize + next) as usize);
        let mut own = (start..end).step_by(2).filter(|&pair| self.fields.get(pair) as usize == matching.unmatched);
        own.any(|pair| match self.fields.get(pair + 1) {
            INHERITED => matching.is_bound,
            number => self.field_names[number as usize - 1] == name,
        })
    }
}
