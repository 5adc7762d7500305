//! Removes what people put around rules, whatever their dialect.

use std::ops::Range;

use slr_core::diagnostic::Diagnostic;

use super::excerpt::{Edits, Excerpt, line_ranges};
use crate::read::textbook::text::{Head, Text, has_plain_arrow, name_length, plain_arrow_in};

pub fn strip(rules: Excerpt, warnings: &mut Vec<Diagnostic>) -> Excerpt {
    let rules = rules.edited(wrappers(&rules.text));
    let rules = rules.edited(trailing_numbers(&rules.text));
    rules.edited(stacked_alternatives(&rules, warnings))
}

/// Where a rule with a plain arrow starts on this line, behind no more than a label or the opening of a wrapper.
pub fn rule_start(line: &str) -> Option<usize> {
    let text = Text { text: line, start: 0 };
    if let Some(head) = Head::at_start_of(text.without_number()).filter(Head::has_plain_arrow) {
        return Some(head.place.start as usize);
    }
    let before = &line[..plain_arrow_in(line)?];
    let label = before.rfind([':', '{', '(', '['])? + 1;
    let is_quoted = line[..label].contains(['"', '|']) || line.trim_start().starts_with(['#', '/', ';', '\'']);
    let head = Head::at_start_of(text.skip(label).without_number()).filter(|it| it.has_plain_arrow() && !is_quoted)?;
    Some(head.place.start as usize)
}

/// `G = { ... }`, `P { ... }`, `G( ... )`, `G[S]: ...`, and the rules inside `G = (V, T, { ... }, S)`.
fn wrappers(text: &str) -> Edits {
    let mut edits = Edits::default();
    let (mut above, mut done, mut is_among_rules): (Range<usize>, usize, bool) = (0..0, 0, false);
    for line in line_ranges(text).filter(|line| !text[line.clone()].trim().is_empty()) {
        let title = std::mem::replace(&mut above, line.clone());
        let Some(head) = rule_start(&text[line.clone()]).map(|at| line.start + at).filter(|_| line.start >= done)
        else {
            continue;
        };
        let prefix = &text[line.start..head];
        let is_labelled = !Text { text: prefix, start: 0 }.is_number();
        let opening = if is_labelled { prefix } else { &text[title.clone()] }.trim_end();
        let opening = opening.trim_end_matches(|c: char| is_labelled && (c.is_ascii_digit() || ".) ".contains(c)));
        let is_first = !std::mem::replace(&mut is_among_rules, true);
        let opener = opening.chars().last().filter(|&c| "{([".contains(c) && (is_labelled || is_first));
        // In `a : f ( x -> y )` the label is a rule's own left side.
        if is_labelled && (opener.is_none() || prefix.contains(':') && !is_first) {
            if prefix.trim_end().ends_with(':') && !prefix.contains(['0']) {
                edits.remove(line.start..head);
            }
            continue;
        }
        let Some(opener) = opener else { continue };
        let Some(close) = closer(text, head, opener) else { break };
        edits.remove(if is_labelled { line.start..line.start + opening.len() } else { title });
        let tail = tail(&text[close..]);
        let name = tail.trim_matches(|c: char| c.is_whitespace() || ",;.)]}".contains(c));
        let names_start = !name.is_empty() && name_length(name) == name.len() && tail[1..].trim().starts_with(',');
        done = close + tail.len();
        edits.replace(close..done, if names_start { format!("\nstart symbol: {name}") } else { String::new() });
    }
    edits
}

/// The offset of what closes an `opener` that stands before `from`. Terminals may be such brackets too.
fn closer(text: &str, from: usize, opener: char) -> Option<usize> {
    let closer = match opener {
        '{' => '}',
        '(' => ')',
        _ => ']',
    };
    let mut depth = 0;
    for (offset, character) in text[from..].char_indices() {
        let at = from + offset;
        if text[..at].ends_with(['\'', '"']) && text[at + character.len_utf8()..].starts_with(['\'', '"']) {
            continue;
        } else if character == opener {
            depth += 1;
        } else if character == closer && depth > 0 {
            depth -= 1;
        } else if character == closer {
            let rest: String = text[at..].chars().take_while(|&c| c != '\n').take(MAX_TAIL).collect();
            if !has_plain_arrow(&rest) && !rest.contains('|') {
                return Some(at);
            }
        }
    }
    None
}

/// How many characters after a closing bracket are looked at.
const MAX_TAIL: usize = 80;

/// The line of a wrapper's closer, and the lines after it that finish a tuple.
fn tail(text: &str) -> &str {
    let mut lines = line_ranges(text);
    let mut end = lines.next().map_or(0, |first| first.end);
    for line in lines {
        let (above, this) = (text[..end].trim_end(), text[line.clone()].trim());
        if has_plain_arrow(this) || !(above.ends_with(',') || this.starts_with([',', ')'])) {
            break;
        }
        end = line.end;
    }
    &text[..end]
}

/// `(1)` or `[1]` after rules or alternatives, if the numbers count up; or a column of bare numbers.
fn trailing_numbers(text: &str) -> Edits {
    let mut found: Vec<(Range<usize>, u32, bool)> = Vec::new();
    let mut rules = 0;
    for line in line_ranges(text) {
        let written = &text[line.clone()];
        if !has_plain_arrow(written) && !written.trim_start().starts_with('|') {
            continue;
        }
        rules += 1;
        let mut start = line.start;
        for part in written.split('|') {
            found.extend(
                number_after(part)
                    .map(|(at, number, is_apart)| (start + at..start + part.trim_end().len(), number, is_apart)),
            );
            start += part.len() + 1;
        }
    }
    let is_bare = |range: &Range<usize>| !text[range.clone()].ends_with([')', ']']);
    if found.iter().any(|it| !is_bare(&it.0)) {
        found.retain(|it| !is_bare(&it.0));
    }
    let is_numbering = match &found[..] {
        [] => false,
        [(range, _, is_apart)] => *is_apart && !is_bare(range),
        [(range, first, _), ..] if is_bare(range) => {
            *first <= 1 && found.len() >= rules && found.windows(2).all(|pair| pair[0].1 + 1 == pair[1].1)
        }
        _ => {
            (2 * found.len() >= rules || found.iter().all(|it| it.2))
                && found.windows(2).all(|pair| pair[0].1 < pair[1].1)
        }
    };
    let mut edits = Edits::default();
    found.into_iter().filter(|_| is_numbering).for_each(|(range, ..)| edits.remove(range));
    edits
}

/// The offset and value of a number that ends an alternative, and whether several spaces set it apart.
fn number_after(alternative: &str) -> Option<(usize, u32, bool)> {
    let (before, last) = alternative.trim_end().rsplit_once(' ')?;
    let bracketed = ["()", "[]"].iter().find_map(|pair| last.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]));
    let digits = bracketed.map_or(last, |it| it.trim_start_matches(['r', 'R', 'p', 'P']));
    let number: u16 =
        digits.replace('.', "").parse().ok().filter(|_| digits.starts_with(|c: char| c.is_ascii_digit()))?;
    let symbols = Head::at_start_of(Text { text: before, start: 0 }.without_number()).map_or(before, |it| it.rest.text);
    let is_apart = before.ends_with(' ');
    (!symbols.trim().is_empty() && (is_apart || bracketed.is_some())).then_some((before.len(), number.into(), is_apart))
}

/// The standards of C and Java put a left side on a line of its own, and each alternative below it with no bar.
fn stacked_alternatives(rules: &Excerpt, warnings: &mut Vec<Diagnostic>) -> Edits {
    let text = &rules.text;
    let mut starts: Vec<usize> = Vec::new();
    let mut lines_below: Option<usize> = None;
    for line in line_ranges(text) {
        let written = Text { text: &text[line.clone()], start: line.start };
        let trimmed = written.trim();
        let head = Head::at_start_of(written).filter(|_| trimmed.start == line.start);
        if trimmed.text.is_empty() || trimmed.text.starts_with("//") {
            continue;
        } else if head.is_some_and(|head| head.arrow == ":" && head.rest.text.trim().is_empty()) {
            lines_below = Some(0);
        } else if let Some(count) = &mut lines_below {
            let has_bar = trimmed.text.starts_with('|') || trimmed.text.ends_with('|') || trimmed.text == ";";
            if has_bar
                || trimmed.start == line.start
                || Head::at_start_of(trimmed).is_some_and(|it| it.has_plain_arrow())
            {
                return Edits::default();
            }
            starts.extend((*count > 0).then_some(trimmed.start));
            *count += 1;
        }
    }
    let mut edits = Edits::default();
    starts.iter().for_each(|&start| edits.replace(start..start, "| "));
    warnings.extend(starts.first().map(|&start| {
        let length = text[start..].find('\n').unwrap_or(text.len() - start);
        Diagnostic::warning(rules.origin(start..start + length), "each line of a rule was read as an alternative")
            .with_help("start each alternative with `|`, and keep it on one line")
    }));
    edits
}
