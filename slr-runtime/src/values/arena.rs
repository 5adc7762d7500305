//! What a grammar with `#[arena]` puts its boxes and lists in.
//!
//! Without the feature `bumpalo` all of this still exists, but no type is an [`Arena`]. So such a grammar gets one
//! error, which names the feature.

use alloc::vec::Vec;
use core::mem::needs_drop;

#[cfg(feature = "bumpalo")]
pub use bumpalo::Bump;

use super::{Lists, pop};

#[diagnostic::on_unimplemented(
    message = "`#[arena]` needs a `bumpalo::Bump`, and the feature `bumpalo` of slr-runtime",
    label = "this is a `&{Self}`",
    note = "turn the feature on in Cargo.toml; the type is then also `slr_runtime::bumpalo::Bump`"
)]
pub trait Arena {
    fn bump(&self) -> &Bump;
}

#[cfg(feature = "bumpalo")]
impl Arena for Bump {
    #[inline(always)]
    fn bump(&self) -> &Bump {
        self
    }
}

#[cfg(not(feature = "bumpalo"))]
pub enum Bump {}

#[cfg(not(feature = "bumpalo"))]
impl Bump {
    fn alloc<T>(&self, _value: T) -> &T {
        match *self {}
    }

    #[allow(clippy::mut_from_ref, reason = "it stands for bumpalo's")]
    fn alloc_slice_fill_with<T>(&self, _len: usize, _item: impl FnMut(usize) -> T) -> &mut [T] {
        match *self {}
    }
}

/// Generated code checks each type that it can name, with a better message. This is for those that depend on the
/// grammar's generics.
const fn require_no_drop<T>() {
    assert!(!needs_drop::<T>(), "this type needs dropping, so it cannot go in the grammar's arena");
}

#[inline(always)]
pub fn put_in<T>(arena: &Bump, value: T) -> &T {
    const { require_no_drop::<T>() };
    arena.alloc(value)
}

#[inline(always)]
pub fn no_items<'input, T>() -> &'input [T] {
    &[]
}

impl Lists {
    /// Moves the innermost list from `stack` to the arena.
    #[inline(always)]
    pub fn finish_in<'input, T>(&mut self, arena: &'input Bump, stack: &mut Vec<T>) -> &'input [T] {
        const { require_no_drop::<T>() };
        // Popping moves an item whole, where `drain` takes an enum's tag and its other bytes apart.
        let items: &mut [T] = arena.alloc_slice_fill_with(self.close(), |_| pop(stack));
        items.reverse();
        items
    }
}
