//! What the random grammars' actions, conditions and callbacks call.

use std::cell::{Cell, RefCell};
use std::fmt;

use slr_runtime::Span;

/// A phrase with all its parts, written out.
#[derive(Clone, PartialEq)]
pub struct Value(pub String);

impl Value {
    pub fn missing(span: Span) -> Self {
        Self(format!("(missing {span:?})"))
    }

    /// Fails for the name `bad`, and for a statement that has the name `worse`.
    pub fn checked(self) -> Result<Self, &'static str> {
        let word = if self.0.starts_with("(name") { r#""bad""# } else { r#""worse""# };
        if self.0.contains(word) { Err("the action refuses this") } else { Ok(self) }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The state of one call of a parser.
#[derive(Default)]
pub struct Notes {
    /// The rule of each action that ran.
    pub actions: RefCell<Vec<&'static str>>,
    pub has_a_condition_held: Cell<bool>,
    types: RefCell<String>,
}

impl Notes {
    pub fn node(&self, rule: &'static str, parts: &[&dyn fmt::Debug]) -> Value {
        self.actions.borrow_mut().push(rule);
        let parts: Vec<String> = parts.iter().map(|part| format!(" {part:?}")).collect();
        Value(format!("({rule}{})", parts.concat()))
    }

    pub fn add_type(&self, name: &str) {
        self.types.borrow_mut().push_str(name);
    }

    /// `T` is a type from the start.
    pub fn is_type(&self, name: &str) -> bool {
        let holds = name == "T" || self.types.borrow().contains(name);
        self.has_a_condition_held.set(self.has_a_condition_held.get() || holds);
        holds
    }
}

/// Ends a string with as many quotes as began it.
pub fn raw_string(opener: &str, rest: &str) -> Option<usize> {
    rest.find(opener).map(|start| start + opener.len()).or(slr_runtime::UNFINISHED)
}
