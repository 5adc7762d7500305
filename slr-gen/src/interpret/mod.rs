//! Runs the runtime's own lexer, drivers and recovery over tables built on the spot.

#[cfg(test)]
mod assertion_tests;
#[cfg(test)]
mod following_tests;
#[cfg(test)]
mod format_tests;
pub mod input;
#[cfg(test)]
mod lexer_tests;
pub mod load;
#[cfg(test)]
mod matrix_tests;
pub mod recovery;
#[cfg(test)]
mod recovery_tests;
#[cfg(test)]
mod split_tests;
#[cfg(test)]
mod tests;
pub mod trace;

use slr_core::compile::Compiled;
use slr_core::pack;
use slr_runtime::__private::engine::{Lexeme, Lexicon};

/// The tables of a `grammar!` block's built-in lexer.
pub fn lexicon(compiled: &Compiled) -> Option<&'static Lexicon> {
    let (dfa, spec) = (compiled.dfa.as_ref()?, compiled.lowered.lexer.as_ref()?);
    Some(load::lexicon(&pack::lexicon::pack(dfa, spec, compiled.lowered.terminals.len(), &[]), spec))
}

/// All tokens but the end, with no parser to ask. What is no token has the number after the grammar's last terminal.
pub fn lexemes(lexicon: &'static Lexicon, text: &str) -> Vec<Lexeme> {
    input::Input::Text(text, lexicon).with_source(|source| {
        let start = source.start();
        input::rest(source, start).collect()
    })
}
