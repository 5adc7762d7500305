//! Turns an expression into a pattern, once a `=`, an arrow or the rest of a `for` has shown that it is one.

use slr_runtime::Span;

use super::early::{Checked, Context, Use, refuse};
use super::nodes::joined;
use super::syntax::{Expr, FieldPattern, Name, Pattern, Property};

impl<'a> Context<'a> {
    pub(super) fn trailing_comma(&mut self, list: Span) {
        self.trailing_commas.push(list.end);
    }

    pub(super) fn shorthand_default(&mut self, span: Span, name: Name<'a>, value: Expr<'a>) -> Property<'a> {
        self.unexplained.insert(span.start, (span, "a property takes its value after `:`, and only a pattern has `=`"));
        Property::Default { name, value, span }
    }

    /// The target of `+=` or `++`: a name or a member, perhaps in parentheses.
    pub(super) fn simple_target(&mut self, target: &Expr<'a>) -> Checked<&'a Expr<'a>> {
        match target.without_parentheses() {
            Expr::Name(name, _) => self.note_bound(name),
            member @ (Expr::Dot { .. } | Expr::Index { .. }) if !member.is_optional_chain() => {}
            _ => return refuse(target.span(), "this cannot be assigned to"),
        }
        Ok(self.arena.alloc(*target))
    }

    pub(super) fn assignment_target(&mut self, target: &Expr<'a>) -> Checked<Pattern<'a>> {
        let arena = self.arena;
        Ok(match *target {
            Expr::Name(name, span) => Pattern::Name(self.bound(name), span),
            Expr::Array { elements, span } => {
                let elements = elements.iter().map(|slot| slot.map(|it| self.element(&it, span)).transpose());
                let elements: &[Option<Pattern>] = arena.alloc_slice_try_fill_iter(elements)?;
                rest_comes_last(elements.iter().map(Option::as_ref))?;
                Pattern::Array { elements, span }
            }
            Expr::Object { properties, span } => {
                let field = |index: usize| self.field(&properties[index], span, index + 1 == properties.len());
                Pattern::Object { properties: arena.alloc_slice_try_fill_with(properties.len(), field)?, span }
            }
            _ => Pattern::Member { member: self.simple_target(target)?, span: target.span() },
        })
    }

    fn element(&mut self, element: &Expr<'a>, list: Span) -> Checked<Pattern<'a>> {
        match *element {
            Expr::Assign { target, value, span } => Ok(Pattern::Default { target, value, span }),
            Expr::Spread { value, span } => {
                Ok(Pattern::Rest { target: self.arena.alloc(self.rest(value, list)?), span })
            }
            _ => self.assignment_target(element),
        }
    }

    fn rest(&mut self, target: &Expr<'a>, list: Span) -> Checked<Pattern<'a>> {
        let next = self.trailing_commas.partition_point(|&end| end <= target.span().end);
        match self.trailing_commas.get(next) {
            Some(&end) if end <= list.end => refuse(target.span(), REST_COMES_LAST),
            _ => self.assignment_target(target),
        }
    }

    fn field(&mut self, of: &Property<'a>, list: Span, is_last: bool) -> Checked<FieldPattern<'a>> {
        Ok(match *of {
            Property::Keyed { key, value, span } => {
                if key.is("__proto__") {
                    self.unexplained.remove(&span.start);
                }
                FieldPattern::Keyed { key, target: self.element(&value, list)?, span }
            }
            Property::Shorthand(name, span) => FieldPattern::Shorthand { name: self.bound(name), default: None, span },
            Property::Default { name, value, span } => {
                self.unexplained.remove(&span.start);
                FieldPattern::Shorthand { name: self.bound(name), default: Some(value), span }
            }
            Property::Spread(rest, _) if !is_last => return refuse(rest.span(), REST_COMES_LAST),
            Property::Spread(Expr::Array { span, .. } | Expr::Object { span, .. }, _) => {
                return refuse(span, "the rest of an object cannot be taken apart");
            }
            Property::Spread(rest, span) => FieldPattern::Rest { target: self.rest(&rest, list)?, span },
            Property::Method { span, .. } => return refuse(span, "a pattern cannot have a method"),
        })
    }

    pub(super) fn arrow_parameters(
        &mut self,
        span: Span,
        items: &[Expr<'a>],
        rest: Option<Pattern<'a>>,
    ) -> Checked<&'a [Pattern<'a>]> {
        self.forbid(Use::Pause, span)?;
        let others: &[Pattern] = self.arena.alloc_slice_try_fill_iter(items.iter().map(|it| self.element(it, span)))?;
        let parameters: &[Pattern] = rest.map_or(others, |rest| joined(self.arena, others, &[rest]));
        rest_comes_last(parameters.iter().map(Some))?;
        parameters.iter().try_for_each(|parameter| parameter.each_name(&mut |_| Ok(())))?;
        Ok(parameters)
    }
}

const REST_COMES_LAST: &str = "nothing can follow the rest, not even a comma";

fn rest_comes_last<'a>(elements: impl DoubleEndedIterator<Item = Option<&'a Pattern<'a>>>) -> Checked<()> {
    match elements.rev().skip(1).flatten().find(|element| matches!(element, Pattern::Rest { .. })) {
        Some(rest) => refuse(rest.span(), REST_COMES_LAST),
        None => Ok(()),
    }
}

impl Pattern<'_> {
    /// Visits the names that it declares, and refuses what can only be assigned to.
    pub(super) fn each_name(&self, visit: &mut impl FnMut(&Name) -> Checked<()>) -> Checked<()> {
        match self {
            Self::Name(name, _) => visit(name),
            Self::Array { elements, .. } => elements.iter().flatten().try_for_each(|it| it.each_name(visit)),
            Self::Object { properties, .. } => properties.iter().try_for_each(|field| match field {
                FieldPattern::Keyed { target, .. } | FieldPattern::Rest { target, .. } => target.each_name(visit),
                FieldPattern::Shorthand { name, .. } => visit(name),
            }),
            Self::Default { target, .. } | Self::Rest { target, .. } => target.each_name(visit),
            Self::Member { span, .. } => refuse(*span, "this cannot be a parameter"),
        }
    }

    /// The target of a `for`-`of` may not start with the name `let`.
    pub(super) fn not_after_let(self) -> Checked<Self> {
        if let Self::Member { member, .. } = self
            && let Some(Expr::Name(Name { text: "let", .. }, span)) = member.chain().last()
        {
            return refuse(*span, "`let` cannot be a name here");
        }
        Ok(self)
    }
}
