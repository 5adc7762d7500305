//! Turns a line of Markdown, with the HTML that it allows, into plain signs.

use super::font::{self, Font};
use crate::read::textbook::text::{
    Head, Text, has_plain_arrow, is_name_character, leading_plain_arrow, plain_arrow_in, quoted_length,
};
use crate::read::written::source::decoration::rule_start;
use crate::read::written::source::excerpt::{Edits, Excerpt};

const TAGS: &str = "a b i u p em strong code tt kbd var samp sub sup span div li ul ol pre center font blockquote \
    table tbody tr td h1 h2 h3 h4 html body";
const ENTITIES: &str = "lt < gt > amp & quot \" apos ' rarr → rightarrow → rArr ⇒ epsilon ε epsi ε varepsilon ε \
    lambda λ vert | mid | verbar | prime ' ast * times × not ¬ and ∧ or ∨ lang ⟨ rang ⟩ hellip ... minus -";
/// A longer stretch is no emphasis or tag, which keeps reading linear.
const MAX_SPAN_BYTES: usize = 400;

pub struct Markdown {
    /// Those that the file closes somewhere. Any other `<b>` is a name.
    tags: Vec<&'static str>,
    pub words: Vec<String>,
}

/// How many bytes to take, and what to put in their place.
type Step = (usize, String);

impl Markdown {
    /// Nothing if the file is not known to be Markdown and shows no sign of it.
    pub fn for_text(text: &str, is_known: bool) -> Option<Self> {
        let tags = TAGS.split(' ').filter(|tag| text.contains(&format!("</{tag}>"))).collect();
        let markdown = Self { tags, words: Vec::new() };
        let rules = || text.lines().map(str::trim_end).filter(|line| has_plain_arrow(line));
        let broken = rules().filter(|line| ends_in_break(line)).count();
        let is_markdown = is_known
            || broken > 0 && broken + 1 >= rules().count() && !text.contains("</")
            || text.lines().any(|line| markdown.has_sign(line));
        is_markdown.then_some(markdown)
    }

    fn has_sign(&self, line: &str) -> bool {
        let Some(arrow) = plain_arrow_in(line).or(["&rarr;", "-&gt;", "&#8594;"].iter().find_map(|it| line.find(it)))
        else {
            return line.starts_with('`') && Head::at_start_of(Text { text: &line[1..], start: 0 }).is_some();
        };
        let left = Text { text: &line[..arrow], start: 0 }.without_number().text;
        let is_marked = left.starts_with(['*', '`', '|', '>']) && left.len() > 1 && !left.starts_with("* ")
            || left.contains('`') && !left.starts_with(['#', '/', ';', '('])
            || left.len() > 2 && left.starts_with('_') && left.ends_with('_')
            || left.contains("</")
            || left.contains("&lt;");
        let is_in_font = |mark: &str| {
            let inside = line.split(mark).skip(1).step_by(2).take((line.matches(mark).count()) / 2);
            inside.take(1).any(|it| !it.is_empty() && !it.contains([' ', '"', '\'']))
        };
        let has_break = line.match_indices("<br").any(|(at, _)| {
            break_length(&line[at..]).is_some_and(|length| rule_start(clipped(&line[at + length..])).is_some())
        });
        let is_italic = |word: &str| {
            word.strip_prefix('*')
                .and_then(|it| it.strip_suffix('*'))
                .is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic))
        };
        let is_rule = rule_start(line).is_some();
        is_marked && (!left.starts_with('|') || line.trim_end().ends_with('|'))
            || line[arrow..].starts_with('&')
            || line.contains("-&gt;")
            || is_rule
                && (is_in_font("**")
                    || line.split(' ').any(is_italic)
                    || is_in_font("`")
                    || has_break
                    || line.contains("&epsilon;"))
    }

    /// A `<br>` becomes a line end.
    pub fn plain(&mut self, line: &Excerpt) -> Excerpt {
        let line = line.edited(table_row(&line.text));
        let text = line.text.as_str();
        let mut edits = Edits::default();
        let mut at = if text.starts_with('>') { text.len() - text.trim_start_matches(['>', ' ']).len() } else { 0 };
        edits.remove(0..at);
        while let Some(next) = text[at..].chars().next() {
            let (before, rest) = (&text[..at], clipped(&text[at..]));
            let step = match next {
                '\\' if rest == "\\" && before.ends_with(' ') => Some((1, String::new())),
                '\\' => rest.get(1..2).filter(|it| "*_|<>[]{}()+-.`".contains(it)).map(|it| (2, it.to_owned())),
                '`' => self.code_span(before, rest),
                '*' | '_' => self.emphasis(before, rest),
                '[' => link(rest),
                _ => None,
            };
            if let Some((length, plain)) = step {
                edits.replace(at..at + length, plain);
                at += length;
            } else {
                let quoted = quoted_length(rest).filter(|_| !before.ends_with(|c| is_name_character(c) || c == '*'));
                at += quoted.unwrap_or(next.len_utf8());
            }
        }
        self.without_html(&line.edited(edits))
    }

    pub fn without_html(&mut self, line: &Excerpt) -> Excerpt {
        let mut edits = Edits::default();
        for (at, mark) in line.text.match_indices(['<', '&']) {
            let rest = clipped(&line.text[at..]);
            if let Some((length, plain)) = if mark == "<" { self.tag(rest) } else { entity(rest) } {
                edits.replace(at..at + length, plain);
            }
        }
        line.edited(edits)
    }

    fn tag(&mut self, text: &str) -> Option<Step> {
        if let Some(length) = break_length(text) {
            return Some((length, "\n".to_owned()));
        }
        if text.starts_with("<!--") {
            return Some((text.find("-->")? + 3, String::new()));
        }
        let (inside, after) = text[1..].split_once('>')?;
        let (name, attributes) =
            inside.trim_start_matches('/').split_once(' ').unwrap_or((inside.trim_start_matches('/'), "="));
        if !self.tags.contains(&name) || !attributes.contains('=') {
            return None;
        }
        if matches!(inside, "b" | "strong" | "code" | "tt") {
            font::symbol(after.split('<').next()?, Font::Other, ("", ""), &mut self.words);
        }
        let plain = match inside {
            "sub" => "_",
            "/td" => " ",
            "/p" | "/li" | "/tr" | "/div" => "\n",
            _ => "",
        };
        Some((inside.len() + 2, plain.to_owned()))
    }

    fn code_span(&mut self, before: &str, rest: &str) -> Option<Step> {
        let mark = &rest[..rest.len() - rest.trim_start_matches('`').len()];
        let (content, after) = rest[mark.len()..].split_once(mark)?;
        Some((content.len() + 2 * mark.len(), font::symbol(content, Font::Terminal, (before, after), &mut self.words)))
    }

    /// `**bold**` may hold anything. `*italic*` must hold a name or a whole rule, since stars are operators too.
    fn emphasis(&mut self, before: &str, rest: &str) -> Option<Step> {
        let mark = ["***", "**", "__", "*", "_"]
            .into_iter()
            .find(|mark| rest.starts_with(mark) && (*mark != "***" || rest[3..].starts_with(char::is_alphanumeric)))?;
        let inside = &rest[mark.len()..];
        let first = inside.chars().next().filter(|&c| c != ' ')?;
        let skipped = if inside.starts_with("\\*") { 2 } else { first.len_utf8() };
        let length = skipped + inside[skipped..].find(mark)?;
        let (content, after) = (&inside[..length], &inside[length + mark.len()..]);
        let is_name = content.chars().all(|c| is_name_character(c) || "'- <>\\".contains(c)) && first != '-';
        let is_inside_word = before.ends_with(|c| is_name_character(c) || ")]}>'\"".contains(c));
        let is_emphasis = !content.ends_with(' ')
            && match mark {
                "**" | "***" => true,
                "*" => !is_inside_word && (is_name || has_plain_arrow(content)),
                _ => !is_inside_word && !after.starts_with(is_name_character),
            };
        let font = if mark.len() > 1 { Font::Terminal } else { Font::Other };
        let content = content.replace(['\\', '`'], "");
        is_emphasis.then(|| (length + 2 * mark.len(), font::symbol(&content, font, (before, after), &mut self.words)))
    }
}

fn clipped(text: &str) -> &str {
    Text { text, start: 0 }.clipped(MAX_SPAN_BYTES).text
}

fn break_length(text: &str) -> Option<usize> {
    ["<br>", "<br/>", "<br />", "</br>", "<BR>"].iter().find(|it| text.starts_with(**it)).map(|it| it.len())
}

/// In `tag -> <b> | <br>` it is a terminal.
fn ends_in_break(line: &str) -> bool {
    let Some(at) = line.rfind('<').filter(|&at| break_length(&line[at..]) == Some(line.len() - at)) else {
        return false;
    };
    !line[..at].trim_end().ends_with(['|', '→', '=']) && !line[..at].trim_end().ends_with("->")
}

fn entity(text: &str) -> Option<Step> {
    let name = text[1..].split_once(';')?.0;
    let number = |digits: &str| match digits.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => digits.parse().ok(),
    };
    let plain = match name.strip_prefix('#') {
        Some(digits) => char::from_u32(number(digits)?).map(|c| if c.is_whitespace() { ' ' } else { c })?.to_string(),
        None if matches!(name, "nbsp" | "ensp" | "emsp" | "thinsp") => " ".to_owned(),
        None => {
            let names = ENTITIES.split(' ').step_by(2);
            names.zip(ENTITIES.split(' ').skip(1).step_by(2)).find(|it| it.0 == name)?.1.to_owned()
        }
    };
    Some((name.len() + 2, plain))
}

/// `[expr](#expr)`.
fn link(text: &str) -> Option<Step> {
    let (label, after) = text[1..].split_once(']')?;
    let target = after.strip_prefix('(')?.split_once(')')?.0;
    let is_link = !label.contains('[') && (target.starts_with('#') && target.len() > 1 || target.contains("://"));
    is_link.then(|| (label.len() + target.len() + 4, label.replace(['*', '`'], "")))
}

/// Keeps the cells of a table's row that hold a rule: one cell, or several with the arrow at an edge.
fn table_row(line: &str) -> Edits {
    let mut edits = Edits::default();
    let bars: Vec<usize> = line.match_indices('|').map(|it| it.0).filter(|&at| !line[..at].ends_with('\\')).collect();
    let cells: Vec<&str> = bars.windows(2).map(|pair| line[pair[0] + 1..pair[1]].trim()).collect();
    let arrow = cells.iter().position(|cell| has_plain_arrow(cell));
    let Some(arrow) = arrow.filter(|_| line.trim_start().starts_with('|')) else { return edits };
    let at = plain_arrow_in(cells[arrow]).unwrap_or(0);
    let is_last = leading_plain_arrow(&cells[arrow][at..]).is_some_and(|it| at + it.len() == cells[arrow].len());
    let first = if at == 0 { arrow.saturating_sub(1) } else { arrow };
    let last = if is_last { (arrow + 1).min(cells.len() - 1) } else { arrow };
    edits.remove(0..bars[first] + 1);
    bars[first + 1..=last].iter().for_each(|&bar| edits.replace(bar..bar + 1, " "));
    edits.remove(bars[last + 1]..line.len());
    edits
}
