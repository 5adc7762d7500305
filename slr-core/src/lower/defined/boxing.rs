//! Boxes each value of a defined type that could lead back to the type that holds it, other than through a collection.
//!
//! It goes by how a field's type is spelled, so a rule of type `Option<Expr>` is boxed as `expr?` is.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Defined, Holds, reached};
use crate::index::IndexVec;
use crate::lower::types::{DefinedId, Type, TypeKind, Types};
use crate::read::scan::embedded::len_until;

/// Where a value gets boxes as it goes into a field.
pub enum Boxing {
    Not,
    Whole,
    InArena,
    InOption(Box<Boxing>),
    InTuple(Vec<Boxing>),
}

/// For each parameter of each defined type, whether the type holds a value of it other than in a collection.
type HeldArguments = IndexVec<DefinedId, Vec<bool>>;

pub fn add_boxes(defined: &mut Defined, types: &mut Types) {
    let mut arguments: HeldArguments = defined.types.iter().map(|ty| vec![false; ty.parameters.len()]).collect();
    let mut holds: Holds = IndexVec::filled(Vec::new(), defined.types.len());
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for (id, ty) in defined.types.entries() {
            let mut held: Vec<&Type> = Vec::new();
            for field in defined.fields(id).filter_map(|field| field.ty) {
                add_held(types.tree(field), &arguments, true, &mut held);
            }
            holds[id] = defined_among(&held);
            for (name, is_held) in ty.parameters.iter().zip(&mut arguments[id]) {
                if !*is_held && held.iter().any(|ty| ty.starts_with_word(&name.to_string())) {
                    (*is_held, is_growing) = (true, true);
                }
            }
        }
    }
    let leads_to: IndexVec<DefinedId, IndexVec<DefinedId, bool>> = holds.ids().map(|id| reached(&holds, id)).collect();
    for build in defined.builds.iter_mut() {
        let leads_back = |ty: &Type| {
            let mut held: Vec<&Type> = Vec::new();
            add_held(ty, &arguments, false, &mut held);
            defined_among(&held).into_iter().any(|held| leads_to[held][build.owner])
        };
        for field in &mut build.fields {
            if let Some(tree) = field.ty.map(|ty| types.tree(ty)).filter(|tree| leads_back(tree)) {
                let (boxing, ty) = boxed(tree, &leads_back, types.has_arena);
                (field.boxing, field.ty) = (boxing, Some(types.intern(ty)));
            }
        }
    }
}

fn defined_among(types: &[&Type]) -> Vec<DefinedId> {
    types.iter().filter_map(|ty| if let TypeKind::Defined(id) = ty.kind { Some(id) } else { None }).collect()
}

/// Adds `ty`, and the types that it holds other than in a collection or by reference.
fn add_held<'a>(ty: &'a Type, arguments: &HeldArguments, is_through_pointers: bool, held: &mut Vec<&'a Type>) {
    held.push(ty);
    for (position, part) in ty.parts.iter().enumerate() {
        let is_held: bool = match ty.kind {
            TypeKind::Defined(id) => arguments[id].get(position) == Some(&true),
            TypeKind::Pointer => is_through_pointers,
            TypeKind::Collection | TypeKind::Reference | TypeKind::Signature => false,
            TypeKind::Option | TypeKind::Tuple | TypeKind::Slice | TypeKind::Named | TypeKind::Other => true,
        };
        if is_held {
            add_held(part, arguments, is_through_pointers, held);
        }
    }
}

/// Where the boxes go, and the type with them.
fn boxed(ty: &Type, leads_back: &dyn Fn(&Type) -> bool, has_arena: bool) -> (Boxing, TokenStream) {
    let tokens = &ty.tokens;
    match ty.kind {
        _ if !leads_back(ty) => (Boxing::Not, quote!(#(#tokens)*)),
        TypeKind::Option => {
            let (path, (boxing, inner)) =
                (&tokens[..len_until(tokens, "<")], boxed(&ty.parts[0], leads_back, has_arena));
            (Boxing::InOption(Box::new(boxing)), quote!(#(#path)* <#inner>))
        }
        TypeKind::Tuple => {
            let (mut boxings, mut members) = (Vec::new(), TokenStream::new());
            for member in &ty.parts {
                let (boxing, member) = boxed(member, leads_back, has_arena);
                boxings.push(boxing);
                members.extend(quote!(#member,));
            }
            (Boxing::InTuple(boxings), quote!((#members)))
        }
        _ if has_arena => (Boxing::InArena, quote!(&'input #(#tokens)*)),
        _ => (Boxing::Whole, quote!(__slr::Box<#(#tokens)*>)),
    }
}
