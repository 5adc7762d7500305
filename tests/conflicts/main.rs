//! The cures for conflicts, and the splits that settle one as the parser runs.

mod cures;
mod splits;
#[path = "../support/mod.rs"]
mod support;

use support::parsed;
