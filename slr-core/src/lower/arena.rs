//! Finds what a grammar with `#[arena]` never drops.

use proc_macro2::TokenStream;

use super::Lowered;
use super::defined::Boxing;
use super::types::{DefinedId, Type, TypeKind};
use crate::index::IndexVec;
use crate::read::generics::Generics;
use crate::read::types::add_words;

#[derive(Default)]
pub struct ArenaContents {
    /// The types that must not need dropping, each once. A defined type is taken apart into those of its fields, so that
    /// an error can point at the cause.
    pub undropped: Vec<TokenStream>,
    /// The lifetimes and other names in the types of the values that go there.
    pub words: Vec<String>,
}

/// A defined type on a counted stack must not need dropping either, since its depth is not counted after all.
pub fn contents(lowered: &Lowered, generics: &Generics) -> ArenaContents {
    let Lowered { types, defined, .. } = lowered;
    let (mut contents, mut pending): (ArenaContents, Vec<&Type>) = Default::default();
    for item in lowered.nonterminals.iter().filter(|info| info.is_stored).filter_map(|info| info.item) {
        add_words(types.tokens(item), &mut contents.words);
        pending.push(types.tree(item));
    }
    for field in defined.builds.iter().flat_map(|build| &build.fields) {
        if let Some(ty) = field.ty.filter(|_| !matches!(field.boxing, Boxing::Not)) {
            add_words(types.tokens(ty), &mut contents.words);
            add_boxed(&field.boxing, types.tree(ty), &mut pending);
        }
    }
    let mut counted: Vec<&Type> = Vec::new();
    for &stack in lowered.counted_stacks.iter() {
        types.tree(stack).add_all(&mut counted);
    }
    pending.extend(counted.into_iter().filter(|ty| matches!(ty.kind, TypeKind::Defined(_))));

    let mut is_opened: IndexVec<DefinedId, bool> = IndexVec::filled(false, defined.types.len());
    while let Some(ty) = pending.pop() {
        match ty.kind {
            TypeKind::Reference => {}
            TypeKind::Option | TypeKind::Tuple => pending.extend(&ty.parts),
            TypeKind::Defined(id) if ty.parts.is_empty() => {
                if !std::mem::replace(&mut is_opened[id], true) {
                    pending.extend(defined.fields(id).filter_map(|field| Some(types.tree(field.ty?))));
                }
            }
            _ => {
                // What depends on a parameter is checked by the runtime, when the compiler knows the argument.
                let (ty, mut words) = (generics.replace_lifetimes(&types.with_arguments(ty), "'static"), Vec::new());
                add_words(&ty, &mut words);
                let is_of_rule =
                    |word: &String| defined.types.iter().flat_map(|it| &it.parameters).any(|it| it == word);
                let is_generic: bool = words.iter().any(|word| generics.has(word) || is_of_rule(word));
                if !is_generic && contents.undropped.iter().all(|known| known.to_string() != ty.to_string()) {
                    contents.undropped.push(ty);
                }
            }
        }
    }
    contents
}

/// Adds the parts of a field's type that are put in the arena.
fn add_boxed<'a>(boxing: &Boxing, ty: &'a Type, boxed: &mut Vec<&'a Type>) {
    match boxing {
        Boxing::Not => {}
        Boxing::Whole | Boxing::InArena => boxed.extend(&ty.parts),
        Boxing::InOption(inner) => add_boxed(inner, &ty.parts[0], boxed),
        Boxing::InTuple(members) => members.iter().zip(&ty.parts).for_each(|(it, ty)| add_boxed(it, ty, boxed)),
    }
}
