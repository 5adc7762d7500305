//! Spells symbols so that each has the value that it has in LALRPOP.
//!
//! LALRPOP takes a sequence's value from what `<...>` chooses, and slr from all that is no literal. Parentheses keep a
//! literal in. To leave anything else out, a group becomes a small inline rule such as `preceded<a, b>`.

use std::collections::BTreeMap;

use super::facts::GrammarFacts;
use super::output::Output;
use super::tokens::spell;
use crate::lalrpop::passes::flow::slot;
use crate::lalrpop::passes::types::tuple;
use crate::lalrpop::syntax::ast::{Kind, Part, Rule, Symbol, selection};
use crate::lalrpop::syntax::names::Names;

/// What slr does with a symbol in a sequence of several.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ValueUse {
    Kept,
    Dropped,
    /// It is a parameter, and some arguments are literals.
    Either,
    /// It is `()`, which is not even counted.
    Ignored,
}

pub struct Speller<'a> {
    facts: &'a GrammarFacts<'a>,
    names: Names,
    /// The name of the inline rule for each selection that needs one.
    pickers: BTreeMap<Vec<bool>, String>,
    /// Whether the alternative has `@L` or `@R` between its other symbols. Beside an absent symbol, their values depend
    /// on whether it is written with parentheses, so those must stay.
    pub keeps_parentheses: bool,
}

impl<'a> Speller<'a> {
    pub fn new(facts: &'a GrammarFacts<'a>, names: Names) -> Self {
        Self { facts, names, pickers: BTreeMap::new(), keeps_parentheses: false }
    }

    fn value_use(&self, rule: &Rule, symbol: &Symbol) -> ValueUse {
        match &symbol.kind {
            Kind::Group(parts) if parts.is_empty() => ValueUse::Ignored,
            Kind::Parameter(name) if slot(rule, name).is_some_and(|it| self.facts.literal_slots.contains(&it)) => {
                ValueUse::Either
            }
            _ if self.facts.is_literal(symbol) => ValueUse::Dropped,
            _ => ValueUse::Kept,
        }
    }

    /// The parts of a sequence, if they can give its value without an action.
    pub fn without_action(&mut self, rule: &Rule, parts: &[Part]) -> Option<Vec<String>> {
        if let [only] = parts {
            return Some(vec![self.symbol(rule, &only.symbol, true)]);
        }
        let selected = selection(parts);
        let fates: Vec<ValueUse> = parts.iter().map(|part| self.value_use(rule, &part.symbol)).collect();
        let suits = |(&value_use, &is_selected)| {
            if is_selected { value_use != ValueUse::Ignored } else { value_use == ValueUse::Dropped }
        };
        fates.iter().zip(&selected).all(suits).then(|| {
            let spell = |((part, value_use), is_selected): ((&Part, ValueUse), bool)| {
                let text = self.symbol(rule, &part.symbol, is_selected);
                if is_selected && value_use != ValueUse::Kept { format!("({text})") } else { text }
            };
            parts.iter().zip(fates).zip(selected).map(spell).collect()
        })
    }

    pub fn symbol(&mut self, rule: &Rule, symbol: &Symbol, is_seen: bool) -> String {
        let facts = self.facts;
        match &symbol.kind {
            Kind::Terminal(terminal) => spell(facts.terminal(terminal)),
            Kind::Parameter(name) => facts.name(name).to_owned(),
            Kind::Rule(name, arguments) if arguments.is_empty() => facts.name(name).to_owned(),
            Kind::Rule(name, arguments) => {
                let spell = |(position, argument)| {
                    self.symbol(rule, argument, facts.seen.slots.contains(&(name.clone(), position)))
                };
                format!(
                    "{}<{}>",
                    facts.name(name),
                    arguments.iter().enumerate().map(spell).collect::<Vec<_>>().join(", ")
                )
            }
            Kind::Flag(flag) => flag.to_string(),
            Kind::Repeat(inner, sign) => format!("{}{sign}", self.symbol(rule, inner, is_seen)),
            Kind::Group(parts) => self.group(rule, parts, is_seen),
            Kind::Start => String::from("@L"),
            Kind::End => String::from("@R"),
            Kind::Error => facts.recovery_rule.clone().filter(|_| is_seen).unwrap_or_else(|| String::from("error")),
        }
    }

    fn group(&mut self, rule: &Rule, parts: &[Part], is_seen: bool) -> String {
        if let Some(plain) = is_seen.then(|| self.without_action(rule, parts)).flatten() {
            return format!("({})", plain.join(" "));
        }
        let selected = selection(parts);
        let spell = |(part, &is_selected): (&Part, _)| self.symbol(rule, &part.symbol, is_seen && is_selected);
        let spelled: Vec<String> = parts.iter().zip(&selected).map(spell).collect();
        if !is_seen {
            return format!("({})", spelled.join(" "));
        }
        let name = self.pickers.entry(selected).or_insert_with_key(|selected| self.names.fresh(&picker_name(selected)));
        let call = format!("{name}<{}>", spelled.join(", "));
        // LALRPOP inlines what a group holds along with it, which bears on the locations of those parts elsewhere.
        let holds_inline =
            |part: &Part| part.symbol.is_location() || matches!(part.symbol.kind, Kind::Repeat(_, '?' | '*'));
        if self.keeps_parentheses || self.facts.has_locations && parts.iter().any(holds_inline) {
            format!("({call})")
        } else {
            call
        }
    }

    pub fn write_pickers(&self, out: &mut Output) {
        out.blank_line();
        out.lines(self.pickers.keys().next().map(|_| "// Sequences whose value is that of only some of their parts."));
        for (selected, name) in &self.pickers {
            let parameters: Vec<String> = (1..=selected.len()).map(|number| format!("P{number}")).collect();
            let kept: Vec<&String> = parameters.iter().zip(selected).filter(|it| *it.1).map(|it| it.0).collect();
            let part = |name: &String| {
                if kept.contains(&name) { format!("{}:{name}", name.to_lowercase()) } else { name.clone() }
            };
            let (ty, parts) = (tuple(&kept), parameters.iter().map(part).collect::<Vec<_>>().join(" "));
            out.line("#[inline] #[allow(dead_code)]");
            out.line(&format!("{name}<{}>: {ty} {{ {parts} => {} }}", parameters.join(", "), ty.to_lowercase()));
        }
    }
}

fn picker_name(selected: &[bool]) -> String {
    String::from(match selected {
        [false, true] => "preceded",
        [true, false] => "terminated",
        [false, true, false] => "delimited",
        [true, false, true] => "separated_pair",
        _ => {
            let numbers = (1..).zip(selected).filter(|it| *it.1).map(|(number, _): (u32, _)| format!("{number}_"));
            return format!("keep_{}of_{}", numbers.collect::<String>(), selected.len());
        }
    })
}
