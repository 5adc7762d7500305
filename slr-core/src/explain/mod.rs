//! Explains whatever stands in the way of a table.
//!
//! `review` gives the verdict. Conflicts are grouped into `causes`. Each gets an `example` and a `cure`, which
//! `cure_tester` has tried where it could fail and `loss` has sought the price of; `message` and `help` put them
//! into words, and `report` runs these steps. A sound table may still earn the warnings of `idle` and `ties`.

mod causes;
mod cure;
mod cure_tester;
mod endless;
mod example;
mod help;
mod idle;
mod loss;
mod message;
mod report;
mod review;
mod tally;
#[cfg(test)]
mod tests;
mod ties;
mod words;

pub use endless::cycles;
pub use example::{Derived, Reading, Shortest};
pub use report::{ConflictReport, Explanation, MAX_CAUSES};
pub use review::{Detail, Review, endless_loops, review, rule_faults, split_under_ll1};
