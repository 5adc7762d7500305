//! Shows an error under the lines that it concerns.

use alloc::format;
use alloc::string::{String, ToString};

use unicode_width::UnicodeWidthStr;

use super::line_index::{LineColumn, SharedLines, floor_boundary, place_of};
use crate::base::{Span, after_byte_order_mark};

/// Of a long line, this many characters are shown before a place, in it, and after it.
const CONTEXT: usize = 60;

/// One underlined place.
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    underline: String,
}

#[cfg_attr(debug_assertions, inline)]
pub fn render(
    severity: &str,
    message: &str,
    name: &str,
    source: &str,
    span: Span,
    labels: &[(Span, String)],
    lines: &SharedLines,
) -> String {
    let mut excerpts = alloc::vec![excerpt(source, lines, span, "^", "")];
    let (line, column) = (excerpts[0].line, excerpts[0].column);
    for (span, remark) in labels {
        let label = excerpt(source, lines, *span, "-", remark);
        excerpts.insert(excerpts.partition_point(|other| other.line <= label.line), label);
    }

    let gutter = excerpts.last().map_or(line, |last| last.line).to_string().len();
    let mut out = format!("{severity}: {message}\n{0:gutter$}--> {name}:{line}:{column}\n{0:gutter$} |", "");
    let mut shown: Option<(usize, &str)> = None;
    for Excerpt { line, text, underline, .. } in &excerpts {
        if shown.replace((*line, text)) != Some((*line, text)) {
            out += format!("\n{line:gutter$} | {text}").trim_end();
        }
        out += format!("\n{:gutter$} | {underline}", "").trim_end();
    }
    out
}

#[cfg_attr(debug_assertions, inline)]
fn excerpt(source: &str, lines: &SharedLines, span: Span, mark: &str, remark: &str) -> Excerpt {
    let mut start = place_of(source, span.start);
    let end = floor_boundary(source, span.end).max(start);
    if start == source.len() {
        // The end of the input is shown after the last text, not on the blank lines that follow it.
        start = source.trim_end_matches(['\r', '\n']).len();
    }
    let LineColumn { line, mut column } = lines.locate(source, start);
    let text_start = after_byte_order_mark(source).min(start);
    column -= usize::from(line == 0 && text_start > 0);

    // Only what can be shown is looked at, since a line may be very long.
    let before = source[text_start..start].char_indices().rev().take(column.min(CONTEXT + 1)).last();
    let before = printable(&source[before.map_or(start, |first| text_start + first.0)..start]);
    let lead = if column > CONTEXT { format!("…{before}") } else { before };
    let (inside, is_line_over) = head(&source[start..], end - start);
    let after = if is_line_over { String::new() } else { head(&source[end..], usize::MAX).0 };
    Excerpt {
        line: line + 1,
        column: column + 1,
        underline: format!("{}{} {remark}", " ".repeat(lead.width()), mark.repeat(inside.width().max(1))),
        text: lead + &inside + &after,
    }
}

/// The first characters of the first `len` bytes, up to the end of the line, and whether that comes within them.
#[cfg_attr(debug_assertions, inline)]
fn head(text: &str, len: usize) -> (String, bool) {
    let is_line_end =
        |index: usize| matches!(&text.as_bytes()[index..], [] | [b'\n', ..] | [b'\r'] | [b'\r', b'\n', ..]);
    let mut boundaries = text.char_indices().map(|(index, _)| index).chain([text.len()]).enumerate();
    let cut =
        boundaries.find(|&(count, index)| count == CONTEXT || index >= len || is_line_end(index)).map_or(0, |it| it.1);
    if cut >= len || is_line_end(cut) {
        return (printable(&text[..cut]), is_line_end(cut));
    }
    (printable(&text[..cut]) + "…", text.get(cut..len).is_none_or(|rest| rest.contains('\n')))
}

/// The text with nothing that would move a terminal's cursor by an unknown amount.
#[cfg_attr(debug_assertions, inline)]
fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}
