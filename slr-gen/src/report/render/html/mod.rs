//! The report as one self-contained page. The templates escape every text; only their own output is marked safe.

mod explorer;

use askama::Template;
use serde_json::{Value, json};

use crate::report::document::contents::Contents;
use crate::report::document::contents::Topic;
use crate::report::document::{Block, Graph, Style, Table, Text};
use crate::report::draw::{Drawing, Shape, draw_graph, draw_tree, railroad_svg};
use crate::workbench::machine::Machine;
use crate::workbench::trace::Lookup;
use crate::workbench::tree::Tree;

const STYLE: &str = include_str!("../../../../templates/page.css");
const SCRIPT: &str = include_str!("../../../../templates/page.js");
/// More diagrams than this start folded away.
const MAX_OPEN_RAILROADS: usize = 40;
/// A grammar with more symbols in its rules gets diagrams only for its first nonterminals.
const MAX_RAILROAD_SYMBOLS: usize = 30_000;

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    report: &'a Contents<'a>,
    railroads: Vec<(&'a str, String)>,
    has_explorer: bool,
    /// JSON for the script.
    data: String,
}

#[derive(Template)]
#[template(path = "block.html")]
struct BlockHtml<'a> {
    block: &'a Block,
}

#[derive(Template)]
#[template(path = "drawing.svg", escape = "html")]
struct Svg {
    drawing: Drawing,
}

pub fn html(report: &Contents) -> String {
    let grammar = report.machine.grammar();
    let mut symbols = 0;
    let drawn = grammar.nonterminals.entries().take_while(|(_, nonterminal)| {
        symbols += nonterminal.productions.iter().map(|&id| grammar.productions[id].rhs.len() + 1).sum::<usize>();
        symbols <= MAX_RAILROAD_SYMBOLS
    });
    let railroads: Vec<(&str, String)> = drawn.map(|(id, it)| (it.name.as_str(), railroad_svg(grammar, id))).collect();
    let automaton: Option<Value> = match report.machine {
        Machine::Lr(lr) if !report.is_drawn_whole => Some(explorer::data(lr)),
        _ => None,
    };
    let has_explorer = automaton.is_some();
    let steps: Option<Value> = report.lookups.as_ref().map(|lookups| lookups.iter().map(step).collect());
    // Without `<`, nothing can end the script element early.
    let data = json!({ "automaton": automaton, "steps": steps }).to_string().replace('<', "\\u003c");
    Page { report, railroads, has_explorer, data }.to_string()
}

fn step(lookup: &Lookup) -> Value {
    let state = lookup.state.map(|it| it.0);
    json!({ "state": state, "row": state.or(lookup.nonterminal.map(|it| it.0)), "terminal": lookup.terminal.map(|it| it.0) })
}

fn block_html(block: &Block) -> BlockHtml<'_> {
    BlockHtml { block }
}

fn tree_svg(tree: &Tree) -> Svg {
    Svg { drawing: draw_tree(tree) }
}

fn graph_svg(graph: &Graph) -> Svg {
    Svg { drawing: draw_graph(graph) }
}

fn cell_class(table: &Table, &column: &usize, cell: &Text) -> String {
    let classes = [
        (table.group_at(column).is_some(), "first"),
        (table.flush_right == Some(column), "right"),
        (cell.has_conflict(), "conflict"),
    ];
    classes.iter().filter(|class| class.0).map(|class| class.1).collect::<Vec<&str>>().join(" ")
}
