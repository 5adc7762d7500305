//! The procedural macro behind `slr_runtime::grammar!`.
