//! Finds the rules with a `#[name]` that the expected terminals would start, and the named levels of operators.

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

/// Where the stack is not known, a rule is named if all that can start it is expected, and an operator if something
/// is expected that comes only after an operand.
#[cfg_attr(debug_assertions, inline)]
pub fn name_rules(tables: &Tables, expected: &[Terminal], mut stack: Option<&mut dyn BaseStack>) -> Named {
    let (rules, mut named) = (tables.rule_names.map_or(&[][..], |names| names.0), Vec::new());
    let numbers = |cells: Cells| (0..cells.len()).map(move |index| cells.get(index));
    for &terminal in expected {
        let mut started = rules.iter().filter(|rule| numbers(rule.first).any(|first| first == terminal.0)).peekable();
        let places = started.peek().and(stack.as_mut()).and_then(|stack| places(tables, *stack, terminal));
        let is_expected = |number: u32| expected.contains(&Terminal(number));
        let rule = started.find(|rule| {
            let is_here = |places: &[State]| numbers(rule.places).any(|place| places.contains(&State(place)));
            match (&places, rule.after_operand) {
                (Some((places, _)), None) if rule.places.len() > 0 => is_here(places),
                (_, None) => numbers(rule.first).all(is_expected),
                (Some((places, is_split)), Some(_)) if !is_split || is_here(places) => is_here(places),
                // A split may come before the operand is reduced, and then hides where the operator is shifted.
                (_, Some(after_operand)) => numbers(after_operand).any(is_expected),
            }
        });
        named.extend(rule.map(|rule| (terminal, rule.name)));
    }
    named
}

/// The LR state that would shift `terminal`. Or the LL alternatives that it would choose, and the positions after its
/// match and after the calls that lead there; no alternative starts at one of those. With them comes whether
/// the driver stopped at a split.
#[cfg_attr(debug_assertions, inline)]
fn places(tables: &Tables, base: &mut dyn BaseStack, terminal: Terminal) -> Option<(Vec<State>, bool)> {
    let is_lr = matches!(tables.driver, Driver::Lr(_));
    let mut sink = Places { is_lr, top: base.state(0), predicted: Vec::new(), reductions: 0, is_matched: false };
    let (pushed, token) = (&mut Vec::new(), (Lexeme { terminal, span: Span::at(0) }, Origin::Input));
    let outcome = drive(tables, &mut Overlay::new(base, pushed, usize::MAX), token, Steps::Feed, &mut sink, |_, _| {});
    let mut places = alloc::vec![sink.top];
    if !is_lr {
        places.append(&mut sink.predicted);
        places.append(pushed);
    }
    let is_reached = matches!(outcome, Err(Halt) | Ok(Outcome::Split | Outcome::Shifted));
    (is_reached && sink.reductions <= MAX_REDUCTIONS).then_some((places, matches!(outcome, Ok(Outcome::Split))))
}

/// Notes where the driver goes. It halts an LR driver before the shift, and an LL driver after it.
struct Places {
    is_lr: bool,
    top: State,
    predicted: Vec<State>,
    reductions: usize,
    is_matched: bool,
}

impl EventSink for Places {
    fn shift(&mut self, _lexeme: Lexeme, _origin: Origin) -> Result<(), Halt> {
        self.is_matched = true;
        if self.is_lr { Err(Halt) } else { Ok(()) }
    }

    fn reduce(&mut self, tables: &Tables, production: Production, _lookahead: Span) -> Result<Shape, Halt> {
        self.reductions += usize::from(!self.is_matched);
        if self.is_matched || self.reductions > MAX_REDUCTIONS { Err(Halt) } else { Ok(tables.shape(production)) }
    }

    fn predict(&mut self, alternative: State) -> Result<(), Halt> {
        self.predicted.push(alternative);
        Ok(())
    }

    fn settled(&mut self, top: State) {
        self.top = top;
    }
}
