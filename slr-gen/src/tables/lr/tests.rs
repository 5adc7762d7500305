//! Tests of the LR constructions.
