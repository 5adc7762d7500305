//! Nothing here can name `std`, which is linked only to run the test.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

extern crate alloc;
extern crate std as _;

slr_runtime::grammar! {
    pub grammar G;
    tokens { skip " ", N: u8 = n:r"[0-9]+" => n.parse()? }
    pub s: alloc::vec::Vec<u8> { sep<N, ","> }
}

slr_runtime::grammar! {
    #[derive(PartialEq, Hash)]
    #[spans]
    #[visit(Visit)]
    #[arena(arena)]
    pub grammar Nests(arena: &slr_runtime::bumpalo::Bump);
    pub nest: enum Nest { List = "[" nest* "]", Quote = "'" nest }
}

fn main() {
    assert_eq!(Nests::nest(&Default::default()).parse("['[]]").unwrap().span().end, 5);
    assert_eq!(G::s().parse("1, 2").unwrap(), [1, 2]);
}
