//! The reader of `grammar!` blocks, and the stages after it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| slr_gen::fuzz::grammar("input.slr", text));
