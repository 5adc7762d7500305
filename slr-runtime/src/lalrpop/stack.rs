//! The questions that an error asks of an LR stack.

use alloc::{format, string::String, vec::Vec};

use crate::driver::{Outcome, Overlay, StackView, Top, feed_quietly};
use crate::tables::{Tables, Terminal, TerminalInfo};

/// Whether these are a terminal's names in the grammar and in errors. A literal and a regex may share the first.
pub fn is_named(info: &TerminalInfo, (ours, theirs): (&str, &str)) -> bool {
    info.name == ours && theirs != if info.quoted.is_empty() { format!("{ours:?}") } else { format!("r#{ours:?}#") }
}

/// The stack of the lowest `depth` symbols.
pub fn lowest(StackView(states, top): StackView<'_>, depth: usize) -> StackView<'_> {
    StackView(states, Top { state: states.get(depth), depth, ..top })
}

/// Whether these terminals can come next, one after the other.
#[cfg_attr(debug_assertions, inline)]
pub fn can_follow(tables: &Tables, mut stack: StackView<'_>, terminals: &[Terminal]) -> bool {
    let pushed = &mut Vec::new();
    let mut overlay = Overlay::new(&mut stack, pushed, usize::MAX);
    terminals.iter().all(|&terminal| feed_quietly(tables, &mut overlay, terminal, &mut 0) != Outcome::Rejected)
}

/// The terminals that can come next, as LALRPOP lists them: those among `known` in that order and by their second
/// name, and others in the order of the grammar.
#[cfg_attr(debug_assertions, inline)]
pub fn expected_names(tables: &Tables, stack: StackView<'_>, known: &[(&str, &str)]) -> Vec<String> {
    let mut admitted: Vec<Terminal> = tables.tokens().collect();
    admitted.retain(|&terminal| can_follow(tables, stack, &[terminal]));
    let mut names = Vec::new();
    for &names_of_one @ (_, theirs) in known {
        let position = admitted.iter().position(|&terminal| is_named(tables.info(terminal), names_of_one));
        names.extend(position.map(|position| admitted.remove(position)).map(|_| String::from(theirs)));
    }
    for info in admitted.into_iter().map(|terminal| tables.info(terminal)) {
        names.push(if info.quoted.is_empty() { String::from(info.name) } else { format!("{:?}", info.quoted) });
    }
    names
}
