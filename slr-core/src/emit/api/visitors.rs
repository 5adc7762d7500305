//! The traits of `#[visit]` and `#[visit_mut]`, and the `walk` methods that lead from one of their methods to the next.
//!
//! A trait has one lifetime, which stands for all of the grammar's, and those of the grammar's other generics that a
//! defined type has. A type that is generic in its rule's parameters cannot know how to visit their values, so it is
//! handed a function for each.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::defined::{allow_on_methods, has_deprecated};
use super::walk::Walk;
use crate::emit::common::context::Context;
use crate::lower::defined::{DefinedType, VisitorTrait, usable};
use crate::lower::types::DefinedId;
use crate::read::generics::Generics;
use crate::read::scan::rust::Lifetime;
use crate::read::types::add_words;

/// The traits, which stand beside the types, and the `walk` methods, which go in the parser's block.
pub fn visitors(context: &Context<'_>) -> (TokenStream, TokenStream) {
    let (mut traits, mut walks): (TokenStream, TokenStream) = Default::default();
    for visitor in &context.lowered.defined.visitors {
        let writer = Writer::new(context, visitor);
        traits.extend(writer.definition());
        for id in context.lowered.defined.types.ids() {
            walks.extend(writer.walk(id));
        }
    }
    (traits, walks)
}

struct Writer<'a> {
    context: &'a Context<'a>,
    visitor: &'a VisitorTrait,
    lifetime: &'static str,
    /// Those of the trait.
    generics: Generics,
    /// `&'ast` or `&mut`.
    reference: TokenStream,
    /// `walk` or `walk_mut`.
    walk: Ident,
}

impl<'a> Writer<'a> {
    fn new(context: &'a Context<'a>, visitor: &'a VisitorTrait) -> Self {
        let lifetime: &str = if visitor.is_mutable { "'input" } else { "'ast" };
        let mut words: Vec<String> = Vec::new();
        for ty in context.lowered.defined.types.iter() {
            add_words(&ty.generics.names(), &mut words);
        }
        let mut generics: Generics = context.definition.header.generics.only(&words).with_one_lifetime(lifetime);
        let declared: Lifetime = generics.declare(lifetime);
        let (reference, walk) =
            if visitor.is_mutable { (quote!(&mut), "walk_mut") } else { (quote!(&#declared), "walk") };
        Self { context, visitor, lifetime, generics, reference, walk: Ident::new(walk, Span::call_site()) }
    }

    /// A type with the trait's lifetime.
    fn written(&self, ty: &DefinedType) -> TokenStream {
        let (name, arguments) = (&ty.name, ty.generics.replace_lifetimes(&ty.generics.arguments(), self.lifetime));
        quote!(#name #arguments)
    }

    /// The parameters for the functions that let a `visitor` visit the values of a type's parameters.
    fn functions(&self, ty: &DefinedType, visitor: &TokenStream) -> TokenStream {
        let (reference, mut functions) = (&self.reference, TokenStream::new());
        for parameter in &ty.parameters {
            let name: Ident = Walk::function(parameter);
            functions.extend(quote!(, #name: &dyn ::core::ops::Fn(&mut #visitor, #reference #parameter)));
        }
        functions
    }

    fn definition(&self) -> TokenStream {
        let Self { context, visitor, reference, walk, .. } = self;
        let mut methods = TokenStream::new();
        for ty in context.lowered.defined.types.iter() {
            let (method, written) = (Walk::method(ty, visitor), self.written(ty));
            let (value, functions) = (value_name(ty), self.functions(ty, &quote!(Self)));
            let (parameters, passed) = (&ty.parameters, ty.parameters.iter().map(Walk::function));
            let parameters = (!parameters.is_empty()).then(|| quote!(<#(#parameters),*>));
            let docs: String =
                format!(" Visits each `{}`. By default it goes on with `{value}.{walk}(self)`.", ty.name);
            methods.extend(quote! {
                #[doc = #docs]
                fn #method #parameters(&mut self, #value: #reference #written #functions) { #value.#walk(self #(, #passed)*); }
            });
        }
        let header = &context.definition.header;
        let verb: &str = if visitor.is_mutable { "Changes" } else { "Visits" };
        let docs: String = format!(" {verb} the values that the `{}` grammar builds, outer ones first.", header.name);
        let more: String = format!(" A method that you replace reaches the values within only if it calls `{walk}`.");
        let (visibility, name, allow) = (&header.visibility, &visitor.name, allow_on_methods(context));
        let (parameters, where_clause) = (self.generics.for_impl(), &self.generics.where_clause);
        let (deprecated, lints) =
            (has_deprecated(context).then(|| quote!(#[allow(deprecated)])), &header.passed_on.lints);
        // A name that is taken in the user's scope is reported where it stands.
        quote_spanned! {Context::blame(name.span())=>
            #[doc = #docs]
            #[doc = ""]
            #[doc = #more]
            #lints
            #allow
            #deprecated
            #visibility trait #name #parameters #where_clause { #methods }
        }
    }

    fn walk(&self, id: DefinedId) -> TokenStream {
        let Self { context, visitor, reference, walk, .. } = self;
        let ty: &DefinedType = &context.lowered.defined.types[id];
        let (own, written) = (ty.generics.with_one_lifetime(self.lifetime), self.written(ty));
        // The method has those of the trait's generics that the type lacks.
        let mut rest: Generics = self.generics.without(&own);
        let (name, arguments) = (&visitor.name, self.generics.arguments());
        let visitor_type: TokenStream = format_ident!("__Visitor").into_token_stream();
        rest.push(quote!(#visitor_type: #name #arguments + ?::core::marker::Sized));
        let functions: TokenStream = self.functions(ty, &visitor_type);
        let body: TokenStream = Walk { lowered: context.lowered, visitor, owner: id }.fields();
        let (parameters, where_clause) = (own.for_impl(), &own.where_clause);
        let (method_parameters, method_clause) = (rest.for_impl(), &rest.where_clause);
        quote! {
            impl #parameters #written #where_clause {
                /// Hands `visitor` the values of defined types in its fields, in order.
                #[inline]
                pub fn #walk #method_parameters(#reference self, visitor: &mut #visitor_type #functions) #method_clause { #body }
            }
        }
    }
}

/// What a method calls its value. An editor copies that into the user's code.
fn value_name(ty: &DefinedType) -> Ident {
    let name: &str = &ty.snake_name;
    let is_free: bool = name.starts_with(char::is_alphabetic) && ty.name != name && !name.starts_with("visit_");
    let name = Ident::new(if is_free { name } else { "value" }, Span::call_site());
    if usable(&name).as_ref() == Some(&name) { name } else { Ident::new("value", Span::call_site()) }
}
