//! What the timed and the counting benchmarks share.
pub mod contestants;
pub mod inputs;
