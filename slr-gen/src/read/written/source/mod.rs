//! A file's text as it is cut down to its rules, with the way back to each place.

pub mod decoration;
pub mod excerpt;
