//! A type as a tree, for the passes that ask what a value holds.
//!
//! A macro cannot resolve names, so the tree goes by spelling: `Option<T>` under any path is an option, and an alias is
//! a name like any other. Whatever else Rust allows in a type is [`TypeKind::Other`], which keeps the types inside it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::{DefinedId, DefinedNames, generic_arguments};
use crate::read::scan::cursor::{group_of, is_word, starts_with};
use crate::read::scan::embedded::{len_until, split_at_commas};
use crate::read::types::own_name;

const COLLECTIONS: [&str; 9] =
    ["Vec", "VecDeque", "LinkedList", "BinaryHeap", "HashMap", "HashSet", "BTreeMap", "BTreeSet", "IndexMap"];
const POINTERS: [&str; 3] = ["Box", "Rc", "Arc"];

/// Each level keeps a copy of its tokens, so what lies deeper than this is not looked into.
const MAX_DEPTH: usize = 128;

pub struct Type {
    pub kind: TypeKind,
    /// The last name of its path, if it is written as a path.
    pub name: Option<String>,
    /// Its generic arguments, a tuple's members, or whatever other types are written in it.
    pub parts: Vec<Type>,
    /// As written, but a defined type has only the arguments for its rule's parameters.
    pub tokens: Vec<TokenTree>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeKind {
    /// An enum or a struct that the grammar defines.
    Defined(DefinedId),
    Option,
    Tuple,
    /// `Box`, `Rc` or `Arc`.
    Pointer,
    /// `Vec`, or another of the usual collections.
    Collection,
    /// A slice or an array.
    Slice,
    /// A reference or a raw pointer.
    Reference,
    /// A function pointer or a trait object, which holds no value of the types that it names.
    Signature,
    /// Any other path, or a parameter.
    Named,
    /// A macro, a lifetime and so on.
    Other,
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    defined: &'a DefinedNames,
    depth: usize,
}

impl Type {
    pub(super) fn new(tokens: &[TokenTree], defined: &DefinedNames) -> Self {
        Self::parse(tokens, Scope { defined, depth: 0 })
    }

    fn parse(tokens: &[TokenTree], outer: Scope<'_>) -> Self {
        let scope = Scope { depth: outer.depth + 1, ..outer };
        let (mut parts, mut index): (Vec<Type>, usize) = (Vec::new(), 0);
        while index < tokens.len() && scope.depth <= MAX_DEPTH {
            match Self::starting_at(tokens, index, scope) {
                Some((whole, len)) if len == tokens.len() => return whole,
                Some((part, len)) => {
                    parts.push(part);
                    index += len;
                }
                None => index += if starts_with(&tokens[index..], "'") { 2 } else { 1 },
            }
        }
        Self { kind: TypeKind::Other, name: None, parts, tokens: tokens.to_vec() }
    }

    /// The type that starts at `index`, if one does, and the number of its tokens.
    fn starting_at(tokens: &[TokenTree], index: usize, scope: Scope<'_>) -> Option<(Self, usize)> {
        let rest: &[TokenTree] = &tokens[index..];
        let is_signature: bool = is_word(rest.first(), "fn") || is_word(rest.first(), "dyn");
        let (kind, name, parts, len): (TypeKind, Option<String>, Vec<&[TokenTree]>, usize) =
            if let TokenTree::Group(group) = &rest[0] {
                return Some((Self::of_group(&rest[..1], group.stream(), scope), 1));
            } else if is_signature || starts_with(rest, "&") || starts_with(rest, "*") {
                let len: usize = len_until(rest, ",>;");
                let after_lifetime: usize = if starts_with(&rest[1..], "'") { 3 } else { 1 };
                let target: usize = after_lifetime + usize::from(is_word(rest.get(after_lifetime), "mut"));
                let kind = if is_signature { TypeKind::Signature } else { TypeKind::Reference };
                (kind, None, vec![&rest[target.min(len)..len]], len)
            } else {
                let id: Option<DefinedId> = own_name(tokens, index).and_then(|name| scope.defined.find(&name));
                let path: usize = if id.is_some() { 1 } else { path_len(rest)? };
                let name: String = rest[path - 1].to_string();
                let turbofish: usize = if starts_with(&rest[path..], "::") { 2 } else { 0 };
                let (arguments, len) = generic_arguments(&rest[path + turbofish..]);
                let kind = match id {
                    Some(id) => TypeKind::Defined(id),
                    None if name == "Option" && arguments.len() == 1 => TypeKind::Option,
                    None if POINTERS.contains(&name.as_str()) => TypeKind::Pointer,
                    None if COLLECTIONS.contains(&name.as_str()) => TypeKind::Collection,
                    None => TypeKind::Named,
                };
                (kind, Some(name), arguments, if len == 0 { path } else { path + turbofish + len })
            };
        Some((Self { kind, name, parts: Self::parse_all(&parts, scope), tokens: rest[..len].to_vec() }, len))
    }

    fn of_group(whole: &[TokenTree], contents: TokenStream, scope: Scope<'_>) -> Self {
        let contents: Vec<TokenTree> = contents.into_iter().collect();
        let is_round: bool = group_of(whole.first(), Delimiter::Parenthesis).is_some();
        if is_round && !contents.is_empty() && len_until(&contents, ",") == contents.len() {
            return Self::parse(&contents, scope);
        }
        let (kind, parts): (TypeKind, Vec<&[TokenTree]>) = match group_of(whole.first(), Delimiter::Bracket) {
            Some(_) => (TypeKind::Slice, vec![&contents[..len_until(&contents, ";")]]),
            None => (if is_round { TypeKind::Tuple } else { TypeKind::Other }, split_at_commas(&contents)),
        };
        Self { kind, name: None, parts: Self::parse_all(&parts, scope), tokens: whole.to_vec() }
    }

    fn parse_all(types: &[&[TokenTree]], scope: Scope<'_>) -> Vec<Self> {
        types.iter().map(|tokens| Self::parse(tokens, scope)).collect()
    }

    /// Whether it is, or its path starts with, this one word.
    pub fn starts_with_word(&self, word: &str) -> bool {
        self.name.is_some() && is_word(self.tokens.first(), word)
    }

    /// Adds each type in it, itself included.
    pub fn add_all<'a>(&'a self, all: &mut Vec<&'a Type>) {
        all.push(self);
        for part in &self.parts {
            part.add_all(all);
        }
    }

    /// How many of the types in it, itself included, pass `test`.
    pub fn count(&self, test: &dyn Fn(&Type) -> bool) -> usize {
        let mut count = usize::from(test(self));
        for part in &self.parts {
            count += part.count(test);
        }
        count
    }
}

/// The length of the `a::b::C` that `tokens` start with.
fn path_len(tokens: &[TokenTree]) -> Option<usize> {
    let is_name = |index: usize| matches!(tokens.get(index), Some(TokenTree::Ident(_)));
    let first: usize = if starts_with(tokens, "::") { 2 } else { 0 };
    let mut len: usize = is_name(first).then_some(first + 1)?;
    while starts_with(&tokens[len..], "::") && is_name(len + 2) {
        len += 3;
    }
    Some(len)
}

#[cfg(test)]
mod tests {
    use super::super::{DefinedName, Types};
    use super::*;

    fn outline(ty: &Type) -> String {
        let head: String = match (ty.kind, &ty.name) {
            (TypeKind::Named, Some(name)) => name.clone(),
            (TypeKind::Defined(_), _) => String::from("Defined"),
            (kind, _) => format!("{kind:?}"),
        };
        let parts: Vec<String> = ty.parts.iter().map(outline).collect();
        if parts.is_empty() { head } else { format!("{head}({})", parts.join(" ")) }
    }

    #[test]
    fn types_are_taken_apart_by_their_spelling() {
        let mut types = Types::new(vec![DefinedName { name: String::from("Expr"), parameters: 0 }].into());
        for (written, expected) in [
            ("Expr<'input>", "Defined"),
            ("(Expr)", "Defined"),
            ("ast::Expr", "Expr"),
            ("::std::option::Option<Rc<Expr>>", "Option(Pointer(Defined))"),
            ("Vec::<(Expr, u8,)>", "Collection(Tuple(Defined u8))"),
            ("(Expr,)", "Tuple(Defined)"),
            ("()", "Tuple"),
            ("&'a mut [Expr]", "Reference(Slice(Defined))"),
            ("[Expr; N + 1]", "Slice(Defined)"),
            ("Spanned<'a, Expr>", "Spanned(Other Defined)"),
            ("(fn(u8) -> Expr, Expr)", "Tuple(Signature(Other(u8 Defined)) Defined)"),
            ("<Expr as Trait>::Output", "Other(Defined as Trait Output)"),
        ] {
            let id = types.intern(written.parse().unwrap());
            assert_eq!(outline(types.tree(id)), expected, "{written}");
        }
    }

    #[test]
    fn an_endless_type_is_cut_short() {
        let mut types = Types::new(Default::default());
        let id = types.intern(format!("{}u8", "&".repeat(1_000)).parse().unwrap());
        assert_eq!(types.tree(id).count(&|ty| ty.kind == TypeKind::Reference), MAX_DEPTH);
    }
}
