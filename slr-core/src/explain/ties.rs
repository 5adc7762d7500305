//! Seeks sentences that split cells leave with two readings of equal priority, which are errors when they are parsed.
//!
//! Each cause gets the search that it would get as a conflict, so that a mark does not hide what the build has shown.

use super::causes::{self, Cause};
use super::example::{Example, Finder, Fork};
use super::tally::{ParseCounter, Sentence};
use super::{MAX_CAUSES, help, message};
use crate::diagnostic::Diagnostic;
use crate::tables::machine::Lr;

/// The steps for checking one example.
const MAX_TALLY_STEPS: usize = 100_000;
/// No search starts after this many steps. Those for the conflicts that one build explains take fewer.
const MAX_STEPS: usize = 4_000_000;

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
    let mut finder = Finder::new(grammar, sets, automaton);
    for cause in &causes {
        let (mut forks, mut is_first) = (cause.forks(grammar, sets, automaton), true);
        while ties.warnings.len() < MAX_CAUSES && finder.steps_taken < MAX_STEPS {
            let found =
                if std::mem::take(&mut is_first) { finder.ambiguity(&forks) } else { finder.further_ambiguity(&forks) };
            let Some(example) = found else { break };
            // The search knows nothing of precedence and priorities, so the table has the last word on what it finds.
            let mut counter = ParseCounter { grammar, automaton, steps_left: MAX_TALLY_STEPS };
            let tally = counter.tally(Sentence::of(grammar, &example.readings[0]), &|state, terminal| {
                automaton.followed(state, terminal)
            });
            finder.steps_taken += MAX_TALLY_STEPS - counter.steps_left;
            let Some(tally) = tally else { break };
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
    let help = match help::priority(grammar, items, cause.kind, fork, example) {
        Some(priority) => format!("put {priority}"),
        None => "both readings use the same alternatives, so no #[priority] can choose: \
                 settle this with precedence or #[prefer(shift)], or change the rules"
            .to_owned(),
    };
    Diagnostic::warning(grammar.productions[cause.blamed].place, message)
        .with_note(message::readings(grammar, items, cause.kind, fork, example))
        .with_help(help)
}
