//! The text being written: its indentation, its comments, and where each part of it came from.

use slr_core::diagnostic::{Diagnostic, Place};
use slr_core::grammar::Grammar;

use crate::lalrpop::syntax::ast::{Code, Comments};
use crate::lalrpop::syntax::scan::{Class, scan};

pub const WIDTH: usize = 120;
pub const INDENT: usize = 4;

/// Leads from places in the Rust file back to the `.lalrpop` file.
#[derive(Default)]
pub struct Origins {
    /// From each of these offsets on, the text was written for that place.
    marks: Vec<(u32, Place)>,
}

impl Origins {
    pub fn of(&self, place: Place) -> Place {
        let count = self.marks.partition_point(|&(offset, _)| offset <= place.start);
        self.marks[..count].last().map_or_else(Place::default, |&(_, origin)| origin)
    }

    pub fn moved(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.into_iter().map(|it| Diagnostic { place: self.of(it.place), ..it }).collect()
    }

    pub fn move_grammar(&self, grammar: &mut Grammar) {
        let terminals = grammar.terminals.iter_mut().map(|it| &mut it.place);
        let nonterminals = grammar.nonterminals.iter_mut().map(|it| &mut it.place);
        let productions = grammar.productions.iter_mut().map(|it| &mut it.place);
        for place in terminals.chain(nonterminals).chain(productions).chain([&mut grammar.place]) {
            *place = self.of(*place);
        }
    }
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub origins: Origins,
    pub indent: usize,
}

impl Output {
    /// What is written next stands for this place.
    pub fn mark(&mut self, origin: Place) {
        self.mark_ahead(0, origin);
    }

    /// As `mark`, for what comes after `len` more bytes.
    pub fn mark_ahead(&mut self, len: usize, origin: Place) {
        self.origins.marks.push(((self.text.len() + len) as u32, origin));
    }

    pub fn fits(&self, line: &str) -> bool {
        self.indent + line.chars().count() <= WIDTH
    }

    /// Only the first line of `text` is indented.
    pub fn line(&mut self, text: &str) {
        self.text.extend([&" ".repeat(self.indent), text, "\n"]);
    }

    pub fn lines<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) {
        lines.into_iter().for_each(|line| if line.is_empty() { self.blank_line() } else { self.line(line) });
    }

    /// At most one, and none at the start of a file or a block.
    pub fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    pub fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.indent += INDENT;
    }

    pub fn close(&mut self) {
        if self.text.ends_with("\n\n") {
            self.text.pop();
        }
        self.indent -= INDENT;
        self.line("}");
    }

    /// Writes `head(items)tail`, with a line for each item if they do not fit on one.
    pub fn call(&mut self, head: &str, items: &[String], tail: &str) {
        let whole = format!("{head}({}){tail}", items.join(", "));
        if self.fits(&whole) {
            return self.line(&whole);
        }
        self.line(&format!("{head}("));
        self.indent += INDENT;
        items.iter().for_each(|item| self.line(&format!("{item},")));
        self.indent -= INDENT;
        self.line(&format!("){tail}"));
    }

    /// LALRPOP ignores doc comments. They stay such only where `may_be_docs`, and if rustdoc would run nothing in them.
    pub fn comments_above(&mut self, comments: &Comments, may_be_docs: bool) {
        let holds_code = |comment: &String| ["```", "~~~", "    ", "\t"].iter().any(|sign| comment.contains(sign));
        let keeps_docs = may_be_docs && !comments.above.iter().any(holds_code);
        for comment in &comments.above {
            match comment.as_str() {
                "" => self.blank_line(),
                _ if keeps_docs && comment.starts_with("///") => self.line(comment),
                _ => self.line(&self.indented(&Code(plain_comment(comment)), 1)),
            }
        }
    }

    /// Adds to the last line.
    pub fn comment_beside(&mut self, comments: &Comments) {
        if let Some(comment) = &comments.beside {
            self.text.pop();
            self.text.extend([" ", &plain_comment(comment), "\n"]);
        }
    }

    /// The code, with its later lines moved so that the leftmost is `extra` columns beyond the present indentation.
    /// Lines within a string stay as they are.
    pub fn indented(&self, Code(code): &Code, extra: usize) -> String {
        let lexemes = scan(code).unwrap_or_default();
        let is_in_string = |at: usize| {
            let before = lexemes[..lexemes.partition_point(|lexeme| lexeme.start <= at)].last();
            before.is_some_and(|it| it.end() > at && matches!(it.class, Class::String | Class::RawString))
        };
        let breaks = code.match_indices('\n').map(|(at, _)| at).filter(|&at| !is_in_string(at));
        let bounds: Vec<usize> = [0].into_iter().chain(breaks).chain([code.len()]).collect();
        let mut lines = bounds.windows(2).map(|pair| code[pair[0]..pair[1]].trim_end());
        let mut whole = lines.next().unwrap_or_default().to_owned();
        let depth = |line: &str| -> usize {
            line.chars().skip(1).map_while(|it| (it == ' ').then_some(1).or((it == '\t').then_some(INDENT))).sum()
        };
        let least = lines.clone().filter(|line| !line.is_empty()).map(depth).min().unwrap_or(0);
        for line in lines {
            let spaces = if line.is_empty() { 0 } else { self.indent + extra + depth(line) - least };
            whole.extend(["\n", &" ".repeat(spaces), line.trim_start()]);
        }
        whole
    }
}

/// A comment that is no doc comment.
fn plain_comment(comment: &str) -> String {
    let is_doc = |opener: &str| comment.strip_prefix(opener).is_some_and(|rest| !rest.starts_with(['/', '*']));
    if is_doc("///") || is_doc("/**") || comment[2..].starts_with('!') {
        let text = &comment[3..];
        return format!("{}{}{text}", &comment[..2], if text.is_empty() || text.starts_with(' ') { "" } else { " " });
    }
    comment.to_owned()
}
