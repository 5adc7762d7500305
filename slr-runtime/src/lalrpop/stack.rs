//! A stack of states with no limit, and the questions that an error asks of it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::push;
use crate::driver::{Outcome, Stack, admits_at_once, feed_quietly};
use crate::tables::{State, Tables, Terminal, TerminalInfo};

/// Whether these are a terminal's names in the grammar and in errors. A literal and a regex may share the first.
pub fn is_named(info: &TerminalInfo, (ours, theirs): (&str, &str)) -> bool {
    info.name == ours && theirs != if info.quoted.is_empty() { format!("{ours:?}") } else { format!("r#{ours:?}#") }
}

/// From the bottom up: `floor`, which is only read, then `pushed`, and then `top`.
pub struct States<'a> {
    floor: &'a [State],
    pushed: Vec<State>,
    top: State,
}

impl States<'_> {
    pub fn new(start: State) -> Self {
        Self { floor: &[], pushed: Vec::with_capacity(32), top: start }
    }

    /// The number of symbols on it.
    pub fn depth(&self) -> usize {
        self.pushed.len()
    }

    /// A stack to try things on, which has the lowest `depth` symbols of this one.
    fn trial(&self, depth: usize) -> States<'_> {
        States { floor: &self.pushed[..depth], pushed: Vec::new(), top: self.state(depth) }
    }

    fn state(&self, depth: usize) -> State {
        self.pushed.get(depth).copied().unwrap_or(self.top)
    }

    /// Whether the state at `depth` has a move for `terminal` that starts with a reduction.
    pub fn reduces_on(&self, tables: &Tables, depth: usize, terminal: Terminal) -> bool {
        admits_at_once(tables, self.state(depth), terminal).is_none()
    }

    pub fn shifts(&self, tables: &Tables, depth: usize, terminal: Terminal) -> bool {
        admits_at_once(tables, self.state(depth), terminal) == Some(true)
    }

    /// Whether these terminals can follow the lowest `depth` symbols.
    #[cfg_attr(debug_assertions, inline)]
    pub fn admits(&self, tables: &Tables, depth: usize, terminals: &[Terminal]) -> bool {
        let mut trial = self.trial(depth);
        terminals.iter().all(|&terminal| feed_quietly(tables, &mut trial, terminal, &mut 0) != Outcome::Rejected)
    }

    /// The terminals that can come next, as LALRPOP lists them: those among `known` in that order and by their second
    /// name, and others in the order of the grammar.
    #[cfg_attr(debug_assertions, inline)]
    pub fn expected(&self, tables: &Tables, known: &[(&str, &str)]) -> Vec<String> {
        let mut admitted: Vec<Terminal> = tables.tokens().collect();
        admitted.retain(|&terminal| self.admits(tables, self.depth(), &[terminal]));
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

    #[cold]
    fn pop_into_floor(&mut self, count: usize) {
        let depth = self.floor.len() + self.pushed.len() - count;
        self.pushed.clear();
        (self.floor, self.top) = (&self.floor[..depth], self.floor[depth]);
    }
}

impl Stack for States<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.top = state;
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> bool {
        push(&mut self.pushed, core::mem::replace(&mut self.top, state));
        true
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        true
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        let depth = self.pushed.len().wrapping_sub(count);
        let Some(&top) = self.pushed.get(depth) else { return self.pop_into_floor(count) };
        self.top = top;
        self.pushed.truncate(depth);
    }
}
