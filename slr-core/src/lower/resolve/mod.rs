//! From names to what they stand for: terminals, patterns, rules and terms.

pub mod declarations;
pub mod layout;
pub mod names;
mod patterns;
mod special_case;
pub mod terminals;
pub mod terms;
