//! Checks of the tokens against the rules, for lexers that build but do not read what their author meant.
//!
//! Each warning shows a text that goes wrong. `texts` finds short ones for the tokens, and alone asks the lexer.

mod allow;
mod fallback;
mod hidden;
mod sentence;
mod skips;
#[cfg(test)]
mod tests;
mod texts;

use crate::diagnostic::Diagnostic;
use crate::explain::split_under_ll1;
use crate::grammar::{Symbol, TableKind};
use crate::lexer::ModeId;
use crate::lexer::utf8::ByteDfa;
use crate::lower::Lowered;
use crate::pack::format::MAX_IMPLIED;
pub use allow::drop_allowed;
use texts::Mode;

/// The rules must be sound. There is no `dfa` if the tokens are the user's own, or a pattern is at fault.
pub fn check(lowered: &Lowered, dfa: Option<&ByteDfa>, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = &lowered.grammar;
    if let Some((excess, _)) = lowered.terminals.entries().filter(|(_, it)| it.implied.is_some()).nth(MAX_IMPLIED) {
        let message = format!("this token is past the limit of {MAX_IMPLIED} implied tokens");
        let error = Diagnostic::error(grammar.terminals[excess].place, message);
        diagnostics.push(error.with_help("let one implied token serve several rules"));
    }
    let (Some(spec), Some(dfa)) = (&lowered.lexer, dfa) else { return };
    if grammar.table == Some(TableKind::Ll1) {
        diagnostics.extend(spec.patterns.iter().find(|it| it.splits).map(|it| split_under_ll1(it.place)));
    }
    let mut used = grammar.no_terminals();
    for symbol in grammar.productions.iter().flat_map(|production| &production.rhs) {
        if let Symbol::Terminal(terminal) = *symbol {
            used.insert(terminal);
        }
    }
    let modes: Vec<Mode> = (0..spec.modes as u32).map(|mode| Mode::new(spec, dfa, ModeId(mode))).collect();
    for mode in &modes {
        diagnostics.extend(skips::swallowed_tokens(grammar, &used, mode));
        diagnostics.extend(fallback::lossy_fallbacks(lowered, mode));
    }
    diagnostics.extend(hidden::hidden_sequences(lowered, &used, &modes));
}
