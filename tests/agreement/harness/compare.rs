//! What must agree, and where the manual says that it need not.

use std::fmt::Debug;

use slr_runtime::{ErrorKind, Token};

use crate::case::{Case, Way};
use crate::language::Feature;
use crate::outcome::{Outcome, Reported, Role, TreeNode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Panic,
    Verdict,
    Value,
    Actions,
    FirstError,
    /// The words of the first error.
    Message,
    ErrorOrder,
    AllErrors,
    Tree,
    /// The leaves of a tree spell the input.
    Text,
    Rest,
}

pub struct Difference {
    pub way: Way,
    pub aspect: Aspect,
    /// It is from the same call under the language's other table, and not from another way.
    pub is_between_tables: bool,
    pub wanted: String,
    pub got: String,
    /// For the first error and its message, the one wanted and the one got.
    pub errors: Option<(Reported, Reported)>,
}

/// The comparisons that were made for one case.
#[derive(Default)]
pub struct Comparisons {
    pub made: Vec<(Way, Aspect)>,
    pub differences: Vec<Difference>,
    is_between_tables: bool,
}

impl Comparisons {
    /// Compares the ways of calling one parser.
    pub fn within(case: &Case<'_>) -> Self {
        let mut all = Self::default();
        for (&way, outcome) in &case.outcomes {
            if all.same(way, Aspect::Panic, &None, &outcome.panic) {
                all.compare_way(case, way, outcome);
            }
        }
        all
    }

    /// Compares the same calls under two tables. Each fills its stack in its own way, so they have no limit on depth.
    pub fn between(first: &Case<'_>, second: &Case<'_>) -> Self {
        let mut all = Self { is_between_tables: true, ..Self::default() };
        for (&way, got) in second.outcomes.iter().filter(|_| first.input.max_depth.is_none()) {
            let Some(wanted) = first.outcomes.get(&way) else { continue };
            let _ = all.same(way, Aspect::Verdict, wanted.is_accepted(), got.is_accepted())
                && all.same(way, Aspect::FirstError, wanted.errors.first().map(facts), got.errors.first().map(facts))
                && all.same(way, Aspect::Message, wanted.errors.first().map(words), got.errors.first().map(words))
                && all.same(way, Aspect::AllErrors, &wanted.errors, &got.errors)
                && all.same(way, Aspect::Value, (&wanted.value, &wanted.rest), (&got.value, &got.rest))
                && all.same(way, Aspect::Tree, &wanted.tree, &got.tree);
        }
        all
    }

    fn same<T: PartialEq + Debug>(&mut self, way: Way, aspect: Aspect, wanted: T, got: T) -> bool {
        self.made.push((way, aspect));
        if wanted != got {
            let (wanted, got) = (format!("{wanted:?}"), format!("{got:?}"));
            let is_between_tables = self.is_between_tables;
            self.differences.push(Difference { way, aspect, is_between_tables, wanted, got, errors: None });
        }
        wanted == got
    }

    fn compare_way(&mut self, case: &Case<'_>, way: Way, got: &Outcome) {
        let starts: Vec<usize> = got.errors.iter().map(|error| error.span.start).collect();
        if starts.len() > 1 {
            self.same(way, Aspect::ErrorOrder, true, starts.is_sorted());
        }
        if matches!(way, Way::Tree | Way::TreeTokens) {
            self.same(way, Aspect::Text, &case.input.text, &got.tree.iter().map(|node| &*node.text).collect());
        }
        match way {
            Way::Parse | Way::PushTaken | Way::RecoverHead => {}
            Way::ParsePrefix => self.compare_prefix(case, got),
            Way::Recover | Way::RecoverPartial => self.compare_results(way, &case[Way::Parse], got),
            // A refused token leaves no trace.
            Way::PushAll => self.compare_results(way, &case[Way::PushTaken], got),
            Way::ParseTokens if lexer_needs_no_parser(case) => self.compare_results(way, &for_a_stream(case), got),
            Way::Push | Way::RecoverTokens => self.compare_results(way, &case[Way::ParseTokens], got),
            Way::Tree => self.compare_trees(case, way, got),
            Way::TreeTokens if lexer_needs_no_parser(case) => self.compare_trees(case, way, got),
            Way::Command if needs_no_rust(case) => self.compare_trees(case, way, got),
            Way::ParseTokens | Way::TreeTokens | Way::Command => {}
        }
    }

    fn compare_results(&mut self, way: Way, wanted: &Outcome, got: &Outcome) {
        if !self.same(way, Aspect::Verdict, wanted.is_accepted(), got.is_accepted()) {
            return;
        }
        match wanted.errors.first() {
            Some(first) => self.compare_first_error(way, first, got),
            None => {
                self.same(way, Aspect::Value, &wanted.value, &got.value);
                self.same(way, Aspect::Actions, &wanted.actions, &got.actions);
            }
        }
    }

    fn compare_first_error(&mut self, way: Way, wanted: &Reported, got: &Outcome) {
        // Errors are listed by where they start. That of an action or a tie lies on a whole phrase, so it can be listed
        // before one that was met earlier.
        let is_on_a_phrase = |error: &Reported| match error.kind {
            Some(kind) => matches!(kind, ErrorKind::Action | ErrorKind::Ambiguous),
            None => error.expected.is_empty(),
        };
        let is_peer = |error: &&Reported| match is_on_a_phrase(wanted) {
            true => error.span == wanted.span,
            false => !is_on_a_phrase(error),
        };
        let Some(first) = got.errors.iter().find(is_peer).or(got.errors.first()) else { return };
        let is_same = self.same(way, Aspect::FirstError, facts(wanted), facts(first))
            && self.same(way, Aspect::Message, words(wanted), words(first));
        if !is_same && let Some(difference) = self.differences.last_mut() {
            difference.errors = Some((wanted.clone(), first.clone()));
        }
    }

    fn compare_prefix(&mut self, case: &Case<'_>, got: &Outcome) {
        let (whole, text) = (&case[Way::Parse], &case.input.text);
        let Some(rest) = got.rest.as_ref() else {
            // If the text can end before the refused token, the error is that of the shorter text.
            let is_whole = |head: &&Outcome| head.panic.is_none() && !head.errors.iter().any(Reported::is_refusal);
            let head = case.outcomes.get(&Way::RecoverHead).filter(is_whole);
            let is_in_head = head.is_some_and(|head| head.errors.iter().any(|it| got.errors.first() == Some(it)));
            if !is_in_head {
                self.compare_results(Way::ParsePrefix, whole, got);
            }
            return;
        };
        let end = text.len() - rest.len();
        if let Some(error) = whole.errors.first() {
            // It stops before the token that `parse` refuses, with only skipped text between.
            let between = case[Way::Tree].tokens().filter_map(|token| token.span.clone());
            let between = between.filter(|span| !span.is_empty() && end <= span.start && span.end <= error.span.start);
            self.same(Way::ParsePrefix, Aspect::Rest, (true, 0), (end <= error.span.start, between.count()));
        } else {
            let last = case[Way::Tree].tokens().filter_map(|token| token.span.clone()).last();
            self.same(Way::ParsePrefix, Aspect::Rest, last.map_or(0, |span| span.end), end);
            self.compare_results(Way::ParsePrefix, whole, got);
        }
    }

    /// These ways report no action's error.
    fn compare_trees(&mut self, case: &Case<'_>, way: Way, got: &Outcome) {
        let is_syntax = |error: &&Reported| error.kind != Some(ErrorKind::Action);
        let recovered: Vec<&Reported> = case[Way::Recover].errors.iter().filter(is_syntax).collect();
        let parsed = &case[Way::Parse];
        if case[Way::Recover].panic.is_some() || case[Way::Tree].panic.is_some() {
            return;
        }
        if !self.same(way, Aspect::Verdict, parsed.is_accepted() || recovered.is_empty(), got.is_accepted()) {
            return;
        }
        if let Some(first) = parsed.errors.iter().find(is_syntax) {
            let told = Reported { kind: None, found: None, is_incomplete: false, ..first.clone() };
            self.compare_first_error(way, if way == Way::Command { &told } else { first }, got);
        }
        let tree = &case[Way::Tree].tree;
        match way {
            Way::Tree if parsed.is_accepted() => {
                self.same(way, Aspect::Actions, &parsed.actions[..], &reductions(tree))
            }
            Way::Tree => self.same(way, Aspect::AllErrors, recovered, got.errors.iter().collect()),
            Way::TreeTokens if got.is_accepted() => self.same(way, Aspect::Tree, tree, &got.tree),
            Way::Command if got.is_accepted() => self.same(way, Aspect::Tree, outline(tree), outline(&got.tree)),
            Way::Command => {
                let told = |errors: &[Reported]| -> Vec<_> {
                    errors.iter().map(|it| (it.span.clone(), it.message.clone(), it.expected.clone())).collect()
                };
                self.same(way, Aspect::AllErrors, told(&case[Way::Tree].errors), told(&got.errors))
            }
            _ => true,
        };
    }
}

/// All of an error that neither recovery nor the lack of a text changes.
fn facts(error: &Reported) -> impl PartialEq + Debug {
    (error.kind, error.span.clone(), error.found, error.expected.clone(), error.is_incomplete)
}

/// The message without the repair, which recovery adds in brackets.
fn words(error: &Reported) -> &str {
    error.message.split_once(" (").map_or(&error.message, |(words, _)| words)
}

/// What a stream of the case's tokens should give. It has no text, so it ends with its last token.
fn for_a_stream(case: &Case<'_>) -> Outcome {
    let (mut outcome, end) = (case[Way::Parse].clone(), case.tokens.last().map_or(0, |token| token.span().end));
    for error in outcome.errors.iter_mut().filter(|error| error.span.start > end) {
        error.span = end..end;
    }
    outcome
}

/// The command takes every condition as false, and calls no callback.
fn needs_no_rust(case: &Case<'_>) -> bool {
    let meets_a_callback = case.language.has(Feature::Callbacks) && case.input.text.contains('\'');
    !meets_a_callback && !case[Way::Recover].has_a_condition_held
}

/// Whether `lexer` gives the tokens that `parse` reads. It takes every contextual token as existing, and every
/// condition as true.
fn lexer_needs_no_parser(case: &Case<'_>) -> bool {
    let depends = |token: &Token<'_>| ["from", ">>", "REGEX", "go", "TYPE"].contains(&token.kind());
    let Some(first) = case.tokens.iter().find(|token| depends(token)) else { return true };
    let Some(error) = case[Way::Tree].errors.first() else {
        let is_read = |token: &Token<'_>| {
            let place = Some(token.span().range());
            case[Way::Tree].tokens().any(|leaf| leaf.span == place && leaf.kind == token.kind())
        };
        return case.tokens.iter().filter(|token| depends(token)).all(is_read);
    };
    // A split may have read far past an error of any other kind.
    error.is_refusal() && error.span.end < first.span().start
}

/// The rules of a tree that have actions, in the order in which they are reduced.
fn reductions(tree: &[TreeNode]) -> Vec<&str> {
    let (mut open, mut closed): (Vec<&TreeNode>, Vec<&TreeNode>) = Default::default();
    for node in tree.iter().filter(|node| node.role == Role::Rule) {
        closed.extend(open.drain(node.depth..).rev());
        open.push(node);
    }
    closed.iter().chain(open.iter().rev()).map(|node| &*node.kind).filter(|&rule| rule != "pass").collect()
}

/// What a tree and the command's listing share. One has skipped text and the text of literals, and the other an `ε` in
/// each empty rule.
fn outline(tree: &[TreeNode]) -> Vec<(usize, &str, &str)> {
    let shared = tree.iter().filter(|node| node.role != Role::Skipped && node.kind != "ε");
    shared.map(|node| (node.depth, &*node.kind, if node.text == node.kind { "" } else { &*node.text })).collect()
}
