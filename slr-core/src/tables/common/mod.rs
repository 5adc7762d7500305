//! What the LR and LL constructions share.

pub mod budget;
pub mod counts;
pub mod interner;
pub mod settlements;
