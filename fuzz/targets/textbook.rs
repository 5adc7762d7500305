//! The reader of textbook notation, and the stages after it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| slr_gen::fuzz::grammar("input.bnf", text));
