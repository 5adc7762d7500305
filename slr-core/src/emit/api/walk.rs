//! The body of a `walk` method: it finds the values of defined types by how each field's type is spelled.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::defined::pattern;
use crate::lower::Lowered;
use crate::lower::defined::{DefinedType, VisitorTrait};
use crate::lower::types::{DefinedId, Type, TypeKind};
use crate::read::scan::cursor::{is_word, starts_with};
use crate::read::scan::embedded::len_until;

/// Types that are known by their names to be `Clone`.
const CLONED: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize Result Span String";

pub struct Walk<'a> {
    pub lowered: &'a Lowered,
    pub visitor: &'a VisitorTrait,
    /// The type whose fields are walked.
    pub owner: DefinedId,
}

impl Walk<'_> {
    /// The method of `visitor` for a type.
    pub fn method(ty: &DefinedType, visitor: &VisitorTrait) -> Ident {
        format_ident!("visit_{}{}", ty.snake_name, if visitor.is_mutable { "_mut" } else { "" })
    }

    /// The function that visits the values of a rule's parameter.
    pub fn function(parameter: &Ident) -> Ident {
        format_ident!("visit_{parameter}")
    }

    pub fn fields(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for build in self.lowered.defined.variants(self.owner) {
            let (mut fields, mut code): (Vec<(usize, TokenStream)>, TokenStream) = Default::default();
            for (index, field) in build.fields.iter().enumerate() {
                let name: Ident = format_ident!("__{index}");
                if let Some(visit) = field.ty.and_then(|ty| self.visit(self.lowered.types.tree(ty), &name)) {
                    fields.push((index, quote!(#name)));
                    code.extend(visit);
                }
            }
            if !fields.is_empty() {
                let pattern: TokenStream = pattern(build, &fields);
                arms.extend(quote!(#pattern => { #code }));
            }
        }
        if arms.is_empty() { arms } else { quote!(match self { #arms _ => {} }) }
    }

    /// Statements that visit what lies in `value`, a reference to a `ty`. Nothing if there is nothing to reach.
    fn visit(&self, ty: &Type, value: &Ident) -> Option<TokenStream> {
        let is_mutable: bool = self.visitor.is_mutable;
        let borrow: TokenStream = if is_mutable { quote!(&mut) } else { quote!(&) };
        let parts: Vec<&Type> = ty.parts.iter().filter(|part| !starts_with(&part.tokens, "'")).collect();
        let inner: Ident = format_ident!("__inner");
        let part = |position: usize| self.visit(parts.get(position)?, &inner);
        let name: &str = ty.name.as_deref().unwrap_or_default();
        match ty.kind {
            TypeKind::Defined(id) => {
                let method: Ident = Self::method(&self.lowered.defined.types[id], self.visitor);
                let functions = (0..parts.len()).map(part);
                Some(quote!(visitor.#method(#value #(, &|visitor, #inner| { #functions })*);))
            }
            TypeKind::Named if name == "Result" => {
                let (ok, error) = (part(0), part(1));
                (ok.is_some() || error.is_some()).then(
                    || quote!(match #value { __slr::Ok(#inner) => { #ok } __slr::Result::Err(#inner) => { #error } }),
                )
            }
            TypeKind::Named => {
                let parameters: &[Ident] = &self.lowered.defined.types[self.owner].parameters;
                let function: Ident = Self::function(parameters.iter().find(|it| ty.tokens.len() == 1 && *it == name)?);
                Some(quote!(#function(visitor, #value);))
            }
            TypeKind::Option => part(0).map(|visit| quote!(if let __slr::Some(#inner) = #value { #visit })),
            TypeKind::Tuple => {
                let mut code = TokenStream::new();
                for position in 0..parts.len() {
                    let member = Literal::usize_unsuffixed(position);
                    code.extend(part(position).map(|visit| quote!({ let #inner = #borrow #value.#member; #visit })));
                }
                (!code.is_empty()).then_some(code)
            }
            TypeKind::Pointer if is_mutable && name != "Box" => {
                let (path, visit) = (&ty.tokens[..len_until(&ty.tokens, "<")], part(0)?);
                let path = &path[..path.iter().rposition(|token| is_word(Some(token), name))? + 1];
                Some(match self.is_clone(parts[0]) {
                    true => quote!({ let #inner = #(#path)*::make_mut(#value); #visit }),
                    false => quote!(if let __slr::Some(#inner) = #(#path)*::get_mut(#value) { #visit }),
                })
            }
            TypeKind::Reference if starts_with(&ty.tokens, "*") || is_mutable && !is_word(ty.tokens.get(3), "mut") => {
                None
            }
            TypeKind::Pointer | TypeKind::Reference => match parts.first()? {
                // The call looks through it, which takes no room in a debug build's frame.
                target @ Type { kind: TypeKind::Defined(_), .. } => self.visit(target, value),
                _ => part(0).map(|visit| quote!({ let #inner = #borrow **#value; #visit })),
            },
            TypeKind::Collection if name.ends_with("Map") => {
                let key: Ident = format_ident!("__key");
                let (of_key, of_value) = (self.visit(parts.first()?, &key).filter(|_| !is_mutable), part(1));
                (of_key.is_some() || of_value.is_some())
                    .then(|| quote!(for (#key, #inner) in #value { #of_key #of_value }))
            }
            // A change could break the order in which these keep their items.
            TypeKind::Collection if is_mutable && (name.ends_with("Set") || name == "BinaryHeap") => None,
            TypeKind::Collection | TypeKind::Slice => part(0).map(|visit| quote!(for #inner in #value { #visit })),
            TypeKind::Signature | TypeKind::Other => None,
        }
    }

    /// Whether its spelling shows that a type can be cloned.
    fn is_clone(&self, ty: &Type) -> bool {
        let is_itself: bool = match ty.kind {
            TypeKind::Defined(id) => {
                let ty: &DefinedType = &self.lowered.defined.types[id];
                let is_generic: bool = ty.generics.bounded(false).len() > ty.parameters.len();
                !is_generic && ty.derives().iter().any(|it| it.name == "Clone" && it.predicate.is_none())
            }
            TypeKind::Option | TypeKind::Tuple | TypeKind::Slice | TypeKind::Pointer | TypeKind::Collection => true,
            TypeKind::Reference => return !is_word(ty.tokens.get(3), "mut"),
            TypeKind::Named => CLONED.split(' ').any(|name| ty.name.as_deref() == Some(name)),
            TypeKind::Signature | TypeKind::Other => false,
        };
        is_itself && ty.parts.iter().all(|part| self.is_clone(part))
    }
}
