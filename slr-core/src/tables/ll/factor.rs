//! Left factoring, through leading nonterminals too.
//!
//! It works like the subset construction. A thread is one way through the source rules, and each new rule stands for
//! the set of threads that are still alive after a common prefix. Where threads that begin differently could match
//! the same terminal, the rules that they begin with are unfolded. A set that comes up again becomes a loop.

use super::draft::{Alternative, Draft, Part, Position, Rules};
use super::tails::Tails;
use super::{Dot, LlRuleId, LlStep};
use crate::analyse::digraph::{Relation, for_each_component};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Overlap, ProductionId, TerminalSet};
use crate::index::IndexVec;
use crate::lean::{SortedMap, sort_by};
use crate::tables::common::budget::Budget;
use crate::tables::common::interner::Interner;
use std::collections::VecDeque;

/// A thread that is this deep in one rule does not unfold it again: brackets can nest further than any table.
const MAX_NESTING: usize = 2;
/// The frames that unfolding may create for one source rule, and for all. Past that, overlaps stay conflicts.
const MAX_FRAMES_PER_RULE: usize = 20_000;
const MAX_FRAMES: usize = 400_000;

#[derive(Clone)]
struct Thread {
    /// The alternatives under way, innermost last. None is at its end.
    frames: Vec<Position>,
    /// Where the thread stood when it and its rivals were first unfolded.
    origin: Option<Dot>,
}

/// Threads by their next step, with `None` for those that have ended.
type Groups = Vec<(Option<LlStep>, Vec<Thread>)>;

pub struct Factored {
    /// The source rules keep their numbers.
    pub draft: Draft,
    /// Each added rule, with the source rules that it is the rest of.
    pub rests: Vec<(LlRuleId, LlRuleId)>,
}

pub fn left_factor(
    grammar: &Grammar,
    source: &Draft,
    tails: &Tails,
    budget: &mut Budget,
) -> Result<Factored, Diagnostic> {
    let mut factoring = Factoring {
        grammar,
        source,
        tails,
        heights: heights(&source.left_corners()),
        rules: source.rules.ids().map(|_| Vec::new()).collect(),
        is_called: IndexVec::filled(false, source.rules.len()),
        sets: Interner::default(),
        rests: Vec::new(),
        pending: VecDeque::new(),
        frames_by_root: IndexVec::filled(0, source.rules.len()),
        frames: 0,
    };
    for start in grammar.starts.iter() {
        factoring.call(LlRuleId(start.0));
    }
    while let Some((rule, root, threads)) = factoring.pending.pop_front() {
        let groups = factoring.unfold_overlaps(root, threads, budget)?;
        factoring.rules[rule] = groups
            .into_iter()
            .map(|(_, group)| factoring.common_prefix(root, group, budget))
            .collect::<Result<_, _>>()?;
    }
    Ok(Factored { draft: Draft::new(grammar, factoring.rules, budget)?, rests: factoring.rests })
}

/// The longest chain of left corners below each rule.
fn heights(corners: &Relation<LlRuleId>) -> IndexVec<LlRuleId, usize> {
    let mut heights: IndexVec<LlRuleId, usize> = IndexVec::filled(0, corners.len());
    for_each_component(corners, |rules| {
        let below = rules.iter().flat_map(|&rule| &corners[rule]).map(|&corner| heights[corner] + 1);
        let height = below.max().unwrap_or(0);
        for &rule in rules.iter() {
            heights[rule] = height;
        }
    });
    heights
}

struct Factoring<'a> {
    grammar: &'a Grammar,
    source: &'a Draft,
    tails: &'a Tails,
    heights: IndexVec<LlRuleId, usize>,
    rules: Rules,
    is_called: IndexVec<LlRuleId, bool>,
    /// The sets of threads that have a rule, in the order of those rules.
    sets: Interner,
    rests: Vec<(LlRuleId, LlRuleId)>,
    /// Rules yet to be written, each with the source rule that it stems from.
    pending: VecDeque<(LlRuleId, LlRuleId, Vec<Thread>)>,
    frames_by_root: IndexVec<LlRuleId, usize>,
    frames: usize,
}

impl Factoring<'_> {
    /// Makes sure that a source rule gets written.
    fn call(&mut self, rule: LlRuleId) {
        if !std::mem::replace(&mut self.is_called[rule], true) {
            let threads: Vec<Thread> = self.entering(rule, &Thread { frames: Vec::new(), origin: None }).collect();
            self.pending.push_back((rule, rule, threads));
        }
    }

    /// The rule for a set of threads.
    fn rule_for(&mut self, root: LlRuleId, mut threads: Vec<Thread>) -> LlRuleId {
        sort_by(&mut threads, |one, other| one.frames.cmp(&other.frames));
        let mut key: Vec<u32> = Vec::new();
        for thread in &threads {
            key.push(thread.frames.len() as u32);
            key.extend(thread.frames.iter().flat_map(|frame| [frame.rule.0, frame.alternative, frame.step]));
        }
        let (number, is_new) = self.sets.intern(&key);
        if is_new {
            let rule: LlRuleId = self.rules.push(Vec::new());
            self.rests.extend(threads.iter().filter_map(|thread| Some((rule, thread.frames.first()?.rule))));
            self.pending.push_back((rule, root, threads));
        }
        LlRuleId(self.source.rules.len() as u32 + number)
    }

    fn head(&self, thread: &Thread) -> Option<Part> {
        thread.frames.last().map(|&frame| self.source.rest(frame)[0])
    }

    /// The production whose second symbol a thread reads next, or starts to read if that is a rule which was unfolded.
    fn at_second_symbol(&self, thread: &Thread) -> Option<ProductionId> {
        let Part { step, source } = self.head(thread)?;
        match (step, source?, &thread.frames[..]) {
            (LlStep::Reduce(_), ..) => None,
            (_, Dot { production, dot: 1 }, _) => Some(production),
            // The caller's frame stands after the call.
            (_, Dot { dot: 0, .. }, &[.., caller, _]) => {
                self.source.rest(caller)[0].source.filter(|after| after.dot == 2).map(|after| after.production)
            }
            _ => None,
        }
    }

    fn advance(&self, thread: &mut Thread) {
        let next = thread.frames.pop().map(Position::next);
        thread.frames.extend(next.filter(|&next| !self.source.rest(next).is_empty()));
    }

    /// A thread for each alternative of `rule`, which goes on as `afterwards` does.
    fn entering(&self, rule: LlRuleId, afterwards: &Thread) -> impl Iterator<Item = Thread> {
        self.source.entries(rule).map(|entry| {
            let mut thread = afterwards.clone();
            thread.frames.extend((!self.source.rest(entry).is_empty()).then_some(entry));
            thread
        })
    }

    /// FIRST of some threads, leaving out this many steps of each.
    fn first(&self, threads: &[Thread], skipped: usize) -> TerminalSet {
        let mut first = self.grammar.no_terminals();
        for thread in threads {
            let mut skipped = skipped;
            let mut rests =
                thread.frames.iter().rev().map(|&frame| &self.source.rest(frame)[std::mem::take(&mut skipped)..]);
            rests.all(|rest| self.source.add_first(rest, &mut first));
        }
        first
    }

    fn may_unfold(&self, root: LlRuleId, rule: LlRuleId, threads: &[Thread]) -> bool {
        let nesting = |thread: &Thread| thread.frames.iter().filter(|frame| frame.rule == rule).count();
        self.frames < MAX_FRAMES
            && self.frames_by_root[root] < MAX_FRAMES_PER_RULE
            && threads.iter().all(|thread| nesting(thread) < MAX_NESTING)
    }

    /// Whether threads that all call `rule` next could not tell where it ends.
    fn hides_its_end(&self, rule: LlRuleId, threads: &[Thread]) -> bool {
        !self.tails.0[rule].is_empty() && self.tails.0[rule].intersects(&self.first(threads, 1))
    }

    /// Groups threads by their next step, unfolding calls until no two groups can begin with the same terminal.
    /// Higher rules go first, because one may begin with another that then needs no unfolding.
    fn unfold_overlaps(
        &mut self,
        root: LlRuleId,
        mut threads: Vec<Thread>,
        budget: &mut Budget,
    ) -> Result<Groups, Diagnostic> {
        let mut groups = Groups::new();
        loop {
            let mut by_step: SortedMap<Option<LlStep>, Vec<Thread>> = SortedMap::new();
            for (step, group) in groups {
                by_step.insert(step, group);
            }
            for thread in threads {
                by_step.get_or_default(self.head(&thread).map(|part| part.step)).push(thread);
            }
            groups = by_step.into_entries();
            budget.spend_on_unions(groups.iter().map(|(_, group)| 4 + 2 * group.len()).sum())?;
            let firsts: Vec<TerminalSet> = groups.iter().map(|(_, group)| self.first(group, 0)).collect();
            let mut overlap = Overlap::new(self.grammar.no_terminals());
            for first in firsts.iter() {
                overlap.add(first);
            }
            let mut unfolded: Vec<LlRuleId> = Vec::new();
            for ((step, group), first) in groups.iter().zip(&firsts) {
                if let Some(LlStep::Call(rule)) = *step
                    && (first.intersects(&overlap.repeated) || self.hides_its_end(rule, group))
                    && self.may_unfold(root, rule, group)
                {
                    unfolded.push(rule);
                }
            }
            let Some(highest) = unfolded.iter().map(|&rule| self.heights[rule]).max() else { return Ok(groups) };
            unfolded.retain(|&rule| self.heights[rule] == highest);
            self.note_origins(&mut groups);
            threads = Vec::new();
            for rule in unfolded {
                let position: usize = groups.partition_point(|(step, _)| *step < Some(LlStep::Call(rule)));
                for mut thread in groups.remove(position).1 {
                    let frames = self.source.rules[rule].len() * (thread.frames.len() + 1);
                    budget.spend(frames * 4)?;
                    self.frames += frames;
                    self.frames_by_root[root] += frames;
                    self.advance(&mut thread);
                    threads.extend(self.entering(rule, &thread));
                }
            }
        }
    }

    /// Notes where the threads stand, unless an earlier note still tells some of them apart.
    fn note_origins(&self, groups: &mut Groups) {
        let mut first: Option<Dot> = None;
        for (_, group) in groups.iter() {
            if group.iter().any(|thread| thread.origin.is_some_and(|origin| *first.get_or_insert(origin) != origin)) {
                return;
            }
        }
        for (_, group) in groups {
            for thread in group {
                thread.origin = self.head(thread).and_then(|part| part.source);
            }
        }
    }

    /// Takes off the outer frames that all threads share, as far as their choice does not depend on them. This lets
    /// one rule serve in many contexts, and inside itself.
    fn split_off_common_end(&self, threads: &mut [Thread]) -> Thread {
        let shortest = threads.iter().map(|thread| thread.frames.len()).min().unwrap_or(0);
        let is_shared = |&depth: &usize| threads.iter().all(|thread| thread.frames[depth] == threads[0].frames[depth]);
        let shared = (0..shortest).take_while(is_shared).count();
        let mut end = Thread { frames: threads[0].frames[..shared].to_vec(), origin: None };
        while !end.frames.is_empty() {
            let first = self.first(std::slice::from_ref(&end), 0);
            let mut inner = threads.iter().filter_map(|thread| thread.frames.get(end.frames.len())).peekable();
            if inner.peek().is_some() && inner.all(|frame| !self.tails.0[frame.rule].intersects(&first)) {
                break;
            }
            end.frames.pop();
        }
        for thread in threads.iter_mut() {
            thread.frames.drain(..end.frames.len());
        }
        end
    }

    /// The steps that threads with one next step have in common, and then a call that chooses among their rests.
    fn common_prefix(
        &mut self,
        root: LlRuleId,
        mut threads: Vec<Thread>,
        budget: &mut Budget,
    ) -> Result<Alternative, Diagnostic> {
        let mut alternative =
            Alternative { origins: threads.iter().filter_map(|it| it.origin).collect(), ..Alternative::default() };
        alternative.origins.dedup();
        while let Some(head) = threads.iter().find_map(|thread| self.head(thread)) {
            budget.spend(4 + 2 * threads.len())?;
            let is_common = threads.iter().all(|thread| self.head(thread).is_some_and(|own| own.step == head.step));
            let needs_unfolding = || matches!(head.step, LlStep::Call(rule) if self.hides_its_end(rule, &threads) && self.may_unfold(root, rule, &threads));
            if !is_common || (!alternative.parts.is_empty() && needs_unfolding()) {
                budget.spend(threads.iter().map(|thread| 4 + 2 * thread.frames.len()).sum())?;
                let afterwards = self.split_off_common_end(&mut threads);
                alternative.parts.push(Part { step: LlStep::Call(self.rule_for(root, threads)), source: None });
                threads = vec![afterwards];
                continue;
            }
            if let LlStep::Call(rule) = head.step {
                self.call(rule);
            }
            for thread in threads.iter_mut() {
                if let Some(production) = self.at_second_symbol(thread) {
                    alternative.seconds.push((alternative.parts.len(), production));
                }
                self.advance(thread);
            }
            alternative.parts.push(head);
        }
        Ok(alternative)
    }
}
