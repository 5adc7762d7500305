//! The `reduce` method, which leads from a production's number to its code.
//!
//! Each piece of code is a function. A release build inlines them all. In a debug build, where every local of a function
//! has a place of its own, that keeps the stack frame from growing with the grammar.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::inline_in_release;
use super::context::Context;
use super::glue::Glue;
use crate::diagnostic::Place;
use crate::grammar::ProductionId;
use crate::lean::{Collection, Gather, SortedMap};
use crate::pack;

/// The compiler slows down on huge functions, so one function has at most this many reductions.
const REDUCTIONS_PER_FUNCTION: usize = 200;

/// The `reduce` method, and the functions that it calls.
pub fn reductions(context: &Context<'_>, glue: &Glue) -> (TokenStream, TokenStream) {
    let (grammar, error_type, inline) = (&context.lowered.grammar, &context.error_type, inline_in_release());
    let result = quote!(__slr::Result<__slr::Shape, #error_type>);
    // Where values have a depth, the code says whether its value fits.
    let has_depths = !context.lowered.counted_stacks.is_empty();
    let (outcome, done) = if has_depths { (quote!(__slr::bool), quote!(true)) } else { (quote!(()), quote!(())) };
    let mut functions = TokenStream::new();
    // The uses of a rule with flags mostly have the same code.
    let (mut steps, mut count): (SortedMap<(Place, String), Ident>, usize) = Default::default();
    let mut arm = |id: ProductionId| {
        let (number, code) = (Literal::u32_unsuffixed(id.0), &glue.code[id]);
        let [size, lhs] = pack::shape(&grammar.productions[id]).map(Literal::u32_unsuffixed);
        if code.is_empty() {
            return quote!(#number => __slr::Shape::new(#size, #lhs),);
        }
        let step = steps.get_or_insert_with((grammar.productions[id].place, code.to_string()), |_| {
            let name = format_ident!("__step{count}");
            count += 1;
            functions.add_all(quote! {
                #inline
                fn #name(&mut self, __spans: &__slr::SpanStack) -> __slr::Result<#outcome, #error_type> { #code __slr::Ok(#done) }
            });
            name
        });
        // The shape stays out of the function, so that the driver's next step is chosen from a constant.
        match has_depths {
            true => {
                quote!(#number => if self.#step(__spans)? { __slr::Shape::new(#size, #lhs) } else { __slr::TOO_DEEP },)
            }
            false => quote!(#number => { self.#step(__spans)?; __slr::Shape::new(#size, #lhs) }),
        }
    };

    // In a small grammar every arm gives its shape as a constant. A large one looks up those with nothing to do.
    let is_small = grammar.productions.len() <= REDUCTIONS_PER_FUNCTION;
    let listed: Vec<ProductionId> = glue.code.ids().filter(|&id| is_small || !glue.code[id].is_empty()).gather();
    let signature = quote!((&mut self, __production: __slr::Production, __spans: &__slr::SpanStack) -> #result);
    let otherwise = if is_small { quote!(__slr::out_of_step()) } else { quote!(__slr::shape(__TABLES, __production)) };
    let (mut dispatch, mut parts): (TokenStream, TokenStream) = Default::default();
    for (number, ids) in listed.chunks(REDUCTIONS_PER_FUNCTION).enumerate() {
        let arms: TokenStream = ids.iter().map(|&id| arm(id)).gather();
        if is_small {
            dispatch = arms;
        } else {
            let name = format_ident!("__reduce{number}");
            let [first, last] = [ids[0].0, ids[ids.len() - 1].0].map(Literal::u32_unsuffixed);
            dispatch.add_all(quote!(#first..=#last => self.#name(__production, __spans)?,));
            parts.add_all(quote!(fn #name #signature { __slr::Ok(match __production.0 { #arms _ => #otherwise }) }));
        }
    }
    let reduce = quote! {
        #inline
        #[allow(unreachable_code)]
        fn reduce #signature { __slr::Ok(match __production.0 { #dispatch _ => #otherwise }) }
    };
    (reduce, quote!(#functions #parts))
}
