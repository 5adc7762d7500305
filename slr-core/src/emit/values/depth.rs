//! The code with which a reduction keeps the depths of its values, where `lower::depth` has found that they need it.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::common::context::Context;
use crate::grammar::{ProductionId, Symbol};
use crate::lean::SortedMap;
use crate::lower::model::value::Value;
use crate::lower::types::TypeId;

#[derive(Default)]
pub struct DepthCode {
    /// For when the symbols' values have been popped. It returns `false` if the new value would be too deep.
    pub before: TokenStream,
    /// For when the new value has been pushed.
    pub after: TokenStream,
}

/// The symbols from `first` on are popped, but for the one that `stays`.
pub fn count(context: &Context<'_>, id: ProductionId, first: usize, stays: Option<usize>) -> DepthCode {
    let (lowered, mut code) = (context.lowered, DepthCode::default());
    if lowered.counted_stacks.is_empty() {
        return code;
    }
    let production = &lowered.grammar.productions[id];
    let counted = |symbol: Symbol| lowered.stack_of(symbol).filter(|ty| lowered.counted_stacks.contains(ty));
    let target = counted(Symbol::Nonterminal(production.lhs)).filter(|_| stays.is_none());
    // For each stack, how far down the new value holds what was popped from it, if it does.
    let mut popped: SortedMap<TypeId, Option<usize>> = SortedMap::new();
    for (position, levels) in lowered.levels(id).into_iter().enumerate().skip(first) {
        if let Some(ty) = counted(production.rhs[position]).filter(|_| Some(position) != stays) {
            let deepest = popped.get_or_default(ty);
            *deepest = levels.filter(|_| target.is_some()).max(*deepest);
        }
    }
    // Unless an action can fail first, the new value's entry takes the place of the old ones at once.
    let is_direct = !lowered.values[id].any(Value::is_action);
    let (mut depths, mut own_levels) = (Vec::new(), 0);
    for (ty, levels) in popped.into_entries() {
        match levels {
            None => code.before.extend([quote!(let _ =), take(context, ty), quote!(;)]),
            Some(levels) if is_direct && Some(ty) == target => {
                own_levels = levels;
                depths.push(quote!(1 + #levels));
            }
            Some(levels) => depths.push([take(context, ty), quote!(+ #levels)].into_iter().collect()),
        }
    }
    let depth = depths.into_iter().reduce(|a, b| quote!(__slr::max(#a, #b)));
    let (Some(depth), Some(target)) = (depth, target) else { return code };
    let (stack, own, undo) = (context.names.stack(target), context.names.depths(target), take(context, target));
    if is_direct {
        let levels = Literal::usize_unsuffixed(own_levels);
        code.before.extend(quote! {
            let __depth = #depth;
            if self.#own.nest(&self.#stack, #levels, __depth) > self.__max_depth {
                let _ = #undo;
                return __slr::Ok(false);
            }
        });
    } else {
        code.before.extend(quote! {
            let __depth = #depth;
            if __depth > self.__max_depth { return __slr::Ok(false); }
        });
        code.after = quote!(self.#own.put(&self.#stack, __depth););
    }
    code
}

fn take(context: &Context<'_>, ty: TypeId) -> TokenStream {
    let (stack, depths) = (context.names.stack(ty), context.names.depths(ty));
    quote!(self.#depths.take(&self.#stack))
}
