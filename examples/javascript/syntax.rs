//! The grammar of ECMAScript 2024, in parts. Their rules define the syntax tree, which lies in an arena. Its types
//! belong to this module, and the actions of all parts see what it imports.
//!
//! The parameters `y` and `a` say whether `yield` and `await` are operators, as the standard's `[Yield]` and `[Await]`
//! do. Its other restrictions on what may come next are contextual tokens here, so that no rule needs a second copy.
//! Rules that would only pass a common phrase on are `#[inline]`, which saves a quarter of the reductions.

mod bindings;
mod expressions;
mod functions;
mod programs;
mod shapes;
mod statements;
mod tokens;
mod words;

use slr_runtime::Fault;
use slr_runtime::bumpalo::Bump;

use super::early::{Context, Use, no_declaration, refuse};
use super::nodes::joined;

slr_runtime::grammar! {
    #[table(lr1)]
    #[error(Fault)]
    #[kinds(Kind)]
    #[derive(Clone, Copy)]
    #[spans]
    #[arena(arena)]
    pub(crate) grammar JavaScript(context: &mut Context<'input>, arena: &Bump);

    include tokens::Tokens;
    include programs::Programs;
    include statements::Statements;
    include bindings::Bindings;
    include functions::Functions;
    include expressions::Expressions;
    include words::Words;
    include shapes::Shapes;
}
