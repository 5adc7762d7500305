//! Methods of the tree's nodes, and the early errors that a node shows by itself.

use slr_runtime::Span;
use slr_runtime::bumpalo::Bump;

use super::early::{Checked, refuse};
use super::syntax::{
    Class, Expr, Function, Key, Literal, Method, MethodKind, Name, Pattern, Statement, TemplatePart, Variables,
};

/// One list after another.
pub(super) fn joined<'a, T: Copy>(arena: &'a Bump, first: &[T], second: &[T]) -> &'a [T] {
    let item = |index: usize| if index < first.len() { first[index] } else { second[index - first.len()] };
    arena.alloc_slice_fill_with(first.len() + second.len(), item)
}

impl<'a> Expr<'a> {
    pub(super) fn without_parentheses(&self) -> &Self {
        let mut expression = self;
        while let Self::Parenthesised { inner, .. } = expression {
            expression = inner;
        }
        expression
    }

    /// The links of a chain such as `a.b(c)[d]`, from the whole to `a`.
    pub(super) fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |link| match link {
            Self::Dot { object: inner, .. }
            | Self::Index { object: inner, .. }
            | Self::Call { callee: inner, .. }
            | Self::Tagged { tag: inner, .. } => Some(*inner),
            _ => None,
        })
    }

    pub(super) fn is_optional_chain(&self) -> bool {
        // No tag is one, so the search can stop there.
        self.chain().take_while(|link| !matches!(link, Self::Tagged { .. })).any(|link| match link {
            Self::Dot { is_optional, .. } | Self::Index { is_optional, .. } | Self::Call { is_optional, .. } => {
                *is_optional
            }
            _ => false,
        })
    }

    pub(super) fn power(span: Span, left: &'a Self, right: &'a Self) -> Checked<Self> {
        if let Self::Unary { span, .. } | Self::Await { span, .. } = *left {
            return refuse(span, "this needs parentheses before `**`");
        }
        Ok(Self::Binary { left, operator: "**", right, span })
    }

    /// `||` and `??`.
    pub(super) fn or(span: Span, left: &'a Self, operator: &'static str, right: &'a Self) -> Checked<Self> {
        for side in [left, right] {
            if let Self::Binary { operator: inner @ ("??" | "||" | "&&"), span, .. } = side
                && (*inner == "??") != (operator == "??")
            {
                return refuse(*span, "`??` needs parentheses beside `||` and `&&`");
            }
        }
        Ok(Self::Binary { left, operator, right, span })
    }

    pub(super) fn tagged(span: Span, tag: &'a Self, parts: &'a [TemplatePart<'a>]) -> Checked<Self> {
        if tag.is_optional_chain() {
            return refuse(tag.span(), "an optional chain cannot tag a template");
        }
        Ok(Self::Tagged { tag, parts, span })
    }

    pub(super) fn template(span: Span, parts: &'a [TemplatePart<'a>]) -> Checked<Self> {
        match parts.iter().find(|part| matches!(part, TemplatePart::Raw { .. })) {
            Some(TemplatePart::Raw { span, .. }) => refuse(*span, "this text has a bad escape"),
            _ => Ok(Self::Template { parts, span }),
        }
    }

    pub(super) fn regex(span: Span, text: &'a str) -> Checked<Self> {
        let flags = text.rsplit('/').next().unwrap_or_default();
        let known = "dgimsuvy".chars().filter(|&flag| flags.contains(flag)).count();
        if known != flags.len() || flags.contains('u') && flags.contains('v') {
            return refuse(Span::new(span.end - flags.len(), span.end), "these flags are unknown, repeated or at odds");
        }
        Ok(Self::Regex { text, span })
    }
}

impl Variables<'_> {
    pub(super) fn initialised(self) -> Checked<Self> {
        for variable in self.list.iter().filter(|variable| variable.value.is_none()) {
            if self.kind == "const" || !matches!(variable.target, Pattern::Name(..)) {
                return refuse(variable.span, "this needs a value");
            }
        }
        self.check_names()?;
        Ok(self)
    }

    pub(super) fn check_names(&self) -> Checked<()> {
        let mut check =
            |name: &Name| if name.text == "let" { refuse(name.span, "only `var` declares `let`") } else { Ok(()) };
        self.list.iter().filter(|_| self.kind != "var").try_for_each(|variable| variable.target.each_name(&mut check))
    }
}

impl<'a> Function<'a> {
    pub(super) fn declared(&'a self) -> Checked<Statement<'a>> {
        match self.name {
            Some(_) => Ok(Statement::Function { function: self, span: self.span }),
            None => refuse(self.span, "a function that starts a statement needs a name"),
        }
    }
}

impl<'a> Class<'a> {
    pub(super) fn declared(&'a self) -> Checked<Statement<'a>> {
        match self.name {
            Some(_) => Ok(Statement::Class { class: self, span: self.span }),
            None => refuse(self.span, "a class that starts a statement needs a name"),
        }
    }
}

impl Method<'_> {
    pub(super) fn accessor(self) -> Checked<Self> {
        match (&self.kind, self.code.parameters) {
            (MethodKind::Getter(_), []) => Ok(self),
            (MethodKind::Setter(_), [only]) if !matches!(only, Pattern::Rest { .. }) => Ok(self),
            _ => refuse(self.span, "a getter has no parameter, and a setter has one"),
        }
    }
}

impl Key<'_> {
    pub(super) fn is(&self, word: &str) -> bool {
        match self {
            Self::Word(name, _) | Self::Private(name, _) => name.text == word,
            Self::String(literal, _) => literal.unquoted() == word,
            Self::Number(..) | Self::Computed(..) => false,
        }
    }
}

impl Literal<'_> {
    /// A string's text between its quotes.
    pub(super) fn unquoted(&self) -> &str {
        &self.text[1..self.text.len() - 1]
    }
}
