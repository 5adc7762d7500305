//! What the user's code can name: the grammar's type, the types that it defines, and the enum of kinds.

pub mod defined;
pub mod interface;
pub mod kinds;
pub mod spans;
pub mod visitors;
mod walk;
