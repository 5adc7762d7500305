//! The input of a parser that is built on the spot.

use slr_runtime::__private::engine::{
    Cursor, EventSink, Gap, Lexeme, Lexicon, Lookahead, Origin, ParserContext, Question, Scanner, Source, Span,
    Terminal, TextSource, has_line_break,
};

#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// A text that the parser's own lexer reads.
    Text(&'a str, &'static Lexicon),
    /// Tokens whose spans lie in a text.
    Listed(&'a str, &'a [Lexeme]),
}

impl Input<'_> {
    pub fn with_source<T>(self, read: impl FnOnce(&mut dyn Source) -> T) -> T {
        match self {
            Self::Text(text, lexicon) => read(&mut TextSource::new(&mut Scanner::new(lexicon, text))),
            Self::Listed(text, lexemes) => read(&mut Listed { text, lexemes }),
        }
    }
}

/// The tokens from `at` on, up to the end, as a lexer with no parser reads them.
pub fn rest(source: &mut dyn Source, mut at: Cursor) -> impl Iterator<Item = Lexeme> {
    let mut context = |question: Question| matches!(question, Question::Admits(_));
    let lexemes = std::iter::from_fn(move || source.read(at, &mut context).inspect(|token| at = token.next));
    lexemes.map(|token| token.lexeme).take_while(|lexeme| lexeme.terminal != Terminal::END)
}

/// Conditions are Rust code, which cannot be run here, so none holds.
pub struct NoRust;

impl EventSink for NoRust {
    fn holds(&mut self, _condition: u32, _span: Span) -> bool {
        false
    }
}

/// A cursor's position is the index of a token.
struct Listed<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
}

impl Source for Listed<'_> {
    fn read(&mut self, at: Cursor, _context: &mut dyn ParserContext) -> Option<Lookahead> {
        let lexeme = self.lexemes.get(at.position).copied().unwrap_or(Lexeme::end_at(self.text.len()));
        let next = Cursor { position: self.lexemes.len().min(at.position + 1), ..Cursor::default() };
        Some(Lookahead::new(lexeme, Origin::Input, next))
    }

    fn gap(&self, at: Cursor, token: &Lookahead) -> Gap {
        let start = at.position.checked_sub(1).map_or(0, |last| self.lexemes[last].span.end);
        Gap {
            start,
            has_line_break: self.text.as_bytes().get(start..token.lexeme.span.start).is_some_and(has_line_break),
        }
    }

    fn whole_text(&self) -> Option<&str> {
        Some(self.text)
    }
}
