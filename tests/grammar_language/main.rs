//! The grammar language, and how it fits the rest of Rust: fragments, attributes, defined types and hygiene.

#![allow(mixed_script_confusables, reason = "one grammar writes ε")]

mod arena;
mod attributes;
mod conditions;
mod defined;
mod depth;
mod edges;
mod embedded;
mod fragments;
mod hygiene;
mod parts;
mod rules;
mod size;
mod spans;
#[path = "../support/mod.rs"]
mod support;
mod visitors;

use support::{Calc, expected, on_both_drivers, on_every_table};

/// Runs `work` on a stack of this many KiB.
fn on_stack<T: Send + 'static>(kib: usize, work: fn() -> T) -> T {
    std::thread::Builder::new().stack_size(kib << 10).spawn(work).unwrap().join().unwrap()
}
