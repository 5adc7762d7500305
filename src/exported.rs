//! Parts for the tests to include from another crate.

slr_runtime::grammar! {
    /// Lists of doubled numbers.
    pub part Doubles;
    include Numbers;
    doubles: Vec<u32> { sep<double, ","> }
    // An integration test has this option, and the library that it links does not.
    #[cfg(not(test))]
    double: u32 { n:NUMBER => $crate::exported::double(n) }
}

slr_runtime::grammar! {
    part Numbers;
    include "../tests/grammar_language/parts/files/numbers.slr";
}

/// What an action of the part calls.
pub fn double(number: u32) -> u32 {
    2 * number
}
