//! Disagreements that are faults, and are tolerated until they are mended. Delete the entry of one that is.

use slr_runtime::ErrorKind::{self, Action, Ambiguous, TooDeep};

use crate::case::Case;
use crate::case::Way::{self, *};
use crate::compare::{Aspect, Difference};
use crate::language::Feature;
use crate::outcome::Reported;

pub struct Known {
    pub name: &'static str,
    pub explains: fn(&Case<'_>, &Difference) -> bool,
}

pub const KNOWN: &[Known] = &[
    Known {
        name: "tables repair differently",
        explains: |case, it| {
            it.is_between_tables
                && recovers(it.way)
                && matches!(it.aspect, Aspect::AllErrors | Aspect::Value | Aspect::Tree)
                && !case[it.way].is_accepted()
        },
    },
    Known {
        name: "`push` reports a refusal before the implied token, and `parse_tokens` after it",
        explains: |case, it| {
            it.way == Push
                && case.language.has(Feature::Implied)
                && errors(it, |wanted, got| expects_a_semicolon(got) && wanted.span.end <= got.span.end)
        },
    },
    Known {
        name: "a stream does not tell that the text ends inside a token or a comment",
        explains: |_, it| {
            matches!(it.way, ParseTokens | TreeTokens)
                && errors(it, |wanted, got| {
                    let is_same_place = wanted.kind == got.kind && wanted.span == got.span;
                    is_same_place && wanted.is_incomplete && !got.is_incomplete && wanted.expected == got.expected
                })
        },
    },
    Known {
        name: "a token's action and the limit on depth are tried in either order",
        explains: |_, it| errors(it, |wanted, got| is(wanted, Action) && is(got, TooDeep) && wanted.span == got.span),
    },
    Known {
        name: "only recovery meets the limit on depth in a split that fails or ties",
        explains: |case, it| {
            recovers(it.way)
                && has_splits(case)
                && errors(it, |wanted, got| {
                    (wanted.is_refusal() || is(wanted, Ambiguous))
                        && is(got, TooDeep)
                        && got.span.start < wanted.span.end
                })
        },
    },
    Known {
        name: "`parse_prefix` reports what it meets as it tries to end before a refused token",
        explains: |_, it| {
            it.way == ParsePrefix
                && errors(it, |wanted, got| {
                    wanted.is_refusal() && (is(got, TooDeep) || is(got, Action)) && got.span.end <= wanted.span.start
                })
        },
    },
    Known {
        name: "only some ways run the actions of a split that fails",
        explains: |case, it| {
            let differ = |action: &Reported, refusal: &Reported| {
                is(action, Action) && refusal.is_refusal() && action.span.end <= refusal.span.start
            };
            has_splits(case) && errors(it, |wanted, got| differ(wanted, got) || differ(got, wanted))
        },
    },
    Known {
        name: "a message does not always name the rule, under `ll1` and after a split",
        explains: |case, it| {
            it.aspect == Aspect::Message
                && (case.table == "ll1" || has_splits(case))
                && it.wanted.contains("expression") != it.got.contains("expression")
        },
    },
    Known {
        name: "after a tie, recovery runs actions and `parse` does not, so a condition differs",
        explains: |case, it| {
            recovers(it.way)
                && case[Tree].has_error(Ambiguous)
                && errors(it, |wanted, got| got.found == Some("TYPE") && got.span.start < wanted.span.start)
        },
    },
    Known {
        name: "a tie's readings are shown in either order, and with or without their text",
        explains: |_, it| it.aspect == Aspect::Message && errors(it, |wanted, _| is(wanted, Ambiguous)),
    },
    Known {
        name: "the command reads CRLF as LF, which moves the places after it",
        explains: |case, it| {
            it.way == Command
                && !it.is_between_tables
                && case.input.text.contains("\r\n")
                && case[Command].errors.iter().any(|error| error.span.end + 1 == case.input.text.len())
        },
    },
];

/// Whether the difference is in the first error, and that is as `test` says.
fn errors(difference: &Difference, test: impl Fn(&Reported, &Reported) -> bool) -> bool {
    difference.errors.as_ref().is_some_and(|(wanted, got)| test(wanted, got))
}

fn recovers(way: Way) -> bool {
    matches!(way, Recover | RecoverPartial | RecoverTokens | Tree | TreeTokens | Command)
}

fn has_splits(case: &Case<'_>) -> bool {
    case.language.features.iter().any(|feature| feature.is_a_split())
}

fn is(error: &Reported, kind: ErrorKind) -> bool {
    error.kind == Some(kind)
}

fn expects_a_semicolon(error: &Reported) -> bool {
    error.expected.iter().any(|name| name == ";")
}
