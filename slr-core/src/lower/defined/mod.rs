//! The enums and structs that rules define.
//!
//! Expansion notes a [`Build`] for each alternative that makes such a value. They are then gathered into types, which
//! do not depend on the order of the rules, and which exist whatever mistakes the grammar has.

mod attributes;
mod boxing;
mod build;
mod visitors;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::types::{DefinedId, TypeId, Types};
use crate::diagnostic::{Diagnostic, Place, Severity, has_errors};
use crate::index::{IndexVec, define_id};
use crate::lean::{SortedMap, sort_by_key};
use crate::read::ast::{Definition, PassedOn, Rule, TypeDefinition};
use crate::read::generics::Generics;
use crate::read::types::add_words;
pub use attributes::Derive;
pub use boxing::Boxing;
use build::BuildKind;
pub use build::usable;
pub use build::{Build, Field};
pub use visitors::VisitorTrait;

define_id!(BuildId);

/// For each defined type, those that its fields lead to in one step.
type Holds = IndexVec<DefinedId, Vec<DefinedId>>;

#[derive(Default)]
pub struct Defined {
    pub types: IndexVec<DefinedId, DefinedType>,
    pub builds: IndexVec<BuildId, Build>,
    /// Whether each struct and variant has a field for its span.
    pub has_spans: bool,
    pub visitors: Vec<VisitorTrait>,
    /// An error that has been reported, if one hides the type of a field.
    pub unknown: Option<Diagnostic>,
}

pub struct DefinedType {
    pub name: Ident,
    /// Where its name first stands.
    pub place: Place,
    /// Its name in snake case, which no other type's is.
    pub snake_name: String,
    pub is_enum: bool,
    /// The parameters of its rule in which it is generic.
    pub parameters: Vec<Ident>,
    /// From the header and from each rule that names it.
    pub attributes: Vec<PassedOn>,
    pub generics: Generics,
    /// The builds of each variant, or of the struct. The first of them gives the fields.
    pub variants: Vec<Vec<BuildId>>,
}

/// The types, as yet without variants.
pub fn declare(definition: &Definition, diagnostics: &mut Vec<Diagnostic>) -> Defined {
    attributes::check(definition, diagnostics);
    let header = &definition.header;
    let mut types: IndexVec<DefinedId, DefinedType> = IndexVec::default();
    for rule in &definition.rules {
        let Some(TypeDefinition { name, is_enum, parameters }) = &rule.defines else { continue };
        let mut refuse =
            |message: String, help: &str| diagnostics.push(Diagnostic::error(name.place, message).with_help(help));
        let Some(ident) = name.ident.clone().filter(|ident| usable(ident).is_some_and(|usable| usable == *ident))
        else {
            refuse(format!("`{}` is a keyword, so it cannot name a type", name.text), "rename the type");
            continue;
        };
        if ident == header.name || header.kinds.as_ref().is_some_and(|kinds| kinds.text == name.text) {
            let owner = if ident == header.name { "the grammar" } else { "the enum of kinds" };
            refuse(format!("`{ident}` is the name of {owner} already"), "rename one");
            continue;
        }
        let id = types.ids().find(|&id| types[id].name == ident).unwrap_or_else(|| {
            let attributes =
                vec![PassedOn { docs: TokenStream::new(), item: TokenStream::new(), ..header.passed_on.clone() }];
            let parameters =
                parameters.iter().filter_map(|&position| rule.parameters[position].ident.clone()).collect();
            let (generics, variants) = Default::default();
            types.push(DefinedType {
                name: ident.clone(),
                place: name.place,
                snake_name: String::new(),
                is_enum: *is_enum,
                parameters,
                attributes,
                generics,
                variants,
            })
        });
        if types[id].is_enum != *is_enum {
            refuse(format!("`{ident}` is defined both as an enum and as a struct"), "rename one");
        } else if types[id].parameters.len() != parameters.len() {
            refuse(format!("`{ident}` has another number of parameters already"), "list as many here, or rename one");
        }
        // On a `pub` rule, `#[deprecated]` is for its function.
        let item = if rule.visibility.is_some() { TokenStream::new() } else { rule.passed_on.item.clone() };
        types[id].attributes.push(PassedOn { item, ..rule.passed_on.clone() });
    }
    let visitors: Vec<VisitorTrait> = visitors::declare(header, &mut types, diagnostics);
    Defined { types, has_spans: header.spans.is_some(), visitors, ..Defined::default() }
}

impl Defined {
    /// Gathers the builds into variants, and decides on boxes and generic parameters.
    pub fn settle(&mut self, definition: &Definition, types: &mut Types, diagnostics: &mut Vec<Diagnostic>) {
        if self.types.is_empty() {
            return;
        }
        self.group_into_variants(definition);
        for id in self.types.ids() {
            self.check_presence(id, definition, diagnostics);
            for builds in &mut self.types[id].variants {
                reconcile(builds, &mut self.builds, types, diagnostics);
            }
        }
        boxing::add_boxes(self, types);
        self.add_generics(definition, types);
        if self.builds.iter().any(|build| build.fields.iter().any(|field| field.ty.is_none())) {
            self.unknown = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error).cloned();
        }
    }

    fn group_into_variants(&mut self, definition: &Definition) {
        let mut ids: Vec<BuildId> = self.builds.ids().collect();
        // Places in different files are in no order.
        let mut order: SortedMap<Place, usize> = SortedMap::new();
        for (position, alternative) in definition.rules.iter().flat_map(|rule| &rule.alternatives).enumerate() {
            order.insert(alternative.place, position);
            alternative.label.iter().for_each(|label| _ = order.insert(label.place, position));
        }
        sort_by_key(&mut ids, |&id| order.get(&self.builds[id].place).copied());
        for rule in &definition.rules {
            if let (Some(owner), Some(label)) =
                (self.type_of(rule), rule.placeholder.as_ref().and_then(|it| it.variant.as_ref()))
            {
                ids.push(self.builds.push(Build::missing(owner, label, self.has_spans)));
            }
        }
        for id in ids {
            let (build, builds) = (&self.builds[id], &self.builds);
            let variants = &mut self.types[build.owner].variants;
            match variants.iter_mut().find(|variant| builds[variant[0]].label == build.label) {
                Some(variant) => variant.push(id),
                None => variants.push(vec![id]),
            }
        }
    }

    /// The type that a rule defines.
    pub fn type_of(&self, rule: &Rule) -> Option<DefinedId> {
        let TypeDefinition { name, is_enum, parameters } = rule.defines.as_ref()?;
        self.types.ids().find(|&id| {
            let ty = &self.types[id];
            Some(&ty.name) == name.ident.as_ref() && (ty.is_enum, ty.parameters.len()) == (*is_enum, parameters.len())
        })
    }

    fn check_presence(&self, id: DefinedId, definition: &Definition, diagnostics: &mut Vec<Diagnostic>) {
        let DefinedType { name, is_enum, variants, .. } = &self.types[id];
        if !*is_enum || !variants.is_empty() || has_errors(diagnostics) {
            return;
        }
        let rules = || definition.rules.iter().filter(|rule| self.type_of(rule) == Some(id));
        let has_label = rules().flat_map(|rule| &rule.alternatives).any(|alternative| alternative.label.is_some());
        if !has_label {
            let error =
                |it: &TypeDefinition| Diagnostic::error(it.name.place, format!("the enum `{name}` has no variant"));
            let help = "give an alternative a label, as in `Number = NUM`; for a type of your own, leave out `enum`";
            diagnostics.extend(rules().find_map(|rule| rule.defines.as_ref()).map(|it| error(it).with_help(help)));
        }
    }

    /// For each variant of a type, or for the struct, the build that gives its fields.
    pub fn variants(&self, id: DefinedId) -> Vec<&Build> {
        self.types[id].variants.iter().map(|builds| &self.builds[builds[0]]).collect()
    }

    /// The fields that a type is written with.
    pub fn fields(&self, id: DefinedId) -> impl Iterator<Item = &Field> {
        self.types[id].variants.iter().flat_map(|builds| &self.builds[builds[0]].fields)
    }

    /// A type has the lifetimes and parameters that its fields name, themselves or through other defined types.
    fn add_generics(&mut self, definition: &Definition, types: &mut Types) {
        let mut all = definition.header.generics.clone();
        all.declare("'input");
        let mut own_words: IndexVec<DefinedId, Vec<String>> = IndexVec::filled(Vec::new(), self.types.len());
        for id in self.types.ids() {
            for field in self.fields(id) {
                add_words(
                    types.tokens(field.ty.unwrap_or(if field.may_borrow { TypeId::TEXT } else { TypeId::UNIT })),
                    &mut own_words[id],
                );
            }
        }
        let named = |words: &Vec<String>| {
            self.types.ids().filter(|&id| words.contains(&self.types[id].name.to_string())).collect()
        };
        let holds: Holds = own_words.iter().map(named).collect();
        let mut parameters: Vec<String> = Vec::new();
        add_words(&all.names(), &mut parameters);
        for id in self.types.ids() {
            let reached = reached(&holds, id);
            let is_named = |word: &&String| reached.ids().any(|it| reached[it] && own_words[it].contains(word));
            self.types[id].generics = all.only(&parameters.iter().filter(is_named).cloned().collect::<Vec<String>>());
        }
        types.add_arguments(self.types.iter().map(|ty| ty.generics.names()).collect());
        for DefinedType { generics, parameters, .. } in self.types.iter_mut() {
            parameters.iter().for_each(|parameter| generics.push(parameter.to_token_stream()));
        }
    }
}

/// Which types `start` is or leads to.
fn reached(holds: &Holds, start: DefinedId) -> IndexVec<DefinedId, bool> {
    let (mut reached, mut pending) = (IndexVec::filled(false, holds.len()), vec![start]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id], true) {
            pending.extend_from_slice(&holds[id]);
        }
    }
    reached
}

/// Reports the builds of one variant that disagree with the first, and puts first the one that gives the fields.
fn reconcile(
    ids: &mut [BuildId],
    builds: &mut IndexVec<BuildId, Build>,
    types: &Types,
    diagnostics: &mut Vec<Diagnostic>,
) {
    sort_by_key(ids, |&id| builds[id].kind);
    let first = ids[0];
    for &id in ids.iter().filter(|&&id| id == first || builds[id].kind == BuildKind::Builds).collect::<Vec<_>>() {
        let disagreement = || builds[id].disagreement(&builds[first], types);
        if let Some(error) = builds[id].fault.clone().or_else(disagreement) {
            builds[id].is_faulty = true;
            // The uses of a rule with parameters share their mistakes.
            if diagnostics.iter().all(|known| known.place != error.place) {
                diagnostics.push(error);
            }
        }
    }
    // Those that agree may differ in the order of their fields, and in `'static` for `'input`.
    sort_by_key(ids, |&id| {
        (builds[id].kind, builds[id].is_faulty, builds[id].spelling(&|ty| types.spelling(ty).to_owned()))
    });
    if builds[ids[0]].is_faulty {
        ids.iter().for_each(|&id| builds[id].is_faulty = true);
    }
}
