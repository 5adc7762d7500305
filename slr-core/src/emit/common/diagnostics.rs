//! Diagnostics as tokens that make the compiler show them.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostic::{Diagnostic, Severity};
use crate::read::scan::places::{Places, line_and_column};

/// A longer line of a part's file is not quoted.
const LONGEST_LINE: usize = 200;

/// The compiler can only point at the `include` of a file, so the text says where in the file, and quotes that line.
fn text(diagnostic: &Diagnostic, places: &Places) -> String {
    let mut diagnostic: Diagnostic = diagnostic.located(&|place| places.locate(place));
    if let Some((file, offset)) = places.file_of(diagnostic.place) {
        let (line, column) = line_and_column(&file.text, offset);
        diagnostic.message = format!("{}:{line}:{column}: {}", file.name, diagnostic.message);
        if let Some(quoted) = file.text.lines().nth(line - 1).filter(|quoted| quoted.len() <= LONGEST_LINE) {
            diagnostic.message += &format!("\n| {}\n| {:>column$}", quoted.replace('\t', " "), "^");
        }
    }
    diagnostic.text()
}

pub fn emit(diagnostic: &Diagnostic, places: &Places) -> TokenStream {
    let (first, last) = places.spans(diagnostic.place);
    let text: String = text(diagnostic, places);
    match diagnostic.severity {
        // The compiler underlines from a macro's name to its braces.
        Severity::Error => {
            let mut tokens = quote_spanned!(first=> compile_error!);
            tokens.extend(quote_spanned!(last=> { #text }));
            tokens
        }
        // Using a deprecated item is the only way for a macro to warn.
        Severity::Warning => {
            let name = Ident::new("GRAMMAR_WARNING", first);
            quote! {
                const _: () = {
                    #[deprecated(note = #text)]
                    const #name: () = ();
                    #name
                };
            }
        }
    }
}
