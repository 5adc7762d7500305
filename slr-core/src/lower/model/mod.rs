//! What lowering gives to the later stages.

pub mod fields;
pub mod kinds;
pub mod options;
pub mod value;

use super::arena::ArenaContents;
use super::defined::Defined;
use super::resolve::terminals::LoweredTerminal;
use super::types::{TypeId, Types};
use crate::diagnostic::Place;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::index::IndexVec;
use crate::lean::SortedSet;
use crate::lexer::{ConditionId, LexerSpec, PatternId};
use crate::read::ast::Name;
use fields::LoweredAlternative;
use kinds::Kinds;
use options::Options;
use value::{Action, ActionId, AlternativeId, LoweredNonterminal, Value};

pub struct Lowered {
    pub grammar: Grammar,
    pub options: Options,
    /// Nothing if the tokens are of the user's own type.
    pub lexer: Option<LexerSpec>,
    /// The name of each pattern that is a named skip.
    pub skip_names: IndexVec<PatternId, Option<Name>>,
    /// The position of each condition's token among the grammar's token definitions.
    pub conditions: IndexVec<ConditionId, usize>,
    pub terminals: IndexVec<TerminalId, LoweredTerminal>,
    pub nonterminals: IndexVec<NonterminalId, LoweredNonterminal>,
    pub values: IndexVec<ProductionId, Value>,
    pub actions: IndexVec<ActionId, Action>,
    pub alternatives: IndexVec<AlternativeId, LoweredAlternative>,
    pub types: Types,
    pub defined: Defined,
    /// What `#[kinds]` asks for.
    pub kinds: Option<Kinds>,
    /// The stacks that keep the depth of each value.
    pub counted_stacks: SortedSet<TypeId>,
    /// What `#[arena]` puts in the arena.
    pub arena: Option<ArenaContents>,
    /// Each helper that stands for a part which was not written out, with the sequence that reached the limit.
    pub unwritten: Vec<(Place, NonterminalId)>,
    /// Empty unless the grammar has a `@L`.
    pub(super) nullable: IndexVec<NonterminalId, bool>,
}
