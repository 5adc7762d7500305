//! One renderer for each kind of output.

pub mod dot;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod terminal;
