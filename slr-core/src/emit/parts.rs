//! Rust parts. A part is a `macro_rules!` that hands its tokens on, which keeps their spans, and a block that includes
//! parts calls each of those in turn before it is expanded again.
//!
//! A part fetches its own parts in the same way before it defines its macro. So their paths mean what they do where the
//! part is written, and they need not be public.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::read::ast::{Definition, Header};
use crate::read::parts::supplied::{Supplied, SuppliedPart};
use crate::read::parts::{files, id_of};
use crate::read::scan::places::Places;

/// The call that supplies `block` with the parts that it wants.
pub fn fetch(definition: &Definition, block: &TokenStream, runtime: &TokenStream) -> TokenStream {
    let (mut callee, mut arguments) = (quote!(#runtime::__private::expand), quote!(#runtime;));
    for (key, path) in definition.parts.wanted.iter().rev() {
        (callee, arguments) = (path.clone(), quote!(#key { #callee } { #arguments }));
    }
    quote!(#callee! { #arguments #block })
}

/// The macro of a part, under the part's name.
pub fn define(header: &Header, block: TokenStream, is_faulty: bool) -> TokenStream {
    let Header { name, visibility, passed_on, .. } = header;
    let ((mut supplied, tokens), id) = (Supplied::split(block), id_of(header));
    let folder: String = files::folder_of(name.span()).display().to_string();
    supplied.parts.push(SuppliedPart { id: id.clone(), folder, is_faulty, tokens });
    let (entries, docs, item) = (supplied.entries(), &passed_on.docs, &passed_on.item);
    // An exported macro lies at the root of its crate, so it needs a name that no other has.
    let hidden = Ident::new(&format!("__slr_part_{id}"), Span::call_site());
    let export = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #hidden {
            ($__key:tt { $($__callee:tt)* } { $($__arguments:tt)* } $($__block:tt)*) => {
                $($__callee)*! { $($__arguments)* @link $__key #id #entries $($__block)* }
            };
        }
        #docs
        #item
        #[doc(inline)]
        #[allow(unused_imports, unreachable_pub)]
        #visibility use #hidden as #name;
    }
}

/// Makes Cargo build again when the file of a part changes.
pub fn watch_files(places: &Places) -> TokenStream {
    let paths = places.files.iter().filter_map(|file| file.path.to_str());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}
