//! The early errors that depend on what encloses a phrase.
//!
//! Actions run inner ones first, so a `return` cannot ask whether it lies in a function. It leaves a note, and the
//! nearest phrase that has a say either allows the notes within its span or forbids them.

use std::collections::BTreeMap;

use slr_runtime::{Fault, Span};

use super::syntax::{
    ArrowBody, Block, Case, Class, ClassMember, Code, Expr, ForTarget, Function, Key, Method, MethodKind, Name,
    Pattern, Program, Property, Statement, Variables,
};

pub(crate) type Checked<T> = Result<T, Fault>;

pub(crate) fn refuse<T>(at: Span, message: &str) -> Checked<T> {
    Err(Fault::new(at, message))
}

/// A phrase that is legal only in some places.
#[derive(Clone, Copy)]
pub(crate) enum Use {
    Return,
    Break,
    Continue,
    /// A `yield` or `await` expression.
    Pause,
    AwaitName,
    Arguments,
    NewTarget,
    Super,
    SuperCall,
    /// A `super(...)` that is known to lie in a constructor.
    ParentConstructor,
    /// Whatever strict code may not have.
    Sloppy,
}

impl Use {
    const COUNT: usize = Self::Sloppy as usize + 1;

    fn rule(self) -> &'static str {
        match self {
            Self::Return => "`return` needs a function around it",
            Self::Break => "`break` needs a loop or a `switch` around it",
            Self::Continue => "`continue` needs a loop around it",
            Self::Pause => "`yield` and `await` cannot pause here",
            Self::AwaitName => "`await` cannot be a name here",
            Self::Arguments => "a class's field or static block has no `arguments`",
            Self::NewTarget => "`new.target` needs a function around it",
            Self::Super => "`super` needs a method around it",
            Self::SuperCall => "`super(...)` needs a constructor around it",
            Self::ParentConstructor => "`super(...)` needs a class that extends another",
            Self::Sloppy => " is not allowed in strict code",
        }
    }
}

/// What the actions of one parse share.
#[derive(Default)]
pub(crate) struct Context {
    pub(super) is_module: bool,
    /// By use, the places that nothing has allowed yet, and how each message starts. Those within the phrase that is
    /// being reduced are always the last.
    notes: [Vec<(Span, &'static str)>; Use::COUNT],
    /// By their starts, the phrases that are errors unless a larger one gives them a meaning, as `{ a = 1 }` is until
    /// it becomes a pattern.
    pub(super) unexplained: BTreeMap<usize, (Span, &'static str)>,
    /// Where the commas end that close a list, in order.
    pub(super) trailing_commas: Vec<usize>,
}

impl Context {
    pub(crate) fn new(is_module: bool) -> Self {
        Self { is_module, ..Self::default() }
    }

    pub(super) fn note(&mut self, what: Use, at: Span) {
        self.notes[what as usize].push((at, ""));
    }

    pub(super) fn sloppy(&mut self, at: Span, phrase: &'static str) {
        self.notes[Use::Sloppy as usize].push((at, phrase));
    }

    fn allow(&mut self, what: Use, within: Span) {
        while self.notes[what as usize].pop_if(|(at, _)| at.start >= within.start).is_some() {}
    }

    pub(super) fn forbid(&mut self, what: Use, within: Span) -> Checked<()> {
        let notes = self.notes[what as usize].iter().rev();
        match notes.take_while(|(at, _)| at.start >= within.start).last() {
            Some(&(at, phrase)) => {
                self.allow(what, within);
                refuse(at, &format!("{phrase}{}", what.rule()))
            }
            None => Ok(()),
        }
    }

    fn settle(&mut self, within: Span, allowed: &[Use], forbidden: &[Use]) -> Checked<()> {
        allowed.iter().for_each(|&what| self.allow(what, within));
        forbidden.iter().try_for_each(|&what| self.forbid(what, within))
    }

    pub(super) fn program<'a>(&mut self, program: Program<'a>) -> Checked<Program<'a>> {
        if let Some((_, &(at, message))) = self.unexplained.first_key_value() {
            return refuse(at, message);
        }
        let enclosed = [Use::Return, Use::Break, Use::Continue, Use::NewTarget, Use::Super, Use::SuperCall];
        self.settle(program.at, &[], &enclosed)?;
        if self.is_module || asks_for_strict(&program.body) {
            self.forbid(Use::Sloppy, program.at)?;
        }
        Ok(program)
    }

    // Statements

    pub(super) fn jump(&mut self, what: Use, at: Span, label: Option<&Name>) {
        match label {
            Some(label) => self.label(label),
            None => self.note(what, at),
        }
    }

    /// A label is no use of `arguments`.
    fn label(&mut self, label: &Name) {
        let notes = &mut self.notes[Use::Arguments as usize];
        if let Ok(index) = notes.binary_search_by_key(&label.at.start, |(at, _)| at.start) {
            notes.remove(index);
        }
    }

    pub(super) fn loop_body<'a>(&mut self, at: Span, body: Statement<'a>) -> Checked<Statement<'a>> {
        self.settle(at, &[Use::Break, Use::Continue], &[])?;
        no_declaration(body)
    }

    pub(super) fn with<'a>(&mut self, at: Span, object: Expr<'a>, body: Statement<'a>) -> Checked<Statement<'a>> {
        self.sloppy(at, "`with`");
        Ok(Statement::With { at, object, body: Box::new(no_declaration(body)?) })
    }

    /// Annex B lets a plain function stand under an `if` or a label.
    fn is_bare_function(&mut self, body: &Statement) -> bool {
        let Statement::Function { function } = body else { return false };
        self.sloppy(function.at, "a function without a block around it");
        !function.is_async && !function.is_generator
    }

    pub(super) fn branch<'a>(&mut self, body: Statement<'a>) -> Checked<Statement<'a>> {
        if self.is_bare_function(&body) { Ok(body) } else { no_declaration(body) }
    }

    pub(super) fn labelled<'a>(&mut self, at: Span, label: Name<'a>, body: Statement<'a>) -> Checked<Statement<'a>> {
        self.label(&label);
        let is_checked = matches!(body, Statement::Labelled { .. }) || self.is_bare_function(&body);
        let body = if is_checked { body } else { no_declaration(body)? };
        Ok(Statement::Labelled { at, label, body: Box::new(body) })
    }

    pub(super) fn cases<'a>(&mut self, at: Span, cases: Vec<Case<'a>>) -> Checked<Vec<Case<'a>>> {
        self.allow(Use::Break, at);
        match cases.iter().filter(|case| case.test.is_none()).nth(1) {
            Some(second) => refuse(second.at, "this `switch` has a `default` already"),
            None => Ok(cases),
        }
    }

    pub(super) fn for_variable<'a>(&mut self, variables: Variables<'a>, is_in: bool) -> Checked<ForTarget<'a>> {
        if let Some(second) = variables.list.get(1) {
            return refuse(second.at, "this loop takes one variable");
        }
        let only = &variables.list[0];
        if only.value.is_some() {
            if !(is_in && variables.kind == "var" && matches!(only.target, Pattern::Name(_))) {
                return refuse(only.at, "this loop gives its variable the values");
            }
            self.sloppy(only.at, "a first value in `for`-`in`");
        }
        variables.check_names()?;
        Ok(ForTarget::Variables { variables })
    }

    // Functions and classes

    fn body(&mut self, at: Span, parameters: &[Pattern], body: &[Statement]) -> Checked<()> {
        self.settle(at, &[Use::Return, Use::Pause], &[Use::Break, Use::Continue])?;
        if !asks_for_strict(body) {
            return Ok(());
        }
        match parameters.iter().find(|parameter| !matches!(parameter, Pattern::Name(_))) {
            Some(other) => refuse(other.at(), "a function that says \"use strict\" takes only plain parameters"),
            None => self.forbid(Use::Sloppy, at),
        }
    }

    pub(super) fn code<'a>(&mut self, code: Code<'a>) -> Checked<Code<'a>> {
        self.settle(code.at, &[Use::AwaitName, Use::Arguments, Use::NewTarget], &[])?;
        self.body(code.at, &code.parameters, &code.body)?;
        Ok(code)
    }

    pub(super) fn function<'a>(&mut self, function: Function<'a>) -> Checked<Box<Function<'a>>> {
        self.settle(function.at, &[], &[Use::Super, Use::SuperCall])?;
        if asks_for_strict(&function.code.body) {
            self.forbid(Use::Sloppy, function.at)?;
        }
        Ok(Box::new(function))
    }

    pub(super) fn arrow<'a>(
        &mut self,
        at: Span,
        is_async: bool,
        parameters: Vec<Pattern<'a>>,
        body: ArrowBody<'a>,
    ) -> Checked<Expr<'a>> {
        self.body(at, &parameters, if let ArrowBody::Block(block) = &body { &block.body } else { &[] })?;
        Ok(Expr::Arrow { at, is_async, parameters, body: Box::new(body) })
    }

    pub(super) fn object_method<'a>(&mut self, method: Method<'a>) -> Checked<Property<'a>> {
        self.settle(method.code.at, &[Use::Super], &[Use::SuperCall])?;
        Ok(Property::Method { method })
    }

    pub(super) fn class_method<'a>(&mut self, is_static: bool, method: Method<'a>) -> Checked<ClassMember<'a>> {
        self.allow(Use::Super, method.code.at);
        if is_static || !method.key.is("constructor") {
            self.forbid(Use::SuperCall, method.code.at)?;
        } else if let Some(&(call, _)) = self.notes[Use::SuperCall as usize].last()
            && call.start >= method.code.at.start
        {
            self.allow(Use::SuperCall, method.code.at);
            self.note(Use::ParentConstructor, call);
        }
        Ok(ClassMember::Method { is_static, method })
    }

    pub(super) fn initialiser(&mut self, at: Span) -> Checked<()> {
        self.settle(at, &[Use::Super, Use::NewTarget], &[Use::SuperCall, Use::Arguments])
    }

    pub(super) fn static_block<'a>(&mut self, block: Block<'a>) -> Checked<ClassMember<'a>> {
        self.initialiser(block.at)?;
        self.settle(block.at, &[], &[Use::Return, Use::Break, Use::Continue, Use::Pause])?;
        Ok(ClassMember::StaticBlock { block })
    }

    pub(super) fn class<'a>(&mut self, class: Class<'a>) -> Checked<Box<Class<'a>>> {
        if class.parent.is_some() {
            self.allow(Use::ParentConstructor, class.at);
        }
        self.settle(class.at, &[], &[Use::ParentConstructor, Use::Sloppy])?;
        let mut has_constructor = false;
        for member in &class.members {
            let (at, is_static, key, kind) = match member {
                ClassMember::Method { is_static, method } => (method.at, *is_static, &method.key, Some(&method.kind)),
                ClassMember::Field { at, is_static, key, .. } => (*at, *is_static, key, None),
                ClassMember::StaticBlock { .. } | ClassMember::Empty => continue,
            };
            if is_static && key.is("prototype") || key.is("#constructor") && matches!(key, Key::Private(_)) {
                return refuse(at, "a member cannot have this name");
            }
            if key.is("constructor") && (!is_static || kind.is_none()) {
                if has_constructor || !matches!(kind, Some(MethodKind::Plain)) {
                    return refuse(at, "a class has one `constructor`, which is a plain method");
                }
                has_constructor = true;
            }
        }
        Ok(Box::new(class))
    }

    // Expressions

    pub(super) fn private_operand<'a>(&mut self, name: Name<'a>) -> Expr<'a> {
        self.unexplained.insert(name.at.start, (name.at, "a private name stands alone only on the left of `in`"));
        Expr::Private { name }
    }

    pub(super) fn membership<'a>(&mut self, at: Span, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        if let Expr::Private { name } = &left {
            self.unexplained.remove(&name.at.start);
        }
        Expr::Binary { at, left: Box::new(left), operator: "in", right: Box::new(right) }
    }

    pub(super) fn object<'a>(&mut self, at: Span, properties: Vec<Property<'a>>) -> Expr<'a> {
        let prototypes = properties.iter().filter_map(|property| match property {
            Property::Keyed { key, .. } if key.is("__proto__") => Some(key.at()),
            _ => None,
        });
        for again in prototypes.skip(1) {
            self.unexplained.insert(again.start, (again, "this object has a `__proto__` already"));
        }
        Expr::Object { at, properties }
    }

    pub(super) fn unary<'a>(&mut self, at: Span, operator: &'static str, value: Expr<'a>) -> Checked<Expr<'a>> {
        if operator == "delete" {
            match value.without_parentheses() {
                Expr::Name(_) => self.sloppy(at, "deleting a variable"),
                Expr::Dot { name, .. } if name.text.starts_with('#') => {
                    return refuse(at, "a private member cannot be deleted");
                }
                _ => {}
            }
        }
        Ok(Expr::Unary { at, operator, value: Box::new(value) })
    }

    pub(super) fn meta<'a>(&mut self, at: Span, keyword: &'static str, name: &'a str) -> Checked<Expr<'a>> {
        match (keyword, name) {
            ("new", "target") => self.note(Use::NewTarget, at),
            ("import", "meta") if self.is_module => {}
            _ => return refuse(at, "there are only `new.target` and, in a module, `import.meta`"),
        }
        Ok(Expr::Meta { at, keyword, name })
    }
}

/// Whether the strings that open a body include `"use strict"`, with no escape in it.
fn asks_for_strict(body: &[Statement]) -> bool {
    let mut directives = body.iter().map_while(|statement| match statement {
        Statement::Expression { expression: Expr::String(literal), .. } => Some(literal.unquoted()),
        _ => None,
    });
    directives.any(|directive| directive == "use strict")
}

fn no_declaration(statement: Statement) -> Checked<Statement> {
    let mut inner = &statement;
    while let Statement::Labelled { body, .. } = inner {
        inner = body;
    }
    match inner {
        Statement::Function { function } => refuse(function.at, "a declaration needs a block here"),
        Statement::Class { class } => refuse(class.at, "a declaration needs a block here"),
        _ => Ok(statement),
    }
}
