//! The grammar of Python 3.13, put together from its parts. The rules define the syntax tree, which lies in an arena.

use slr_runtime::Fault;
use slr_runtime::bumpalo::Bump;

use super::checks::{self, joined};

slr_runtime::grammar! {
    #[table(lr1)]
    #[error(Fault)]
    #[kinds(Kind)]
    #[derive(Clone, Copy)]
    #[spans]
    #[visit(Visit)]
    #[arena(arena)]
    pub(crate) grammar Python(arena: &'input Bump);

    include "grammar/lines.slr";
    include "grammar/words.slr";
    include "grammar/strings.slr";
    include "grammar/shapes.slr";
    include "grammar/expressions.slr";
    include "grammar/statements.slr";
    include "grammar/definitions.slr";
    include "grammar/patterns.slr";

    pub(crate) module: struct Module { body:statement* }
}
