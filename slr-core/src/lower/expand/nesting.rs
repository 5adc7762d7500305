//! Guesses from an action's tokens which of its bindings end up one level down, inside a value of a defined type.
//!
//! To count too little lets a value nest past `max_depth`. To count too much refuses a long list that is built by
//! actions. So it depends on the action's type:
//!
//! | The type | Nests |
//! |---|---|
//! | A defined type | Every binding |
//! | Defined types in boxes, cells, options, results or tuples | Every binding but those that are only wrapped, as in `Some(a)` |
//! | Any other, which may be a list | The bindings that are written inside a constructor, as in `Expr::Not(a)` |
//!
//! An action that gives back one of its bindings nests nothing.

use std::slice;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use crate::lower::defined::Defined;
use crate::lower::model::value::Binding;
use crate::lower::types::{Type, TypeKind};
use crate::read::ast::Alternative;
use crate::read::scan::cursor::{is_word, starts_with};
use crate::read::scan::embedded::{any_token, split_at_commas};

/// The words in the path of a function that only wraps a value.
const WRAPPERS: [&str; 7] = ["Box", "Rc", "Arc", "new", "pin", "Some", "Ok"];
/// Further types that hold at most one value of each of their arguments.
const HOLDERS: [&str; 6] = ["Cell", "RefCell", "Mutex", "RwLock", "Pin", "Result"];

/// Sets `nests` on the bindings of an action whose type is `ty`.
pub fn mark(bindings: &mut [Binding], action: &TokenStream, ty: &Type, alternative: &Alternative, defined: &Defined) {
    if defined.types.is_empty() || gives_a_binding(action, alternative) {
        return;
    }
    let nests_all: bool = is_defined(ty, defined);
    let mut nesting_code = TokenStream::new();
    if !wraps_defined(ty, defined) {
        add_constructor_arguments(action, defined, &mut nesting_code);
    } else if !nests_all {
        add_all_but_wrapping(&listed(action), &mut nesting_code);
    }
    for binding in bindings {
        binding.nests = nests_all || any_word(&nesting_code, &|word| binds(binding, word));
    }
}

/// A path that ends in a defined type's name counts too, as `self::Expr` does.
fn is_defined(ty: &Type, defined: &Defined) -> bool {
    ty.name.as_ref().is_some_and(|name| defined.types.iter().any(|it| it.name == name))
}

/// Whether it holds a defined type, and nothing that could be a list.
fn wraps_defined(ty: &Type, defined: &Defined) -> bool {
    let may_be_list = |part: &Type| match part.kind {
        TypeKind::Collection => true,
        TypeKind::Named if part.name.as_deref().is_some_and(|name| HOLDERS.contains(&name)) => false,
        TypeKind::Named | TypeKind::Slice | TypeKind::Other | TypeKind::Signature => {
            !is_defined(part, defined) && part.count(&|inner| is_defined(inner, defined)) > 0
        }
        TypeKind::Defined(_) | TypeKind::Option | TypeKind::Tuple | TypeKind::Pointer | TypeKind::Reference => false,
    };
    ty.count(&|part| is_defined(part, defined)) > 0 && ty.count(&may_be_list) == 0
}

fn any_word(tokens: &TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    any_token(tokens, &|token| matches!(token, TokenTree::Ident(word) if test(word)))
}

/// A word with a capital names a type or a variant in the pattern.
fn binds(binding: &Binding, word: &Ident) -> bool {
    any_word(&binding.pattern, &|bound| bound == word) && !word.to_string().starts_with(char::is_uppercase)
}

fn listed(code: &TokenStream) -> Vec<TokenTree> {
    code.clone().into_iter().collect()
}

/// Adds the parts of an expression that do more than put a variable in a box, an option or a tuple, or take it out.
fn add_all_but_wrapping(expression: &[TokenTree], rest: &mut TokenStream) {
    let is_wrapper = |token: &TokenTree| {
        WRAPPERS.iter().chain(&HOLDERS).any(|word| is_word(Some(token), word))
            || starts_with(slice::from_ref(token), ":")
    };
    match expression {
        [TokenTree::Ident(_)] => {}
        [_, TokenTree::Ident(_)] if starts_with(expression, "*") => {}
        [path @ .., TokenTree::Group(group)] if path.iter().all(is_wrapper) => {
            for member in split_at_commas(&listed(&group.stream())) {
                add_all_but_wrapping(member, rest);
            }
        }
        _ => rest.extend(expression.iter().cloned()),
    }
}

/// Adds what stands in the brackets of each `Type(...)`, `Type { ... }` and `Type::name(...)` of a defined type.
fn add_constructor_arguments(code: &TokenStream, defined: &Defined, arguments: &mut TokenStream) {
    let tokens: Vec<TokenTree> = listed(code);
    let names_type = |index: usize| match &tokens[index] {
        TokenTree::Ident(name) => defined.types.iter().any(|it| it.name == *name),
        _ => false,
    };
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let follows_path = index >= 4 && names_type(index - 4) && starts_with(&tokens[index - 3..], "::");
        if follows_path || index >= 1 && names_type(index - 1) {
            arguments.extend(group.stream());
        } else {
            add_constructor_arguments(&group.stream(), defined, arguments);
        }
    }
}

/// Whether an action is `x` or `{ ...; x }`, where `x` is one of its bindings.
fn gives_a_binding(action: &TokenStream, alternative: &Alternative) -> bool {
    match listed(action).as_slice() {
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
            gives_a_binding(&block.stream(), alternative)
        }
        [before @ .., TokenTree::Ident(last)] => {
            let is_statement = |at: usize| starts_with(&before[at..], ";") || matches!(before[at], TokenTree::Group(_));
            let is_rebound = (1..before.len()).any(|at| {
                matches!(&before[at - 1], TokenTree::Ident(name) if name == last) && starts_with(&before[at..], "=")
            });
            before.len().checked_sub(1).is_none_or(is_statement)
                && !is_rebound
                && alternative.parts.iter().any(|part| part.bound_name().as_ref() == Some(last))
        }
        _ => false,
    }
}
