//! Checks that the cases did what they are there for.

use std::collections::BTreeSet;

use slr_runtime::ErrorKind;

use crate::case::{Case, Way};
use crate::compare::{Aspect, Comparisons};
use crate::language::Feature;

const TABLES: [&str; 4] = ["slr", "lalr", "lr1", "ll1"];

/// Whether a case is of some sort.
type Test = fn(&Case<'_>) -> bool;

const SORTS: [(&str, Test); 6] = [
    ("an accepted input", |case| case[Way::Parse].is_accepted()),
    ("an accepted input that ends in a line break", |case| {
        case[Way::Parse].is_accepted() && case.input.text.ends_with('\n')
    }),
    ("an unexpected token", |case| case[Way::Parse].has_error(ErrorKind::UnexpectedToken)),
    ("an invalid token", |case| case[Way::Parse].has_error(ErrorKind::InvalidToken)),
    ("the limit on depth", |case| case[Way::Parse].has_error(ErrorKind::TooDeep)),
    ("a prefix of a refused input", |case| case[Way::ParsePrefix].is_accepted() && !case[Way::Parse].is_accepted()),
];

/// What each way must have been compared on, beside the verdict and the first error.
const COMPARED: [(Way, Aspect); 10] = [
    (Way::ParsePrefix, Aspect::Value),
    (Way::ParseTokens, Aspect::Value),
    (Way::Push, Aspect::Value),
    (Way::PushAll, Aspect::Value),
    (Way::Recover, Aspect::Value),
    (Way::RecoverPartial, Aspect::Value),
    (Way::RecoverTokens, Aspect::Value),
    (Way::Tree, Aspect::Actions),
    (Way::TreeTokens, Aspect::Tree),
    (Way::Command, Aspect::Tree),
];

/// What was seen, and under which table.
#[derive(Default)]
pub struct Coverage {
    sorts: BTreeSet<(&'static str, &'static str)>,
    features: BTreeSet<(&'static str, Feature)>,
    compared: BTreeSet<(&'static str, (Way, Aspect))>,
}

impl Coverage {
    pub fn add(&mut self, case: &Case<'_>, comparisons: &Comparisons) {
        let features = case.language.features.iter().filter(|&&feature| is_used(feature, case));
        self.features.extend(features.map(|&feature| (case.table, feature)));
        self.sorts.extend(SORTS.iter().filter(|sort| sort.1(case)).map(|sort| (case.table, sort.0)));
        self.compared.extend(comparisons.made.iter().map(|&made| (case.table, made)));
    }

    pub fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        for table in TABLES {
            let sorts = SORTS.iter().map(|sort| sort.0).filter(|&sort| !self.sorts.contains(&(table, sort)));
            gaps.extend(sorts.map(|sort| format!("{table}: {sort}")));
            let features = Feature::ALL.into_iter().filter(|feature| table != "ll1" || !feature.is_a_split());
            let features = features.filter(|&feature| !self.features.contains(&(table, feature)));
            gaps.extend(features.map(|feature| format!("{table}: {feature:?}")));
            let compared =
                COMPARED.iter().flat_map(|&(way, own)| [Aspect::Verdict, Aspect::FirstError, own].map(|it| (way, it)));
            let compared = compared.filter(|&made| !self.compared.contains(&(table, made)));
            gaps.extend(compared.map(|made| format!("{table}: comparing {made:?}")));
        }
        gaps
    }
}

/// Whether the feature had a part in the results, and was not just declared.
fn is_used(feature: Feature, case: &Case<'_>) -> bool {
    let (parsed, recovered, tree) = (&case[Way::Parse], &case[Way::Recover], &case[Way::Tree]);
    let has_token = |kind: &str| tree.is_accepted() && tree.tokens().any(|token| token.kind == kind);
    let reads = |text: &str, kind: &str| {
        tree.is_accepted() && tree.tokens().any(|token| token.text == text && token.kind == kind)
    };
    match feature {
        Feature::Contextual => reads("from", "ID") || has_token("REGEX"),
        Feature::Implied => reads("", ";"),
        Feature::AfterLineBreak => reads("[", "OPEN"),
        Feature::Fallback => reads("by", "ID"),
        Feature::Callbacks => has_token("RAW"),
        Feature::Modes => has_token("TEXT"),
        Feature::Conditions => has_token("TYPE"),
        Feature::Splits => parsed.actions.contains(&"parameter"),
        Feature::SplitTokens => has_token("go"),
        Feature::Ties => parsed.has_error(ErrorKind::Ambiguous),
        Feature::ErrorAlternatives => recovered.actions.contains(&"broken"),
        Feature::Placeholders => recovered.value.as_ref().is_some_and(|value| value.0.contains("missing")),
        Feature::FailingActions => parsed.has_error(ErrorKind::Action),
        Feature::Spans => parsed.value.as_ref().is_some_and(|value| value.0.contains("..")),
    }
}
