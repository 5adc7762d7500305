//! The enums and structs that the rules define, and the expressions that build them.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::spans;
use crate::emit::common::context::Context;
use crate::lower::defined::{Boxing, Build, BuildId, Defined, DefinedType, Derive, Field};
use crate::read::ast::PassedOn;
use crate::read::scan::cursor::is_word;
use crate::read::scan::embedded::any_token;
use crate::read::types::rewritten;

pub fn types(context: &Context<'_>, runtime: &TokenStream) -> TokenStream {
    let defined = &context.lowered.defined;
    let writer = Writer { context, defined, runtime, has_deprecated: has_deprecated(context) };
    let mut items = TokenStream::new();
    if context.places.is_in_file() && !defined.types.is_empty() {
        items.extend(
            quote!(#[allow(unused_imports, clippy::wildcard_imports)] use #runtime::__private::v3::prelude::*;),
        );
    }
    items.extend(defined.types.iter().map(|ty| writer.item(ty)));
    // The compiler shows an error once however often it is raised, and says nothing more about a type that holds one.
    if let Some(error) = &defined.unknown {
        let (name, error) = (writer.unknown(), crate::emit::common::diagnostics::emit(error, context.places));
        items.extend(quote!(type #name = [(); #error];));
    }
    items
}

/// Whether the generated code has to use something that the grammar marks as deprecated.
pub fn has_deprecated(context: &Context<'_>) -> bool {
    let Defined { types, builds, .. } = &context.lowered.defined;
    let of_builds = builds.iter().flat_map(|it| it.fields.iter().map(|field| &field.passed_on).chain([&it.passed_on]));
    let mut all =
        types.iter().flat_map(|ty| &ty.attributes).chain(of_builds).chain([&context.definition.header.passed_on]);
    all.any(|passed_on| any_token(&passed_on.item, &|token| is_word(Some(token), "deprecated")))
}

/// For the code that is written for each defined type, whether or not anything uses it.
pub fn allow_on_methods(context: &Context<'_>) -> TokenStream {
    context.lints.on_item(quote! {
        dead_code, non_camel_case_types, private_bounds, private_interfaces, single_use_lifetimes, unreachable_patterns,
        unreachable_pub, unused_lifetimes, unused_variables, clippy::all, clippy::pedantic
    })
}

/// An expression for a defined value. `parts` has one for each part of its alternative.
pub fn build(defined: &Defined, id: BuildId, parts: &[TokenStream], span: Span) -> TokenStream {
    let build @ Build { owner, label, fields, .. } = &defined.builds[id];
    if build.is_faulty {
        return quote!(__slr::placeholder());
    }
    let (ty, label) = (&defined.types[*owner].name, label.iter());
    let names = fields.iter().map(|field| &field.name);
    let values = fields.iter().map(|field| boxed(&field.boxing, parts[field.position].clone(), span));
    match fields.len() {
        0 => quote_spanned!(span=> #ty #(::#label)*),
        _ if build.has_names() => quote_spanned!(span=> #ty #(::#label)* { #(#names: #values),* }),
        _ => quote_spanned!(span=> #ty #(::#label)* (#(#values),*)),
    }
}

/// A pattern for a variant or a struct, which binds each of the `fields` at these indices to the pattern beside it.
pub fn pattern(build: &Build, fields: &[(usize, TokenStream)]) -> TokenStream {
    let (label, mut members) = (build.label.iter(), TokenStream::new());
    for (index, pattern) in fields {
        let number = Literal::usize_unsuffixed(*index);
        members.extend(match &build.fields[*index].name {
            Some(name) => quote!(#name: #pattern,),
            None => quote!(#number: #pattern,),
        });
    }
    quote!(Self #(::#label)* { #members .. })
}

fn boxed(boxing: &Boxing, value: TokenStream, span: Span) -> TokenStream {
    match boxing {
        Boxing::Not => value,
        Boxing::Whole => quote_spanned!(span=> __slr::Box::new(#value)),
        Boxing::InArena => quote_spanned!(span=> __slr::put_in(self.__arena, #value)),
        Boxing::InOption(inner) => {
            let inner = boxed(inner, quote_spanned!(span=> __some), span);
            quote_spanned!(span=> __slr::Option::map(#value, |__some| #inner))
        }
        Boxing::InTuple(members) => {
            let names: Vec<_> = (0..members.len()).map(|index| format_ident!("__member{index}")).collect();
            let members = members.iter().zip(&names).map(|(member, name)| boxed(member, quote!(#name), span));
            quote_spanned!(span=> { let (#(#names,)*) = #value; (#(#members,)*) })
        }
    }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    defined: &'a Defined,
    runtime: &'a TokenStream,
    has_deprecated: bool,
}

impl Writer<'_> {
    fn unknown(&self) -> Ident {
        format_ident!("__Unknown{}", self.context.definition.header.name)
    }

    fn item(&self, ty: &DefinedType) -> TokenStream {
        let DefinedType { name, is_enum, attributes: sources, generics, variants, .. } = ty;
        let (mut derives, mut own): (Vec<TokenStream>, TokenStream) = Default::default();
        for Derive { path, name, predicate } in ty.derives() {
            match predicate {
                _ if self.defined.has_spans && spans::COMPARISONS.contains(&name.as_str()) => {}
                Some(predicate) => own.extend(quote!(#[cfg_attr(#predicate, derive(#path))])),
                None => derives.push(path),
            }
        }
        let deprecated = self.has_deprecated.then(|| quote!(deprecated,));
        let lower_case = (!ty.parameters.is_empty()).then(|| quote!(non_camel_case_types,));
        let own = quote! {
            #own
            #[derive(#(#derives),*)]
            #[allow(#deprecated #lower_case dead_code, missing_docs, private_interfaces, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        };
        let attributes = attributes(&mut sources.iter(), &own);
        let visibility = &self.context.definition.header.visibility;
        let (parameters, where_clause) = (generics.for_struct(), &generics.where_clause);
        let borrows = derives.iter().any(|derive| any_token(derive, &|token| is_word(Some(token), "Deserialize")));
        if *is_enum {
            let variants = variants.iter().map(|builds| {
                let attributes =
                    self::attributes(&mut builds.iter().map(|&id| &self.defined.builds[id].passed_on), &quote!());
                let (label, fields) = (&self.defined.builds[builds[0]].label, self.fields(builds, &quote!(), borrows));
                quote!(#attributes #label #fields)
            });
            return quote!(#attributes #visibility enum #name #parameters #where_clause { #(#variants),* });
        }
        let fields = variants.first().map(|builds| self.fields(builds, &quote!(pub), borrows));
        match variants.first().is_some_and(|builds| self.defined.builds[builds[0]].has_names()) {
            true => quote!(#attributes #visibility struct #name #parameters #where_clause #fields),
            false => quote!(#attributes #visibility struct #name #parameters #fields #where_clause;),
        }
    }

    fn fields(&self, builds: &[BuildId], visibility: &TokenStream, has_plain_str: bool) -> TokenStream {
        let first = &self.defined.builds[builds[0]];
        let fields = first.fields.iter().map(|field @ Field { name, .. }| {
            let all = builds.iter().flat_map(|&id| &self.defined.builds[id].fields);
            let same =
                all.filter(|other| if name.is_some() { other.name == *name } else { std::ptr::eq(*other, field) });
            let attributes = attributes(&mut same.map(|field| &field.passed_on), &quote!());
            let (name, ty) = (name.iter(), self.field_type(field, has_plain_str));
            quote!(#attributes #visibility #(#name:)* #ty)
        });
        match first.fields.len() {
            0 => TokenStream::new(),
            _ if first.has_names() => quote!({ #(#fields),* }),
            _ => quote!((#(#fields),*)),
        }
    }

    /// The type, with paths that hold outside the block in which `__slr` is known. A file is for people too, and has
    /// the short names. serde borrows only what is spelled `&str`.
    fn field_type(&self, field: &Field, has_plain_str: bool) -> TokenStream {
        let (Some(ty), runtime) = (field.ty, self.runtime) else {
            let (reference, unknown) = (field.may_borrow.then(|| quote!(&'input)), self.unknown());
            return quote!(#reference #unknown);
        };
        rewritten(self.context.lowered.types.tokens(ty).clone(), &mut |tokens, index, out| {
            let Some(name) = tokens.get(index + 3).filter(|_| is_word(tokens.get(index), "__slr")) else { return 0 };
            let is_short = self.context.places.is_in_file() || has_plain_str && is_word(Some(name), "str");
            out.extend(match () {
                () if is_word(Some(name), "Span") => quote!(#runtime::Span),
                () if is_short && self.defined.types.iter().all(|ty| ty.name != name.to_string()) => quote!(#name),
                () => quote!(#runtime::__private::v3::#name),
            });
            4
        })
    }
}

/// The attributes of all `sources`, each once. `derives` go after the macros that must see them, and before their helpers.
fn attributes(sources: &mut dyn Iterator<Item = &PassedOn>, derives: &TokenStream) -> TokenStream {
    let mut seen: Vec<String> = Vec::new();
    let mut add = |all: &mut TokenStream, attribute: &TokenStream| {
        if !attribute.is_empty() && !seen.contains(&attribute.to_string()) {
            seen.push(attribute.to_string());
            all.extend(attribute.clone());
        }
    };
    let [mut docs, mut before, mut after]: [TokenStream; 3] = Default::default();
    for source in sources {
        let mut paragraph = TokenStream::new();
        add(&mut paragraph, &source.docs);
        docs.extend((!docs.is_empty() && !paragraph.is_empty()).then(|| quote!(#[doc = ""])));
        docs.extend(paragraph);
        add(&mut after, &source.item);
        add(&mut after, &source.lints);
        for attribute in source.for_type.iter().filter(|attribute| attribute.derives.is_empty()) {
            add(if attribute.is_path { &mut before } else { &mut after }, &attribute.whole);
        }
    }
    quote!(#docs #before #derives #after)
}
