//! Boxes each value of a defined type that could lead back to the type that holds it, other than through a collection.
//!
//! It goes by how a field's type is spelled, so a rule of type `Option<Expr>` is boxed as `expr?` is.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::super::types::{Types, generic_arguments};
use super::{Defined, reached};
use crate::read::cursor::{group_of, is_word, starts_with};
use crate::read::embedded::{len_until, split_at_commas};
use crate::read::types::own_name;

const COLLECTIONS: [&str; 9] =
    ["Vec", "VecDeque", "LinkedList", "BinaryHeap", "HashMap", "HashSet", "BTreeMap", "BTreeSet", "IndexMap"];
const POINTERS: [&str; 3] = ["Box", "Rc", "Arc"];

/// Where a value gets boxes as it goes into a field.
pub enum Boxing {
    Not,
    Whole,
    InOption(Box<Boxing>),
    InTuple(Vec<Boxing>),
}

pub fn add_boxes(defined: &mut Defined, types: &mut Types) {
    let mut holding = Holding {
        names: defined.types.iter().map(|ty| ty.name.to_string()).collect(),
        holds_argument: defined.types.iter().map(|ty| vec![false; ty.parameters.len()]).collect(),
    };
    let mut holds: Vec<Vec<usize>> = vec![Vec::new(); defined.types.len()];
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for (position, ty) in defined.types.iter().enumerate() {
            let mut held: Vec<String> = Vec::new();
            for field in defined.fields(position).filter_map(|field| field.ty) {
                holding.add_held(&listed(types.tokens(field).clone()), true, &mut held);
            }
            holds[position] = holding.positions(&held);
            let arguments: Vec<bool> = ty.parameters.iter().map(|name| held.contains(&name.to_string())).collect();
            is_growing |= holding.holds_argument[position] != arguments;
            holding.holds_argument[position] = arguments;
        }
    }
    let leads_to: Vec<Vec<bool>> = (0..holds.len()).map(|position| reached(&holds, position)).collect();
    for build in defined.builds.iter_mut() {
        let leads_back = |ty: &[TokenTree]| {
            let mut held: Vec<String> = Vec::new();
            holding.add_held(ty, false, &mut held);
            holding.positions(&held).into_iter().any(|held| leads_to[held][build.owner])
        };
        for field in &mut build.fields {
            let Some(ty) = field.ty else { continue };
            let (boxing, ty) = boxed(&listed(types.tokens(ty).clone()), &leads_back);
            (field.boxing, field.ty) = (boxing, Some(types.intern(ty)));
        }
    }
}

fn listed(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

/// What is known of the defined types.
struct Holding {
    names: Vec<String>,
    /// For each parameter of each, whether the type holds a value of it other than in a collection.
    holds_argument: Vec<Vec<bool>>,
}

impl Holding {
    fn positions(&self, held: &[String]) -> Vec<usize> {
        (0..self.names.len()).filter(|&position| held.contains(&self.names[position])).collect()
    }

    /// Adds the names of the types that a type holds other than in a collection or by reference.
    fn add_held(&self, ty: &[TokenTree], is_through_pointers: bool, held: &mut Vec<String>) {
        let mut index = 0;
        while let Some(token) = ty.get(index) {
            let (is, after) = (|word: &&str| is_word(Some(token), word), &ty[index + 1..]);
            let (name, (arguments, len)) = (own_name(ty, index), generic_arguments(after));
            index += 1;
            if let Some(position) = self.names.iter().position(|it| Some(it) == name.as_ref()) {
                for (argument, _) in arguments.iter().zip(&self.holds_argument[position]).filter(|(_, holds)| **holds) {
                    self.add_held(argument, is_through_pointers, held);
                }
                index += len;
            } else if let TokenTree::Group(group) = token {
                self.add_held(&listed(group.stream()), is_through_pointers, held);
            } else if COLLECTIONS.iter().any(is) || !is_through_pointers && POINTERS.iter().any(is) {
                index += len;
            } else if ["fn", "dyn"].iter().any(is)
                || starts_with(&ty[index - 1..], "&")
                || starts_with(&ty[index - 1..], "*")
            {
                index += len_until(after, ",>;");
            }
            held.extend(name);
        }
    }
}

/// Where the boxes go, and the type with them.
fn boxed(ty: &[TokenTree], leads_back: &dyn Fn(&[TokenTree]) -> bool) -> (Boxing, TokenStream) {
    let (path, arguments) = ty.split_at(len_until(ty, "<"));
    if !leads_back(ty) {
        (Boxing::Not, quote!(#(#ty)*))
    } else if let (true, [_, inner @ .., _]) = (is_word(path.last(), "Option"), arguments) {
        let (boxing, inner) = boxed(inner, leads_back);
        (Boxing::InOption(Box::new(boxing)), quote!(#(#path)* <#inner>))
    } else if let (Some(group), 1) = (group_of(ty.first(), Delimiter::Parenthesis), ty.len()) {
        let inner = listed(group.stream());
        if len_until(&inner, ",") == inner.len() {
            return boxed(&inner, leads_back);
        }
        let (mut boxings, mut members) = (Vec::new(), TokenStream::new());
        for member in split_at_commas(&inner) {
            let (boxing, member) = boxed(member, leads_back);
            boxings.push(boxing);
            members.extend(quote!(#member,));
        }
        (Boxing::InTuple(boxings), quote!((#members)))
    } else {
        (Boxing::Whole, quote!(__slr::Box<#(#ty)*>))
    }
}
