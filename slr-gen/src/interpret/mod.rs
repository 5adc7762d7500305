//! Runs the runtime's own lexer, drivers and recovery over tables built on the spot.

pub mod load;
pub mod recovery;
#[cfg(test)]
mod tests;
pub mod trace;

use crate::compile::Compiled;
use crate::engine::driver::Lexeme;
use crate::engine::lexicon::Lexicon;
use crate::engine::scanner::Scanner;
use crate::engine::tables::Terminal;
use crate::pack;

/// The tables of a `grammar!` block's built-in lexer, for a [`Scanner`].
pub fn lexicon(compiled: &Compiled) -> Option<&'static Lexicon> {
    let (dfa, spec) = (compiled.dfa.as_ref()?, compiled.lowered.lexer.as_ref()?);
    Some(load::lexicon(&pack::lexicon::pack(dfa, spec, compiled.lowered.terminals.len()), spec))
}

/// All tokens but the end. What is no token has the number after the grammar's last terminal.
pub fn lexemes(scanner: &mut Scanner<'_>) -> Vec<Lexeme> {
    std::iter::repeat_with(|| scanner.next_token()).take_while(|lexeme| lexeme.terminal != Terminal::END).collect()
}
