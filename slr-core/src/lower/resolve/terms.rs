//! Expressions with their names resolved and their parameters replaced. Equal terms are one term, so that every
//! `x+` in a grammar is the same helper.

use proc_macro2::TokenStream;

use super::names::{Builtin, Meaning, RuleId, Rules};
use super::terminals::{Terminals, TokenValue};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::TerminalId;
use crate::index::{IndexVec, define_id};
use crate::lean::SortedMap;
use crate::lower::types::{TypeId, Types};
use crate::read::ast::{Alternative, Edge, Expression, ExpressionKind, Name, NameKind, Repetition, Rule};
use crate::read::types::{own_name, rewritten};

/// Limits that stop a rule which passes itself ever larger arguments.
const MAX_NESTED: usize = 48;
const LONGEST_NAME: usize = 4_000;
const MAX_INSTANCES: usize = 5_000;

define_id!(TermId);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    Token(TerminalId),
    /// A terminal written as a literal, with that text.
    Literal(TerminalId, String),
    Rule(RuleId, Vec<TermId>),
    Here,
    Edge(Edge),
    Flag(bool),
    /// Stands for any argument of a generic defined type, and has its parameter as its type. It is never expanded.
    Variable(TypeId),
    Spanned(TermId),
    Group(Vec<Vec<TermId>>),
    Optional(TermId),
    /// A list, or an empty one for nothing.
    OrEmpty(TermId),
    /// One or more items, and their separator if they have one.
    List(TermId, Option<TermId>),
    /// A list, and the separator that may follow it.
    Trailing(TermId, TermId),
}

pub struct Term {
    pub kind: TermKind,
    /// As the user would write it.
    pub name: String,
    pub ty: TypeId,
    /// Where it first stands.
    pub place: Place,
    /// Whether it can match only fixed text, so that its value says little.
    pub is_punctuation: bool,
    /// Whether it is a literal or a layout token, which a value without an action leaves out.
    pub is_literal: bool,
    depth: usize,
}

/// A rule with its arguments.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [TermId],
}

/// Why an expression has no term.
pub enum Unresolved {
    /// A name in it has been reported as unknown.
    Unknown,
    PastLimit(Box<Diagnostic>),
}

pub struct Terms<'a> {
    pub rules: &'a Rules<'a>,
    pub terminals: &'a Terminals,
    pub types: &'a mut Types,
    pub all: IndexVec<TermId, Term>,
    ids: SortedMap<TermKind, TermId>,
    instances: usize,
}

impl<'a> Terms<'a> {
    pub fn new(rules: &'a Rules<'a>, terminals: &'a Terminals, types: &'a mut Types) -> Self {
        Self { rules, terminals, types, all: IndexVec::default(), ids: SortedMap::new(), instances: 0 }
    }

    pub fn resolve(&mut self, expression: &Expression, scope: Scope<'_>) -> Result<TermId, Unresolved> {
        let place = expression.place;
        let kind: TermKind = match &expression.kind {
            ExpressionKind::Here => TermKind::Here,
            ExpressionKind::Edge(edge) => TermKind::Edge(*edge),
            ExpressionKind::Symbol(name, arguments) => return self.resolve_symbol(name, arguments, scope, place),
            ExpressionKind::Group(choices) => {
                TermKind::Group(choices.iter().map(|choice| self.resolve_all(choice, scope)).collect::<Result<_, _>>()?)
            }
            ExpressionKind::Repeat(inner, repetition) => match (self.resolve(inner, scope)?, repetition) {
                (inner, Repetition::Optional) => TermKind::Optional(inner),
                (inner, Repetition::OneOrMore) => TermKind::List(inner, None),
                (inner, Repetition::ZeroOrMore) => TermKind::OrEmpty(self.intern(TermKind::List(inner, None), place)),
            },
        };
        Ok(self.intern(kind, place))
    }

    fn resolve_all(&mut self, expressions: &[Expression], scope: Scope<'_>) -> Result<Vec<TermId>, Unresolved> {
        expressions.iter().map(|expression| self.resolve(expression, scope)).collect()
    }

    fn resolve_symbol(
        &mut self,
        name: &Name,
        arguments: &[Expression],
        scope: Scope<'_>,
        place: Place,
    ) -> Result<TermId, Unresolved> {
        let resolved = self.rules.resolve(name, scope.rule, self.terminals);
        let (meaning, _) = resolved.filter(|&(_, arity)| arity == arguments.len()).ok_or(Unresolved::Unknown)?;
        let arguments = self.resolve_all(arguments, scope)?;
        let kind = match meaning {
            Meaning::Parameter(position) => return Ok(scope.arguments[position]),
            Meaning::Terminal(id)
                if name.kind == NameKind::Literal && !matches!(self.terminals.infos[id].value, TokenValue::Action) =>
            {
                TermKind::Literal(id, name.text.clone())
            }
            Meaning::Terminal(id) => TermKind::Token(id),
            Meaning::Flag(flag) => TermKind::Flag(flag),
            Meaning::Rule(rule) => {
                self.check_limits(name, &arguments)?;
                TermKind::Rule(rule, arguments)
            }
            Meaning::Builtin(Builtin::Spanned) => TermKind::Spanned(arguments[0]),
            Meaning::Builtin(Builtin::Sep1) => TermKind::List(arguments[0], Some(arguments[1])),
            Meaning::Builtin(builtin) => {
                let mut list = self.intern(TermKind::List(arguments[0], Some(arguments[1])), place);
                if builtin == Builtin::SepTrailing {
                    list = self.intern(TermKind::Trailing(list, arguments[1]), place);
                }
                TermKind::OrEmpty(list)
            }
        };
        Ok(self.intern(kind, place))
    }

    /// Whether `#[when]` keeps an alternative for these arguments. An error is the argument that is no flag.
    pub fn keeps(&self, alternative: &Alternative, scope: Scope<'_>) -> Result<bool, TermId> {
        let mut is_kept = true;
        for (name, wanted) in &alternative.conditions {
            if let Some(position) = scope.rule.parameters.iter().position(|parameter| parameter.text == name.text) {
                let argument = scope.arguments[position];
                let TermKind::Flag(flag) = self.all[argument].kind else { return Err(argument) };
                is_kept &= flag == *wanted;
            }
        }
        Ok(is_kept)
    }

    fn check_limits(&self, name: &Name, arguments: &[TermId]) -> Result<(), Unresolved> {
        let size = |term: &Term| term.name.len().max(self.types.spelling(term.ty).len());
        let limit = match arguments.iter().map(|&id| &self.all[id]).collect::<Vec<_>>() {
            terms if terms.iter().any(|term| term.depth >= MAX_NESTED) => format!("{MAX_NESTED} levels of arguments"),
            terms if terms.iter().any(|term| size(term) > LONGEST_NAME) => {
                format!("{LONGEST_NAME} characters in an argument")
            }
            terms if !terms.is_empty() && self.instances >= MAX_INSTANCES => {
                format!("{MAX_INSTANCES} uses of rules with different arguments")
            }
            _ => return Ok(()),
        };
        let error = Diagnostic::error(name.place, format!("expanding `{}` passes the limit of {limit}", name.text));
        let help = "a rule that passes itself ever larger arguments has no end; let it pass on its own parameters";
        Err(Unresolved::PastLimit(Box::new(error.with_help(help))))
    }

    pub fn intern(&mut self, kind: TermKind, place: Place) -> TermId {
        if let Some(&known) = self.ids.get(&kind) {
            return known;
        }
        let parts: Vec<TermId> = match &kind {
            TermKind::Token(_)
            | TermKind::Literal(..)
            | TermKind::Here
            | TermKind::Edge(_)
            | TermKind::Flag(_)
            | TermKind::Variable(_) => Vec::new(),
            TermKind::Rule(_, arguments) => arguments.clone(),
            TermKind::Group(choices) => choices.concat(),
            TermKind::Spanned(inner) | TermKind::Optional(inner) | TermKind::OrEmpty(inner) => vec![*inner],
            TermKind::List(item, separator) => [*item].into_iter().chain(*separator).collect(),
            TermKind::Trailing(list, _) => vec![*list],
        };
        let ty = self.type_of(&kind);
        let is_punctuation = match &kind {
            TermKind::Token(id) => {
                let info = &self.terminals.infos[*id];
                (info.spelling.is_some() || info.implied.is_some() || info.is_layout) && !info.is_stored
            }
            TermKind::Rule(..) | TermKind::Here | TermKind::Edge(_) | TermKind::Spanned(_) => false,
            _ => parts.iter().all(|&part| self.all[part].is_punctuation),
        } || ty == TypeId::UNIT;
        let depth = parts.iter().map(|&part| self.all[part].depth + 1).max().unwrap_or(0);
        self.instances += usize::from(matches!(kind, TermKind::Rule(..)) && !parts.is_empty());
        let is_literal = match kind {
            TermKind::Token(id) => self.terminals.infos[id].is_layout,
            _ => matches!(kind, TermKind::Literal(..)),
        };
        let term = Term { name: self.name_of(&kind), kind: kind.clone(), ty, place, is_punctuation, is_literal, depth };
        *self.ids.get_or_insert_with(kind, |_| self.all.push(term))
    }

    fn name_of(&self, kind: &TermKind) -> String {
        let name = |id: &TermId| self.all[*id].name.as_str();
        let join = |ids: &[TermId], separator: &str| ids.iter().map(name).collect::<Vec<_>>().join(separator);
        match kind {
            TermKind::Token(id) => self.terminals.written(*id).to_owned(),
            TermKind::Literal(_, text) => format!("{text:?}"),
            TermKind::Rule(rule, arguments) if arguments.is_empty() => self.rules.all[*rule].name.text.clone(),
            TermKind::Rule(rule, arguments) => {
                format!("{}<{}>", self.rules.all[*rule].name.text, join(arguments, ", "))
            }
            TermKind::Here => String::from("@"),
            TermKind::Edge(edge) => String::from(if *edge == Edge::Left { "@L" } else { "@R" }),
            TermKind::Flag(flag) => flag.to_string(),
            TermKind::Variable(ty) => self.types.spelling(*ty).to_owned(),
            TermKind::Spanned(inner) => format!("spanned<{}>", name(inner)),
            TermKind::Group(choices) => {
                format!("({})", choices.iter().map(|choice| join(choice, " ")).collect::<Vec<_>>().join(" | "))
            }
            TermKind::Optional(inner) => format!("{}?", name(inner)),
            TermKind::List(item, None) => format!("{}+", name(item)),
            TermKind::List(item, Some(separator)) => format!("sep1<{}, {}>", name(item), name(separator)),
            TermKind::Trailing(list, separator) => format!("({} {}?)", name(list), name(separator)),
            TermKind::OrEmpty(list) => match &self.all[*list].kind {
                TermKind::List(item, None) => format!("{}*", name(item)),
                _ => format!("{}?", name(list)),
            },
        }
    }

    fn type_of(&mut self, kind: &TermKind) -> TypeId {
        match kind {
            TermKind::Token(id) => self.terminals.infos[*id].ty,
            TermKind::Literal(..) => TypeId::LITERAL,
            TermKind::Here => TypeId::SPAN,
            TermKind::Edge(_) => self.types.location,
            TermKind::Flag(_) => TypeId::UNIT,
            TermKind::Variable(ty) => *ty,
            TermKind::Rule(id, arguments) => {
                let rule = self.rules.all[*id];
                let Some(ty) = &rule.ty else { return TypeId::UNIT };
                let ty = self.substitute(ty.clone(), Scope { rule, arguments });
                self.types.intern(ty)
            }
            TermKind::Spanned(inner) => self.types.tuple(&[self.all[*inner].ty, TypeId::SPAN]),
            TermKind::Optional(inner) => self.types.option(self.all[*inner].ty),
            TermKind::List(item, _) => self.types.list(self.all[*item].ty),
            TermKind::OrEmpty(list) | TermKind::Trailing(list, _) => self.all[*list].ty,
            TermKind::Group(choices) => {
                // A literal's text fits where a token's is wanted, and not the other way round.
                let types: Vec<TypeId> = choices.iter().map(|choice| self.sequence_type(choice)).collect();
                types.into_iter().find(|&ty| ty != TypeId::LITERAL).unwrap_or(TypeId::LITERAL)
            }
        }
    }

    fn sequence_type(&mut self, parts: &[TermId]) -> TypeId {
        let members: Vec<TypeId> =
            self.default_picks(parts).into_iter().map(|position| self.all[parts[position]].ty).collect();
        self.types.tuple(&members)
    }

    /// The positions of the parts that make a sequence's value when it has no action: those that are not literals,
    /// or a lone literal.
    pub fn default_picks(&self, parts: &[TermId]) -> Vec<usize> {
        (0..parts.len()).filter(|&position| parts.len() == 1 || !self.all[parts[position]].is_literal).collect()
    }

    /// A rule's type with the type of each argument in place of its parameter.
    fn substitute(&self, ty: TokenStream, scope: Scope<'_>) -> TokenStream {
        if scope.arguments.is_empty() {
            return ty;
        }
        rewritten(ty, &mut |tokens, index, out| {
            let name = own_name(tokens, index);
            let position = scope.rule.parameters.iter().position(|parameter| Some(&parameter.text) == name.as_ref());
            out.extend(position.map(|position| self.types.tokens(self.all[scope.arguments[position]].ty).clone()));
            usize::from(position.is_some())
        })
    }
}
