//! The notation of courses and textbooks, read as people type and paste it.
//!
//! `clean` replaces look-alike characters, `lines` and `classify` find the rules, `scan` cuts their lines into words,
//! `split` finds the symbols in a word, and this file makes the grammar. `punctuation`, `ranges`, `words` and `empty`
//! each settle something that can be read in two ways. `write` is the way back.

mod classify;
mod clean;
mod empty;
mod lines;
mod punctuation;
pub mod ranges;
mod scan;
mod split;
#[cfg(test)]
mod tests;
pub mod text;
mod words;
mod write;

use std::collections::{HashMap, HashSet};

use classify::{ClassifiedLines, Rule};
pub use clean::clean;
use empty::EmptyWords;
pub use empty::is_empty_word;
pub use lines::{Declaration, check_lines, is_prose, is_title_word, remark};
use scan::{Kind, Piece};
pub use split::Splitter;
use text::Text;
pub use words::is_wordlike;
pub use write::{Quoting, write};

use slr_core::diagnostic::{Diagnostic, Place};
use slr_core::grammar::{Grammar, NonterminalId, Notation, ProductionId, Symbol, TerminalId};

pub const MAX_RULES: usize = 200_000;

/// Reads text that has been through [`clean`]. Each of `words` is one symbol. The diagnostics beside a grammar are
/// warnings.
pub fn read(text: &str, words: &[String]) -> Result<(Grammar, Vec<Diagnostic>), Diagnostic> {
    let (text, block_comments) = lines::without_block_comments(text);
    let classified = ClassifiedLines::of(&text)?;
    let first = classified.rules.first().ok_or_else(no_rule)?;
    let mut reader = Reader::new(&classified, words, first.head.place);
    for rule in &classified.rules {
        reader.rule(rule)?;
    }
    reader.grammar.starts.push(match classified.start {
        Some(name) => reader.declared_start(name)?,
        None => reader.nonterminals[first.head.name],
    });
    classified.comments.iter().chain(&block_comments).for_each(|&comment| reader.check_comment(comment));
    reader.warnings.extend(classified.warnings.iter().cloned());
    Ok((reader.grammar, reader.warnings))
}

/// How a terminal is typed in an input. One that would be mistaken for something else has quotes in its name.
pub fn spelling(name: &str) -> &str {
    name.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).filter(|it| !it.is_empty()).unwrap_or(name)
}

pub fn too_large(place: Place, limit: usize, unit: &str) -> Diagnostic {
    Diagnostic::error(place, format!("the grammar is over the limit of {limit} {unit}")).with_help("split it")
}

/// Adds the terminal for `text`. `is_taken` says that a nonterminal has that name.
pub fn add_terminal(grammar: &mut Grammar, text: &str, is_literal: bool, is_taken: bool, place: Place) -> TerminalId {
    let needs_quotes = is_taken || matches!(text, "$" | "ε") || text.trim() != text || spelling(text) != text;
    let name = if needs_quotes { format!("'{text}'") } else { text.to_owned() };
    grammar.add_terminal(&name, is_literal && !needs_quotes, place)
}

pub fn missing_rule(name: &str, place: Place) -> Diagnostic {
    Diagnostic::warning(place, format!("`{name}` has no rule, so it is a terminal"))
}

pub fn no_rule() -> Diagnostic {
    Diagnostic::error(Place::default(), "this file has no rule")
        .with_help("write each rule as `A -> x y | z`; a yacc file has a line `%%`, and a grammar! body is named *.slr")
}

pub fn unknown_start(name: Text) -> Diagnostic {
    Diagnostic::error(name.place(), format!("the start `{}` has no rule", name.text))
}

struct Reader<'a> {
    grammar: Grammar,
    splitter: Splitter<'a>,
    empty_words: EmptyWords<'a>,
    nonterminals: HashMap<&'a str, NonterminalId>,
    terminals: HashMap<String, TerminalId>,
    productions: HashMap<(NonterminalId, Vec<Symbol>), ProductionId>,
    /// The `$` of a first rule `S -> E $`, which is the end of the input and no terminal.
    end_marker: Option<u32>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn new(classified: &ClassifiedLines<'a>, whole: &'a [String], place: Place) -> Self {
        let pieces = || classified.rules.iter().flat_map(|rule| &rule.pieces);
        let texts: Vec<Text> = pieces()
            .filter_map(|piece| Some(Text { text: piece.word()?, start: piece.place.start as usize }))
            .collect();
        let words: HashSet<&str> = texts.iter().map(|word| word.text).collect();
        let has_space = |pieces: &[Piece]| pieces.windows(2).any(|pair| pair[0].place.end < pair[1].place.start);
        let is_compact = !classified.rules.iter().flat_map(Rule::alternatives).any(has_space);
        let heads = || classified.rules.iter().map(|rule| rule.head);
        let bare: HashSet<&str> = heads().filter(|head| !head.is_angled).map(|head| head.name).collect();

        let mut grammar = Grammar::new(Notation::Textbook, place);
        let mut nonterminals: HashMap<&str, NonterminalId> = HashMap::new();
        for head in heads() {
            // In `<if> ::= if ...` the brackets are all that tells the two apart.
            let needs_brackets = head.name.contains(' ') || words.contains(head.name) && !bare.contains(head.name);
            let name = if needs_brackets { format!("<{}>", head.name) } else { head.name.to_owned() };
            nonterminals.entry(head.name).or_insert_with(|| grammar.add_nonterminal(&name, false, head.place));
        }
        let declared: HashSet<&str> =
            classified.terminals.iter().copied().chain(whole.iter().map(String::as_str)).collect();
        let end_marker = end_marker(classified).filter(|_| !declared.contains("$"));
        let mut splitter = Splitter::new(bare, declared, words, is_compact);
        let mut warnings: Vec<Diagnostic> = Vec::new();
        let empty_words = EmptyWords::of(classified, &splitter, &mut warnings);
        let texts: Vec<Text> = texts.into_iter().filter(|word| !empty_words.contains(word.text)).collect();
        words::judge(&texts, &mut splitter, &mut warnings);
        Self {
            grammar,
            end_marker,
            splitter,
            empty_words,
            nonterminals,
            terminals: HashMap::new(),
            productions: HashMap::new(),
            warnings,
        }
    }

    fn rule(&mut self, rule: &Rule<'a>) -> Result<(), Diagnostic> {
        let lhs = self.nonterminals[rule.head.name];
        for pieces in rule.alternatives() {
            let place = match pieces {
                [] => rule.head.place,
                [first, ..] => first.place.to(pieces[pieces.len() - 1].place),
            };
            let mut rhs: Vec<Symbol> = Vec::new();
            if !self.empty_words.is_empty(pieces) {
                pieces.iter().for_each(|piece| self.piece(piece, &mut rhs));
            }
            let id = self.grammar.add_production(lhs, rhs.clone(), place);
            if let Some(earlier) = self.productions.insert((lhs, rhs), id) {
                let message = format!("this alternative repeats rule {}", earlier.0 + 1);
                self.warnings.push(Diagnostic::warning(place, message));
            }
            if self.grammar.productions.len() > MAX_RULES {
                return Err(too_large(place, MAX_RULES, "rules"));
            }
        }
        Ok(())
    }

    fn piece(&mut self, piece: &Piece, rhs: &mut Vec<Symbol>) {
        match &piece.kind {
            Kind::Bar => {}
            Kind::Semicolon => rhs.push(self.terminal(";", false, piece.place)),
            Kind::Quoted(text) if text.is_empty() => {}
            Kind::Terminator(text) => {
                if !self.terminals.contains_key(*text) {
                    let message = format!("`{text}` was read as a terminal, but could start a comment");
                    let help = format!("write '{text}' for the terminal, and put a space after the `#` of a comment");
                    self.warnings.push(Diagnostic::warning(piece.place, message).with_help(help));
                }
                rhs.push(self.terminal(text, true, piece.place));
            }
            Kind::Quoted(text) => rhs.push(self.terminal(text, true, piece.place)),
            Kind::Angled(name) => rhs.push(match self.nonterminals.get(name) {
                Some(&id) => Symbol::Nonterminal(id),
                None => {
                    if !self.terminals.contains_key(*name) && !self.splitter.declared.contains(name) {
                        self.warnings.push(missing_rule(&format!("<{name}>"), piece.place));
                    }
                    self.terminal(name, false, piece.place)
                }
            }),
            Kind::Word(word) => self.word(Text { text: word, start: piece.place.start as usize }, rhs),
        }
    }

    fn word(&mut self, mut word: Text, rhs: &mut Vec<Symbol>) {
        for name in self.splitter.split(word.text) {
            let place = word.take(name.len()).place();
            word = word.skip(name.len());
            if self.splitter.nonterminals.contains(name) {
                rhs.push(Symbol::Nonterminal(self.nonterminals[name]));
            } else if self.end_marker != Some(place.start) && (name != "ε" || self.splitter.declared.contains(name)) {
                let is_new = !self.terminals.contains_key(name) && !self.splitter.declared.contains(name);
                if is_new && name.ends_with('\'') && name.starts_with(char::is_uppercase) {
                    self.warnings.push(missing_rule(name, place));
                }
                let optional = name.strip_suffix("opt").map(|stem| stem.trim_end_matches(['_', '-']));
                if let Some(stem) = optional.filter(|stem| is_new && self.nonterminals.contains_key(stem)) {
                    let message = format!("`{name}` was read as a terminal, but could be an option");
                    let help = format!("add the rule `{name} -> {stem} | ε`, or write '{name}' for the terminal");
                    self.warnings.push(Diagnostic::warning(place, message).with_help(help));
                }
                rhs.push(self.terminal(name, false, place));
            }
        }
    }

    fn terminal(&mut self, text: &str, is_literal: bool, place: Place) -> Symbol {
        if let Some(&id) = self.terminals.get(text) {
            return Symbol::Terminal(id);
        }
        let is_taken = self.nonterminals.get(text).is_some_and(|&id| self.grammar.nonterminals[id].name == text);
        let id = add_terminal(&mut self.grammar, text, is_literal, is_taken, place);
        self.terminals.insert(text.to_owned(), id);
        Symbol::Terminal(id)
    }

    fn declared_start(&self, name: Text) -> Result<NonterminalId, Diagnostic> {
        let id = self.nonterminals.get(name.text.trim_matches(['<', '>']));
        id.copied().ok_or_else(|| unknown_start(name))
    }

    /// In `S -> a # S`, the `#` may be meant as a terminal.
    fn check_comment(&mut self, comment: Text) {
        let (mark, body) = comment.text.split_at(if comment.text.starts_with('#') { 1 } else { 2 });
        let is_symbol = |word: &str| self.nonterminals.contains_key(word) || self.terminals.contains_key(word);
        let is_one_word = mark == "#" && !body.contains(' ');
        let is_symbols = body.trim_end_matches("*/").split_whitespace().all(is_symbol) && body.trim() != "*/";
        if body.contains(" | ") && mark != "/*" || is_symbols || is_one_word {
            let warning = Diagnostic::warning(comment.place(), "this was read as a comment");
            self.warnings.push(warning.with_help(format!("write '{mark}' for a terminal")));
        }
    }
}

/// The offset of a `$` that ends the only rule of a start that no rule uses, if no other `$` is in the grammar.
fn end_marker(classified: &ClassifiedLines) -> Option<u32> {
    let (first, others) = classified.rules.split_first()?;
    let (last, before) = first.pieces.split_last()?;
    let forbids = |piece: &Piece| match piece.kind {
        Kind::Word(word) => word.contains('$') || word == first.head.name,
        Kind::Angled(name) => name == first.head.name,
        _ => false,
    };
    let is_marker = matches!(last.kind, Kind::Word(word) if word.ends_with('$') && (word != "$" || !before.is_empty()))
        && !before.iter().any(|piece| piece.kind == Kind::Bar || forbids(piece))
        && !others.iter().any(|rule| rule.head.name == first.head.name || rule.pieces.iter().any(forbids));
    is_marker.then_some(last.place.end - 1)
}
