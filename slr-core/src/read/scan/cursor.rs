//! A position in the tokens between two delimiters.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::configuration::Configuration;
use super::fragments::{keep_in_expression, keep_in_type, opened};
use super::name::{Name, NameKind};
use super::places::{FileToken, Places};
use super::rust::string_value;
use crate::diagnostic::{Diagnostic, Place};
use crate::lean::SortedSet;

/// Writing a parser as source recurses over each action, so their size is limited.
const MAX_EMBEDDED_TOKENS: usize = 20_000;

/// The deepest nesting of delimiters, in actions too. Every walk over tokens may recurse this far.
pub const MAX_DELIMITERS: usize = 128;

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What all cursors over one grammar write to.
pub struct Log<'a> {
    pub places: &'a mut Places,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub state: &'a mut State,
}

/// What reading depends on beside the tokens.
#[derive(Default)]
pub struct State {
    pub configuration: Configuration,
    /// Which of `L` and `R` are symbols of the grammar, so that they may follow a `@` as such.
    pub hidden_edges: Vec<&'static str>,
    /// Whether a `@L` or a `@R` has been read.
    pub has_edges: bool,
    /// The spelling of each entry of a `tokens` block so far.
    pub entries: SortedSet<String>,
}

pub struct Cursor<'a> {
    tokens: Vec<TokenTree>,
    pub position: usize,
    /// The closing delimiter, where a lack of tokens is reported.
    end: Span,
    /// In a file that the macro has read, the position of each token and of the end among the `file_tokens`.
    origins: Vec<usize>,
    pub log: Log<'a>,
}

impl<'a> Cursor<'a> {
    pub fn new(stream: TokenStream, end: Span, log: Log<'a>) -> Self {
        Self { tokens: opened(stream), position: 0, end, origins: Vec::new(), log }
    }

    /// A cursor on other tokens, which start at `first` among the `file_tokens` if they are a file's.
    pub fn beside(&mut self, stream: TokenStream, end: Span, first: Option<usize>) -> Cursor<'_> {
        let log = Log { places: self.log.places, diagnostics: self.log.diagnostics, state: self.log.state };
        let mut cursor = Cursor::new(stream, end, log);
        let mut origin: Option<usize> = first;
        while let Some(index) = origin.filter(|_| cursor.origins.len() <= cursor.tokens.len()) {
            origin = cursor.log.places.file_tokens.get(index).map(|token| token.next);
            cursor.origins.push(index);
        }
        cursor
    }

    pub fn enter(&mut self, group: &Group) -> Cursor<'_> {
        let first: Option<usize> = if self.origins.is_empty() { None } else { self.origin_within(group) };
        self.beside(group.stream(), group.span_close(), first)
    }

    /// A group does not know where it came from. One that is entered has just been passed, or follows the next word, or
    /// was made of the last tokens taken.
    fn origin_within(&self, group: &Group) -> Option<usize> {
        if group.delimiter() == Delimiter::None {
            return Some(self.origins[self.position.saturating_sub(group.stream().into_iter().count())]);
        }
        let is_it = |index: &usize| group_of(self.tokens.get(*index), group.delimiter()).is_some();
        [self.position.wrapping_sub(1), self.position + 1].into_iter().find(is_it).map(|index| self.origins[index] + 1)
    }

    /// The tokens that have been passed since `start`.
    pub fn passed(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.position]
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.position..]
    }

    pub fn is_done(&self) -> bool {
        self.position == self.tokens.len()
    }

    /// Puts the contents of a fragment that comes next, such as `$m:meta`, in its place.
    pub fn open_fragment(&mut self) {
        while let Some(group) = group_of(self.rest().first(), Delimiter::None) {
            let inner = opened(group.stream());
            let after = self.tokens.split_off(self.position + 1);
            self.tokens.pop();
            self.tokens.extend(inner.into_iter().chain(after));
        }
    }

    /// The next tokens, as Rust to embed.
    pub fn take(&mut self, count: usize) -> TokenStream {
        self.take_with(count, |tokens| tokens.iter().cloned().collect())
    }

    /// As `take`, for an expression or a pattern.
    pub fn take_expression(&mut self, count: usize) -> TokenStream {
        self.take_with(count, keep_in_expression)
    }

    pub fn take_type(&mut self, count: usize) -> TokenStream {
        self.take_with(count, keep_in_type)
    }

    fn take_with(&mut self, count: usize, convert: fn(&[TokenTree]) -> TokenStream) -> TokenStream {
        self.position += count;
        let tokens = convert(&self.tokens[self.position - count..self.position]);
        if size(tokens.clone()) <= MAX_EMBEDDED_TOKENS {
            return tokens;
        }
        let message = format!("this is longer than the limit of {MAX_EMBEDDED_TOKENS} tokens");
        let error = Diagnostic::error(self.since(self.position - count), message);
        self.report(error.with_help("move it into a function"));
        TokenStream::new()
    }

    /// The place of the next token.
    pub fn here(&mut self) -> Place {
        self.place_of(self.position)
    }

    fn place_of(&mut self, index: usize) -> Place {
        let (span, places) = (self.tokens.get(index).map_or(self.end, TokenTree::span), &mut *self.log.places);
        match self.origins.get(index).and_then(|&origin| places.file_tokens.get(origin)) {
            Some(&FileToken { file, offset, .. }) => places.add_in_file(span, file, offset),
            None => places.add(span),
        }
    }

    /// The place of the tokens taken since `start`, or of the next if there are none.
    pub fn since(&mut self, start: usize) -> Place {
        match self.position - start {
            0 | 1 => self.place_of(start),
            _ => self.place_of(start).to(self.place_of(self.position - 1)),
        }
    }

    pub fn expected(&mut self, what: &str) -> Box<Diagnostic> {
        let found: String = match self.rest().first() {
            None => String::new(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => String::from(", found `{`"),
                Delimiter::Bracket => String::from(", found `[`"),
                Delimiter::Parenthesis | Delimiter::None => String::from(", found `(`"),
            },
            Some(token) => format!(", found `{}`", token.to_string().chars().take(40).collect::<String>()),
        };
        Box::new(Diagnostic::error(self.here(), format!("expected {what}{found}")))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.log.diagnostics.push(diagnostic);
    }

    pub fn at(&self, punctuation: &str) -> bool {
        starts_with(self.rest(), punctuation)
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        let found = self.at(punctuation);
        self.position += if found { punctuation.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, punctuation: &str) -> Parsed<()> {
        if self.eat(punctuation) { Ok(()) } else { Err(self.expected(&format!("`{punctuation}`"))) }
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected("nothing more here")) }
    }

    pub fn at_word(&self, word: &str) -> bool {
        is_word(self.rest().first(), word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = group_of(self.rest().first(), delimiter)?.clone();
        self.position += 1;
        Some(group)
    }

    pub fn braces(&mut self, what: &str) -> Parsed<Group> {
        self.eat_group(Delimiter::Brace).ok_or_else(|| self.expected(what))
    }

    /// Passes over all up to and including the next braces.
    pub fn skip_block(&mut self) {
        while !self.is_done() && self.eat_group(Delimiter::Brace).is_none() {
            self.position += 1;
        }
    }

    pub fn ident(&mut self, what: &str) -> Parsed<Ident> {
        let Some(TokenTree::Ident(ident)) = self.rest().first().cloned() else { return Err(self.expected(what)) };
        self.position += 1;
        Ok(ident)
    }

    /// An identifier or a string.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let (text, kind) = match self.rest().first() {
            Some(TokenTree::Ident(ident)) => {
                (ident.to_string().trim_start_matches("r#").to_owned(), NameKind::Identifier)
            }
            Some(TokenTree::Literal(literal)) => match string_value(&literal.to_string()) {
                Some(string) if literal.to_string().starts_with('r') => (string, NameKind::Regex),
                Some(string) => (string, NameKind::Literal),
                None => return Err(Box::new(self.expected(what).with_help("a literal token stands in double quotes"))),
            },
            _ => return Err(self.expected(what)),
        };
        let place = self.here();
        let ident = if let TokenTree::Ident(ident) = &self.rest()[0] { Some(ident.clone()) } else { None };
        self.position += 1;
        Ok(Name { text, kind, place, ident })
    }

    pub fn identifier(&mut self, what: &str) -> Parsed<Name> {
        if matches!(self.rest().first(), Some(TokenTree::Ident(_))) {
            self.name(what)
        } else {
            Err(self.expected(what))
        }
    }

    /// A whole number, which may be negative.
    pub fn integer(&mut self, what: &str) -> Parsed<i32> {
        self.open_fragment();
        let sign = if self.eat("-") { "-" } else { "" };
        let number = self.rest().first().and_then(|token| format!("{sign}{token}").replace('_', "").parse().ok());
        let number = number.ok_or_else(|| self.expected(what))?;
        self.position += 1;
        Ok(number)
    }

    /// Whether `name =` comes after `skipped` tokens.
    pub fn at_definition(&self, skipped: usize) -> bool {
        matches!(self.rest().get(skipped..), Some([TokenTree::Ident(_), after @ ..])
            if starts_with(after, "=") && !starts_with(after, "=>"))
    }

    /// `<a, b>`, or nothing.
    pub fn angled<T>(&mut self, item: &mut dyn FnMut(&mut Cursor<'_>) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items: Vec<T> = Vec::new();
        if self.eat("<") {
            while !self.eat(">") {
                items.push(item(self)?);
                if !self.eat(",") && !self.at(">") {
                    return Err(self.expected("`,` or `>`"));
                }
            }
        }
        Ok(items)
    }

    /// Reads items up to the end. Commas part them, except after one that ends in braces. A bad item is reported and
    /// passed over, so that one build finds every mistake.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Vec<T> {
        let mut items: Vec<T> = Vec::new();
        while !self.is_done() {
            let mut result = item(self).map(|parsed| items.push(parsed));
            let last = self.tokens[..self.position].last();
            let needs_comma = !self.is_done() && group_of(last, Delimiter::Brace).is_none();
            if result.is_ok() && !self.eat(",") && needs_comma {
                result = Err(self.expected("`,`"));
            }
            if let Err(diagnostic) = result {
                self.report(*diagnostic);
                while !self.is_done() && !self.eat(",") {
                    self.position += 1;
                }
            }
        }
        items
    }
}

/// The number of tokens, at any depth.
fn size(tokens: TokenStream) -> usize {
    tokens.into_iter().map(|token| if let TokenTree::Group(group) = token { 1 + size(group.stream()) } else { 1 }).sum()
}

/// Whether the tokens begin with this punctuation, written without spaces.
pub fn starts_with(tokens: &[TokenTree], punctuation: &str) -> bool {
    let mut index = 0;
    while index < punctuation.len() {
        let Some(TokenTree::Punct(punct)) = tokens.get(index) else { return false };
        let is_joined = index + 1 == punctuation.len() || punct.spacing() == Spacing::Joint;
        if punct.as_char() != punctuation.as_bytes()[index] as char || !is_joined {
            return false;
        }
        index += 1;
    }
    true
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn group_of(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}
