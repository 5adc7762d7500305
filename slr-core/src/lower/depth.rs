//! Finds the stacks whose values can nest without bound, and so have their depth counted as the parser runs.
//!
//! Values flow from the stacks of a production's symbols to that of its rule. They nest without bound on a cycle of
//! that flow which passes through a defined type, even if it leads through the user's own types as well.

use super::Lowered;
use super::model::value::{Combine, Value};
use super::types::{Type, TypeId};
use crate::grammar::{ProductionId, Symbol};
use crate::lean::{SortedMap, SortedSet};

type Flow = SortedMap<TypeId, SortedSet<TypeId>>;

pub fn counted_stacks(lowered: &Lowered) -> SortedSet<TypeId> {
    let (mut onward, mut back, mut nesting): (Flow, Flow, Flow) = Default::default();
    for (id, production) in lowered.grammar.productions.entries().filter(|_| !lowered.defined.types.is_empty()) {
        let Some(target) = lowered.stack_of(Symbol::Nonterminal(production.lhs)) else { continue };
        for (&symbol, levels) in production.rhs.iter().zip(lowered.levels(id)) {
            if let (Some(source), Some(levels)) = (lowered.stack_of(symbol), levels) {
                onward.get_or_default(source).insert(target);
                back.get_or_default(target).insert(source);
                nesting.get_or_default(target).extend((levels > 0).then_some(source));
            }
        }
    }
    let (mut cycles, mut counted): (Vec<TypeId>, SortedSet<TypeId>) = Default::default();
    for (target, sources) in nesting.into_entries() {
        if sources.is_empty() || counted.contains(&target) {
            continue;
        }
        let onward_of_target = reached(&onward, vec![target]);
        if sources.iter().any(|source| onward_of_target.contains(source)) {
            cycles.push(target);
            // What lies between two cycles carries the depth from the one to the other.
            let (before, after) = (reached(&back, cycles.clone()), reached(&onward, cycles.clone()));
            counted = after.into_vec().into_iter().filter(|stack| before.contains(stack)).collect();
        }
    }
    counted
}

fn reached(flow: &Flow, mut pending: Vec<TypeId>) -> SortedSet<TypeId> {
    let mut reached: SortedSet<TypeId> = SortedSet::new();
    while let Some(stack) = pending.pop() {
        if reached.insert(stack)
            && let Some(next) = flow.get(&stack)
        {
            pending.extend(next.iter().copied());
        }
    }
    reached
}

impl Lowered {
    /// For each symbol of a production whose value goes into the production's, how many defined values then hold it.
    pub fn levels(&self, production: ProductionId) -> Vec<Option<usize>> {
        let (mut all, mut pending) = (Vec::new(), vec![(&self.values[production], Some(0))]);
        while let Some((value, levels)) = pending.pop() {
            if let Value::Symbol(_) | Value::Literal(..) = value {
                all.push(levels);
            }
            for (position, part) in value.parts().iter().enumerate().rev() {
                let levels = levels.filter(|_| value.wants_part(position, true, &self.actions));
                pending.push((part, levels.map(|levels| levels + self.added_levels(value, position))));
            }
        }
        all
    }

    /// How many levels `value` puts around its part at `position`.
    fn added_levels(&self, value: &Value, position: usize) -> usize {
        match value {
            Value::Sequence(_, Combine::Action(id), _) => {
                usize::from(self.actions[*id].bindings.iter().any(|it| it.position == position && it.nests))
            }
            // Dropping a list takes as much stack as dropping a level, so lists of lists count as several.
            Value::Sequence(_, Combine::Build(id, _), _) => {
                let types = self.defined.builds[*id].fields.iter().filter_map(|field| field.ty);
                types.map(|ty| self.types.tree(ty).count(&is_vector)).fold(1, usize::max)
            }
            _ => 0,
        }
    }
}

/// `Vec`, or one of its likes, such as `SmallVec`.
fn is_vector(ty: &Type) -> bool {
    !ty.parts.is_empty() && ty.name.as_ref().is_some_and(|name| name.ends_with("Vec"))
}
