//! The variant or struct that one alternative makes.

use proc_macro2::{Ident, Span, TokenStream};

use super::super::types::{DefinedId, TypeId, Types};
use super::Boxing;
use crate::diagnostic::{Diagnostic, Place};
use crate::lower::resolve::terms::{TermId, Terms};
use crate::read::ast::{Alternative, ExpressionKind, Name, NameKind, Part, PassedOn};
use crate::read::scan::rust::is_keyword;

pub struct Build {
    pub owner: DefinedId,
    /// Nothing for a struct.
    pub label: Option<Ident>,
    pub fields: Vec<Field>,
    pub passed_on: PassedOn,
    /// Whether it has been reported, so that no code is written to build it.
    pub is_faulty: bool,
    pub(super) kind: BuildKind,
    pub(super) place: Place,
    /// What is wrong with its names.
    pub(super) fault: Option<Diagnostic>,
}

/// Of a variant's builds, the earliest kind gives the fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BuildKind {
    Builds,
    HasAction,
    /// A symbol of it is unknown or unreadable.
    Incomplete,
}

pub struct Field {
    /// Nothing in a tuple.
    pub name: Option<Ident>,
    /// Which part of the alternative it holds. The alternative's span counts as a part after the last.
    pub position: usize,
    /// Whether it is the one that `#[spans]` adds.
    pub is_span: bool,
    /// Nothing for an unknown symbol. It has its boxes once the types are settled.
    pub ty: Option<TypeId>,
    /// Whether an unknown symbol looks like a token, and so is likely to be text.
    pub may_borrow: bool,
    pub boxing: Boxing,
    pub passed_on: PassedOn,
}

/// The identifier, made raw if it is a keyword. A few keywords cannot be raw.
pub fn usable(ident: &Ident) -> Option<Ident> {
    match ident.to_string().as_str() {
        "_" | "self" | "Self" | "super" | "crate" => None,
        word if is_keyword(word) => Some(Ident::new_raw(word, ident.span())),
        word if word.starts_with("r#") && !is_keyword(&word[2..]) => Some(Ident::new(&word[2..], ident.span())),
        _ => Some(ident.clone()),
    }
}

impl Field {
    fn new(position: usize, ty: Option<TypeId>) -> Self {
        let (name, is_span, may_borrow, passed_on) = Default::default();
        Self { name, position, is_span, ty, may_borrow, boxing: Boxing::Not, passed_on }
    }
}

impl Build {
    fn empty(owner: DefinedId, place: Place) -> Self {
        let (label, fields, passed_on, is_faulty, fault) = Default::default();
        Self { owner, label, fields, passed_on, is_faulty, kind: BuildKind::Builds, place, fault }
    }

    /// `Missing(Span)`
    pub(super) fn missing(owner: DefinedId, label: &Name, has_spans: bool) -> Self {
        let mut build = Self { label: label.ident.clone(), ..Self::empty(owner, label.place) };
        build.fields.push(Field { is_span: has_spans, ..Field::new(0, Some(TypeId::SPAN)) });
        build.passed_on.docs = quote::quote!(#[doc = " Stands where recovery found no value."]);
        build
    }

    /// `parts` has the term of each part that is known. The bindings are the fields; with none, the parts that are
    /// not literals.
    pub fn new(
        owner: DefinedId,
        label: Option<&Name>,
        alternative: &Alternative,
        parts: &[Option<TermId>],
        terms: &Terms<'_>,
    ) -> Self {
        let mut build = Self::empty(owner, label.map_or(alternative.place, |label| label.place));
        if let Some(Name { ident: Some(ident), .. }) = label {
            build.label = Some(build.checked(ident, "a variant", build.place));
        }
        let has_bindings = alternative.parts.iter().any(|part| part.binding.is_some());
        for (position, (part, term)) in alternative.parts.iter().zip(parts).enumerate() {
            let term = term.map(|term| &terms.all[term]);
            let symbol = if let ExpressionKind::Symbol(name, _) = &part.expression.kind { Some(name) } else { None };
            let is_literal = match term {
                Some(term) => term.is_literal,
                None => symbol.is_some_and(|name| name.kind == NameKind::Literal),
            };
            let name = build.field_name(part);
            if name.is_some() || !has_bindings && !is_literal {
                let may_borrow = symbol.is_some_and(|name| name.text.starts_with(char::is_uppercase));
                let field = Field::new(position, term.map(|term| term.ty));
                build.fields.push(Field { name, may_borrow, passed_on: part.passed_on.clone(), ..field });
            }
        }
        // A struct has no variant to take the attributes before its first field.
        match build.fields.first_mut() {
            Some(first) if label.is_none() => first.passed_on = alternative.passed_on.clone(),
            _ => build.passed_on = alternative.passed_on.clone(),
        }
        build.kind = match () {
            () if alternative.is_unreadable || parts.contains(&None) => BuildKind::Incomplete,
            () if alternative.action.is_some() => BuildKind::HasAction,
            () => BuildKind::Builds,
        };
        build
    }

    /// Adds the field of `#[spans]`. An action, which fills that field itself, may bind it as `span:@`.
    pub fn add_span(&mut self, alternative: &Alternative) {
        let name: Option<Ident> = self.has_names().then(|| Ident::new("span", Span::call_site()));
        let mut own = Field { name, is_span: true, ..Field::new(alternative.parts.len(), Some(TypeId::SPAN)) };
        if let Some(index) = self.fields.iter().position(|field| own.name.is_some() && field.name == own.name) {
            let expression = &alternative.parts[self.fields[index].position].expression;
            let is_here: bool = matches!(expression.kind, ExpressionKind::Here);
            if !is_here || alternative.action.is_none() {
                let help: &str = if is_here { "remove `span:@`" } else { "rename this binding" };
                return self.refuse(expression.place, "`#[spans]` adds a field `span` here already".into(), help);
            }
            own.passed_on = self.fields.remove(index).passed_on;
        } else if own.name.is_some() {
            own.passed_on.docs = quote::quote!(#[doc = " Where it lies in the input."]);
        }
        self.fields.push(own);
    }

    fn field_name(&mut self, part: &Part) -> Option<Ident> {
        let place = part.expression.place;
        let Some(ident) = part.bound_name() else {
            if part.binding.as_ref().map(TokenStream::to_string).is_some_and(|pattern| pattern != "_") {
                self.refuse(place, "a field is bound to one name, not to a pattern".into(), "bind the whole value");
            }
            return None;
        };
        let name = self.checked(&ident, "a field", place);
        if self.fields.iter().any(|field| field.name.as_ref() == Some(&name)) {
            self.refuse(place, format!("the field `{ident}` is bound twice"), "rename one");
            return None;
        }
        Some(name)
    }

    fn checked(&mut self, ident: &Ident, role: &str, place: Place) -> Ident {
        usable(ident).unwrap_or_else(|| {
            self.refuse(
                place,
                format!("Rust does not let `{ident}` name {role}"),
                &format!("call it `{ident}_`, for one"),
            );
            Ident::new(&format!("{ident}_"), ident.span())
        })
    }

    fn refuse(&mut self, place: Place, message: String, help: &str) {
        self.fault.get_or_insert(Diagnostic::error(place, message).with_help(help));
    }

    /// Each field that the user wrote, as `name: Type` or as its type.
    pub(super) fn spelling(&self, spell_type: &dyn Fn(TypeId) -> String) -> Vec<String> {
        let spell = |field: &Field| {
            let ty = field.ty.map_or_else(|| String::from("_"), spell_type);
            field.name.as_ref().map_or_else(|| ty.clone(), |name| format!("{name}: {ty}"))
        };
        self.fields.iter().filter(|field| !field.is_span).map(spell).collect()
    }

    pub fn has_names(&self) -> bool {
        self.fields.first().is_some_and(|field| field.name.is_some())
    }

    /// The error, if it has other fields than `first`. A literal's text fits where a token's does.
    pub(super) fn disagreement(&self, first: &Self, types: &Types) -> Option<Diagnostic> {
        let [own, other] = [self, first].map(|build| build.spelling(&|ty| types.loose_spelling(ty)));
        let is_reordered =
            self.has_names() && own.len() == other.len() && own.iter().all(|field| other.contains(field));
        if own == other || is_reordered {
            return None;
        }
        let describe = |build: &Self, fields: &[String]| match fields {
            [] => String::from("no fields"),
            _ if build.has_names() => format!("`{{ {} }}`", fields.join(", ")),
            _ => format!("`({})`", fields.join(", ")),
        };
        let (message, help) = match &self.label {
            _ if self.place == first.place => (
                String::from("the uses of this rule give its type different fields"),
                "make it generic in the parameters that differ, as in `pair<a, b>: struct Pair<a, b>`",
            ),
            Some(label) => {
                (format!("the variant `{label}` has other fields already"), "give it the same fields, or another label")
            }
            None => (
                String::from("the alternatives of this struct have different fields"),
                "bind the same names in each, make the parts that differ optional, or define an enum",
            ),
        };
        let message = format!("{message}: {} here, and {} before", describe(self, &own), describe(first, &other));
        Some(Diagnostic::error(self.place, message).with_help(help))
    }
}
