//! From a `grammar!` block to tables and Rust tokens. This crate is internal, and any release may change it: depend on
//! `slr-runtime`, or on `slr-gen` in a build script.
//!
//! `ARCHITECTURE.md` in the repository maps the code and explains its terms.
#![allow(missing_docs, reason = "it is public only for slr's other crates")]

extern crate proc_macro;

// The stages, in the order in which a grammar passes them. None imports a later one.
pub mod read;

pub mod lower;

pub mod analyse;

pub mod lexer;
pub mod tables;

pub mod explain;
pub mod pack;

pub mod lint;

pub mod emit;

// What runs them.
pub mod compile;

// What they share.
pub mod diagnostic;
pub mod grammar;
pub mod index;
pub mod lean;
pub mod suggest;
#[cfg(feature = "testing")]
pub mod testing;
