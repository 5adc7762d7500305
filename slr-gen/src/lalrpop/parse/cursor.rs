//! Steps through the tokens of a file, and hands each comment to what it stands beside.

use slr_core::diagnostic::{Diagnostic, Place};

use crate::lalrpop::syntax::ast::{Code, Comments};
use crate::lalrpop::syntax::notes::Checked;
use crate::lalrpop::syntax::scan::{Class, Lexeme, place, scan};

pub struct Cursor<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme<'a>>,
    pub position: usize,
    /// Those not yet handed out, the next one last.
    comments: Vec<Lexeme<'a>>,
    /// Comments that were met inside something, and will go above it.
    hoisted: Vec<String>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Checked<Self> {
        let (mut comments, lexemes): (Vec<_>, _) = scan(text)?.into_iter().partition(|it| it.class == Class::Comment);
        comments.reverse();
        Ok(Self { text, lexemes, position: 0, comments, hoisted: Vec::new() })
    }

    pub fn rest(&self) -> &[Lexeme<'a>] {
        &self.lexemes[self.position..]
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.rest().first().copied()
    }

    /// How many tokens spell `text` here, with no space between them.
    fn spelling(&self, mut text: &str) -> Option<usize> {
        let mut end = self.peek()?.start;
        for (count, lexeme) in (1..).zip(self.rest()) {
            (text, end) = (text.strip_prefix(lexeme.text).filter(|_| lexeme.start == end)?, lexeme.end());
            if text.is_empty() {
                return Some(count);
            }
        }
        None
    }

    pub fn at(&self, text: &str) -> bool {
        self.spelling(text).is_some()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.spelling(text).inspect(|count| self.position += count).is_some()
    }

    pub fn expect(&mut self, text: &str) -> Checked<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn take(&mut self, class: Class) -> Option<Lexeme<'a>> {
        self.peek().filter(|lexeme| lexeme.class == class).inspect(|_| self.position += 1)
    }

    pub fn word(&mut self, what: &str) -> Checked<String> {
        self.take(Class::Word).map(|word| word.text.to_owned()).ok_or_else(|| self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = match self.peek() {
            Some(lexeme) if lexeme.text.len() <= 40 => format!("`{}`", lexeme.text.escape_debug()),
            Some(_) => String::from("this"),
            None => String::from("the end of the file"),
        };
        Box::new(Diagnostic::error(self.here(), format!("expected {what}, found {found}")))
    }

    pub fn here(&self) -> Place {
        self.peek().or(self.lexemes.last().copied()).map_or_else(Place::default, |lexeme| lexeme.place())
    }

    /// Where the last token taken ends.
    pub fn last_end(&self) -> usize {
        self.position.checked_sub(1).map_or(0, |last| self.lexemes[last].end())
    }

    pub fn since(&self, first: Place) -> Place {
        place(first.start as usize..self.last_end().max(first.start as usize))
    }

    /// Items with commas between them, and then `closer`.
    pub fn list<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.at(closer) && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(items)
    }

    /// Rust up to a `,`, `;` or closing delimiter that is outside all others. Its comments stay in it.
    pub fn code(&mut self) -> Checked<Code> {
        let first = self.position;
        let mut open: Vec<Lexeme<'_>> = Vec::new();
        while let Some(lexeme) = self.peek() {
            match lexeme.nesting() {
                1 => open.push(lexeme),
                -1 if open.pop().is_none() => break,
                0 if open.is_empty() && matches!(lexeme.text, "," | ";") => break,
                _ => {}
            }
            self.position += 1;
        }
        match open.pop() {
            Some(open) => Err(Diagnostic::error(open.place(), format!("this `{}` is never closed", open.text)).into()),
            None => Ok(self.code_since(first)),
        }
    }

    /// The text from the token at `first` to the last one taken.
    pub fn code_since(&mut self, first: usize) -> Code {
        if first == self.position {
            return Code(String::new());
        }
        let (start, end) = (self.lexemes[first].start, self.last_end());
        self.hoist(start);
        while self.comments.pop_if(|comment| comment.start < end).is_some() {}
        Code(self.text[start..end].replace("\r\n", "\n"))
    }

    /// As `code_since`, on one line and without comments.
    pub fn line_since(&self, first: usize) -> String {
        (first..self.position)
            .map(|at| if at > first { self.spaced(at) } else { self.lexemes[at].text.into() })
            .collect()
    }

    /// The token at `position`, after a space if it had one and Rust's style keeps it.
    pub fn spaced(&self, position: usize) -> String {
        let (before, lexeme) = (self.lexemes[position.saturating_sub(1)], self.lexemes[position]);
        let is_tight = matches!(before.text, "(" | "[" | "<" | "&") || matches!(lexeme.text, ")" | "]" | ">" | ",");
        let has_space = before.text == "," || before.end() < lexeme.start;
        format!("{}{}", if has_space && !is_tight { " " } else { "" }, lexeme.text)
    }

    fn hoist(&mut self, before: usize) {
        while let Some(comment) = self.comments.pop_if(|comment| comment.start < before) {
            self.hoisted.push(comment.text.trim_end().to_owned());
        }
    }

    /// The comments and blank lines before the next token.
    pub fn comments_above(&mut self) -> Comments {
        let next = self.peek().map_or(self.text.len(), |lexeme| lexeme.start);
        let text = self.text;
        let follows_blank_line = |at: usize| text[text[..at].trim_end().len()..at].matches('\n').count() > 1;
        let mut above = std::mem::take(&mut self.hoisted);
        while let Some(comment) = self.comments.pop_if(|comment| comment.start < next) {
            above.extend(follows_blank_line(comment.start).then(String::new));
            above.push(comment.text.trim_end().to_owned());
        }
        above.extend(follows_blank_line(next).then(String::new));
        Comments { above, beside: None }
    }

    /// Adds the comments within what has just been read, and the one that ends its line.
    pub fn finish_comments(&mut self, comments: &mut Comments) {
        let mut after = self.rest().iter();
        let end = if self.at(",") { after.next().map_or(0, Lexeme::end) } else { self.last_end() };
        self.hoist(end);
        comments.above.append(&mut self.hoisted);
        let between = |comment: &Lexeme<'_>| &self.text[end..comment.start];
        let is_beside = |comment: &Lexeme<'_>| between(comment).chars().all(|it| it == ' ' || it == '\t');
        if self.comments.last().is_some_and(|comment| is_beside(comment) && !comment.text.contains('\n')) {
            comments.beside = self.comments.pop().map(|comment| comment.text.trim_end().to_owned());
        }
    }
}
