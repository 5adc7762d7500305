//! The enum of `#[kinds]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::emit::common::context::Context;
use crate::lower::model::kinds::{Kinds, Meaning, Variant};

pub fn variant_name(variant: &Variant) -> Ident {
    Ident::new(&variant.name, Span::call_site())
}

pub fn kinds_enum(context: &Context<'_>) -> Option<TokenStream> {
    let (Kinds { name, variants, .. }, header) = (context.lowered.kinds.as_ref()?, &context.definition.header);
    let docs = format!(" What a node is, in a tree of the `{}` grammar.", header.name);
    let variants = variants.iter().map(|variant| {
        let (docs, name) = (sentence(&variant.meaning), variant_name(variant));
        quote!(#[doc = #docs] #name)
    });
    let visibility = &header.visibility;
    Some(quote! {
        #[doc = #docs]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(dead_code, non_camel_case_types, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        #[repr(u16)]
        #visibility enum #name { #(#variants),* }
    })
}

/// A meaning as documentation. A quoted literal is set as code, so that it is no markup.
fn sentence(meaning: &Meaning) -> String {
    if let Meaning::QuotedToken(quoted) = meaning {
        return format!(" The token `{}`.", quoted.replace('`', "\\x60"));
    }
    let phrase: String = meaning.to_string();
    let (first, rest) = phrase.split_at(1);
    format!(" {}{rest}.", first.to_uppercase())
}
