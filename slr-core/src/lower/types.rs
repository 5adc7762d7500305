//! The types of values. Types that are spelled alike share a stack.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::index::{IndexVec, define_id};
use crate::lean::SortedMap;
use crate::read::cursor::starts_with;
use crate::read::embedded::{angles_len, split_at_commas};
use crate::read::types::{own_name, rewritten};

define_id!(TypeId);

impl TypeId {
    pub const UNIT: TypeId = TypeId(0);
    /// The text that a token matched.
    pub const TEXT: TypeId = TypeId(1);
    /// A literal's own text.
    pub const LITERAL: TypeId = TypeId(2);
    pub const SPAN: TypeId = TypeId(3);
    const OFFSET: TypeId = TypeId(4);
}

pub struct Types {
    tokens: IndexVec<TypeId, TokenStream>,
    /// Without spaces, and with the runtime's `Vec` written as the user would.
    spellings: IndexVec<TypeId, String>,
    ids: SortedMap<String, TypeId>,
    /// The name of each type that the grammar defines, and how many of a rule's parameters it has. Until
    /// `add_arguments`, such a type stands with the arguments for those alone.
    defined: Vec<(String, usize)>,
    /// That of `@L` and `@R`.
    pub location: TypeId,
}

impl Types {
    pub fn new(defined: Vec<(String, usize)>) -> Self {
        let mut types: Types = Self {
            tokens: IndexVec::default(),
            spellings: IndexVec::default(),
            ids: SortedMap::new(),
            defined,
            location: TypeId::OFFSET,
        };
        for ty in [
            quote!(()),
            quote!(&'input __slr::str),
            quote!(&'static __slr::str),
            quote!(__slr::Span),
            quote!(__slr::usize),
        ] {
            types.intern(ty);
        }
        types
    }

    pub fn intern(&mut self, ty: TokenStream) -> TypeId {
        let ty = with_arguments(ty, &self.defined, &[]);
        *self.ids.get_or_insert_with(ty.to_string(), |text| {
            self.spellings.push(text.split_whitespace().collect::<String>().replace("__slr::", ""));
            self.tokens.push(ty)
        })
    }

    /// Gives each defined type the arguments that come before its own, wherever it stands.
    pub fn add_arguments(&mut self, arguments: &[TokenStream]) {
        for ty in self.tokens.iter_mut() {
            *ty = with_arguments(std::mem::take(ty), &self.defined, arguments);
        }
    }

    pub fn tokens(&self, id: TypeId) -> &TokenStream {
        &self.tokens[id]
    }

    pub fn spelling(&self, id: TypeId) -> &str {
        &self.spellings[id]
    }

    pub fn option(&mut self, item: TypeId) -> TypeId {
        let item = &self.tokens[item];
        self.intern(quote!(__slr::Option<#item>))
    }

    pub fn list(&mut self, item: TypeId) -> TypeId {
        let item = &self.tokens[item];
        self.intern(quote!(__slr::Vec<#item>))
    }

    /// `()`, the only member, or a tuple.
    pub fn tuple(&mut self, members: &[TypeId]) -> TypeId {
        if let [only] = members {
            return *only;
        }
        let members = members.iter().map(|&member| &self.tokens[member]);
        self.intern(quote!((#(#members),*)))
    }
}

/// The type with `leading` arguments, or none, in place of those that a `defined` type has before its own.
fn with_arguments(ty: TokenStream, defined: &[(String, usize)], leading: &[TokenStream]) -> TokenStream {
    if defined.is_empty() {
        return ty;
    }
    rewritten(ty, &mut |tokens, index, out| {
        let name = own_name(tokens, index);
        let Some(position) = defined.iter().position(|it| Some(&it.0) == name.as_ref()) else { return 0 };
        let after = &tokens[index + 1..];
        if starts_with(after, "::") || starts_with(after, "=") {
            return 0;
        }
        let (written, len) = generic_arguments(after);
        let own = written[written.len().saturating_sub(defined[position].1)..].iter();
        let own = own.map(|argument| with_arguments(argument.iter().cloned().collect(), defined, leading));
        let (name, leading) = (&tokens[index], leading.get(position));
        let mut arguments: Vec<TokenTree> = quote!(#leading #(#own,)*).into_iter().collect();
        out.extend(if arguments.pop().is_some() { quote!(#name<#(#arguments)*>) } else { quote!(#name) });
        1 + len
    })
}

/// The arguments in the `<...>` that `tokens` may start with, and its length.
pub fn generic_arguments(tokens: &[TokenTree]) -> (Vec<&[TokenTree]>, usize) {
    match if starts_with(tokens, "<") { angles_len(tokens) } else { 0 } {
        0 | 1 => (Vec::new(), 0),
        len => (split_at_commas(&tokens[1..len - 1]), len),
    }
}
