//! Finds which values the actions can see.
//!
//! In LALRPOP every terminal has a value. Here a token gets one only where it is needed, which keeps the block short
//! and the parser fast.

use std::collections::HashSet;

use super::flow::{Flow, Slot, slot, slots_in_type};
use crate::lalrpop::syntax::ast::{Alternative, Capture, File, Kind, Part, Rule, Symbol, Terminal, selection};
use crate::lalrpop::syntax::scan::is_word_character;

/// What can be asked of an `Option` or a `Vec` whatever it holds.
const BLIND_METHODS: [&str; 4] = [".is_some()", ".is_none()", ".len()", ".is_empty()"];

#[derive(Default)]
pub struct Seen {
    pub terminals: HashSet<Terminal>,
    pub slots: HashSet<Slot>,
    /// Whether the value of some `!` is.
    pub error: bool,
}

/// By part, whether the alternative depends on what its value is.
pub fn seen_parts(rule: &Rule, alternative: &Alternative) -> Vec<bool> {
    let Some(action) = &alternative.action else {
        return selection(&alternative.parts).into_iter().map(|is_selected| is_selected && !rule.is_unit()).collect();
    };
    let code = &action.code.0;
    let is_seen = |part: &Part| match &part.capture {
        Capture::Bound(pattern) if pattern.contains(['(', ' ', '#']) => true,
        Capture::Bound(name) => code.match_indices(name.as_str()).any(|(at, _)| {
            let after = &code[at + name.len()..];
            let is_blind =
                matches!(part.symbol.kind, Kind::Repeat(..)) && BLIND_METHODS.iter().any(|it| after.starts_with(it));
            !is_blind && !after.starts_with(is_word_character) && !ends_in_a_word(&code[..at])
        }),
        Capture::Plain | Capture::Chosen => false,
    };
    alternative.parts.iter().map(is_seen).collect()
}

/// In a string, the letter of an escape such as `\n` is no part of the word after it.
fn ends_in_a_word(code: &str) -> bool {
    code.strip_suffix(is_word_character).is_some_and(|before| !before.ends_with('\\'))
}

/// When a symbol's value is seen.
#[derive(Clone)]
enum When {
    Never,
    Always,
    /// It is in the argument for this parameter.
    With(Slot),
}

pub fn find_seen(file: &File) -> Seen {
    let mut leaves: Vec<(&Rule, &Symbol, When)> = Vec::new();
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            for (part, is_seen) in alternative.parts.iter().zip(seen_parts(rule, alternative)) {
                let when = if is_seen { When::Always } else { When::Never };
                visit_leaves(&part.symbol, when, &mut |leaf, when| leaves.push((rule, leaf, when)));
            }
        }
    }
    let (mut flow, mut always) = (Flow::default(), file.rules.iter().flat_map(slots_in_type).collect::<Vec<_>>());
    for (rule, leaf, when) in &leaves {
        let Kind::Parameter(name) = &leaf.kind else { continue };
        match (slot(rule, name), when) {
            (Some(own), When::Always) => always.push(own),
            (Some(own), When::With(inner)) => flow.add(inner.clone(), own),
            _ => {}
        }
    }
    let mut seen = Seen { slots: flow.reach(always), ..Seen::default() };
    for (_, leaf, when) in leaves {
        match (&leaf.kind, when) {
            (_, When::Never) => {}
            (_, When::With(slot)) if !seen.slots.contains(&slot) => {}
            (Kind::Terminal(terminal), _) => drop(seen.terminals.insert(terminal.clone())),
            (Kind::Error, _) => seen.error = true,
            _ => {}
        }
    }
    seen
}

fn visit_leaves<'a>(symbol: &'a Symbol, when: When, visit: &mut dyn FnMut(&'a Symbol, When)) {
    match &symbol.kind {
        Kind::Rule(name, arguments) => {
            for (position, argument) in arguments.iter().enumerate() {
                visit_leaves(argument, When::With((name.clone(), position)), visit);
            }
        }
        Kind::Group(parts) => {
            for (part, is_selected) in parts.iter().zip(selection(parts)) {
                visit_leaves(&part.symbol, if is_selected { when.clone() } else { When::Never }, visit);
            }
        }
        Kind::Repeat(inner, _) => visit_leaves(inner, when, visit),
        _ => visit(symbol, when),
    }
}
