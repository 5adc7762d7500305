//! `push_parser` and `parse_prefix`, and the memory that a call takes.

mod memory;
mod prefix;
mod push;
#[path = "../support/mod.rs"]
mod support;

use support::{Calc, on_every_table, on_tables, parsed};
