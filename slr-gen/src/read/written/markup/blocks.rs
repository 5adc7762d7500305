//! Sets a document's code blocks apart from its running text, and picks those that hold rules.

use std::ops::Range;

use crate::read::dialect::Dialect;
use crate::read::textbook::text::{Head, Text};
use crate::read::written::source::decoration::rule_start;
use crate::read::written::source::excerpt::line_ranges;

/// The tags of code that may be a grammar, beside those that name a dialect.
const NEUTRAL_TAGS: [&str; 9] = ["", "text", "txt", "plain", "plaintext", "none", "bnf", "grammar", "cfg"];

pub enum Block {
    Text(Range<usize>),
    Code(Range<usize>),
    /// HTML's `<pre>`, which may hold tags and entities.
    Preformatted(Range<usize>),
    /// Code that is no grammar.
    Other,
}

struct Fence<'a> {
    /// With the lines that open and close it.
    whole: Range<usize>,
    inside: Range<usize>,
    tag: String,
    is_html: bool,
    /// That of its first rule, or a plain arrow if any rule has one.
    arrow: Option<&'a str>,
}

/// By a file's extension or a fence's tag. `bnf` says nothing, since people call every dialect so.
pub fn dialect_named(name: &str) -> Option<Dialect> {
    match name {
        "ebnf" => Some(Dialect::Ebnf),
        "abnf" => Some(Dialect::Abnf),
        _ => None,
    }
}

/// Text comes first and last. The dialect is the one that the fences name.
pub fn find(text: &str) -> (Vec<Block>, Option<Dialect>) {
    let fences = fences(text);
    let dialect = fences.iter().find_map(|fence| dialect_named(&fence.tag));
    // Examples beside a grammar may look like rules, so the block that is most clearly a grammar sets the standard.
    let rank = |fence: &Fence| {
        let has_bar = text[fence.inside.clone()].contains('|');
        (dialect_named(&fence.tag).is_some(), NEUTRAL_TAGS.contains(&&*fence.tag), fence.arrow == Some("→"), has_bar)
    };
    let best = fences.iter().rev().filter(|fence| fence.arrow.is_some()).max_by_key(|fence| rank(fence));
    let (mut blocks, mut done): (Vec<Block>, usize) = (Vec::new(), 0);
    for fence in &fences {
        let is_like = |best: &Fence| {
            fence.arrow == best.arrow && (fence.tag == best.tag || fence.arrow == Some("→") && rank(fence).1)
        };
        blocks.push(Block::Text(done..fence.whole.start));
        blocks.push(match best.is_some_and(is_like) {
            false => Block::Other,
            true if fence.is_html => Block::Preformatted(fence.inside.clone()),
            true => Block::Code(fence.inside.clone()),
        });
        done = fence.whole.end;
    }
    blocks.push(Block::Text(done..text.len()));
    (blocks, dialect)
}

fn fences(text: &str) -> Vec<Fence<'_>> {
    let mut fences: Vec<Fence> = Vec::new();
    let mut lines = line_ranges(text);
    while let Some(line) = lines.next() {
        let Some((length, closer, tag)) = opening(&text[line.clone()]) else { continue };
        let start = line.start + length;
        let closing = |line: Range<usize>| {
            let at = line.start + text[line.clone()].find(&closer)?;
            (!closer.starts_with(['`', '~']) || text[at..line.end].trim().chars().all(|c| closer.contains(c)))
                .then_some((at, line.end))
        };
        let (end, after) =
            closing(start..line.end).or_else(|| lines.find_map(closing)).unwrap_or((text.len(), text.len()));
        // Such a fence is a formula, and so a part of the text.
        if !matches!(&*tag, "math" | "latex" | "tex") {
            let (is_html, arrow) = (closer == "</pre>", arrow(&text[start..end]));
            fences.push(Fence { whole: line.start..after, inside: start..end, tag, is_html, arrow });
        }
    }
    fences
}

/// The length of what opens a block on this line, what closes it, and its tag.
fn opening(line: &str) -> Option<(usize, String, String)> {
    let rest = line.trim_start();
    let indent = line.len() - rest.len();
    if let Some(mark) = ['`', '~'].into_iter().find(|&mark| rest.chars().take(3).eq([mark; 3])) {
        let info = rest.trim_start_matches(mark);
        // A row of tildes may underline a title, and ```` ```x``` ```` is a code span.
        if info.contains('`') || mark == '~' && rest.len() - info.len() > 4 {
            return None;
        }
        let tag = info.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()).unwrap_or_default();
        return Some((line.len(), mark.to_string().repeat(3), tag.to_lowercase()));
    }
    if rest.starts_with("<pre>") && Head::at_start_of(Text { text: rest, start: 0 }).is_none()
        || rest.starts_with("<pre ")
    {
        let length = rest.find('>')? + 1;
        let tag = ["ebnf", "abnf"].into_iter().find(|tag| rest[..length].contains(tag)).unwrap_or_default();
        return (length == 5 || rest[..length].contains('=')).then(|| (indent + length, "</pre>".into(), tag.into()));
    }
    let name = rest.strip_prefix("\\begin{")?.split('}').next()?;
    matches!(name, "verbatim" | "Verbatim" | "lstlisting" | "minted")
        .then(|| (line.len(), format!("\\end{{{name}}}"), String::new()))
}

fn arrow(code: &str) -> Option<&str> {
    if code.lines().any(|line| rule_start(line).is_some() || line.contains("&rarr;") || line.contains("-&gt;")) {
        return Some("→");
    }
    // A left side may stand on the line above its arrow.
    let head = |line: Range<usize>| Head::at_start_of(Text { text: code, start: 0 }.skip(line.start).without_number());
    let arrow = line_ranges(code).filter(|line| !code[line.clone()].trim().is_empty()).take(50).find_map(head)?;
    Some(if arrow.has_plain_arrow() { "→" } else { arrow.arrow })
}
