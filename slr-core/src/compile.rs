//! The passes that take a `grammar!` block to a parser, in order.

mod writing_out;

use proc_macro2::{TokenStream, TokenTree};

use crate::analyse::Sets;
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::explain::Detail;
use crate::grammar::Grammar;
use crate::lean::sort_by_key;
use crate::lexer::utf8::ByteDfa;
use crate::lower::Lowered;
use crate::read::ast::Definition;
use crate::read::scan::places::Places;
use crate::tables::Table;
use crate::tables::machine::Machine;
use crate::{analyse, emit, explain, lexer, lint, read};

/// Past this many diagnostics, the rest are counted.
const MAX_DIAGNOSTICS: usize = 100;

pub struct Compiled {
    pub definition: Definition,
    pub lowered: Lowered,
    /// Nothing if there is no built-in lexer, or it is at fault.
    pub dfa: Option<ByteDfa>,
    /// Nothing if the rules are at fault, or until `add_table`.
    pub table: Option<Table>,
    has_sound_rules: bool,
}

impl Compiled {
    /// Reads and lowers a block, and builds its lexer. Only a bad header, or a part's, gives nothing.
    pub fn new(input: TokenStream, places: &mut Places, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let definition: Definition = read::read(input, places, diagnostics)?;
        if definition.header.is_part {
            let error = Diagnostic::error(definition.header.place, "this is a part, which has no parser of its own");
            diagnostics.push(error.with_help("give the grammar that includes it"));
            return None;
        }
        Some(Self::of(definition, diagnostics))
    }

    pub fn of(definition: Definition, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let read: usize = diagnostics.len();
        let lowered = writing_out::lower(&definition, diagnostics);
        let has_sound_rules = !has_errors(diagnostics);
        let dfa: Option<ByteDfa> = lowered.lexer.as_ref().and_then(|spec| lexer::build(spec, diagnostics));
        if has_sound_rules {
            lint::check(&lowered, dfa.as_ref(), diagnostics);
        }
        if definition.parts.is_incomplete {
            diagnostics.truncate(read);
        }
        lint::drop_allowed(&definition, diagnostics);
        cut_short(diagnostics);
        Self { definition, lowered, dfa, table: None, has_sound_rules }
    }

    /// Builds the table that the grammar asks for, and explains its conflicts.
    pub fn add_table(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        if self.has_sound_rules {
            self.table = checked_table(&self.lowered.grammar, diagnostics);
            lint::drop_allowed(&self.definition, diagnostics);
        }
    }

    /// The parser. `runtime` is the path of `slr_runtime`.
    pub fn emit(&self, places: &Places, runtime: &TokenStream) -> TokenStream {
        let context = emit::Context::new(&self.definition, &self.lowered, places);
        emit::emit(&context, self.dfa.as_ref(), self.table.as_ref(), runtime)
    }
}

/// The table that a grammar asks for, or `None` with at least one error added to `diagnostics`.
pub fn checked_table(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Table> {
    analyse::check_size(grammar).map_err(|limit| diagnostics.push(limit)).ok()?;
    let sets = Sets::new(grammar);
    match Machine::new(grammar, &sets, None).and_then(|machine| explain::review(&machine, Detail::USUAL)) {
        Ok(review) => {
            for diagnostic in [review.diagnostics, review.conflicts.diagnostics(grammar)].concat() {
                diagnostics.push(Diagnostic { is_verdict: true, ..diagnostic });
            }
            review.table
        }
        Err(limit) => {
            // A faulty rule may be what ran into the limit.
            let faults = explain::rule_faults(grammar, &sets);
            diagnostics.extend(if faults.is_empty() { vec![limit] } else { faults });
            None
        }
    }
}

fn cut_short(diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.len() > MAX_DIAGNOSTICS + 1 {
        sort_by_key(diagnostics, |diagnostic| diagnostic.severity != Severity::Error);
        let rest = diagnostics.split_off(MAX_DIAGNOSTICS);
        let summary = Diagnostic::error(rest[0].place, format!("{} more problems are not shown", rest.len()));
        diagnostics.push(Diagnostic { severity: rest[0].severity, ..summary });
    }
}

/// Expands a macro call, whose input is the runtime's path, a `;` and the grammar.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let is_semicolon = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(|token| !is_semicolon(token)).collect();
    let (mut places, mut diagnostics): (Places, Vec<Diagnostic>) = (Places::in_macro(), Vec::new());
    let grammar: TokenStream = tokens.collect();
    let (mut names, mut parser) = (TokenStream::new(), TokenStream::new());
    let mut reported: Vec<Diagnostic> = Vec::new();
    if let Some(mut definition) = read::read(grammar.clone(), &mut places, &mut diagnostics) {
        if let Some(tokens) = emit::configuration::instead_of_parser(&definition, &grammar, &runtime, &places) {
            return tokens;
        } else if !definition.parts.wanted.is_empty() {
            return emit::parts::fetch(&definition, &grammar, &runtime);
        }
        reported = std::mem::take(&mut definition.parts.reported);
        if definition.header.is_part {
            parser = emit::parts::define(&definition.header, grammar, has_errors(&diagnostics));
        } else {
            let mut compiled = Compiled::of(definition, &mut diagnostics);
            compiled.add_table(&mut diagnostics);
            parser = compiled.emit(&places, &runtime);
            if places.is_in_editor {
                let context = emit::Context::new(&compiled.definition, &compiled.lowered, &places);
                names = emit::editor::names(&context, &runtime);
                // It shows no warning of a macro's, and would take the item that raises one for a definition.
                diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
            }
        }
    }
    diagnostics.retain(|diagnostic| !reported.contains(diagnostic));
    sort_by_key(&mut diagnostics, |diagnostic| diagnostic.place.start);
    let diagnostics = diagnostics.iter().map(|diagnostic| emit::diagnostics::emit(diagnostic, &places));
    [names].into_iter().chain(diagnostics).chain([parser, emit::parts::watch_files(&places)]).collect()
}
