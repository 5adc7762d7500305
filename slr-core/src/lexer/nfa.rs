//! Thompson's construction, over characters. States are made in the order of the dragon book's figures.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::char_set::{CharRange, ranges};
use super::look::{Assertion, Look};
use super::spec::{PatternId, TooLarge};
use crate::index::{IndexVec, define_id};
use crate::lean::SortedMap;

const MAX_STATES: usize = 200_000;

define_id!(NfaStateId);
define_id!(CharSetId);
define_id!(EndingId);

#[derive(Default)]
pub struct Nfa {
    pub states: IndexVec<NfaStateId, NfaState>,
    /// The sets that label edges, each once.
    pub sets: IndexVec<CharSetId, Vec<CharRange>>,
    pub patterns: IndexVec<PatternId, Fragment>,
    pub endings: IndexVec<EndingId, Ending>,
    pub roles: IndexVec<NfaStateId, Role>,
    /// The states whose ε-edge is taken only if an assertion holds.
    pub(super) assertions: Vec<(NfaStateId, Assertion)>,
    set_ids: SortedMap<Vec<CharRange>, CharSetId>,
}

pub struct NfaState {
    pub pattern: PatternId,
    /// The preferred one first.
    pub epsilons: Vec<NfaStateId>,
    pub edge: Option<(CharSetId, NfaStateId)>,
}

/// The part of the NFA that matches one pattern.
pub struct Fragment {
    pub start: NfaStateId,
    /// Unless it has assertions, which give it several.
    pub accept: NfaStateId,
    /// Whether it has a lazy repetition, so that the order of its ε-edges matters.
    pub is_lazy: bool,
    /// Whether a match can be turned down for something other than its looks.
    pub is_conditional: bool,
}

/// A way for a pattern to match.
pub struct Ending {
    pub pattern: PatternId,
    pub looks: Vec<Look>,
    /// The characters that its look ahead allows, if it has one of one character.
    pub next: Option<CharSetId>,
}

#[derive(Clone, Copy)]
pub struct Role {
    /// The first state of its pattern; or if that looks behind, of its copy for one class of characters.
    pub branch: NfaStateId,
    pub ending: Option<EndingId>,
}

impl Nfa {
    /// An assertion becomes an ε-edge, and is listed.
    pub fn add_pattern(&mut self, hir: &Hir) -> Result<PatternId, TooLarge> {
        let pattern = self.begin_pattern()?;
        self.patterns[pattern].accept = self.build(hir, self.patterns[pattern].start, &mut Vec::new())?;
        self.end_at(self.patterns[pattern].accept, Vec::new());
        Ok(pattern)
    }

    /// Adds a pattern that has only its start.
    pub(super) fn begin_pattern(&mut self) -> Result<PatternId, TooLarge> {
        let start = NfaStateId(self.states.len() as u32);
        let pattern = self.patterns.push(Fragment { start, accept: start, is_lazy: false, is_conditional: false });
        self.add_state()?;
        self.roles[start].branch = start;
        Ok(pattern)
    }

    /// Adds a state that the start of the newest pattern leads to.
    pub(super) fn begin_branch(&mut self) -> Result<NfaStateId, TooLarge> {
        let first = self.add_state()?;
        self.roles[first].branch = first;
        self.link(self.patterns[self.current_pattern()].start, None, first).map(|()| first)
    }

    pub(super) fn end_at(&mut self, state: NfaStateId, looks: Vec<Look>) {
        let next =
            looks.iter().find_map(|look| if let Look::Ahead(set) = look { Some(set.characters()) } else { None });
        let next = next.map(|characters| self.intern(characters));
        self.roles[state].ending = Some(self.endings.push(Ending { pattern: self.states[state].pattern, looks, next }));
    }

    /// Adds the least preferred way from one state to another, which reads one of `characters` or nothing.
    pub(super) fn link(
        &mut self,
        from: NfaStateId,
        characters: Option<Vec<CharRange>>,
        mut to: NfaStateId,
    ) -> Result<(), TooLarge> {
        if let Some(characters) = characters {
            let reader = self.add_state()?;
            self.states[reader].edge = Some((self.intern(characters), to));
            to = reader;
        }
        self.states[from].epsilons.push(to);
        Ok(())
    }

    fn current_pattern(&self) -> PatternId {
        PatternId(self.patterns.len() as u32 - 1)
    }

    pub(super) fn add_state(&mut self) -> Result<NfaStateId, TooLarge> {
        let pattern = self.current_pattern();
        if self.states.len() == MAX_STATES {
            return Err(TooLarge { pattern, limit: MAX_STATES, unit: "NFA states" });
        }
        self.roles.push(Role { branch: self.roles.last().map_or(NfaStateId(0), |role| role.branch), ending: None });
        Ok(self.states.push(NfaState { pattern, epsilons: Vec::new(), edge: None }))
    }

    fn intern(&mut self, ranges: Vec<CharRange>) -> CharSetId {
        *self.set_ids.get_or_insert_with(ranges, |ranges| self.sets.push(ranges.clone()))
    }

    fn add_edge(&mut self, from: NfaStateId, set: CharSetId) -> Result<NfaStateId, TooLarge> {
        let to = self.add_state()?;
        self.states[from].edge = Some((set, to));
        Ok(to)
    }

    /// Builds `hir` from a state that has no edges yet, and returns its end, which has none either. `seen` has the
    /// classes met so far, so that repeating a large one costs no more than repeating a small one.
    fn build<'hir>(&mut self, hir: &'hir Hir, from: NfaStateId, seen: &mut Seen<'hir>) -> Result<NfaStateId, TooLarge> {
        let assertion = Assertion::of(hir);
        let kind = if assertion.is_some() { &HirKind::Empty } else { hir.kind() };
        self.assertions.extend(assertion.map(|assertion| (from, assertion)));
        match kind {
            HirKind::Empty | HirKind::Look(_) => {
                let end = self.add_state()?;
                self.states[from].epsilons.push(end);
                Ok(end)
            }
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().try_fold(from, |end, character| {
                    let set = self.intern(vec![CharRange::new(character, character)]);
                    self.add_edge(end, set)
                })
            }
            HirKind::Class(class) => {
                let known = seen.iter().rev().take(64).find(|entry| std::ptr::eq(entry.0, class)).map(|entry| entry.1);
                let set = known.unwrap_or_else(|| self.intern(ranges(class)));
                seen.extend(known.is_none().then_some((class, set)));
                self.add_edge(from, set)
            }
            HirKind::Capture(capture) => self.build(&capture.sub, from, seen),
            HirKind::Concat(parts) => parts.iter().try_fold(from, |end, part| self.build(part, end, seen)),
            HirKind::Alternation(branches) => {
                let mut ends: Vec<NfaStateId> = Vec::new();
                for branch in branches {
                    let start = self.add_state()?;
                    self.states[from].epsilons.push(start);
                    ends.push(self.build(branch, start, seen)?);
                }
                let end = self.add_state()?;
                for branch_end in ends {
                    self.states[branch_end].epsilons.push(end);
                }
                Ok(end)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, from, seen),
        }
    }

    fn repeat<'hir>(
        &mut self,
        repetition: &'hir Repetition,
        mut from: NfaStateId,
        seen: &mut Seen<'hir>,
    ) -> Result<NfaStateId, TooLarge> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let pattern = self.current_pattern();
        self.patterns[pattern].is_lazy |= !greedy;
        let choice = |more: NfaStateId, done: NfaStateId| if greedy { vec![more, done] } else { vec![done, more] };
        // Without an upper bound, the last copy that must match is the loop itself.
        for _ in u32::from(max.is_none())..min {
            from = self.build(sub, from, seen)?;
        }
        // Each further copy, by the state before it and its start.
        let mut copies: Vec<(NfaStateId, NfaStateId)> = Vec::new();
        for _ in 0..max.map_or(1, |max| max - min) {
            let start = self.add_state()?;
            copies.push((from, start));
            from = self.build(sub, start, seen)?;
        }
        let Some(&(_, last_start)) = copies.last() else { return Ok(from) };
        let end = self.add_state()?;
        self.states[from].epsilons = if max.is_none() { choice(last_start, end) } else { vec![end] };
        for (before, start) in copies {
            self.states[before].epsilons = if max.is_none() && min > 0 { vec![start] } else { choice(start, end) };
        }
        Ok(end)
    }
}

type Seen<'hir> = Vec<(&'hir Class, CharSetId)>;
