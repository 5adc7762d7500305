//! Seeks sentences that split cells leave with two readings of equal priority, which are errors when they are parsed.

use super::causes::{self, Cause};
use super::example::{Example, Finder, Fork};
use super::tally::{ParseCounter, Sentence};
use super::{MAX_CAUSES, help, message};
use crate::diagnostic::Diagnostic;
use crate::tables::machine::Lr;

/// The steps for checking all the examples of a grammar.
const MAX_TALLY_STEPS: usize = 100_000;
/// The causes of split cells that are searched.
const MAX_SEARCHED: usize = 50;

#[derive(Default)]
pub struct Ties {
    pub warnings: Vec<Diagnostic>,
    /// Whether any sentence was found to have two readings, tied or not.
    pub is_ambiguous: bool,
}

pub fn find(lr: &Lr) -> Ties {
    let Lr { grammar, sets, ref automaton, .. } = *lr;
    let mut ties = Ties::default();
    let causes = if automaton.marks.is_empty() { Vec::new() } else { causes::of_splits(grammar, automaton) };
    if causes.is_empty() {
        return ties;
    }
    let mut finder = Finder::frugal(grammar, sets, automaton);
    let mut counter = ParseCounter { grammar, automaton, steps_left: MAX_TALLY_STEPS };
    for cause in causes.iter().take(MAX_SEARCHED) {
        let mut forks = cause.forks(grammar, sets, automaton);
        // The search knows nothing of precedence and priorities, so the table has the last word on what it finds.
        while ties.warnings.len() < MAX_CAUSES
            && let Some(example) = finder.ambiguity(&forks)
            && let Some(tally) = counter.tally(Sentence::of(grammar, &example.readings[0]), &|state, terminal| {
                automaton.followed(state, terminal)
            })
        {
            let fork = forks.remove(example.fork);
            ties.is_ambiguous |= tally.readings > 1;
            if tally.winners > 1 && example.readings.iter().all(|reading| reading.priority(grammar) == tally.priority) {
                ties.warnings.push(warning(lr, cause, &fork, &example));
                break;
            }
        }
    }
    ties
}

fn warning(lr: &Lr, cause: &Cause, fork: &Fork, example: &Example) -> Diagnostic {
    let (grammar, items) = (lr.grammar, &lr.automaton.items);
    let rule = message::rule_name(grammar, cause.blamed);
    let message = format!("`{rule}` is ambiguous: two readings tie, so parsing this example is an error");
    let help = match help::priority(grammar, items, fork, example) {
        Some(priority) => format!("put {priority}"),
        None => "both readings use the same alternatives, so no #[priority] can choose: \
                 settle this with precedence or #[prefer(shift)], or change the rules"
            .to_owned(),
    };
    Diagnostic::warning(grammar.productions[cause.blamed].place, message)
        .with_note(message::readings(grammar, items, cause.kind, fork, example))
        .with_help(help)
}
