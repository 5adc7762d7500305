//! What parsers of table format 1 use in place of today's items. They build these structs as literals, so nothing here
//! can change; each is turned into today's form as the parser compiles.

use crate::lexer::{self, Effect};
use crate::tables::{self, Cells, Driver, Nonterminal, Production, Shape, Terminal, TerminalInfo};
use crate::{Token, grammar};

pub struct Tables {
    pub driver: Driver,
    pub starts: Cells,
    pub shapes: Cells,
    pub terminals: &'static [TerminalInfo],
    pub error: Option<Terminal>,
    pub has_fallbacks: bool,
}

impl Tables {
    #[inline(always)]
    const fn upgrade(&self) -> tables::Tables {
        let tables = tables::Tables::new(self.driver, self.starts, self.shapes, self.terminals);
        tables::Tables { error: self.error, has_fallbacks: self.has_fallbacks, ..tables }
    }
}

pub struct Lexicon {
    pub classes: Option<&'static [u8; 256]>,
    pub next: Cells,
    pub stride: u32,
    pub matches: Cells,
    pub effects: &'static [Effect],
    pub invalid: Terminal,
    pub states: u32,
    pub first_loop: u32,
    pub loops: &'static [[u8; 16]],
}

impl Lexicon {
    const fn upgrade(&self) -> lexer::Lexicon {
        let Self { classes, next, stride, matches, effects, invalid, states, first_loop, loops } = *self;
        lexer::Lexicon {
            classes,
            effects,
            first_loop,
            loops,
            ..lexer::Lexicon::new(next, stride, matches, invalid.0, states)
        }
    }
}

pub trait Syntax {
    const TABLES: &'static Tables;
    const FAST_TABLES: &'static Tables;
}

pub trait Lexical: Syntax {
    const LEXICON: &'static Lexicon;
    const RULE_NAMES: &'static [&'static str];
    const ROOTS: &'static [Nonterminal];
}

#[diagnostic::do_not_recommend]
impl<G: Syntax> grammar::Syntax for G {
    const TABLES: &'static tables::Tables = &<G as Syntax>::TABLES.upgrade();
    const FAST_TABLES: &'static tables::Tables = &<G as Syntax>::FAST_TABLES.upgrade();
}

#[diagnostic::do_not_recommend]
impl<G: Lexical> grammar::Lexical for G {
    const LEXICON: &'static lexer::Lexicon = &<G as Lexical>::LEXICON.upgrade();
}

#[diagnostic::do_not_recommend]
impl<G: Lexical> grammar::Outlined for G {
    const OUTLINE: &'static grammar::Outline =
        &grammar::Outline::new(<G as grammar::Syntax>::TABLES, G::RULE_NAMES, G::ROOTS)
            .with_lexicon(<G as grammar::Lexical>::LEXICON);
}

#[diagnostic::do_not_recommend]
impl<G: Lexical> grammar::Steering<'_> for G {}

pub const fn rows(bytes: &[u8]) -> &[[u8; 16]] {
    bytes.as_chunks().0
}

#[inline(always)]
pub fn shape(tables: &Tables, production: Production) -> Shape {
    tables.upgrade().shape(production)
}

#[inline(always)]
pub fn classify<'input>(tables: &Tables, token: Token<'input>) -> (Terminal, Token<'input>) {
    (token.terminal_in(tables.terminals), token)
}
