//! Blocks as GitHub-flavoured Markdown.

use super::terminal::tree_lines;
use crate::report::document::contents::Contents;
use crate::report::document::{Block, Card, Graph, Span, Style, Table, Text, printable};

pub fn markdown(report: &Contents) -> String {
    let mut page = format!("# {}\n\n{}", escaped(&report.title), block(&report.summary));
    for section in &report.sections {
        page += &format!("\n## {}\n", section.title);
        section.blocks.iter().for_each(|it| page += &format!("\n{}", block(it)));
    }
    page
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("### {}\n", inline(title)),
        Block::Paragraph(text) => format!("{}\n", inline(text)),
        Block::Lines(lines) => fenced("text", lines.iter().map(Text::plain)),
        Block::Table(it) => table(it),
        Block::Cards(cards) => cards.iter().map(card).collect::<Vec<String>>().join("\n"),
        Block::Trees(trees) => {
            let figures = trees.iter().map(|(caption, tree)| captioned(caption, fenced("text", tree_lines(tree))));
            figures.collect::<Vec<String>>().join("\n")
        }
        Block::Graph(graph) => mermaid(graph),
    }
}

fn captioned(caption: &str, body: String) -> String {
    if caption.is_empty() { body } else { format!("**{}**\n\n{body}", escaped(caption)) }
}

fn card(card: &Card) -> String {
    let footer = card.footer.iter().map(|line| format!("  {}", line.plain()));
    captioned(&card.title, fenced("text", card.lines.iter().map(Text::plain).chain(footer)))
}

fn table(table: &Table) -> String {
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    // Inside a table even a code span has to escape its bars.
    let cell = |text: &Text| spans(text, |code| code_span(code).replace('|', "\\|"));
    let titled = |(column, text): (usize, &Text)| match table.group_at(column) {
        Some(title) => format!("{title}: {}", cell(text)),
        None => cell(text),
    };
    let rule = |column: usize| if table.flush_right == Some(column) { "--:" } else { "---" }.to_owned();
    let mut page: String = row(table.header.iter().enumerate().map(titled).collect());
    page += &row((0..table.header.len()).map(rule).collect());
    page.extend(table.rows.iter().map(|cells| row(cells.iter().map(cell).collect())));
    page
}

fn mermaid(graph: &Graph) -> String {
    let quoted = |text: &str| {
        let entity =
            |c: char| if c.is_alphanumeric() || c == ' ' { c.to_string() } else { format!("#{};", u32::from(c)) };
        format!("\"{}\"", printable(text).chars().map(entity).collect::<String>())
    };
    let nodes = graph.nodes.iter().enumerate().map(|(index, node)| format!("  n{index}({})", quoted(&node.title)));
    let edges = graph.edges.iter().map(|edge| format!("  n{} -- {} --> n{}", edge.from, quoted(&edge.label), edge.to));
    fenced("mermaid", std::iter::once("flowchart LR".to_owned()).chain(nodes).chain(edges))
}

fn inline(text: &Text) -> String {
    spans(text, code_span)
}

fn spans(text: &Text, code: impl Fn(&str) -> String) -> String {
    // Two code spans that touch would read as one with backticks in it.
    let runs = text.spans.chunk_by(|a, b| (a.style == Style::Prose) == (b.style == Style::Prose));
    runs.map(|run: &[Span]| {
        let joined: String = run.iter().map(|span| span.text.as_str()).collect();
        match run[0].style {
            Style::Prose => escaped(&joined),
            Style::Conflict if run.len() == text.spans.len() => format!("**{}**", code(&joined)),
            _ => code(&joined),
        }
    })
    .collect()
}

fn code_span(text: &str) -> String {
    let ticks = "`".repeat(longest_run_of_ticks(text) + 1);
    let pad = if text.contains('`') { " " } else { "" };
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

fn fenced(language: &str, lines: impl Iterator<Item = String>) -> String {
    let body: String = lines.map(|line| line + "\n").collect();
    let fence = "`".repeat(longest_run_of_ticks(&body).max(2) + 1);
    format!("{fence}{language}\n{body}{fence}\n")
}

fn longest_run_of_ticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in printable(text).chars() {
        safe.extend("\\`*_[]<>|&$~#".contains(character).then_some('\\'));
        safe.push(character);
    }
    safe
}
