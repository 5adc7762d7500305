//! The `reduce` method, which leads from a production's number to its code.
//!
//! Each piece of code is a function, or *step*. In a debug build, where every local of a function has a place of its own,
//! that keeps the stack frame from growing with the grammar. A release build inlines the steps of a small grammar.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::inline_in_release;
use super::context::Context;
use super::glue::Glue;
use crate::diagnostic::Place;
use crate::grammar::ProductionId;
use crate::lean::SortedMap;
use crate::pack;

/// The compiler slows down on huge functions, so the steps of a grammar with more productions are not inlined.
const MOST_INLINED: usize = 200;

struct Step {
    name: Ident,
    /// The uses of a rule with flags mostly have the same code.
    productions: Vec<ProductionId>,
}

/// The `reduce` method, and the functions that it calls.
pub fn reductions(context: &Context<'_>, glue: &Glue) -> (TokenStream, TokenStream) {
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

    let (mut functions, mut arms, mut count): (TokenStream, TokenStream, usize) = Default::default();
    let mut steps: SortedMap<(Place, String), Step> = SortedMap::new();
    for (id, code) in glue.code.entries() {
        let [size, lhs] = pack::shape(&grammar.productions[id]).map(Literal::u32_unsuffixed);
        // The shape stays out of the step, so that the driver's next move is chosen from a constant.
        let mut body = quote!(__slr::Shape::new(#size, #lhs));
        if !code.is_empty() {
            let Step { name, productions } =
                steps.get_or_insert_with((grammar.productions[id].place, code.to_string()), |_| {
                    let name = format_ident!("__step{count}");
                    count += 1;
                    functions.extend(quote! {
                        #step_inline
                        fn #name(&mut self, __spans: &__slr::SpanStack) -> #outcome { #code __slr::Ok(#done) }
                    });
                    Step { name, productions: Vec::new() }
                });
            productions.push(id);
            body = after(quote!(self.#name(__spans)), body);
        }
        if is_small {
            let number = Literal::u32_unsuffixed(id.0);
            arms.extend(quote!(#number => #body,));
        }
    }
    let parameters = quote!((&mut self, __production: __slr::Production, __spans: &__slr::SpanStack));
    let shape = if is_small {
        quote!(match __production.0 { #arms _ => __slr::out_of_step() })
    } else {
        for Step { name, productions } in steps.into_values() {
            let numbers = productions.iter().map(|id| Literal::u32_unsuffixed(id.0));
            arms.extend(quote!(#(#numbers)|* => self.#name(__spans),));
        }
        functions.extend(quote! {
            #[inline(never)]
            #[allow(clippy::manual_range_patterns, clippy::match_single_binding)]
            fn __any_step #parameters -> #outcome { match __production.0 { #arms _ => __slr::Ok(#done) } }
        });
        after(quote!(self.__any_step(__production, __spans)), quote!(__slr::shape(__TABLES, __production)))
    };
    let reduce = quote! {
        #inline
        #[allow(unreachable_code)]
        fn reduce #parameters -> __slr::Result<__slr::Shape, #error_type> { __slr::Ok(#shape) }
    };
    (reduce, functions)
}
