//! A grammar with `#[cfg]`. The options are not known until the file is compiled, so it gets one parser for each
//! combination of them, under a `#[cfg]` of its own.

use proc_macro2::TokenStream;
use quote::quote;
use slr_core::compile::Compiled;
use slr_core::diagnostic::{Diagnostic, Severity, has_errors};
use slr_core::read::ast::Definition;
use slr_core::read::scan::configuration::CfgOption;
use slr_core::read::scan::places::Places;

use super::source_code::{formatted, syntax_tree};

const MAX_VARIANTS: usize = 64;

/// Says whether an option is on, if that is known already.
pub type Known<'a> = &'a dyn Fn(&CfgOption) -> Option<bool>;

struct Variant {
    /// What it has been assumed of each option, as the operands of `all`.
    predicates: TokenStream,
    block: TokenStream,
}

fn read(block: &TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<Definition> {
    slr_core::read::read(block.clone(), &mut Places::in_file(), diagnostics)
}

pub fn has_options(block: &TokenStream) -> bool {
    let definition: Option<Definition> = read(block, &mut Vec::new()).filter(|it| !it.header.is_part);
    definition.is_some_and(|it| !it.configuration.open.is_empty() || it.header.passed_on.is_left_out)
}

/// The source of all the parsers. A combination for which the grammar has mistakes gets a `compile_error!` and a
/// warning, since nobody may ever ask for it. If every one has mistakes, there is no source.
pub fn source_of_variants(block: &TokenStream, known: Known<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
    let variants = variants(block, known).map_err(|error| diagnostics.push(*error)).ok()?;
    let (mut items, mut is_usable, mut found) = (TokenStream::new(), variants.is_empty(), Vec::new());
    for Variant { predicates, block } in variants {
        let mut own: Vec<Diagnostic> = Vec::new();
        let parser = parser(&block, &mut own).map_err(|error| own.push(*error)).ok().flatten();
        let errors = own.iter().filter(|it| it.severity == Severity::Error).map(Diagnostic::text);
        let message = errors.collect::<Vec<String>>().join("\n\n");
        let cfg = (!predicates.is_empty()).then(|| quote!(#[cfg(all(#predicates))]));
        is_usable |= parser.is_some();
        match parser {
            Some(file) => items.extend(file.items.iter().map(|item| quote!(#cfg #item))),
            None => items.extend(quote!(#cfg compile_error!(#message);)),
        }
        for diagnostic in own {
            if found.iter().all(|(known, _)| *known != diagnostic) {
                found.push((diagnostic, predicates.to_string().replace(" ,", ",").replace("not (", "not(")));
            }
        }
    }
    for (diagnostic, predicates) in found {
        let severity = if is_usable { Severity::Warning } else { diagnostic.severity };
        let note = (!predicates.is_empty())
            .then(|| format!("This is so under `cfg(all({}))`.", predicates.trim_end_matches(',')));
        let notes = diagnostic.notes.iter().cloned().chain(note).collect();
        diagnostics.push(Diagnostic { severity, notes, ..diagnostic });
    }
    is_usable.then(|| formatted(&syn::parse2(items).expect("these items have been parsed before")))
}

fn parser(block: &TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<syn::File>, Box<Diagnostic>> {
    let Some(definition) = read(block, diagnostics) else { return Ok(None) };
    let mut compiled = Compiled::of(definition, diagnostics);
    compiled.add_table(diagnostics);
    (!has_errors(diagnostics)).then(|| syntax_tree(&compiled)).transpose()
}

/// The combinations under which the grammar exists.
fn variants(block: &TokenStream, known: Known<'_>) -> Result<Vec<Variant>, Box<Diagnostic>> {
    let (mut done, mut count) = (Vec::new(), 1);
    let mut pending = vec![Variant { predicates: TokenStream::new(), block: block.clone() }];
    while let Some(variant) = pending.pop() {
        let Some(Definition { header, configuration, .. }) = read(&variant.block, &mut Vec::new()) else {
            return Ok(vec![variant]);
        };
        let Variant { predicates, block } = &variant;
        let answered =
            configuration.open.iter().fold(None, |answered: Option<TokenStream>, option| match known(option) {
                Some(is_on) => Some(option.answered(is_on, answered.as_ref().unwrap_or(block))),
                None => answered,
            });
        match (answered, configuration.open.first()) {
            (Some(block), _) => pending.push(Variant { block, ..variant }),
            (None, None) => done.extend((!header.passed_on.is_left_out).then_some(variant)),
            (None, Some(_)) if count == MAX_VARIANTS => {
                let message =
                    format!("the grammar's `#[cfg]`s have more than the limit of {MAX_VARIANTS} combinations");
                let help =
                    "settle some with `--cfg`; generate into OUT_DIR, where the features are known; or use the macro";
                return Err(Box::new(Diagnostic::error(header.place, message).with_help(help)));
            }
            (None, Some(option @ CfgOption { tokens, .. })) => {
                count += 1;
                pending.push(Variant { predicates: quote!(#predicates #tokens,), block: option.answered(true, block) });
                pending.push(Variant {
                    predicates: quote!(#predicates not(#tokens),),
                    block: option.answered(false, block),
                });
            }
        }
    }
    Ok(done)
}

/// What Cargo has told a build script of its crate's features.
pub fn feature_of_this_build(option: &CfgOption) -> Option<bool> {
    let features = std::env::var("CARGO_CFG_FEATURE").ok().filter(|_| option.text.starts_with("feature = "))?;
    Some(features.split(',').any(|feature| option.text == format!("feature = {feature:?}")))
}
