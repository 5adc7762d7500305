//! Warns of variables that are never read. The visitor stops only where a name is declared or used, and the generated
//! `walk` does the rest.

use slr_runtime::Fault;

use super::syntax::{Block, Expr, File, Name, Statement, Visit};

pub(crate) fn unused_variables(file: &File) -> Vec<Fault> {
    let mut lint = Lint::default();
    lint.visit_file(file);
    lint.unused.sort_by_key(|name| name.span.start);
    let warning = |name: &&Name| Fault::warning(name.span, format!("the variable `{}` is never read", name.text));
    lint.unused.iter().filter(|name| !name.text.starts_with('_')).map(warning).collect()
}

struct Declaration<'ast> {
    name: &'ast Name<'ast>,
    is_read: bool,
}

#[derive(Default)]
struct Lint<'ast> {
    /// The names in scope, the innermost last.
    visible: Vec<Declaration<'ast>>,
    unused: Vec<&'ast Name<'ast>>,
}

impl<'ast> Lint<'ast> {
    /// Runs `visit` in a scope that starts with these variables.
    fn scope(&mut self, variables: &'ast [Name<'ast>], visit: impl FnOnce(&mut Self)) {
        let outer: usize = self.visible.len();
        self.visible.extend(variables.iter().map(|name| Declaration { name, is_read: false }));
        visit(self);
        self.unused.extend(self.visible.drain(outer..).filter(|it| !it.is_read).map(|it| it.name));
    }

    /// Functions and modules hide outer variables from the start of their block.
    fn statements(&mut self, statements: &'ast [Statement<'ast>]) {
        self.scope(&[], |lint| {
            for statement in statements {
                if let Statement::Function { name, .. } | Statement::Module { name, .. } = statement {
                    lint.visible.push(Declaration { name, is_read: true });
                }
            }
            statements.iter().for_each(|statement| lint.visit_statement(statement));
        });
    }
}

impl<'ast> Visit<'ast> for Lint<'ast> {
    fn visit_file(&mut self, file: &'ast File<'ast>) {
        self.statements(&file.statements);
    }

    fn visit_block(&mut self, block: &'ast Block<'ast>) {
        self.statements(&block.statements);
    }

    fn visit_statement(&mut self, statement: &'ast Statement<'ast>) {
        match statement {
            Statement::Let { name, value, .. } => {
                self.visit_expr(value);
                self.visible.push(Declaration { name, is_read: false });
            }
            Statement::Function { parameters, body, .. } => self.scope(parameters, |lint| lint.visit_block(body)),
            Statement::For { name, list, body, .. } => {
                self.visit_expr(list);
                self.scope(std::slice::from_ref(name), |lint| lint.visit_block(body));
            }
            _ => statement.walk(self),
        }
    }

    fn visit_expr(&mut self, expr: &'ast Expr<'ast>) {
        match expr {
            Expr::Closure { parameters, body, .. } => self.scope(parameters, |lint| lint.visit_expr(body)),
            Expr::Path { modules, name, .. } => {
                let first: &Name = modules.first().unwrap_or(name);
                if let Some(declaration) = self.visible.iter_mut().rfind(|it| it.name.text == first.text) {
                    declaration.is_read = true;
                }
            }
            _ => expr.walk(self),
        }
    }
}
