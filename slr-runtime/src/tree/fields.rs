//! Finds the children that an alternative's bindings name.

use alloc::vec::Vec;
use core::ops::Range;

use super::events::{Event, Events, Sort};
use crate::grammar::Outline;
use crate::tables::Production;

/// In place of a name in [`Outline::fields`]: the symbol lies under whatever binding its helper does.
const INHERITED: u32 = 0;

/// A production whose symbols are being matched with events, from the last.
struct Matching {
    production: Production,
    unmatched: usize,
    /// If it is a helper that lies under a binding sought, the name of that.
    binding: Option<&'static str>,
}

impl Outline {
    /// Tells `visit` of each child of `node` that lies under the binding `name`, last first.
    pub(super) fn visit_fields(&self, events: &Events, node: usize, name: &str, mut visit: impl FnMut(usize)) {
        self.visit_bound(events, node - events.get(node).below()..node, |own| own == name, |child, _| visit(child));
    }

    /// The innermost binding that a child of `node` lies under.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn field_name(&self, events: &Events, node: usize, child: usize) -> Option<&'static str> {
        let mut found = None;
        self.visit_bound(events, child..node, |_| true, |bound, name| found = (bound == child).then_some(name));
        found
    }

    /// Tells `visit` of each child in `stretch` that lies under a binding sought, last first, with the innermost such
    /// binding. The stretch ends at their parent.
    fn visit_bound(
        &self,
        events: &Events,
        stretch: Range<usize>,
        is_sought: impl Fn(&str) -> bool,
        mut visit: impl FnMut(usize, &'static str),
    ) {
        let Event { sort, id, .. } = events.get(stretch.end);
        if sort != Sort::Rule || id == Event::UNFINISHED || self.field_names.is_empty() {
            return;
        }
        let (mut matching, mut outer) = (self.matching(Production(id), None), Vec::new());
        for (index, event) in events.tops(stretch.start, stretch.end) {
            if event.sort == Sort::Skipped || event.sort == Sort::Error && event.id == Event::JUNK {
                continue;
            } else if matching.unmatched == 0 {
                let Some(resumed) = outer.pop() else { return };
                matching = resumed;
            }
            matching.unmatched -= 1;
            let binding = self.binding(&matching, &is_sought);
            if event.sort == Sort::Helper {
                let around = core::mem::replace(&mut matching, self.matching(Production(event.id), binding));
                outer.extend((around.unmatched > 0).then_some(around));
            } else if let Some(name) = binding {
                visit(index, name);
            }
        }
    }

    fn matching(&self, production: Production, binding: Option<&'static str>) -> Matching {
        Matching { production, unmatched: self.tables.shape(production).len, binding }
    }

    /// The innermost binding sought that lies over the symbol which `matching` has just matched.
    fn binding(&self, matching: &Matching, is_sought: impl Fn(&str) -> bool) -> Option<&'static str> {
        let [start, end] = [0, 1].map(|next| self.field_starts.get(matching.production.0 as usize + next) as usize);
        let own = (start..end).step_by(2).filter(|&pair| self.fields.get(pair) as usize == matching.unmatched);
        // A symbol's bindings are listed from the outermost in.
        own.rev().find_map(|pair| match self.fields.get(pair + 1) {
            INHERITED => matching.binding,
            number => Some(self.field_names[number as usize - 1]).filter(|name| is_sought(name)),
        })
    }
}
