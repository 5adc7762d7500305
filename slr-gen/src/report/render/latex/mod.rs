//! Blocks as a LaTeX document that needs only the packages of a basic installation.

mod escape;
mod picture;

use std::ops::Range;

use crate::report::document::contents::Contents;
use crate::report::document::{Block, Card, Span, Style, Table, Text};
use crate::report::draw::{draw_graph, draw_tree};
use escape::escaped;
use picture::picture;

const PREAMBLE: &str = include_str!("../../../../templates/preamble.tex");
/// How many small fixed-width characters fill a line.
const LINE_WIDTH: usize = 100;
/// The room between two columns, in characters.
const GUTTER: usize = 2;
/// A table with more rows may run over pages, and then needs a second run of LaTeX to line up with its header.
const MAX_UNBROKEN_ROWS: usize = 30;

pub fn latex(report: &Contents) -> String {
    let mut page = format!("{PREAMBLE}\\begin{{document}}\n{{\\LARGE\\bfseries {}\\par}}\n", escaped(&report.title));
    page += &block(&report.summary);
    for section in &report.sections {
        page += &format!("\n\\section{{{}}}\n", section.title);
        page.extend(section.blocks.iter().map(block));
    }
    page + "\\end{document}\n"
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("\\subsection*{{{}}}\n", inline(title)),
        Block::Paragraph(text) => format!("{}\n\n", inline(text)),
        Block::Lines(lines) => format!("{{\\small\\ttfamily\\smallskip\n{}}}\n", entries(lines, "")),
        Block::Table(table) if table.groups.is_empty() => list(table),
        Block::Table(table) => grid(table),
        Block::Cards(all) => cards(all),
        Block::Trees(trees) => {
            let share: f64 = 0.96 / trees.len() as f64;
            let figures = trees.iter().map(|(caption, tree)| {
                let (caption, picture) = (escaped(caption), picture(&draw_tree(tree), share));
                format!("\\begin{{minipage}}[t]{{{share}\\linewidth}}{caption}\\par\\smallskip\n{picture}\\end{{minipage}}\\hfill\n")
            });
            figures.collect::<String>() + "\n"
        }
        Block::Graph(graph) => picture(&draw_graph(graph), 1.0) + "\n",
    }
}

fn inline(text: &Text) -> String {
    let span = |Span { text, style, .. }: &Span| match style {
        Style::Prose => escaped(text),
        Style::Code => format!("\\texttt{{{}}}", escaped(text)),
        Style::Faint => format!("\\faint{{{}}}", escaped(text)),
        Style::Marked => format!("\\marked{{{}}}", escaped(text)),
        Style::Conflict => format!("\\fault{{{}}}", escaped(text)),
    };
    let lines = text.spans.chunks(20).map(|spans| spans.iter().map(span).collect::<String>());
    lines.collect::<Vec<String>>().join("%\n")
}

fn entries(lines: &[Text], indent: &str) -> String {
    lines.iter().map(|line| format!("\\entry{{{indent}{}}}\n", inline(line))).collect()
}

fn cards(cards: &[Card]) -> String {
    let height = |card: &Card| 1 + card.lines.len() + card.footer.len();
    let card = |card: &Card| {
        let (lines, footer) = (entries(&card.lines, ""), entries(&card.footer, "\\quad "));
        let body = format!("\\textbf{{{}}}\\par\\nopagebreak\n{lines}{footer}", escaped(&card.title));
        // A short card is never split between columns.
        if height(card) <= MAX_UNBROKEN_ROWS {
            format!("\\parbox[b]{{\\linewidth}}{{\\raggedright\n{body}\\strut}}\n\n")
        } else {
            body
        }
    };
    let body: String = cards.iter().map(card).collect();
    let widest = cards.iter().flat_map(|card| &card.lines).map(Text::width).max().unwrap_or(0);
    // The columns start on a new page unless the tallest unbroken card fits on this one.
    let room = cards.iter().map(height).max().unwrap_or(0).min(MAX_UNBROKEN_ROWS) + 1;
    match (LINE_WIDTH / (widest + GUTTER)).min(4) {
        0 | 1 => format!("{{\\small\n{body}}}\n"),
        columns => {
            format!("\\begin{{multicols}}{{{columns}}}[][{room}\\baselineskip]\\small\n{body}\\end{{multicols}}\n")
        }
    }
}

/// Where a list is too wide, its widest columns share the room that is left, and wrap.
fn list(table: &Table) -> String {
    let widths: Vec<usize> = (0..table.header.len()).map(|column| table.column_width(column)).collect();
    let fits = |&cap: &usize| widths.iter().map(|&width| width.min(cap) + GUTTER).sum::<usize>() <= LINE_WIDTH;
    let cap = (1..=LINE_WIDTH).rev().find(fits).unwrap_or(1);
    let format = |(column, &width): (usize, &usize)| match (width > cap, table.flush_right == Some(column)) {
        (false, false) => "l".to_owned(),
        (false, true) => "r".to_owned(),
        (true, is_right) => {
            format!("{}{{{:.2}}}", if is_right { 'R' } else { 'L' }, cap as f64 / (LINE_WIDTH + 2) as f64)
        }
    };
    tabular(table, &widths.iter().enumerate().map(format).collect::<String>(), "", 1..widths.len())
}

/// A parse table that is too wide is cut into parts, each with the first column.
fn grid(table: &Table) -> String {
    let mut tex = String::new();
    let mut first = 1;
    while first < table.header.len() {
        let mut used = table.column_width(0) + GUTTER;
        let fits = |&column: &usize| {
            used += table.column_width(column) + GUTTER;
            used <= LINE_WIDTH
        };
        let columns = first..first + (first..table.header.len()).take_while(fits).count().max(1);
        let (mut format, mut titles): (String, String) = ("r".to_owned(), String::new());
        let mut group_start = 1;
        for &(title, count) in &table.groups {
            let shown = (group_start.max(columns.start)..(group_start + count).min(columns.end)).len();
            group_start += count;
            if shown > 0 {
                format += &format!("|{}", "c".repeat(shown));
                titles += &format!(" & \\multicolumn{{{shown}}}{{c}}{{\\textbf{{{title}}}}}");
            }
        }
        first = columns.end;
        tex += &tabular(table, &format, &(titles + " \\\\\n"), columns);
    }
    tex
}

/// The first column and the `others`.
fn tabular(table: &Table, format: &str, titles: &str, others: Range<usize>) -> String {
    let row = |cells: &Vec<Text>| {
        let cells: Vec<String> = cells[..1].iter().chain(&cells[others.clone()]).map(inline).collect();
        cells.join(" & ") + " \\\\\n"
    };
    let (header, body): (String, String) = (row(&table.header), table.rows.iter().map(row).collect());
    if table.rows.len() <= MAX_UNBROKEN_ROWS && !format.contains('{') {
        let rows = format!("\\toprule\n{titles}{header}\\midrule\n{body}\\bottomrule");
        return format!("{{\\small\\begin{{tabular}}{{{format}}}\n{rows}\n\\end{{tabular}}}}\n\n");
    }
    format!(
        "{{\\small\\begin{{longtable}}{{{format}}}\n\\toprule\n{titles}{header}\\midrule\\endhead\n\
         {body}\\bottomrule\n\\end{{longtable}}}}\n"
    )
}
