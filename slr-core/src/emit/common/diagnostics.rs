//! Diagnostics as tokens that make the compiler show them.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostic::{Diagnostic, Severity};
use crate::read::scan::places::Places;

pub fn emit(diagnostic: &Diagnostic, places: &Places) -> TokenStream {
    let (first, last) = places.spans(diagnostic.place);
    let text = diagnostic.text();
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
