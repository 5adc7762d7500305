//! Lists the levels of precedence and the attributes that are meant to settle conflicts.

use super::terminals::Terminals;
use crate::grammar::{Attribute, AttributeKind, Declarations, LevelMember};
use crate::read::ast::{Alternative, Definition, Name, Rule, TokenSource};

pub fn list(definition: &Definition, terminals: &Terminals) -> Declarations {
    // What settles nothing here may be there for the alternatives of another configuration.
    if !definition.configuration.answers.is_empty() || !definition.configuration.open.is_empty() {
        return Declarations::default();
    }
    let alternatives = definition.rules.iter().flat_map(|rule| &rule.alternatives);
    let named: Vec<&Name> = alternatives.filter_map(|alternative| alternative.precedence.as_ref()).collect();
    let member = |name: &Name| {
        let terminal = terminals.get(name);
        let is_named_by_prec =
            named.iter().any(|other| other.text == name.text || terminal.is_some() && terminals.get(other) == terminal);
        LevelMember { name: name.text.clone(), terminal, is_named_by_prec, place: name.place }
    };
    // What settles nothing in a part may be there for another grammar.
    let levels = definition.levels.iter().filter(|level| !definition.parts.contains(level.members[0].place));
    let levels = levels.map(|level| level.members.iter().map(member).collect()).collect();

    let mut attributes: Vec<Attribute> = Vec::new();
    // A token that splits makes readings that no table shows, and any priority may choose between those.
    let has_split_token =
        definition.tokens.iter().any(|token| matches!(&token.source, TokenSource::Text(text) if text.splits));
    for rule in &definition.rules {
        let mut add = |kind: AttributeKind, has: fn(&Alternative) -> bool| add_each(rule, kind, has, &mut attributes);
        add(AttributeKind::Prec, |alternative| alternative.precedence.is_some());
        add(AttributeKind::Prefer, |alternative| alternative.prefers_shift);
        add(AttributeKind::Split, |alternative| alternative.splits);
        if !has_split_token {
            add(AttributeKind::Priority, |alternative| alternative.priority != 0);
        }
    }
    attributes.retain(|attribute| !definition.parts.contains(attribute.place));
    Declarations { levels, attributes }
}

fn add_each(rule: &Rule, kind: AttributeKind, has: fn(&Alternative) -> bool, attributes: &mut Vec<Attribute>) {
    let mut add = |place, scope| attributes.push(Attribute { kind, place, scope: (!rule.is_inline).then_some(scope) });
    let is_inherited = matches!(kind, AttributeKind::Split | AttributeKind::Priority);
    match &rule.alternatives[..] {
        all @ [first, .., last] if is_inherited && all.iter().all(has) => {
            add(rule.name.place, first.place.to(last.place))
        }
        all => all.iter().filter(|alternative| has(alternative)).for_each(|one| add(one.place, one.place)),
    }
}
