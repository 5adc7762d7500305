//! What the text itself says about a mistake, whatever the grammar: its indentation and its spelling.

mod layout;
mod spelling;

pub use self::{layout::*, spelling::*};
