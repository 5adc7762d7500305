//! Sorts a file's lines into titles, declarations and rules.

use std::collections::HashSet;

use slr_core::diagnostic::Diagnostic;

use super::lines::{Declaration, is_prose, is_title_word, lines, remark};
use super::scan::{End, Kind, Piece, Scanner};
use super::text::{Head, Text, angle_name, has_plain_arrow, is_name_character, leading_plain_arrow};

/// How many lines further on are consulted to tell what a line is. This keeps reading linear.
const LOOKAHEAD: usize = 200;

pub struct Rule<'a> {
    pub head: Head<'a>,
    pub pieces: Vec<Piece<'a>>,
    /// Whether a sign that can only be a separator has ended it.
    pub is_closed: bool,
}

impl<'a> Rule<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Piece<'a>]> {
        self.pieces.split(|piece| piece.kind == Kind::Bar)
    }
}

#[derive(Default)]
pub struct ClassifiedLines<'a> {
    pub rules: Vec<Rule<'a>>,
    /// From `terminals: id num`.
    pub terminals: Vec<&'a str>,
    /// From `start: S`.
    pub start: Option<Text<'a>>,
    /// The comments that follow a right side.
    pub comments: Vec<Text<'a>>,
    pub warnings: Vec<Diagnostic>,
    heads: HashSet<&'a str>,
    quotes: String,
    has_angles: bool,
    has_plain_arrows: bool,
    has_run_on_rules: bool,
}

impl<'a> ClassifiedLines<'a> {
    pub fn of(text: &'a str) -> Result<Self, Diagnostic> {
        let lines = lines(text);
        let heads: Vec<Head> = lines.iter().filter_map(|&line| head_of(line)).collect();
        let names: HashSet<&str> = heads.iter().map(|head| head.name).collect();
        // Some write the brackets on the right side alone.
        let is_angled_use = |word: &str| angle_name(word).is_some_and(|it| it.0.len() > 2 && names.contains(it.0));
        let mut classified: ClassifiedLines = Self {
            has_angles: heads.iter().any(|head| head.is_angled) || text.split([' ', '|']).any(is_angled_use),
            heads: names.clone(),
            quotes: ['"', '\'']
                .iter()
                .filter(|&&quote| {
                    text.split_whitespace()
                        .any(|word| word.len() > 2 && word.starts_with(quote) && word.ends_with(quote))
                })
                .collect(),
            has_plain_arrows: heads.iter().any(Head::has_plain_arrow),
            ..Self::default()
        };
        for (index, &line) in lines.iter().enumerate() {
            if classified.declaration(line) {
                continue;
            }
            let later: &[Text] = &lines[index + 1..lines.len().min(index + LOOKAHEAD)];
            match head_of(line).filter(|head| classified.starts_rule(head, later)) {
                Some(head) => classified.rule(head)?,
                None if classified.rules.is_empty() && is_prose(line.text) && has_plain_arrow(line.text) => {
                    let warning = Diagnostic::warning(line.place(), "this line has an arrow, but was read as text");
                    classified
                        .warnings
                        .push(warning.with_help("a rule starts its line, and its left side is one name"));
                }
                None if classified.rules.is_empty() => title(line)?,
                None => classified.continuation(line, later)?,
            }
        }
        classified.settle_punctuation();
        classified.write_out_ranges();
        Ok(classified)
    }

    fn declaration(&mut self, line: Text<'a>) -> bool {
        match Declaration::of(line, self.has_plain_arrows) {
            Some(Declaration::Terminals(names)) => self.terminals.extend(names),
            Some(Declaration::Start(name)) => self.start = Some(name),
            Some(Declaration::Nonterminals) => {}
            None => return false,
        }
        true
    }

    /// Tells `S : a b` from `Grammar: sums` and `V = {S, A}`.
    fn starts_rule(&self, head: &Head, later: &[Text]) -> bool {
        if head.has_plain_arrow() {
            return true;
        }
        if let Some(previous) = self.rules.last() {
            let is_remark = self.has_plain_arrows && (is_title_word(head.name) || is_prose(head.rest.text));
            return head.arrow == previous.head.arrow || head.arrow == ":" && !is_remark;
        }
        let names: Vec<Head> = later.iter().filter_map(|&line| head_of(line)).collect();
        if head.arrow != ":" {
            return !self.has_plain_arrows && names.first().is_none_or(|next| next.arrow != ":");
        }
        let is_used = later.iter().any(|line| mentions(line.text, head.name));
        let is_continued = later.first().is_some_and(|&line| head_of(line).is_none());
        let leads_on = names.iter().any(|other| mentions(head.rest.text, other.name));
        let is_bare = head.rest.text.trim().is_empty() && !is_continued;
        let is_title_word = is_title_word(head.name);
        let is_title = if self.has_plain_arrows {
            is_title_word || !leads_on
        } else {
            is_bare || (is_title_word && !leads_on && !is_continued)
        };
        names.is_empty() || is_used || !is_title
    }

    fn rule(&mut self, head: Head<'a>) -> Result<(), Diagnostic> {
        self.rules.push(Rule { head, pieces: Vec::new(), is_closed: false });
        self.extend_rule(head.rest)
    }

    /// Adds `text` to the last rule, and reads any rules that follow on its line.
    fn extend_rule(&mut self, mut text: Text<'a>) -> Result<(), Diagnostic> {
        while let Some(rule) = self.rules.last_mut() {
            let scanner = Scanner {
                heads: &self.heads,
                quotes: &self.quotes,
                has_angles: self.has_angles,
                name: rule.head.name,
                arrow: rule.head.arrow,
            };
            match scanner.right_side(text, &mut rule.pieces)? {
                End::Line => break,
                End::Comment(comment) => {
                    self.comments.push(comment);
                    break;
                }
                End::Rule(head) => {
                    let is_close = rule.pieces.last().is_some_and(|last| last.place.end + 1 == head.place.start)
                        && text.take(head.place.start as usize - text.start).text.ends_with(' ');
                    if is_close && !std::mem::replace(&mut self.has_run_on_rules, true) {
                        let message = format!("`{}` was read as the start of another rule", head.name);
                        let help =
                            format!("give each rule a line of its own, or write the terminal as '{}'", head.arrow);
                        self.warnings.push(Diagnostic::warning(head.place, message).with_help(help));
                    }
                    self.heads.insert(head.name);
                    rule.is_closed = true;
                    self.rules.push(Rule { head, pieces: Vec::new(), is_closed: false });
                    text = head.rest;
                }
            }
        }
        Ok(())
    }

    fn continuation(&mut self, line: Text<'a>, later: &[Text]) -> Result<(), Diagnostic> {
        let Some(rule) = self.rules.last_mut() else { return Ok(()) };
        let unnumbered = line.without_number();
        if line.text == ";" {
            rule.is_closed = true;
            return Ok(());
        }
        if unnumbered.text.starts_with('|') {
            // `a |` and then `| b` are two alternatives, not three.
            rule.pieces.pop_if(|piece| piece.kind == Kind::Bar);
            return self.extend_rule(unnumbered);
        }
        if let Some(arrow) = leading_plain_arrow(unnumbered.text) {
            rule.pieces.push(Piece { kind: Kind::Bar, place: unnumbered.take(arrow.len()).place() });
            return self.extend_rule(unnumbered.skip(arrow.len()));
        }
        if is_prose(line.text) || head_of(line).is_some_and(|head| is_title_word(head.name)) {
            self.warnings.push(remark(line));
            return Ok(());
        }
        title(line)?;
        let is_open = rule.pieces.last().is_none_or(|piece| piece.kind == Kind::Bar);
        let mut rest_of_rule = std::iter::once(&line).chain(later.iter().take_while(|&&it| head_of(it).is_none()));
        if !rule.is_closed && (is_open || rest_of_rule.any(|it| it.text.ends_with(';'))) {
            return self.extend_rule(line);
        }
        Err(Diagnostic::error(
            line.place(),
            "this line has no arrow, so it could be a rule, an alternative or a remark",
        )
        .with_help("write a rule as `A -> x y`; start another alternative with `|`, and a remark with `#`"))
    }
}

/// The head of the rule on this line, behind any number or a label such as `G1:`.
fn head_of(line: Text) -> Option<Head> {
    let head = Head::at_start_of(line.without_number())?;
    let labelled = Head::at_start_of(head.rest).filter(|it| head.arrow == ":" && it.has_plain_arrow());
    labelled.or(Some(head))
}

/// A line that is no rule must not look like one.
fn title(line: Text) -> Result<(), Diagnostic> {
    if !has_plain_arrow(line.text) || line.text.starts_with(['\'', '"']) {
        return Ok(());
    }
    Err(Diagnostic::error(line.place(), "the left side of a rule must be one name")
        .with_help("write a name of several words as <two words>, and start a remark with `#`"))
}

fn mentions(text: &str, name: &str) -> bool {
    // A one-letter name may stand inside a word, as in `aSb`.
    text.split(|c| !is_name_character(c) && c != '\'')
        .any(|word| word == name || (name.chars().count() == 1 && word.chars().count() < 5 && word.contains(name)))
}
