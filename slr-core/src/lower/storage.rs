//! Decides which values go on the stacks. A token's text or a helper's list is kept only if something can see it, so
//! `statement*` in a rule with no value takes no memory.

use super::Lowered;
use super::model::value::Value;
use super::resolve::terminals::TokenValue;
use super::types::TypeId;
use crate::grammar::{ProductionId, Symbol};

pub fn keep_wanted_values(lowered: &mut Lowered) {
    let mut pending: Vec<ProductionId> = lowered.values.ids().collect();
    while let Some(production) = pending.pop() {
        let lhs = lowered.grammar.productions[production].lhs;
        let mut wanted: Vec<Symbol> = Vec::new();
        add_wanted(lowered, &lowered.values[production], lowered.nonterminals[lhs].is_stored, &mut wanted);
        for symbol in wanted {
            match symbol {
                Symbol::Terminal(id) => {
                    lowered.terminals[id].is_stored |= matches!(lowered.terminals[id].value, TokenValue::Text)
                }
                Symbol::Nonterminal(id)
                    if !lowered.nonterminals[id].is_stored && lowered.nonterminals[id].ty != TypeId::UNIT =>
                {
                    lowered.nonterminals[id].is_stored = true;
                    pending.extend_from_slice(&lowered.grammar.nonterminals[id].productions);
                }
                Symbol::Nonterminal(_) => {}
            }
        }
    }
}

fn add_wanted(lowered: &Lowered, value: &Value, is_wanted: bool, wanted: &mut Vec<Symbol>) {
    if let (Value::Symbol(symbol), true) = (value, is_wanted) {
        wanted.push(*symbol);
    }
    for (position, part) in value.parts().iter().enumerate() {
        add_wanted(lowered, part, value.wants_part(position, is_wanted, &lowered.actions), wanted);
    }
}

impl Lowered {
    /// The stack that holds a symbol's value or a list's items, if one does.
    pub fn stack_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(id) => self.terminals[id].is_stored.then_some(self.terminals[id].ty),
            Symbol::Nonterminal(id) => {
                let info = &self.nonterminals[id];
                info.is_stored.then_some(info.item.unwrap_or(info.ty))
            }
        }
    }

    pub fn is_list(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nonterminals[id].item.is_some())
    }
}
