//! The `reduce` method, which leads from a production's number to its code.
//!
//! Each piece of code is a function, or *step*. In a debug build, where every local of a function has a place of its own,
//! that keeps the stack frame from growing with the grammar. A release build inlines the steps of a small grammar, and
//! those of a large one are called through a table.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::inline_in_release;
use super::reduction_code::ReductionCode;
use crate::diagnostic::Place;
use crate::emit::common::comments;
use crate::emit::common::context::Context;
use crate::emit::common::names::Namer;
use crate::grammar::ProductionId;
use crate::index::{IndexVec, define_id};
use crate::lean::SortedMap;
use crate::pack;

/// The compiler slows down on huge functions, so the steps of a grammar with more productions are not inlined.
const MOST_INLINED: usize = 200;

/// A comment lists at most this many of the productions that share a step.
const MOST_LISTED: usize = 4;

define_id!(StepId);

struct Step {
    name: Ident,
    /// The uses of a rule with flags mostly have the same code.
    productions: Vec<ProductionId>,
}

/// The `reduce` method, and the functions that it calls.
pub fn reductions(context: &Context<'_>, reduction_code: &ReductionCode) -> (TokenStream, TokenStream) {
    let (grammar, error_type, inline) = (&context.lowered.grammar, &context.error_type, inline_in_release());
    // Where values have a depth, the code says whether its value fits.
    let has_depths = !context.lowered.counted_stacks.is_empty();
    let (outcome, done) = if has_depths { (quote!(__slr::bool), quote!(true)) } else { (quote!(()), quote!(())) };
    let outcome = quote!(__slr::Result<#outcome, #error_type>);
    let after = |step: TokenStream, shape: TokenStream| match has_depths {
        true => quote!(if #step? { #shape } else { __slr::TOO_DEEP }),
        false => quote!({ #step?; #shape }),
    };
    let is_small = grammar.productions.len() <= MOST_INLINED;
    let step_inline = if is_small { inline.clone() } else { quote!(#[inline(never)]) };

    let (mut functions, mut arms, mut namer): (TokenStream, TokenStream, Namer) = Default::default();
    let mut steps: IndexVec<StepId, Step> = IndexVec::default();
    let mut step_ids: SortedMap<(Place, String), StepId> = SortedMap::new();
    for (id, code) in reduction_code.code.entries() {
        let [size, lhs] = pack::shape(&grammar.productions[id]).map(Literal::u32_unsuffixed);
        // The shape stays out of the step, so that the driver's next move is chosen from a constant.
        let mut body = quote!(__slr::Shape::new(#size, #lhs));
        if !code.is_empty() {
            let step: StepId = *step_ids.get_or_insert_with((grammar.productions[id].place, code.to_string()), |_| {
                steps.push(Step { name: step_name(context, id, &mut namer), productions: Vec::new() })
            });
            let Step { name, productions } = &mut steps[step];
            productions.push(id);
            body = after(quote!(self.#name(__spans)), body);
        }
        if is_small {
            let (comment, number) = (productions_comment(context, &[id]), Literal::u32_unsuffixed(id.0));
            arms.extend(quote!(#comment #number => #body,));
        }
    }
    for Step { name, productions } in steps.iter() {
        let (comment, code) = (productions_comment(context, productions), &reduction_code.code[productions[0]]);
        functions.extend(quote! {
            #comment
            #step_inline
            fn #name(&mut self, __spans: &mut __slr::SpanStack) -> #outcome { #code __slr::Ok(#done) }
        });
    }
    let parameters = quote!((&mut self, __production: __slr::Production, __spans: &mut __slr::SpanStack));
    let shape = if is_small {
        quote!(match __production.0 { #arms _ => __slr::out_of_step() })
    } else {
        let mut entries: IndexVec<ProductionId, TokenStream> =
            IndexVec::filled(quote!(__idle), grammar.productions.len());
        for Step { name, productions } in steps.iter() {
            productions.iter().for_each(|&id| entries[id] = quote!(#name));
        }
        let (count, entries) = (Literal::usize_unsuffixed(entries.len()), entries.iter());
        let comment = context.comment("The step of each production.");
        functions.extend(quote! {
            fn __idle(&mut self, __spans: &mut __slr::SpanStack) -> #outcome { __slr::Ok(#done) }

            #comment
            const __STEPS: [fn(&mut Self, &mut __slr::SpanStack) -> #outcome; #count] = [#(Self::#entries),*];
        });
        let step = quote!((&Self::__STEPS)[__production.0 as __slr::usize](self, __spans));
        after(step, quote!(__slr::shape(__TABLES, __production)))
    };
    let allow = context.lints.allow(quote!(unreachable_code, clippy::needless_borrow));
    let reduce = quote! {
        #inline
        #allow
        fn reduce_phrase #parameters -> __slr::Result<__slr::Shape, #error_type> { __slr::Ok(#shape) }
    };
    (reduce, functions)
}

/// After the rule and the label of a production.
fn step_name(context: &Context<'_>, id: ProductionId, namer: &mut Namer) -> Ident {
    let (lowered, lhs) = (context.lowered, context.lowered.grammar.productions[id].lhs);
    let rule: &str = match lowered.nonterminals[lhs].node_name.as_str() {
        "" => &lowered.grammar.nonterminals[lhs].name,
        name => name,
    };
    let detail: &str = match lowered.labelled(id).and_then(|alternative| alternative.label.as_ref()) {
        _ if lowered.nonterminals[lhs].item.is_some() => "list",
        Some(label) => &label.text,
        None => "",
    };
    format_ident!("__reduce_{}", namer.unique(&format!("{rule} {detail}")))
}

fn productions_comment(context: &Context<'_>, productions: &[ProductionId]) -> TokenStream {
    let mut lines = TokenStream::new();
    if context.places.is_in_file() {
        for &id in productions.iter().take(MOST_LISTED) {
            lines.extend(comments::comment(&comments::production(&context.lowered.grammar, id)));
        }
        if productions.len() > MOST_LISTED {
            lines.extend(comments::comment(&format!("and {} more", productions.len() - MOST_LISTED)));
        }
    }
    lines
}
