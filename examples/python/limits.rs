//! CPython's limits on what may be open at once, checked on the tokens of the lossless tree.

use slr_runtime::bumpalo::Bump;

use super::checks::{Checked, refuse};
use super::syntax::{Kind, Python};

/// A syntax tree that is no deeper than this is within them all.
pub(super) const SAFE_DEPTH: usize = 50;

const LIMITS: [(usize, &str); 3] = [(200, "brackets"), (99, "levels of indentation"), (149, "f-strings")];

pub(super) fn check(text: &str) -> Checked<()> {
    let arena = Bump::new();
    let tree = Python::module(&arena).tree(text);
    let mut open: [usize; 3] = [0; 3];
    for (_, node) in tree.root().walk() {
        let (index, change): (usize, isize) = match (Kind::of(node), node.kind()) {
            (_, "(" | "[" | "{") => (0, 1),
            (_, ")" | "]" | "}") => (0, -1),
            (Kind::IndentToken, _) => (1, 1),
            (Kind::DedentToken, _) => (1, -1),
            (Kind::Opener, _) => (2, 1),
            (Kind::CloseToken, _) => (2, -1),
            _ => continue,
        };
        open[index] = open[index].saturating_add_signed(change);
        let (limit, what) = LIMITS[index];
        if open[index] > limit {
            return refuse(node.span(), &format!("more than {limit} {what} are open here"));
        }
    }
    Ok(())
}
