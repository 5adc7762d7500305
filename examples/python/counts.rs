//! A visitor that counts what CPython's `ast` calls `stmt`, `Call` and `Name`.

use slr_runtime::Span;

use super::checks::{Checked, refuse};
use super::syntax::{Elif, Expr, Module, Statement, Visit};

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
    too_deep: Option<Span>,
}

/// Fails if the tree is too deep to walk.
pub(super) fn count(module: &Module) -> Checked<Counts> {
    let mut counter = Counter::default();
    counter.visit_module(module);
    counter.too_deep.map_or(Ok(counter.counts), |span| refuse(span, "this lies too deep in its expression"))
}

impl<'ast> Visit<'ast> for Counter {
    fn visit_statement(&mut self, statement: &'ast Statement<'ast>) {
        self.counts.statements += usize::from(!matches!(statement, Statement::Sequence { .. }));
        statement.walk(self);
    }

    /// CPython makes it an `if` within an `else`.
    fn visit_elif(&mut self, elif: &'ast Elif<'ast>) {
        self.counts.statements += 1;
        elif.walk(self);
    }

    fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
        self.counts.calls += usize::from(matches!(expr, Expr::Call { .. }));
        self.counts.names += usize::from(matches!(expr, Expr::Name(..)));
        if self.depth == MAX_DEPTH {
            self.too_deep.get_or_insert(expr.span());
            return;
        }
        self.depth += 1;
        expr.walk(self);
        self.depth -= 1;
    }
}
