//! `push_parser`, `parse_prefix` and streams; the memory that a call takes; and what the types promise.

mod lines;
mod memory;
mod prefix;
mod push;
#[path = "../support/mod.rs"]
mod support;
mod types;

use support::{Calc, on_every_table, on_tables, parsed};
