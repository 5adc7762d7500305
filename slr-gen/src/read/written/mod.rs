//! Grammars as courses and specifications write them.
//!
//! | Pass | Removes |
//! |---|---|
//! | `markup` | LaTeX, Markdown, and the prose around the rules |
//! | `decoration` | Wrappers such as `G = { ... }`, numbers after rules, and alternatives without bars |
//! | `ebnf` or `textbook` | The text: each gives a grammar |
//! | `augmented` | A first rule `S' → S` |
//!
//! The first two make an `Excerpt`, through which every place leads back to the file.

mod augmented;
mod markup;
mod source;
#[cfg(test)]
mod tests;
mod write;

use slr_core::diagnostic::{Diagnostic, Place};
use slr_core::grammar::{Grammar, NonterminalId};
use slr_core::index::IndexVec;

pub use super::dialect::Dialect;
use super::ebnf::{self, Extended, Guess};
pub use super::ebnf::{Shape, stretch};
use super::textbook;
pub use markup::is_latex;
use markup::{Markup, Stripped};
use source::decoration;
pub use write::write;

/// As a file's first line, it turns off every guess at markup, decoration and EBNF.
const PLAIN_RULES: &str = "# plain rules";

/// What is known of a file before its text is looked at.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Hints {
    dialect: Option<Dialect>,
    /// Whether the user has named the dialect, so that nothing about it is in doubt.
    is_stated: bool,
    markup: Option<Markup>,
}

impl Hints {
    pub fn of_extension(extension: &str) -> Self {
        Self { dialect: markup::dialect_named(extension), is_stated: false, markup: Markup::of_extension(extension) }
    }

    /// As the user has said with `--notation`.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), is_stated: true, ..self }
    }
}

/// What such a file says beyond its plain rules.
pub struct WrittenDetails {
    dialect: Dialect,
    /// For each helper that `grammar!` can write in place, the operator that it stands for.
    pub shapes: IndexVec<NonterminalId, Option<Shape>>,
}

impl WrittenDetails {
    /// What a reader of the output should know about how the file was read.
    pub fn remark(&self) -> Option<&'static str> {
        match self.dialect {
            Dialect::Bnf => None,
            Dialect::Abnf => {
                Some("Read as ABNF, and written out as plain rules; a string matches only in its own case.")
            }
            _ => Some("Read as EBNF, and written out as plain rules."),
        }
    }
}

/// Reads text that has been through [`textbook::clean`]. The diagnostics beside a grammar are warnings.
pub fn read(text: &str, hints: Hints) -> Result<(Grammar, WrittenDetails, Vec<Diagnostic>), Diagnostic> {
    textbook::check_lines(text)?;
    if text.lines().next().is_some_and(|line| line.trim() == PLAIN_RULES) {
        let (mut grammar, mut details, warnings) = read_rules(text, hints.with_dialect(Dialect::Bnf), &[])?;
        augmented::remove_rule_zero(&mut grammar, &mut details.shapes, text);
        return Ok((grammar, details, warnings));
    }
    let Stripped { rules, dialect, words, mut warnings } = markup::strip(text, hints.markup)?;
    let rules = decoration::strip(rules, &mut warnings);
    let locate = |place: &mut Place| *place = rules.origin(place.start as usize..place.end as usize);
    let located = |mut diagnostic: Diagnostic| {
        locate(&mut diagnostic.place);
        diagnostic
    };

    let hints = Hints { dialect: hints.dialect.or(dialect), ..hints };
    let (mut grammar, mut details, doubts) = read_rules(&rules.text, hints, &words).map_err(located)?;
    augmented::remove_rule_zero(&mut grammar, &mut details.shapes, &rules.text);

    locate(&mut grammar.place);
    grammar.terminals.iter_mut().for_each(|terminal| locate(&mut terminal.place));
    grammar.nonterminals.iter_mut().for_each(|nonterminal| locate(&mut nonterminal.place));
    grammar.productions.iter_mut().for_each(|production| locate(&mut production.place));
    warnings.extend(doubts.into_iter().map(located));
    warnings.sort_by_key(|warning| warning.place.start);
    Ok((grammar, details, warnings))
}

/// `words` are known to be one symbol each.
fn read_rules(
    text: &str,
    hints: Hints,
    words: &[String],
) -> Result<(Grammar, WrittenDetails, Vec<Diagnostic>), Diagnostic> {
    let Guess { dialect, doubt } = match hints.dialect {
        // People call both ABNF and EBNF by the other's name.
        Some(Dialect::Ebnf) if !hints.is_stated && ebnf::is_abnf(text) => Guess::sure(Dialect::Abnf),
        Some(dialect) => Guess::sure(dialect),
        None => ebnf::guess(text),
    };
    let Extended { grammar, shapes, mut warnings } = if dialect == Dialect::Bnf {
        let (grammar, warnings) = textbook::read(text, words)?;
        Extended { shapes: IndexVec::filled(None, grammar.nonterminals.len()), grammar, warnings }
    } else {
        ebnf::read(text, dialect, hints.is_stated, words).map_err(|error| match hints.is_stated {
            true => error,
            false => error.with_note("the file was taken for EBNF or ABNF; `--notation bnf` reads plain rules"),
        })?
    };
    warnings.extend(doubt);
    Ok((grammar, WrittenDetails { dialect, shapes }, warnings))
}
