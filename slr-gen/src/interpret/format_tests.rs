//! The generator and the runtime each define the numbers of the table format.

use slr_core::pack::format::{self as written, Operation};
use slr_runtime::__private::engine as read;

#[test]
fn both_copies_of_the_format_are_equal() {
    assert_eq!(
        [written::VERSION, written::OPERATION_BITS, written::POSITION_BITS, written::EDGE_OF_TEXT],
        [read::VERSION, read::OPERATION_BITS, read::POSITION_BITS, read::EDGE_OF_TEXT]
    );
    assert_eq!(
        [written::LANES, written::RANGES_PER_LOOP, written::MAX_IMPLIED],
        [read::LANES, read::RANGES_PER_LOOP, read::MAX_IMPLIED]
    );
    assert_eq!(
        (written::KEY_BYTES, written::LONG_KEY, written::CASE_BIT, written::WORD),
        (read::KEY_BYTES, read::LONG_KEY, read::CASE_BIT, read::WORD)
    );
    assert_eq!(
        [Operation::Reduce, Operation::Match, Operation::Call, Operation::Jump, Operation::Return, Operation::Reject]
            .map(|it| it as u32),
        [read::REDUCE, read::MATCH, read::CALL, read::JUMP, read::RETURN, read::RETURN + 1]
    );
}
