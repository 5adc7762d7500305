//! Finds the rules with a `#[name]` that the expected terminals would start.
//!
//! Generated code reaches this module only through [`RuleNames::new`], so a grammar with no such rule links none of it.

use alloc::vec::Vec;

use crate::driver::{Outcome, Sink, Stack, feed};
use crate::glr::BaseStack;
use crate::tables::{Cells, Driver, Production, Shape, State, Tables, Terminal};

/// A terminal is followed through at most this many reductions, so that a deep stack does not make each error slow.
const MAX_REDUCTIONS: usize = 200;

pub struct NamedRule {
    name: &'static str,
    /// The terminals that can start it.
    first: Cells,
    /// The LR states in which it can start, or the positions of its LL alternatives. Empty if they are not known.
    places: Cells,
}

impl NamedRule {
    pub const fn new(name: &'static str, first: Cells, places: Cells) -> Self {
        Self { name, first, places }
    }
}

type Named = Vec<(Terminal, &'static str)>;
type Find = fn(&[NamedRule], &Tables, &[Terminal], Option<&mut dyn BaseStack>) -> Named;

pub struct RuleNames {
    /// A rule comes before those that it can begin with.
    rules: &'static [NamedRule],
    find: Find,
}

impl RuleNames {
    #[cfg_attr(debug_assertions, inline)]
    pub const fn new(rules: &'static [NamedRule]) -> Self {
        Self { rules, find }
    }

    /// Where the stack is not known, a rule is named if all that can start it is expected.
    pub(crate) fn of(&self, tables: &Tables, expected: &[Terminal], stack: Option<&mut dyn BaseStack>) -> Named {
        (self.find)(self.rules, tables, expected, stack)
    }
}

fn numbers(cells: Cells) -> impl Iterator<Item = u32> {
    (0..cells.len()).map(move |index| cells.get(index))
}

#[cfg_attr(debug_assertions, inline)]
fn find(rules: &[NamedRule], tables: &Tables, expected: &[Terminal], mut stack: Option<&mut dyn BaseStack>) -> Named {
    let mut named = Vec::new();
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
    let top = base.state(0);
    let is_lr = matches!(tables.driver, Driver::Lr(_));
    let mut watcher = Watcher { tables, is_lr, places: Vec::from_iter(is_lr.then_some(top)), reductions: 0 };
    let outcome = feed(tables, &mut Trial { base, popped: 0, pushed: Vec::new(), top }, terminal, &mut watcher);
    matches!(outcome, Err(Stop::Shifted) | Ok(Outcome::Split)).then_some(watcher.places)
}

/// What is left of `base` under its top and `popped` more states, then `pushed`, and then `top`.
struct Trial<'a> {
    base: &'a mut dyn BaseStack,
    popped: usize,
    pushed: Vec<State>,
    top: State,
}

impl Stack for Trial<'_> {
    fn top(&self) -> State {
        self.top
    }

    fn set_top(&mut self, state: State) {
        self.top = state;
    }

    fn push(&mut self, state: State) -> bool {
        self.pushed.push(core::mem::replace(&mut self.top, state));
        true
    }

    fn has_room(&self) -> bool {
        true
    }

    fn pop(&mut self, count: usize) {
        for _ in 0..count {
            self.top = self.pushed.pop().unwrap_or_else(|| {
                self.popped += 1;
                self.base.state(self.popped)
            });
        }
    }
}

enum Stop {
    Shifted,
    TooFar,
}

struct Watcher<'a> {
    tables: &'a Tables,
    is_lr: bool,
    places: Vec<State>,
    reductions: usize,
}

impl Sink<Trial<'_>> for Watcher<'_> {
    type Error = Stop;

    fn shift(&mut self) -> Result<(), Stop> {
        Err(Stop::Shifted)
    }

    fn reduce(&mut self, production: Production) -> Result<Shape, Stop> {
        self.reductions += 1;
        if self.reductions > MAX_REDUCTIONS { Err(Stop::TooFar) } else { Ok(self.tables.shape(production)) }
    }

    fn predict(&mut self, alternative: State) -> Result<(), Stop> {
        self.places.push(alternative);
        Ok(())
    }

    fn settled(&mut self, stack: &Trial<'_>) {
        if self.is_lr {
            self.places[0] = stack.top;
        }
    }
}
