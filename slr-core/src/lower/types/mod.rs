//! The types of values. Types that are spelled alike share a stack.

mod tree;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::index::{Id, IndexVec, define_id};
use crate::lean::SortedMap;
use crate::read::scan::cursor::{is_word, starts_with};
use crate::read::scan::embedded::{angles_len, split_at_commas};
use crate::read::types::{own_name, rewritten};
pub use tree::{Type, TypeKind};

define_id!(TypeId);
define_id! {
    /// An enum or a struct that the grammar defines.
    DefinedId
}

impl TypeId {
    pub const UNIT: TypeId = TypeId(0);
    /// The text that a token matched.
    pub const TEXT: TypeId = TypeId(1);
    /// A literal's own text.
    pub const LITERAL: TypeId = TypeId(2);
    pub const SPAN: TypeId = TypeId(3);
    const OFFSET: TypeId = TypeId(4);
}

/// What it takes to recognise a defined type.
pub struct DefinedName {
    pub name: String,
    /// How many of its rule's parameters it has.
    pub parameters: usize,
}

struct DefinedNames(IndexVec<DefinedId, DefinedName>);

impl DefinedNames {
    fn find(&self, name: &str) -> Option<DefinedId> {
        self.0.ids().find(|&id| self.0[id].name == name)
    }
}

struct Entry {
    tree: Type,
    /// What is emitted.
    tokens: TokenStream,
    spelling: String,
}

pub struct Types {
    entries: IndexVec<TypeId, Entry>,
    ids: SortedMap<String, TypeId>,
    /// Until `add_arguments`, such a type stands with the arguments for its rule's parameters alone.
    defined: DefinedNames,
    leading_arguments: Vec<TokenStream>,
    /// That of `@L` and `@R`.
    pub location: TypeId,
    /// Whether boxes and lists are references into an arena.
    pub has_arena: bool,
}

impl Types {
    pub fn new(defined: IndexVec<DefinedId, DefinedName>) -> Self {
        let mut types: Types = Self {
            entries: IndexVec::default(),
            ids: SortedMap::new(),
            defined: DefinedNames(defined),
            leading_arguments: Vec::new(),
            location: TypeId::OFFSET,
            has_arena: false,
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
        *self.ids.get_or_insert_with(ty.to_string(), |_| {
            let tree = Type::new(&listed(&ty), &self.defined);
            self.entries.push(Entry { tree, spelling: spelled(&ty, false), tokens: ty })
        })
    }

    /// Gives each defined type the arguments that come before its own, wherever it stands.
    pub fn add_arguments(&mut self, arguments: Vec<TokenStream>) {
        for Entry { tokens, .. } in self.entries.iter_mut() {
            *tokens = with_arguments(std::mem::take(tokens), &self.defined, &arguments);
        }
        self.leading_arguments = arguments;
    }

    /// A part of a type's tree as it is emitted.
    pub fn with_arguments(&self, part: &Type) -> TokenStream {
        with_arguments(part.tokens.iter().cloned().collect(), &self.defined, &self.leading_arguments)
    }

    pub fn tokens(&self, id: TypeId) -> &TokenStream {
        &self.entries[id].tokens
    }

    pub fn tree(&self, id: TypeId) -> &Type {
        &self.entries[id].tree
    }

    /// For messages: without spaces, and with the runtime's `Vec` written as the user would.
    pub fn spelling(&self, id: TypeId) -> &str {
        &self.entries[id].spelling
    }

    /// As `spelling`, with `&str` for a literal's text and a token's alike.
    pub fn loose_spelling(&self, id: TypeId) -> String {
        spelled(self.tokens(id), true)
    }

    /// Whether two types are the same, even if one was written by the user and the other for a `?` or a list.
    pub fn are_alike(&self, a: TypeId, b: TypeId) -> bool {
        self.spelling(a) == self.spelling(b)
    }

    pub fn option(&mut self, item: TypeId) -> TypeId {
        let item = self.tokens(item);
        self.intern(quote!(__slr::Option<#item>))
    }

    pub fn list(&mut self, item: TypeId) -> TypeId {
        let item = self.tokens(item);
        self.intern(if self.has_arena { quote!(&'input [#item]) } else { quote!(__slr::Vec<#item>) })
    }

    /// `()`, the only member, or a tuple.
    pub fn tuple(&mut self, members: &[TypeId]) -> TypeId {
        if let [only] = members {
            return *only;
        }
        let members = members.iter().map(|&member| self.tokens(member));
        self.intern(quote!((#(#members),*)))
    }
}

fn listed(tokens: &TokenStream) -> Vec<TokenTree> {
    tokens.clone().into_iter().collect()
}

fn spelled(ty: &TokenStream, hides_text_lifetime: bool) -> String {
    let mut plain =
        rewritten(ty.clone(), &mut |tokens, index, _| if is_word(tokens.get(index), "__slr") { 3 } else { 0 });
    if hides_text_lifetime {
        plain = rewritten(plain, &mut |tokens, index, _| {
            let is_lifetime = |name: &str| starts_with(&tokens[index..], "'") && is_word(tokens.get(index + 1), name);
            let is_text = (is_lifetime("input") || is_lifetime("static")) && is_word(tokens.get(index + 2), "str");
            if is_text { 2 } else { 0 }
        });
    }
    plain.to_string().split_whitespace().collect()
}

/// The type with `leading` arguments, or none, in place of those that a `defined` type has before its own.
fn with_arguments(ty: TokenStream, defined: &DefinedNames, leading: &[TokenStream]) -> TokenStream {
    if defined.0.is_empty() {
        return ty;
    }
    rewritten(ty, &mut |tokens, index, out| {
        let Some(id) = own_name(tokens, index).and_then(|name| defined.find(&name)) else { return 0 };
        let after = &tokens[index + 1..];
        if starts_with(after, "::") || starts_with(after, "=") {
            return 0;
        }
        let (written, len) = generic_arguments(after);
        let own = written[written.len().saturating_sub(defined.0[id].parameters)..].iter();
        let own = own.map(|argument| with_arguments(argument.iter().cloned().collect(), defined, leading));
        let (name, leading) = (&tokens[index], leading.get(id.index()));
        let mut arguments: Vec<TokenTree> = quote!(#leading #(#own,)*).into_iter().collect();
        out.extend(if arguments.pop().is_some() { quote!(#name<#(#arguments)*>) } else { quote!(#name) });
        1 + len
    })
}

/// The arguments in the `<...>` that `tokens` may start with, and its length.
fn generic_arguments(tokens: &[TokenTree]) -> (Vec<&[TokenTree]>, usize) {
    match if starts_with(tokens, "<") { angles_len(tokens) } else { 0 } {
        0 | 1 => (Vec::new(), 0),
        len => (split_at_commas(&tokens[1..len - 1]), len),
    }
}
