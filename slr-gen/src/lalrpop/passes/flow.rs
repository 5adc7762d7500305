//! Facts that pass between macros along their parameters.

use std::collections::{HashMap, HashSet};

use crate::lalrpop::syntax::ast::{Kind, Piece, Rule, Symbol};

/// A macro's name, and the position of one of its parameters.
pub type Slot = (String, usize);

pub fn slot(rule: &Rule, parameter: &str) -> Option<Slot> {
    Some((rule.name.clone(), rule.parameters.iter().position(|name| name == parameter)?))
}

/// The parameters whose types are part of their macro's.
pub fn slots_in_type(rule: &Rule) -> impl Iterator<Item = Slot> {
    rule.ty
        .iter()
        .flatten()
        .filter_map(|piece| if let Piece::Parameter(name) = piece { slot(rule, name) } else { None })
}

/// Visits each argument of a macro in `rule`, with the parameter that it is given to.
pub fn visit_arguments<'a>(rule: &'a Rule, visit: &mut dyn FnMut(Slot, &'a Symbol)) {
    rule.visit(&mut |symbol| {
        if let Kind::Rule(name, arguments) = &symbol.kind {
            arguments.iter().enumerate().for_each(|(position, argument)| visit((name.clone(), position), argument));
        }
    });
}

/// What holds of one parameter holds of those that it leads to.
#[derive(Default)]
pub struct Flow(HashMap<Slot, Vec<Slot>>);

impl Flow {
    /// From each parameter to those that it is passed on to unchanged.
    pub fn inward(rules: &[Rule]) -> Self {
        let mut flow = Self::default();
        for rule in rules {
            visit_arguments(rule, &mut |inner, argument| {
                if let Kind::Parameter(name) = &argument.kind {
                    slot(rule, name).into_iter().for_each(|outer| flow.add(outer, inner.clone()));
                }
            });
        }
        flow
    }

    pub fn add(&mut self, from: Slot, to: Slot) {
        self.0.entry(from).or_default().push(to);
    }

    pub fn reversed(self) -> Self {
        let mut flow = Self::default();
        for (from, targets) in self.0 {
            targets.into_iter().for_each(|to| flow.add(to, from.clone()));
        }
        flow
    }

    pub fn reach(&self, mut pending: Vec<Slot>) -> HashSet<Slot> {
        let mut reached = HashSet::new();
        while let Some(slot) = pending.pop() {
            if reached.insert(slot.clone()) {
                pending.extend(self.0.get(&slot).into_iter().flatten().cloned());
            }
        }
        reached
    }
}
