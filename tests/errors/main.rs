//! What an error says, and the errors of lexers and actions within it.

mod causes;
mod faults;
mod levels;
mod messages;
mod places;
#[path = "../support/mod.rs"]
mod support;

use support::{Calc, expected, on_every_table};
