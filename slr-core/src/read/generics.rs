//! Generic parameters, kept as tokens. syn's own would cost every user two seconds of build time.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::scan::cursor::{Cursor, Parsed, starts_with};
use super::scan::embedded::{len_until, split_at_commas};
use super::scan::rust::Lifetime;
use super::types::{add_words, rewritten};

#[derive(Clone, Default)]
pub struct Generics {
    parameters: Vec<Parameter>,
    /// Empty, or with its `where`.
    pub where_clause: TokenStream,
}

#[derive(Clone)]
struct Parameter {
    kind: Kind,
    name: TokenStream,
    /// Its name and bounds, as an `impl` declares it.
    declaration: TokenStream,
    /// Empty, or with its `=`.
    default: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Lifetime,
    Type,
    Const,
}

impl Generics {
    /// Reads `<...>`, if that comes next.
    pub fn read(cursor: &mut Cursor<'_>) -> Parsed<Self> {
        let parameters = cursor.angled(&mut |cursor| {
            let start = cursor.position;
            let kind = match () {
                () if cursor.eat_word("const") => Kind::Const,
                () if cursor.eat("'") => Kind::Lifetime,
                () => Kind::Type,
            };
            let ident = cursor.ident("a generic parameter")?;
            let name = match kind {
                Kind::Lifetime => Lifetime(ident).into_token_stream(),
                Kind::Type | Kind::Const => ident.into_token_stream(),
            };
            cursor.position = start;
            let declaration = cursor.take_type(len_until(cursor.rest(), "=,>"));
            Ok(Parameter { kind, name, declaration, default: cursor.take_type(len_until(cursor.rest(), ",>")) })
        })?;
        Ok(Self { parameters, where_clause: TokenStream::new() })
    }

    /// Adds a lifetime, unless it is there.
    pub fn declare(&mut self, lifetime: &str) -> Lifetime {
        let made = Lifetime::new(lifetime, Span::call_site());
        if !self.has(lifetime) {
            let position = self.parameters.partition_point(|parameter| parameter.kind == Kind::Lifetime);
            let (name, declaration) = (made.to_token_stream(), made.to_token_stream());
            self.parameters
                .insert(position, Parameter { kind: Kind::Lifetime, name, declaration, default: TokenStream::new() });
        }
        made
    }

    pub fn declare_fresh(&mut self) -> Lifetime {
        self.declare(&format!("'__{}", self.parameters.len()))
    }

    /// Adds a type parameter with these bounds, and gives its name.
    pub fn declare_type(&mut self, bounds: TokenStream) -> TokenStream {
        let name = format_ident!("__Impl{}", self.parameters.len()).into_token_stream();
        let (declaration, default) = (quote!(#name: #bounds), TokenStream::new());
        let position = self.parameters.partition_point(|parameter| parameter.default.is_empty());
        self.parameters.insert(position, Parameter { kind: Kind::Type, name: name.clone(), declaration, default });
        name
    }

    /// Adds a type parameter with no bounds, after all others.
    pub fn push(&mut self, name: TokenStream) {
        self.parameters.push(Parameter {
            kind: Kind::Type,
            name: name.clone(),
            declaration: name,
            default: TokenStream::new(),
        });
    }

    /// Only the parameters that are among `words`, and those that their bounds name.
    pub fn only(&self, words: &[String]) -> Self {
        let mut words = words.to_vec();
        for _ in &self.parameters {
            for parameter in &self.parameters {
                if words.contains(&parameter.name.to_string()) {
                    add_words(&parameter.declaration, &mut words);
                }
            }
        }
        let is_kept = |parameter: &Parameter| words.contains(&parameter.name.to_string());
        let kept = self.parameters.iter().filter(|parameter| is_kept(parameter));
        let clause: Vec<TokenTree> = self.where_clause.clone().into_iter().skip(1).collect();
        let predicates = split_at_commas(&clause).into_iter().filter(|predicate| {
            let mut named: Vec<String> = Vec::new();
            add_words(&predicate.iter().cloned().collect(), &mut named);
            self.parameters.iter().all(|parameter| is_kept(parameter) || !named.contains(&parameter.name.to_string()))
        });
        let predicates: TokenStream = predicates.map(|predicate| quote!(#(#predicate)*,)).collect();
        Self {
            parameters: kept.map(|parameter| Parameter { default: TokenStream::new(), ..parameter.clone() }).collect(),
            where_clause: if predicates.is_empty() { predicates } else { quote!(where #predicates) },
        }
    }

    /// Only the parameters that `other` lacks, with the whole `where` clause.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest: Self = self.clone();
        rest.parameters.retain(|parameter| !other.has(&parameter.name.to_string()));
        rest
    }

    pub fn has(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.name.to_string() == name)
    }

    /// Adds `predicate` to the `where` clause.
    pub fn require(&mut self, predicate: TokenStream) {
        let others = self.where_clause.clone().into_iter().skip(1);
        self.where_clause = quote!(where #predicate, #(#others)*);
    }

    /// `tokens` with `lifetime` in place of each lifetime that is declared here.
    pub fn replace_lifetimes(&self, tokens: &TokenStream, lifetime: &str) -> TokenStream {
        rewritten(tokens.clone(), &mut |tokens, index, out| match tokens.get(index + 1) {
            Some(name) if starts_with(&tokens[index..], "'") && self.has(&format!("'{name}")) => {
                Lifetime::new(lifetime, Span::call_site()).to_tokens(out);
                2
            }
            _ => 0,
        })
    }

    /// The same parameters, but all lifetimes among them are one.
    pub fn with_one_lifetime(&self, lifetime: &str) -> Self {
        let mut all =
            Self { parameters: Vec::new(), where_clause: self.replace_lifetimes(&self.where_clause, lifetime) };
        for parameter in &self.parameters {
            if parameter.kind == Kind::Lifetime {
                all.declare(lifetime);
            } else {
                let declaration: TokenStream = self.replace_lifetimes(&parameter.declaration, lifetime);
                all.parameters.push(Parameter { declaration, ..parameter.clone() });
            }
        }
        all
    }

    /// The names of the type parameters, and of the lifetimes too if asked.
    pub fn bounded(&self, with_lifetimes: bool) -> Vec<&TokenStream> {
        let mut names: Vec<&TokenStream> = Vec::new();
        for Parameter { kind, name, .. } in &self.parameters {
            if *kind == Kind::Type || *kind == Kind::Lifetime && with_lifetimes {
                names.push(name);
            }
        }
        names
    }

    fn list(&self, show: fn(&Parameter) -> TokenStream) -> TokenStream {
        let parameters = self.parameters.iter().map(show);
        if self.parameters.is_empty() { TokenStream::new() } else { quote!(<#(#parameters),*>) }
    }

    /// As they follow a struct's name.
    pub fn for_struct(&self) -> TokenStream {
        self.list(|Parameter { declaration, default, .. }| quote!(#declaration #default))
    }

    /// As they follow `impl`.
    pub fn for_impl(&self) -> TokenStream {
        self.list(|parameter| parameter.declaration.clone())
    }

    /// As they follow a type's name where it is used.
    pub fn arguments(&self) -> TokenStream {
        self.list(|parameter| parameter.name.clone())
    }

    /// The names, each with a comma after it.
    pub fn names(&self) -> TokenStream {
        self.parameters.iter().map(|Parameter { name, .. }| quote!(#name,)).collect()
    }

    /// A type that uses every parameter and owns nothing.
    pub fn marker(&self) -> TokenStream {
        let uses = self.parameters.iter().map(|Parameter { kind, name, .. }| match kind {
            Kind::Lifetime => quote!(&#name (),),
            Kind::Type => quote!(*const #name,),
            Kind::Const => TokenStream::new(),
        });
        quote!(fn() -> (#(#uses)*))
    }
}
