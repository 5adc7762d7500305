//! Runs a program by recursion over its tree.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use slr_runtime::{Fault, Span};

use super::lint::unused_variables;
use super::support;
use super::syntax::{Expr, File, Name, Pebble, Statement, StringPart};
use super::values::{Body, Scope, Slot, Source, Value};

/// How deep a file's tree or a list may be, and how many expressions may be under way. The second bounds a program's recursion.
const MAX_NESTING: usize = 500;
const MAX_PENDING: usize = 10_000;

/// Why a statement did not reach its end.
enum Stop {
    Return(Value),
    /// Rendered.
    Error(String),
}

type Outcome<T = Value> = Result<T, Stop>;

#[derive(Default)]
struct Interpreter {
    /// The warnings, and what the program prints.
    output: String,
    /// The scope of each file that has been started, so that it runs once.
    files: HashMap<PathBuf, Rc<Scope>>,
    pending: usize,
}

pub(crate) fn run(path: &str, text: &str) -> support::Outcome {
    let mut interpreter = Interpreter::default();
    match interpreter.file(path.to_owned(), text.to_owned()) {
        Err(Stop::Error(error)) => Err(interpreter.output + &error),
        _ => Ok(interpreter.output),
    }
}

fn fail<T>(scope: &Scope, span: Span, message: impl Into<String>) -> Outcome<T> {
    Err(Stop::Error(Fault::new(span, message.into()).render(&scope.source.path, &scope.source.text)))
}

/// Where a `return` ends.
fn returned(outcome: Outcome) -> Outcome {
    if let Err(Stop::Return(value)) = outcome { Ok(value) } else { outcome }
}

impl Interpreter {
    fn file(&mut self, path: String, text: String) -> Outcome<Rc<Scope>> {
        let key: PathBuf = std::fs::canonicalize(&path).unwrap_or_default();
        if let Some(scope) = self.files.get(&key) {
            return Ok(scope.clone());
        }
        let source @ Source { path, text }: &'static Source = Box::leak(Box::new(Source { path, text }));
        let recovered = Pebble::file().max_depth(MAX_NESTING).recover(text);
        let Some(file) = recovered.value.filter(|_| recovered.errors.is_empty()) else {
            return Err(Stop::Error(support::render_all(&recovered.errors, path, text)));
        };
        let file: &'static File = Box::leak(Box::new(file));
        for warning in unused_variables(file) {
            self.output += &format!("{}\n\n", warning.render(path, text));
        }
        let built_in: Rc<Scope> = Scope::new(source, None);
        built_in.declare("print", 0, Some(Value::Print));
        let scope: Rc<Scope> = declare(&file.statements, &built_in);
        self.files.insert(key, scope.clone());
        returned(self.statements(&file.statements, &scope)).map(|_| scope)
    }

    fn block(&mut self, statements: &'static [Statement], parent: &Rc<Scope>) -> Outcome {
        self.statements(statements, &declare(statements, parent))
    }

    fn statements(&mut self, statements: &'static [Statement], scope: &Rc<Scope>) -> Outcome {
        statements.iter().try_fold(Value::Nothing, |_, statement| self.statement(statement, scope))
    }

    fn statement(&mut self, statement: &'static Statement, scope: &Rc<Scope>) -> Outcome {
        match statement {
            Statement::Import { path, span } => {
                let path: String = Path::new(&scope.source.path).with_file_name(path).display().to_string();
                let text =
                    support::read(&path).or_else(|cause| fail(scope, *span, format!("cannot read {path}: {cause}")))?;
                scope.import(&*self.file(path, text)?);
            }
            Statement::Module { name, body, .. } => {
                if let Value::Module(inner) = read(scope, scope.own(name.text, 0), name)? {
                    self.statements(&body.statements, &inner)?;
                }
            }
            Statement::Function { .. } => {}
            Statement::Let { name, value, span } => self.assign(scope.own(name.text, span.end), name, value, scope)?,
            Statement::Assign { name, value, .. } => self.assign(scope.find(name), name, value, scope)?,
            Statement::While { test, body, .. } => {
                while self.test(test, scope)? {
                    self.block(&body.statements, scope)?;
                }
            }
            Statement::For { name, list, body, .. } => {
                let Value::List(items, _) = self.expr(list, scope)? else {
                    return fail(scope, list.span(), "this is no list");
                };
                for item in items.iter() {
                    self.block(&body.statements, &bind(std::slice::from_ref(name), vec![item.clone()], scope))?;
                }
            }
            Statement::Return { value: None, .. } => return Err(Stop::Return(Value::Nothing)),
            Statement::Return { value: Some(value), .. } => return Err(Stop::Return(self.expr(value, scope)?)),
            Statement::Expr(expr, _) => return self.expr(expr, scope),
        }
        Ok(Value::Nothing)
    }

    fn assign(&mut self, slot: Option<Slot>, name: &Name, value: &'static Expr, scope: &Rc<Scope>) -> Outcome<()> {
        let Some(slot) = slot else { return fail(scope, name.span, format!("there is no `{}`", name.text)) };
        slot.replace(Some(self.expr(value, scope)?));
        Ok(())
    }

    fn test(&mut self, expr: &'static Expr, scope: &Rc<Scope>) -> Outcome<bool> {
        match self.expr(expr, scope)? {
            Value::Boolean(value) => Ok(value),
            other => fail(scope, expr.span(), format!("this is {other:#}, not `true` or `false`")),
        }
    }

    fn all(&mut self, exprs: &'static [Expr], scope: &Rc<Scope>) -> Outcome<Vec<Value>> {
        exprs.iter().map(|expr| self.expr(expr, scope)).collect()
    }

    fn expr(&mut self, expr: &'static Expr, scope: &Rc<Scope>) -> Outcome {
        if self.pending == MAX_PENDING {
            return fail(scope, expr.span(), "the calls nest too deeply");
        }
        self.pending += 1;
        let outcome: Outcome = self.evaluate(expr, scope);
        self.pending -= 1;
        outcome
    }

    fn evaluate(&mut self, expr: &'static Expr, scope: &Rc<Scope>) -> Outcome {
        let operate = |left: Value, operator: &str, right: Value| {
            binary(&left, operator, &right)
                .map_or_else(|| fail(scope, expr.span(), format!("{left:#} {operator} {right:#} has no value")), Ok)
        };
        Ok(match expr {
            Expr::Closure { parameters, body, .. } => Value::Function(parameters, Body::Expr(body), scope.clone()),
            Expr::Binary { left, operator: "and", right, .. } => {
                Value::Boolean(self.test(left, scope)? && self.test(right, scope)?)
            }
            Expr::Binary { left, operator: "or", right, .. } => {
                Value::Boolean(self.test(left, scope)? || self.test(right, scope)?)
            }
            Expr::Binary { left, operator, right, .. } => {
                operate(self.expr(left, scope)?, operator, self.expr(right, scope)?)?
            }
            Expr::Not(operand, _) => Value::Boolean(!self.test(operand, scope)?),
            Expr::Negate(operand, _) => operate(Value::Number(0), "-", self.expr(operand, scope)?)?,
            Expr::Call { callee, arguments, span } => {
                let (callee, arguments) = (self.expr(callee, scope)?, self.all(arguments, scope)?);
                self.call(callee, arguments, *span, scope)?
            }
            Expr::Path { modules, name, .. } => {
                let mut owner: Option<Value> = None;
                for name in modules.iter().chain([name]) {
                    let slot: Option<Slot> = match &owner {
                        None => scope.find(name),
                        Some(Value::Module(inner)) => inner.own(name.text, usize::MAX),
                        Some(_) => None,
                    };
                    owner = Some(read(scope, slot, name)?);
                }
                owner.unwrap_or(Value::Nothing)
            }
            Expr::Number(number, _) => Value::Number(*number),
            Expr::Boolean(value, _) => Value::Boolean(*value),
            Expr::String { parts, .. } => {
                let mut text = String::new();
                for part in parts {
                    match part {
                        StringPart::Text(part, _) => text += part,
                        StringPart::Escape(letter, _) => text.push(*letter),
                        StringPart::Value(value, _) => text += &self.expr(value, scope)?.to_string(),
                    }
                }
                Value::String(text.into())
            }
            Expr::List(items, span) => match Value::list(self.all(items, scope)?) {
                Value::List(_, MAX_NESTING) => return fail(scope, *span, "the lists nest too deeply"),
                list => list,
            },
            Expr::Block(block, _) => self.block(&block.statements, scope)?,
            Expr::If { test, then, .. } if self.test(test, scope)? => self.block(&then.statements, scope)?,
            Expr::If { otherwise: Some(otherwise), .. } => self.expr(otherwise, scope)?,
            Expr::If { .. } | Expr::Missing(_) => Value::Nothing,
        })
    }

    fn call(&mut self, callee: Value, arguments: Vec<Value>, span: Span, scope: &Scope) -> Outcome {
        match callee {
            Value::Print => {
                self.output += &(arguments.iter().map(Value::to_string).collect::<Vec<String>>().join(" ") + "\n");
                Ok(Value::Nothing)
            }
            Value::Function(parameters, ..) if parameters.len() != arguments.len() => {
                fail(scope, span, format!("arguments: {} are needed, and {} given", parameters.len(), arguments.len()))
            }
            Value::Function(parameters, body, captured) => {
                let scope: Rc<Scope> = bind(parameters, arguments, &captured);
                returned(match body {
                    Body::Block(block) => self.block(&block.statements, &scope),
                    Body::Expr(expr) => self.expr(expr, &scope),
                })
            }
            other => fail(scope, span, format!("{other:#} cannot be called")),
        }
    }
}

/// The scope of a block, before any of it has run.
fn declare(statements: &'static [Statement], parent: &Rc<Scope>) -> Rc<Scope> {
    let scope: Rc<Scope> = Scope::new(parent.source, Some(parent));
    for statement in statements {
        match statement {
            Statement::Let { name, span, .. } => scope.declare(name.text, span.end, None),
            Statement::Module { name, body, .. } => {
                scope.declare(name.text, 0, Some(Value::Module(declare(&body.statements, &scope))));
            }
            Statement::Function { name, parameters, body, .. } => {
                scope.declare(name.text, 0, Some(Value::Function(parameters, Body::Block(body), scope.clone())));
            }
            _ => {}
        }
    }
    scope
}

fn bind(names: &'static [Name], values: Vec<Value>, parent: &Rc<Scope>) -> Rc<Scope> {
    let scope: Rc<Scope> = Scope::new(parent.source, Some(parent));
    names.iter().zip(values).for_each(|(name, value)| scope.declare(name.text, 0, Some(value)));
    scope
}

fn read(scope: &Scope, slot: Option<Slot>, name: &Name) -> Outcome {
    match slot.map(|slot| slot.borrow().clone()) {
        Some(Some(value)) => Ok(value),
        Some(None) => fail(scope, name.span, format!("`{}` has no value yet", name.text)),
        None => fail(scope, name.span, format!("there is no `{}`", name.text)),
    }
}

fn binary(left: &Value, operator: &str, right: &Value) -> Option<Value> {
    let order = match (left, operator, right) {
        (Value::Number(a), "+", Value::Number(b)) => return a.checked_add(*b).map(Value::Number),
        (Value::Number(a), "-", Value::Number(b)) => return a.checked_sub(*b).map(Value::Number),
        (Value::Number(a), "*", Value::Number(b)) => return a.checked_mul(*b).map(Value::Number),
        (Value::Number(a), "/", Value::Number(b)) => return a.checked_div(*b).map(Value::Number),
        (Value::Number(a), "%", Value::Number(b)) => return a.checked_rem(*b).map(Value::Number),
        (Value::List(a, _), "+", Value::List(b, _)) => return Some(Value::list([&**a, &**b].concat())),
        (Value::Number(a), _, Value::Number(b)) => a.cmp(b),
        (Value::String(a), _, Value::String(b)) => a.cmp(b),
        (Value::Boolean(a), _, Value::Boolean(b)) => a.cmp(b),
        _ => return None,
    };
    Some(Value::Boolean(match operator {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        _ => return None,
    }))
}
