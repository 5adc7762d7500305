//! Finds the rules with a `#[name]` that the expected terminals would start.

use alloc::vec::Vec;

use crate::base::Span;
use crate::driver::{BaseStack, EventSink, Halt, Outcome, Overlay, Steps, drive};
use crate::lexer::Lexeme;
use crate::source::Origin;
use crate::tables::{Cells, Driver, Production, Shape, State, Tables, Terminal};

/// A terminal is followed through at most this many reductions, so that a deep stack does not make each error slow.
const MAX_REDUCTIONS: usize = 200;

/// Terminals, each with the name of the rule that it starts.
pub type Named = Vec<(Terminal, &'static str)>;

/// Where the stack is not known, a rule is named if all that can start it is expected.
#[cfg_attr(debug_assertions, inline)]
pub fn name_rules(tables: &Tables, expected: &[Terminal], mut stack: Option<&mut dyn BaseStack>) -> Named {
    let (rules, mut named) = (tables.rule_names.map_or(&[][..], |names| names.0), Vec::new());
    let numbers = |cells: Cells| (0..cells.len()).map(move |index| cells.get(index));
    for &terminal in expected {
        let mut started = rules.iter().filter(|rule| numbers(rule.first).any(|first| first == terminal.0)).peekable();
        let places = started.peek().and(stack.as_mut()).and_then(|stack| places(tables, *stack, terminal));
        let rule = started.find(|rule| match &places {
            Some(places) if rule.places.len() > 0 => numbers(rule.places).any(|place| places.contains(&State(place))),
            _ => numbers(rule.first).all(|first| expected.contains(&Terminal(first))),
        });
        named.extend(rule.map(|rule| (terminal, rule.name)));
    }
    named
}

/// The LR state that would shift `terminal`, or the LL alternatives that it would choose.
#[cfg_attr(debug_assertions, inline)]
fn places(tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> Option<Vec<State>> {
    let mut sink = Places { top: base.state(0), predicted: Vec::new(), reductions: 0 };
    let (pushed, token) = (&mut Vec::new(), (Lexeme { terminal, span: Span::at(0) }, Origin::Input));
    let outcome = drive(tables, &mut Overlay::new(base, pushed, usize::MAX), token, Steps::Feed, &mut sink, |_, _| {});
    let places = if matches!(tables.driver, Driver::Lr(_)) { alloc::vec![sink.top] } else { sink.predicted };
    (matches!(outcome, Err(Halt) | Ok(Outcome::Split)) && sink.reductions <= MAX_REDUCTIONS).then_some(places)
}

/// Notes where the driver goes, and halts it at the shift.
struct Places {
    top: State,
    predicted: Vec<State>,
    reductions: usize,
}

impl EventSink for Places {
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        Err(Halt)
    }

    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        self.reductions += 1;
        if self.reductions > MAX_REDUCTIONS { Err(Halt) } else { Ok(tables.shape(production)) }
    }

    fn predict(&mut self, alternative: State) -> Result<(), Halt> {
        self.predicted.push(alternative);
        Ok(())
    }

    fn settled(&mut self, top: State) {
        self.top = top;
    }
}
