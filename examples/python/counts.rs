//! A visitor that counts what CPython's `ast` calls `stmt`, `Call` and `Name`.

use slr_runtime::Span;

use super::checks::{Checked, refuse};
use super::limits;
use super::syntax::{Elif, Expr, Module, Pattern, Statement, Visit};

/// A chain such as `1 + 1 + ...` is as deep as it is long. CPython gives up at about this depth too.
const MAX_DEPTH: usize = 10_000;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Counts {
    pub(super) statements: usize,
    pub(super) calls: usize,
    pub(super) names: usize,
}

#[derive(Default)]
struct Counter {
    counts: Counts,
    depth: usize,
    greatest_depth: usize,
    too_deep: Option<Span>,
}

impl Counter {
    fn descend(&mut self, span: Span, walk: impl FnOnce(&mut Self)) {
        if self.depth == MAX_DEPTH {
            self.too_deep.get_or_insert(span);
            return;
        }
        self.depth += 1;
        self.greatest_depth = self.greatest_depth.max(self.depth);
        walk(self);
        self.depth -= 1;
    }
}

/// Fails if the tree of `text` nests too deeply.
pub(super) fn count(module: &Module, text: &str) -> Checked<Counts> {
    let mut counter = Counter::default();
    counter.visit_module(module);
    if counter.greatest_depth > limits::SAFE_DEPTH {
        limits::check(text)?;
    }
    counter.too_deep.map_or(Ok(counter.counts), |span| refuse(span, "this lies too deep in its expression"))
}

impl<'ast> Visit<'ast> for Counter {
    fn visit_statement(&mut self, statement: &'ast Statement<'ast>) {
        self.counts.statements += usize::from(!matches!(statement, Statement::Sequence { .. }));
        self.descend(statement.span(), |this| statement.walk(this));
    }

    /// CPython makes it an `if` within an `else`.
    fn visit_elif(&mut self, elif: &'ast Elif<'ast>) {
        self.counts.statements += 1;
        elif.walk(self);
    }

    fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
        self.counts.calls += usize::from(matches!(expr, Expr::Call { .. }));
        self.counts.names += usize::from(matches!(expr, Expr::Name(..)));
        self.descend(expr.span(), |this| expr.walk(this));
    }

    fn visit_pattern(&mut self, pattern: &'ast Pattern<'ast>) {
        self.descend(pattern.span(), |this| pattern.walk(this));
    }
}
