//! Patterns that match only in some places: contextual tokens, assertions and conditions.
//!
//! A DFA state's match is the first of a chain, best first, in which each but the last has a [`Guard`]. The scanner
//! gathers the matches of every length, and takes the best whose guard lets it pass. Generated code reaches this module
//! only through [`Guards::new`], so a grammar with no guard links none of it.

use alloc::vec::Vec;

use super::gather::{Hit, NEAR};
use super::{Lexicon, Look, ParserContext, Question, Scanner, TokenOrSkip, gather};
use crate::base::Span;

/// What must hold for an effect's pattern to match.
pub struct Guard {
    /// The number of the next best match of the same length, or 0.
    pub(super) otherwise: u32,
    pub(super) is_contextual: bool,
    splits: bool,
    condition: Option<u32>,
    pub(super) looks: &'static [Look],
}

impl Guard {
    pub const fn new(otherwise: u32) -> Self {
        Self { otherwise, is_contextual: false, splits: false, condition: None, looks: &[] }
    }

    pub const fn contextual(self) -> Self {
        Self { is_contextual: true, ..self }
    }

    pub const fn splits(self) -> Self {
        Self { splits: true, ..self }
    }

    pub const fn with_condition(self, condition: u32) -> Self {
        Self { condition: Some(condition), ..self }
    }

    pub const fn with_looks(self, looks: &'static [Look]) -> Self {
        Self { looks, ..self }
    }

    /// Whether it asks at most that its terminal can come next, and about the text around it.
    #[inline(always)]
    pub(super) fn is_simple(&self) -> bool {
        !self.splits && self.condition.is_none()
    }

    pub(super) fn looks_hold(&self, guards: &Guards, scanner: &mut Scanner<'_>, span: Span) -> bool {
        self.looks.iter().all(|look| look.holds(guards, scanner, span))
    }
}

/// Where the fast scanner stopped: the number of the match there or 0, and its end.
type Hint = Option<(u32, usize)>;

pub struct Guards {
    /// By effect.
    guards: &'static [Guard],
    /// For the first loops of the DFA, the contextual terminal that alone lies behind each, or 0.
    pub(super) gates: &'static [u32],
    pub(crate) has_conditions: bool,
    pub(crate) has_splits: bool,
    /// Whether a pattern matches only at the start of the text. Blanks take no account of those.
    pub(super) has_anchors: bool,
    choose: fn(&Guards, &mut Scanner<'_>, Hint, &mut dyn ParserContext) -> TokenOrSkip,
}

impl Guards {
    pub const fn new(guards: &'static [Guard]) -> Self {
        let (mut index, mut has_conditions, mut has_splits, mut has_anchors) = (0, false, false, false);
        while index < guards.len() {
            has_conditions |= guards[index].condition.is_some();
            has_splits |= guards[index].splits;
            has_anchors |= Look::any_is_anchor(guards[index].looks);
            index += 1;
        }
        Self { guards, gates: &[], has_conditions, has_splits, has_anchors, choose }
    }

    pub const fn with_gates(self, gates: &'static [u32]) -> Self {
        Self { gates, ..self }
    }

    /// The guard of the match that has this number, if it is an effect.
    #[inline(always)]
    pub(super) fn of(&self, lexicon: &Lexicon, number: u32) -> Option<&'static Guard> {
        self.guards.get(lexicon.effect_index(number))
    }

    /// The numbers of all matches of one length, from the best.
    pub(super) fn chain(&self, lexicon: &Lexicon, best: u32) -> impl Iterator<Item = u32> {
        let next = move |&number: &u32| Some(self.of(lexicon, number)?.otherwise);
        core::iter::successors(Some(best), next).take_while(|&number| number != 0)
    }

    /// Passes the best match at the scanner's position.
    pub(super) fn choose(&self, scanner: &mut Scanner<'_>, hint: Hint, context: &mut dyn ParserContext) -> TokenOrSkip {
        (self.choose)(self, scanner, hint, context)
    }
}

fn choose(guards: &Guards, scanner: &mut Scanner<'_>, hint: Hint, context: &mut dyn ParserContext) -> TokenOrSkip {
    let lexicon = scanner.lexicon;
    let mut checker = GuardChecker { guards, context, failed_conditions: Vec::new(), absent: None };
    if let Some((best, end)) = hint {
        let mut hits = guards.chain(lexicon, best).map(|number| Hit { number, end });
        if let Some(hit) = hits.find(|&hit| checker.passes(scanner, hit))
            && !checker.splits(lexicon, hit)
        {
            return scanner.take(hit.number, end);
        }
    }
    let (hits, reach) = gather::gather(guards, scanner, checker.context);
    let mut rest = hits.iter().copied();
    let mut best = rest.find(|&hit| checker.passes(scanner, hit));
    let mut passed_over: Vec<u32> = Vec::new();
    while let Some(hit) = best.filter(|&hit| checker.splits(lexicon, hit)) {
        // A token is no rival to itself at another length.
        passed_over.extend(lexicon.terminal_of(hit.number).map(|terminal| terminal.0));
        let is_other = |hit: Hit| lexicon.terminal_of(hit.number).is_none_or(|it| !passed_over.contains(&it.0));
        let rival = rest.find(|&hit| is_other(hit) && checker.passes(scanner, hit));
        if passed_over.len() > usize::from(scanner.rank) {
            let terminal = rival.and_then(|rival| lexicon.terminal_of(rival.number));
            scanner.has_rival = terminal.is_some_and(|terminal| checker.context.admits(terminal));
            break;
        }
        best = rival;
    }
    // With no other match, the parser is given the contextual token, to name it in its error.
    let Hit { number, end } = best.or(checker.absent).unwrap_or(Hit { number: 0, end: reach });
    scanner.memory().findings.hits = hits;
    // The fast scanner passes every gate.
    let reach = hint.map_or(reach, |hint| hint.1.max(reach));
    if reach - end >= NEAR {
        scanner.overshot(end, reach);
    }
    scanner.take(number, end)
}

struct GuardChecker<'a> {
    guards: &'a Guards,
    context: &'a mut dyn ParserContext,
    failed_conditions: Vec<u32>,
    /// The best match that failed only because its terminal cannot come next.
    absent: Option<Hit>,
}

impl GuardChecker<'_> {
    fn splits(&self, lexicon: &Lexicon, hit: Hit) -> bool {
        self.guards.of(lexicon, hit.number).is_some_and(|guard| guard.splits)
    }

    fn passes(&mut self, scanner: &mut Scanner<'_>, hit: Hit) -> bool {
        let (lexicon, span) = (scanner.lexicon, Span::new(scanner.position, hit.end));
        let Some(guard) = self.guards.of(lexicon, hit.number) else { return true };
        if !guard.looks_hold(self.guards, scanner, span) {
            return false;
        }
        let exists = !guard.is_contextual || lexicon.terminal_of(hit.number).is_none_or(|it| self.context.admits(it));
        if !exists && self.absent.is_some() {
            return false;
        }
        if let Some(condition) = guard.condition {
            // Asking about every start of a long match would take quadratic time.
            let has_failed = self.failed_conditions.contains(&condition);
            if has_failed && span.len() > NEAR || !self.context.answer(Question::Holds(condition, span)) {
                self.failed_conditions.extend((!has_failed).then_some(condition));
                return false;
            }
        }
        if !exists {
            self.absent = Some(hit);
        }
        exists
    }
}
