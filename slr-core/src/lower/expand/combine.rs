//! Decides how an alternative makes its value: by its action, by building a defined type, or from its parts.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::{implied_span, nesting};
use crate::diagnostic::{Diagnostic, Place};
use crate::index::IndexVec;
use crate::lean::SortedMap;
use crate::lower::defined::{Build, Defined};
use crate::lower::model::value::{Action, ActionId, Binding, Combine};
use crate::lower::resolve::terms::{Scope, TermId, TermKind, Terms};
use crate::lower::types::{TypeId, TypeKind};
use crate::read::ast::{Alternative, ExpressionKind, Part};

/// An alternative in one use of its rule.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub alternative: &'a Alternative,
    pub scope: Scope<'a>,
    /// The type of the rule.
    pub ty: TypeId,
}

/// An alternative's place, the type of its rule, and the position and type of each binding.
type ActionKey = (Place, TypeId, Vec<(usize, TypeId)>);

#[derive(Default)]
pub struct Combiner {
    pub actions: IndexVec<ActionId, Action>,
    /// The uses of a rule share an action as long as its types are the same.
    action_ids: SortedMap<ActionKey, ActionId>,
    pub defined: Defined,
}

impl Combiner {
    pub fn new(defined: Defined) -> Self {
        Self { defined, ..Self::default() }
    }

    /// Notes the variant or struct that an alternative declares, if it does. `parts` has the terms that are known.
    pub fn declare(
        &mut self,
        instance: Instance<'_>,
        parts: &[Option<TermId>],
        terms: &mut Terms<'_>,
    ) -> Option<Combine> {
        let Instance { alternative, scope, ty } = instance;
        let owner = self.defined.type_of(scope.rule)?;
        let is_enum = self.defined.types[owner].is_enum;
        let label = if is_enum { Some(alternative.label.as_ref()?) } else { None };
        let generic = generic_parts(instance, &self.defined.types[owner].parameters, terms);
        let mut build = Build::new(owner, label, alternative, generic.as_deref().unwrap_or(parts), terms);
        // A struct's alternative may pass one on, as in `"(" pair ")"`.
        let mut telling = parts.iter().filter(|part| part.is_none_or(|part| !terms.all[part].is_punctuation));
        let is_own = |part: &Option<TermId>| part.is_some_and(|part| terms.all[part].ty == ty);
        if !is_enum && !build.has_names() && telling.next().is_some_and(is_own) && telling.next().is_none() {
            return None;
        }
        if self.defined.has_spans {
            build.add_span(alternative);
        }
        let positions = build.fields.iter().map(|field| field.position).collect();
        Some(Combine::Build(self.defined.builds.push(build), positions))
    }

    /// For an alternative that has an action or builds nothing.
    pub fn combine(
        &mut self,
        instance: Instance<'_>,
        parts: &[TermId],
        terms: &Terms<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Combine {
        let Instance { alternative, scope, ty } = instance;
        if let Some(body) = &alternative.action {
            return Combine::Action(self.action(instance, body, parts, terms));
        }
        let picks = picks(instance, parts, terms);
        if let ([only], true) = (&*picks, terms.types.has_arena)
            && terms.types.tree(ty).name.as_deref() == Some("Vec")
            && terms.types.tree(terms.all[parts[*only]].ty).kind == TypeKind::Reference
        {
            if diagnostics.iter().all(|known| known.place != scope.rule.name.place) {
                let error = Diagnostic::error(scope.rule.name.place, "with `#[arena]`, a list is a slice and no `Vec`");
                diagnostics.push(error.with_help("give this rule the type `&[T]` in place of `Vec<T>`"));
            }
            return Combine::Faulty;
        }
        let Some(definition) = &scope.rule.defines else { return Combine::Pick(picks) };
        if matches!(*picks, [only] if terms.types.tree(terms.all[parts[only]].ty).name == terms.types.tree(ty).name) {
            return Combine::Pick(picks);
        }
        // A type whose name was refused has its error already.
        if self.defined.type_of(scope.rule).is_some()
            && diagnostics.iter().all(|known| known.place != alternative.place)
        {
            let message = format!("this alternative has no label, and no `{}` to pass on", definition.name.text);
            let help = "make it a variant by writing `Label = ` before it, or give it an action";
            diagnostics.push(Diagnostic::error(alternative.place, message).with_help(help));
        }
        Combine::Faulty
    }

    fn action(&mut self, instance: Instance<'_>, body: &TokenStream, parts: &[TermId], terms: &Terms<'_>) -> ActionId {
        let Instance { alternative, scope, ty } = instance;
        let bindings = alternative.parts.iter().zip(parts).enumerate().filter_map(|(position, (part, &term))| {
            let (pattern, ty): (TokenStream, TypeId) = (part.binding.clone()?, terms.all[term].ty);
            Some(Binding { position, pattern, ty, nests: false, is_implied: false })
        });
        let mut bindings: Vec<Binding> = bindings.collect();
        let key: ActionKey =
            (alternative.place, ty, bindings.iter().map(|binding| (binding.position, binding.ty)).collect());
        *self.action_ids.get_or_insert_with(key, |_| {
            let mut lints = scope.rule.passed_on.lints.clone();
            lints.extend(alternative.passed_on.lints.clone());
            nesting::mark(&mut bindings, body, terms.types.tree(ty), alternative, &self.defined);
            if self.defined.has_spans {
                bindings.extend(implied_span::binding(body, &bindings, parts.len()));
            }
            let label: &str = alternative.label.as_ref().map_or("", |label| &label.text);
            let name: String = format!("{} {label}", scope.rule.name.text);
            self.actions.push(Action { name, bindings, body: body.clone(), ty, lints })
        })
    }
}

/// If a rule's type is generic, the terms of an alternative with the type's `parameters` in place of their arguments.
fn generic_parts(instance: Instance<'_>, parameters: &[Ident], terms: &mut Terms<'_>) -> Option<Vec<Option<TermId>>> {
    let Instance { alternative, scope, .. } = instance;
    let mut arguments = scope.arguments.to_vec();
    for (&position, name) in
        scope.rule.defines.as_ref().filter(|_| !parameters.is_empty())?.parameters.iter().zip(parameters)
    {
        let variable = TermKind::Variable(terms.types.intern(name.to_token_stream()));
        arguments[position] = terms.intern(variable, alternative.place);
    }
    let scope = Scope { arguments: &arguments, ..scope };
    Some(alternative.parts.iter().map(|part| terms.resolve(&part.expression, scope).ok()).collect())
}

/// The parts that make the value of an alternative with no action. Where the usual ones cannot be of the rule's
/// type, one part that is of that type is taken, if all the others are punctuation.
fn picks(Instance { alternative, scope, ty }: Instance<'_>, parts: &[TermId], terms: &Terms<'_>) -> Vec<usize> {
    if ty == TypeId::UNIT {
        return Vec::new();
    }
    let mut picks = terms.default_picks(parts);
    if picks.is_empty() {
        let is_parameter = |part: &Part| {
            matches!(&part.expression.kind, ExpressionKind::Symbol(name, _)
                if scope.rule.parameters.iter().any(|parameter| parameter.kind == name.kind && parameter.text == name.text))
        };
        picks = (0..parts.len()).filter(|&position| is_parameter(&alternative.parts[position])).collect();
    }
    let term = |position: usize| &terms.all[parts[position]];
    let telling: Vec<usize> = picks.iter().copied().filter(|&position| !term(position).is_punctuation).collect();
    match *telling {
        [only] if terms.types.are_alike(term(only).ty, ty) => telling,
        _ => picks,
    }
}
