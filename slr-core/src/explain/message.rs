//! Words a conflict: what it is, the items at odds, and the example with its two readings.

use super::causes::ConflictKind;
use super::cure::{Case, Cure};
use super::example::{Example, Fork, Reading};
use super::words::{list, terminal_name, words};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::tables::lr::Items;

pub fn describe(case: &Case, cure: &Cure) -> Diagnostic {
    let Case { grammar, items, cause, fork, example, ambiguous, .. } = *case;
    let rules = blamed_rules(case).map(|rule| &grammar.nonterminals[rule].name);
    let before = terminal_name(grammar, fork.terminal);
    let kind = match cause.kind {
        ConflictKind::ShiftReduce => "shift/reduce".to_owned(),
        ConflictKind::ReduceReduce => "reduce/reduce".to_owned(),
        ConflictKind::Ll1(rule) => {
            format!("LL(1) cell [{}, {}]", grammar.nonterminals[rule].name, grammar.terminals[fork.terminal].name)
        }
    };

    let message = match cause.kind {
        ConflictKind::ReduceReduce if rules[0] != rules[1] => {
            let verb = if ambiguous { "are ambiguous" } else { "conflict" };
            format!("`{}` and `{}` {verb} before {before} ({kind})", rules[0], rules[1])
        }
        _ => format!(
            "`{}` {} before {before} ({kind})",
            rules[1],
            if ambiguous { "is ambiguous" } else { "has a conflict" }
        ),
    };
    let mut diagnostic = Diagnostic::error(grammar.productions[cause.blamed].place, message);

    let places = fork.items.map(|item| grammar.productions[items[item].production.unwrap_or(cause.blamed)].place);
    let [first, second] = places.map(|place| grammar.parts.iter().find(|it| it.0.contains(place)).map(|it| it.1));
    if first != second {
        diagnostic.related.extend([("the first item is at", places[0]), ("the second item is at", places[1])]);
    }

    diagnostic.notes.extend(example.map(|example| readings(grammar, items, cause.kind, fork, example)));
    let mut details =
        format!("items:   {}\n         {}", items.show(grammar, fork.items[0]), items.show(grammar, fork.items[1]));
    let mut others = cause.terminals.clone();
    others.remove(fork.terminal);
    if !others.is_empty() {
        details +=
            &format!("\nalso:    before {}", list(others.iter().map(|terminal| terminal_name(grammar, terminal))));
    }
    diagnostic.notes.push(details);
    diagnostic
        .notes
        .extend(example.filter(|_| !ambiguous).and_then(|example| difference(grammar, example, fork.terminal, cure)));
    diagnostic
}

/// The rules that a conflict is blamed on: those that could be reduced, or whose LL(1) cell it is.
pub fn blamed_rules(case: &Case) -> [NonterminalId; 2] {
    let Case { grammar, items, cause, fork, .. } = *case;
    let [first, second] =
        fork.items.map(|item| grammar.productions[items[item].production.unwrap_or(cause.blamed)].lhs);
    match cause.kind {
        ConflictKind::ShiftReduce => [second, second],
        ConflictKind::ReduceReduce => [first, second],
        ConflictKind::Ll1(rule) => [rule, second],
    }
}

/// The example, and under it each reading.
pub fn readings(grammar: &Grammar, items: &Items, kind: ConflictKind, fork: &Fork, example: &Example) -> String {
    let labels = match kind {
        ConflictKind::ShiftReduce => ["shift:", "reduce:"],
        ConflictKind::ReduceReduce => ["reduce:", "reduce:"],
        ConflictKind::Ll1(_) => ["first:", "second:"],
    };
    let mut lines = vec![format!("example: {}", with_point(grammar, example.shown(fork.terminal)))];
    for (side, reading) in example.readings.iter().enumerate() {
        let role: String = role(grammar, items, kind, fork, side).map(|role| format!("  {role}")).unwrap_or_default();
        lines.push(format!("{:9}{}{role}", labels[side], with_phrase(grammar, reading, !example.is_ambiguous())));
    }
    lines.join("\n")
}

/// One reading of an ambiguous example, for use within a line.
pub fn quoted_reading(
    grammar: &Grammar,
    items: &Items,
    kind: ConflictKind,
    fork: &Fork,
    example: &Example,
    side: usize,
) -> String {
    let role: String = role(grammar, items, kind, fork, side).map(|role| format!(" {role}")).unwrap_or_default();
    format!("`{}`{role}", with_phrase(grammar, &example.readings[side], false))
}

/// Two reductions may take the same words, and then only their rules tell them apart.
fn role(grammar: &Grammar, items: &Items, kind: ConflictKind, fork: &Fork, side: usize) -> Option<String> {
    let production = items[fork.items[side]].production.filter(|_| kind == ConflictKind::ReduceReduce)?;
    Some(format!("(as {})", rule_name(grammar, production)))
}

/// What would tell two sentences apart.
fn difference(grammar: &Grammar, example: &Example, terminal: TerminalId, cure: &Cure) -> Option<String> {
    let [first, second] = &example.readings;
    let blames_table = matches!(cure, Cure::Table { .. });
    if first.sentence[..first.point] != second.sentence[..second.point] {
        return blames_table
            .then(|| "what comes before • tells the two apart, but this table has one state for both".to_owned());
    }
    let ahead = (0..=first.sentence.len()).find(|&ahead| first.lookahead(ahead) != second.lookahead(ahead))?;
    let [one, other] = [first, second].map(|reading| terminal_name(grammar, reading.lookahead(ahead)));
    if ahead > 0 {
        return Some(format!(
            "these two examples first differ {} tokens after • ({one} or {other}), and others may differ only later; \
             the parser sees one token",
            ahead + 1
        ));
    }
    let name = terminal_name(grammar, terminal);
    blames_table.then(|| {
        format!("the next token tells the two apart ({one} or {other}), but this table allows both before {name}")
    })
}

fn with_point(grammar: &Grammar, reading: &Reading) -> String {
    let mut words: Vec<&str> = words(grammar, &reading.sentence);
    words.insert(reading.point, "•");
    words.join(" ")
}

/// `if a [if b else c]`, with the point of choice too if `marks_point`.
fn with_phrase(grammar: &Grammar, reading: &Reading, marks_point: bool) -> String {
    let mut words: Vec<&str> = words(grammar, &reading.sentence);
    let (start, mut end) = (reading.phrase.start, reading.phrase.end);
    if marks_point {
        words.insert(reading.point, "•");
        end += usize::from(reading.point < end);
    }
    let phrase = format!("[{}]", words[start..end].join(" "));
    [&words[..start], &[phrase.as_str()], &words[end..]].concat().join(" ")
}

pub fn rule_name(grammar: &Grammar, production: ProductionId) -> &str {
    &grammar.nonterminals[grammar.productions[production].lhs].name
}
