//! Which expressions can be assigned to or deleted.

use super::checks::{Checked, refuse};
use super::syntax::Expr;

impl Expr<'_> {
    /// Before `=`, and after `for` or `as`.
    #[inline]
    pub(super) fn assigned(self) -> Checked<Self> {
        self.misfit(true).map_or(Ok(self), |misfit| refuse(misfit.span(), "this cannot be assigned to"))
    }

    pub(super) fn deleted(self) -> Checked<Self> {
        self.misfit(false).map_or(Ok(self), |misfit| refuse(misfit.span(), "this cannot be deleted"))
    }

    /// Before `+=` and its like.
    pub(super) fn updated(self) -> Checked<Self> {
        if self.is_single() { Ok(self) } else { refuse(self.span(), "this cannot be updated") }
    }

    /// CPython takes `(a)` for the whole target, and so refuses `(a).b: int`.
    pub(super) fn annotated(self) -> Checked<Self> {
        let mut first: &Self = &self;
        while let Self::Attribute { object, .. } | Self::Subscript { object, .. } | Self::Call { callee: object, .. } =
            first
        {
            first = object;
        }
        let is_cut_short: bool =
            matches!(first, Self::Parenthesised { .. }) && first.is_single() && first.span() != self.span();
        if self.is_single() && !is_cut_short { Ok(self) } else { refuse(self.span(), "this cannot be annotated") }
    }

    fn is_single(&self) -> bool {
        match self {
            Self::Parenthesised { inner, .. } => inner.is_single(),
            _ => matches!(self, Self::Name(..) | Self::Attribute { .. } | Self::Subscript { .. }),
        }
    }

    /// The first part of this that is no target.
    fn misfit(&self, allows_star: bool) -> Option<&Self> {
        match self {
            Self::Name(..) | Self::Attribute { .. } | Self::Subscript { .. } => None,
            Self::Parenthesised { inner, .. } => inner.misfit(allows_star),
            Self::Starred { value, .. } if allows_star => value.misfit(allows_star),
            Self::Tuple { items, .. } | Self::List { items, .. } => {
                items.iter().find_map(|item| item.misfit(allows_star))
            }
            _ => Some(self),
        }
    }
}
