//! Builds a pattern's assertions into its NFA.
//!
//! Each state is paired with what the assertions need to know: the class of the last character, and the characters
//! that may come next. An assertion then either holds or ends the path. What is still open at the start or at the end
//! of a match is left to the lexer, as the looks of an ending.

use regex_syntax::hir::Hir;

use super::char_set::CharSet;
use super::look::{Assertion, Look, has_assertion};
use super::nfa::{Nfa, NfaStateId};
use super::spec::{ModeId, PatternId, TooLarge};
use crate::index::IndexVec;
use crate::lean::SortedMap;

/// The look-behinds of one pattern may tell this many classes of characters apart.
const MAX_CLASSES: usize = 32;
/// Pairing states may compare this many bounds of sets.
const MAX_STEPS: usize = 20_000_000;

pub enum Refusal {
    TooLarge(TooLarge),
    Unsupported { message: &'static str, help: &'static str },
}

impl From<TooLarge> for Refusal {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit)
    }
}

/// The regexes of long look-aheads. Each gets modes of its own, after the grammar's.
pub struct LookAheads {
    next_mode: usize,
    regexes: Vec<(Hir, Written, Starts)>,
}

/// The mode that a look-ahead starts in after each class of characters.
type Starts = Vec<(CharSet, ModeId)>;

impl LookAheads {
    pub fn new(modes: usize) -> Self {
        Self { next_mode: modes, regexes: Vec::new() }
    }

    fn starts(&mut self, hir: &Hir) -> Result<Vec<(CharSet, ModeId)>, Refusal> {
        if let Some(known) = self.regexes.iter().find(|known| known.0 == *hir) {
            return Ok(known.2.clone());
        }
        let written = Written::new(hir, None)?;
        let modes = (self.next_mode as u32..).map(ModeId);
        let starts: Vec<(CharSet, ModeId)> =
            written.start_classes().map(|class| written.class(class)).zip(modes).collect();
        self.next_mode += starts.len();
        self.regexes.push((hir.clone(), written, starts.clone()));
        Ok(starts)
    }

    pub fn add_to(&self, nfa: &mut Nfa, modes: &mut Vec<Vec<PatternId>>) -> Result<(), TooLarge> {
        for (_, written, _) in &self.regexes {
            for class in written.start_classes() {
                modes.push(vec![nfa.begin_pattern()?]);
                written.add_branch(nfa, class, None)?;
            }
        }
        Ok(())
    }
}

/// Adds one pattern, which matches nothing if it is refused.
pub fn add_pattern(nfa: &mut Nfa, hir: &Hir, look_aheads: &mut LookAheads) -> Result<(), Refusal> {
    if !has_assertion(hir) {
        return Ok(nfa.add_pattern(hir).map(drop)?);
    }
    let pattern = nfa.begin_pattern()?;
    let written = Written::new(hir, Some(look_aheads))?;
    nfa.patterns[pattern].is_lazy = written.nfa.patterns[PatternId(0)].is_lazy;
    for class in written.start_classes() {
        written.add_branch(nfa, class, class.map(|_| Look::Behind(written.class(class))))?;
    }
    Ok(())
}

/// An index into [`Written::classes`], or nothing where no assertion asks.
type LastClass = Option<usize>;

/// A pattern's NFA with its assertions still in it.
struct Written {
    nfa: Nfa,
    /// The assertion on each state's ε-edge, with its look if it is a long look-ahead.
    assertions: IndexVec<NfaStateId, Option<(Assertion, Option<Look>)>>,
    /// No look-behind tells two characters of one class apart.
    classes: Vec<CharSet>,
    /// Whether a look-behind can be reached without reading.
    looks_behind: IndexVec<NfaStateId, bool>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Paired {
    state: NfaStateId,
    last: LastClass,
    next: CharSet,
    follows: Vec<Look>,
}

impl Written {
    /// Inside a long look-ahead there are no `look_aheads` to add to.
    fn new(hir: &Hir, mut look_aheads: Option<&mut LookAheads>) -> Result<Self, Refusal> {
        let mut nfa = Nfa::default();
        nfa.add_pattern(hir)?;
        let mut assertions = IndexVec::filled(None, nfa.states.len());
        let mut classes = vec![CharSet::all()];
        let (mut behind, mut far_ahead): (Vec<NfaStateId>, Vec<NfaStateId>) = Default::default();
        for (state, assertion) in std::mem::take(&mut nfa.assertions) {
            let look = match (&assertion, &mut look_aheads) {
                (Assertion::LongLookBehind, _) => return Err(LONG_LOOK_BEHIND),
                (Assertion::Follows(..), None) => return Err(NESTED_LOOK_AHEAD),
                (Assertion::Follows(..), _) if nfa.patterns[PatternId(0)].is_lazy => return Err(LAZY_LOOK_AHEAD),
                (&Assertion::Follows(ref regex, is_wanted), Some(look_aheads)) => {
                    far_ahead.push(state);
                    Some(Look::Follows { starts: look_aheads.starts(regex)?, is_wanted })
                }
                (Assertion::Between(pairs), _) => {
                    for (before, _) in pairs.iter().filter(|pair| pair.0 != CharSet::all()) {
                        behind.push(state);
                        classes = classes.iter().flat_map(|class| [class.and(before), class.without(before)]).collect();
                        classes.retain(|class| !class.is_empty());
                    }
                    None
                }
            };
            if classes.len() > MAX_CLASSES {
                return Err(TooLarge {
                    pattern: PatternId(0),
                    limit: MAX_CLASSES,
                    unit: "classes in its look-behinds",
                }
                .into());
            }
            assertions[state] = Some((assertion, look));
        }
        let reads = reaching(&nfa, nfa.states.ids().filter(|&state| nfa.states[state].edge.is_some()).collect());
        if far_ahead.iter().any(|&state| reads[state]) {
            return Err(INNER_LOOK_AHEAD);
        }
        Ok(Self { looks_behind: reaching(&nfa, behind), nfa, assertions, classes })
    }

    fn classes_at(&self, state: NfaStateId) -> impl Iterator<Item = LastClass> + use<> {
        let is_asked = self.looks_behind[state];
        (0..if is_asked { self.classes.len() } else { 1 }).map(move |class| is_asked.then_some(class))
    }

    fn start_classes(&self) -> impl Iterator<Item = LastClass> + use<> {
        self.classes_at(self.nfa.patterns[PatternId(0)].start)
    }

    fn class(&self, class: LastClass) -> CharSet {
        class.map_or_else(CharSet::all, |class| self.classes[class].clone())
    }

    /// Adds, to the newest pattern of `nfa`, the matches that come after a character of this class.
    fn add_branch(&self, nfa: &mut Nfa, last: LastClass, behind: Option<Look>) -> Result<(), TooLarge> {
        let own = &self.nfa.patterns[PatternId(0)];
        let first = nfa.begin_branch()?;
        let mut pending = vec![(Paired { state: own.start, last, next: CharSet::all(), follows: Vec::new() }, first)];
        let (mut known, mut steps): (SortedMap<Paired, NfaStateId>, usize) = (SortedMap::new(), 0);
        while let Some((paired, id)) = pending.pop() {
            let state = &self.nfa.states[paired.state];
            // Each way on, with the characters that it reads.
            let mut ways: Vec<(Option<CharSet>, Paired)> = Vec::new();
            match (&self.assertions[paired.state], state.edge) {
                (Some((Assertion::Between(pairs), _)), _) => {
                    let allowed = pairs.iter().filter(|pair| self.class(paired.last).is_within(&pair.0));
                    let next = allowed.fold(CharSet::default(), |all, pair| all.or(&pair.1)).and(&paired.next);
                    ways.extend(
                        (!next.is_empty()).then(|| (None, Paired { state: state.epsilons[0], next, ..paired.clone() })),
                    );
                }
                (Some((_, look)), _) => {
                    let mut follows = paired.follows.clone();
                    follows.extend(look.clone().filter(|look| !paired.follows.contains(look)));
                    ways.push((None, Paired { state: state.epsilons[0], follows, ..paired.clone() }));
                }
                (None, Some((set, target))) => {
                    let set = CharSet::of(&self.nfa.sets[set]).and(&paired.next);
                    for last in self.classes_at(target) {
                        let after = Paired { state: target, last, next: CharSet::all(), follows: Vec::new() };
                        ways.push((Some(set.and(&self.class(last))), after));
                    }
                }
                (None, None) => {
                    ways.extend(state.epsilons.iter().map(|&state| (None, Paired { state, ..paired.clone() })))
                }
            }
            if paired.state == own.accept {
                let ahead = (paired.next != CharSet::all()).then(|| Look::Ahead(paired.next.clone()));
                nfa.end_at(id, behind.clone().into_iter().chain(ahead).chain(paired.follows).collect());
            }
            for (set, mut way) in ways.into_iter().filter(|way| !way.0.as_ref().is_some_and(CharSet::is_empty)) {
                way.last = way.last.filter(|_| self.looks_behind[way.state]);
                steps += way.next.0.len() + set.as_ref().map_or(0, |set| set.0.len()) + self.class(paired.last).0.len();
                if steps > MAX_STEPS {
                    return Err(TooLarge {
                        pattern: nfa.states[id].pattern,
                        limit: MAX_STEPS,
                        unit: "steps for its assertions",
                    });
                }
                let target = match known.get(&way) {
                    Some(&target) => target,
                    None => {
                        let target = nfa.add_state()?;
                        known.insert(way.clone(), target);
                        pending.push((way, target));
                        target
                    }
                };
                nfa.link(id, set.map(|set| set.characters()), target)?;
            }
        }
        Ok(())
    }
}

/// The states from which ε-edges lead to one of `targets`.
fn reaching(nfa: &Nfa, mut targets: Vec<NfaStateId>) -> IndexVec<NfaStateId, bool> {
    let mut sources: IndexVec<NfaStateId, Vec<NfaStateId>> = IndexVec::filled(Vec::new(), nfa.states.len());
    for (source, state) in nfa.states.entries() {
        for &target in &state.epsilons {
            sources[target].push(source);
        }
    }
    let mut reaches = IndexVec::filled(false, nfa.states.len());
    while let Some(state) = targets.pop() {
        if !std::mem::replace(&mut reaches[state], true) {
            targets.extend_from_slice(&sources[state]);
        }
    }
    reaches
}

const LONG_LOOK_BEHIND: Refusal = Refusal::Unsupported {
    message: "a look-behind can see only one character, or the lexer would read the same text again and again",
    help: "to match only after certain tokens, make this one #[contextual]",
};
const INNER_LOOK_AHEAD: Refusal = Refusal::Unsupported {
    message: "a look-ahead of more than one character must end the pattern, or lexing would not stay linear",
    help: "look at one character here, as in `a(?!b)c`; to stop at a closing text, write a lazy `.*?` before it",
};
const LAZY_LOOK_AHEAD: Refusal = Refusal::Unsupported {
    message: "a lazy repetition cannot stop at a look-ahead of more than one character, or lexing would not stay linear",
    help: "say what may repeat: for `.+?(?=ab)`, write `([^a]|a(?!b))+`",
};
const NESTED_LOOK_AHEAD: Refusal = Refusal::Unsupported {
    message: "a look-ahead inside another can see only one character",
    help: "write them one after the other: `(?=a)(?!ab)`",
};
