//! What a running program holds: values, and the scopes that name them.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::syntax::{Block, Expr, Name};

/// A file. It and its tree are kept until the program ends.
pub(crate) struct Source {
    pub(crate) path: String,
    pub(crate) text: String,
}

#[derive(Clone)]
pub(crate) enum Value {
    Nothing,
    Boolean(bool),
    Number(i64),
    String(Rc<str>),
    /// With how many levels of lists it has.
    List(Rc<[Value]>, usize),
    Function(&'static [Name<'static>], Body, Rc<Scope>),
    Module(Rc<Scope>),
    Print,
}

#[derive(Clone, Copy)]
pub(crate) enum Body {
    Block(&'static Block<'static>),
    Expr(&'static Expr<'static>),
}

impl Value {
    pub(crate) fn list(items: Vec<Self>) -> Self {
        let inner = items.iter().map(|item| if let Self::List(_, levels) = item { *levels } else { 0 });
        let levels: usize = inner.max().unwrap_or(0) + 1;
        Self::List(items.into(), levels)
    }
}

/// With `{:#}`, a string has its quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Boolean(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::String(text) if f.alternate() => write!(f, "{text:?}"),
            Self::String(text) => f.write_str(text),
            Self::List(items, _) => write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Function(..) | Self::Print => f.write_str("a function"),
            Self::Module(_) => f.write_str("a module"),
        }
    }
}

pub(crate) struct Scope {
    pub(crate) source: &'static Source,
    parent: Option<Rc<Scope>>,
    bindings: RefCell<Vec<Binding>>,
}

#[derive(Clone)]
struct Binding {
    name: &'static str,
    /// The offset in the file from which the name means this. It is 0 for all but a `let`.
    from: usize,
    value: Slot,
}

/// Empty until its `let` has run.
pub(crate) type Slot = Rc<RefCell<Option<Value>>>;

impl Scope {
    pub(crate) fn new(source: &'static Source, parent: Option<&Rc<Self>>) -> Rc<Self> {
        Rc::new(Self { source, parent: parent.cloned(), bindings: RefCell::default() })
    }

    pub(crate) fn declare(&self, name: &'static str, from: usize, value: Option<Value>) {
        self.bindings.borrow_mut().push(Binding { name, from, value: Rc::new(RefCell::new(value)) });
    }

    /// Makes the functions and modules of `other` visible here, behind this scope's own.
    pub(crate) fn import(&self, other: &Self) {
        let items: Vec<Binding> = other.bindings.borrow().iter().filter(|it| it.from == 0).cloned().collect();
        self.bindings.borrow_mut().splice(..0, items);
    }

    /// What `name` means in this scope alone, at `offset`.
    pub(crate) fn own(&self, name: &str, offset: usize) -> Option<Slot> {
        let bindings = self.bindings.borrow();
        let visible = bindings.iter().filter(|it| it.name == name && it.from <= offset);
        visible.max_by_key(|it| it.from).map(|it| it.value.clone())
    }

    pub(crate) fn find(&self, name: &Name) -> Option<Slot> {
        self.own(name.text, name.span.start).or_else(|| self.parent.as_ref()?.find(name))
    }
}
