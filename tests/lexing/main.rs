//! Where tokens come from: patterns and modes, a lexer that follows the parser, and the user's own tokens.

mod conditions;
mod contextual;
mod growth;
mod implied;
mod layout;
mod line_breaks;
mod own_tokens;
mod patterns;
#[path = "../support/mod.rs"]
mod support;

use support::{Calc, on_every_table, on_tables, parsed};
