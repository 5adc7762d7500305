//! What trees need: the names of rules and bindings, and the enum of `#[kinds]`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::context::Context;
use super::statics::Statics;
use crate::lean::SortedMap;
use crate::lower::Lowered;
use crate::lower::kinds::{KindId, Kinds, Meaning, Variant};
use crate::pack::Cells;
use crate::pack::lexicon::named_skips;

/// In place of a name: the symbol lies under whatever binding its helper does.
const INHERITED: u32 = 0;

/// The runtime's `Outline`, and all that the enum of kinds can do.
pub fn implementations(context: &Context<'_>, statics: &mut Statics) -> TokenStream {
    let lowered = context.lowered;
    let names = lowered.nonterminals.iter().map(|info| &info.node_name);
    let roots = lowered.grammar.starts.iter().map(|start| Literal::u32_unsuffixed(start.0));
    let lexicon = lowered.lexer.is_some().then(|| quote!(.with_lexicon(<Self as __slr::Lexical>::LEXICON)));
    let (header, fields) = (context.implement(quote!(__slr::Outlined for)), fields(lowered, statics));
    let kinds = lowered.kinds.as_ref().map(|kinds| kind_of(context, kinds, statics));
    quote! {
        #header {
            const OUTLINE: &'static __slr::Outline =
                &__slr::Outline::new(__TABLES, &[#(#names),*], &[#(__slr::Nonterminal(#roots)),*]) #lexicon #fields;
        }
        #kinds
    }
}

/// For each production, pairs of a position and the number of a name that the symbol there is bound to.
fn fields(lowered: &Lowered, statics: &mut Statics) -> Option<TokenStream> {
    let (mut names, mut numbers): (Vec<&str>, SortedMap<&str, u32>) = Default::default();
    let (mut starts, mut pairs) = (vec![0], Vec::new());
    for (id, production) in lowered.grammar.productions.entries() {
        for (position, fields) in (0..).zip(lowered.fields(id)) {
            if fields.is_value && lowered.nonterminals[production.lhs].node_name.is_empty() {
                pairs.extend([position, INHERITED]);
            }
            for field in fields.bindings.iter().filter(|field| field.is_value) {
                let number = numbers.get_or_insert_with(field.name, |name| {
                    names.push(name);
                    names.len() as u32
                });
                pairs.extend([position, *number]);
            }
        }
        starts.push(pairs.len() as u32);
    }
    (!names.is_empty()).then(|| {
        let [starts, pairs] = [("field starts", starts), ("fields", pairs)]
            .map(|(role, numbers)| statics.cells(role, &Cells::new(&numbers)));
        quote!(.with_fields(#starts, #pairs, &[#(#names),*]))
    })
}

fn ident(variant: &Variant) -> Ident {
    Ident::new(&variant.name, Span::call_site())
}

pub fn kinds_enum(context: &Context<'_>) -> Option<TokenStream> {
    let (Kinds { name, variants, .. }, header) = (context.lowered.kinds.as_ref()?, &context.definition.header);
    let docs = format!(" What a node is, in a tree of the `{}` grammar.", header.name);
    let variants = variants.iter().map(|variant| {
        let (docs, name) = (sentence(&variant.meaning), ident(variant));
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

fn kind_of(context: &Context<'_>, kinds: &Kinds, statics: &mut Statics) -> TokenStream {
    let Kinds { name, variants, of_productions, of_rules, of_terminals, of_patterns, skipped, error } = kinds;
    let of_terminals = [&**of_terminals, &[*error]].concat();
    let of_skips: Vec<KindId> =
        [*skipped].into_iter().chain(named_skips(context.lowered).into_iter().map(|id| of_patterns[id])).collect();
    let tables = [
        ("production kinds", &**of_productions),
        ("rule kinds", of_rules),
        ("terminal kinds", &of_terminals),
        ("skip kinds", &of_skips),
    ]
    .map(|(role, kinds)| statics.cells(role, &Cells::new(&kinds.iter().map(|kind| kind.0).collect::<Vec<u32>>())));
    let variants = variants.iter().map(ident);
    let allow = context.lints.allow(quote!(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery));
    quote! {
        const __VARIANTS: &[#name] = &[#(#name::#variants),*];
        const __KINDS: __slr::Kinds = __slr::Kinds::new(&__TERMINALS, [#(#tables),*]);
        #allow
        impl #name {
            /// The kind of a node: that of its label, if it has one.
            #[inline]
            pub fn of(__node: __slr::Node<'_>) -> Self {
                __VARIANTS[__KINDS.of(__node)]
            }
        }
        __slr::rowan_language!(#name, __VARIANTS);
    }
}
