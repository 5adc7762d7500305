//! Steps through Rust's tokens, and finds where embedded Rust ends. It knows nothing of rules or terminals.

pub mod configuration;
pub mod cursor;
pub mod embedded;
pub mod exits;
pub mod fragments;
pub mod name;
pub mod places;
pub mod rust;
pub mod text;
