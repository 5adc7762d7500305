//! The tokens of the built-in lexer.

use core::{fmt, iter::FusedIterator};

use crate::base::Span;
use crate::lexer::{FastScanner, Lexeme, Loops, Scanner, every_token};
use crate::tables::{Tables, Terminal, TerminalInfo};

/// A token of a grammar's built-in lexer.
#[derive(Clone, Copy)]
pub struct Token<'input> {
    terminals: &'static [TerminalInfo],
    terminal: Terminal,
    text: &'input str,
    span: Span,
    /// Set only in a grammar with implied tokens.
    pub(crate) follows_line_break: bool,
    /// Likewise: whether only skipped text follows it, with a line break in that. A stream has no token for the end.
    pub(crate) ends_last_line: bool,
}

impl<'input> Token<'input> {
    /// The name of its terminal, as [`Error::expected`](crate::Error::expected) gives it.
    pub fn kind(&self) -> &'static str {
        self.terminals[self.terminal.0 as usize].name
    }

    /// The text that it matched.
    #[inline]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// Where it stands.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether it stands for text that is no token.
    pub fn is_invalid(&self) -> bool {
        self.terminal.0 as usize == self.terminals.len() - 1
    }

    #[inline]
    pub(crate) fn terminal_in(&self, terminals: &[TerminalInfo]) -> Terminal {
        if core::ptr::eq(self.terminals, terminals) { self.terminal } else { Terminal(terminals.len() as u32 - 1) }
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} {:?}", self.kind(), self.span, self.text)
    }
}

/// The tokens of a text, without what the grammar skips. Text that is no token comes as an invalid token.
///
/// It has no parser, so every contextual token exists and every condition holds.
#[derive(Clone)]
pub struct Lexer<'input> {
    pub(crate) tables: &'static Tables,
    pub(crate) loops: &'static Loops,
    pub(crate) scanner: Scanner<'input>,
    /// In a grammar with implied tokens it reads one token ahead. This is that token, and whether a line break is before it.
    pub(crate) ahead: Option<(Lexeme, bool)>,
}

impl<'input> Lexer<'input> {
    /// The next token, and whether a line break that matters is before it.
    fn read(&mut self) -> (Lexeme, bool) {
        let at = self.scanner.cursor();
        let (lexicon, mut scanner) = (self.scanner.lexicon, FastScanner::new(&mut self.scanner));
        let lexeme = scanner.next_token(lexicon, self.loops, &mut every_token);
        let lexeme = scanner.finish().laid_out(at, lexeme);
        (lexeme, self.tables.looks_at_gaps() && self.scanner.has_line_break(Span::new(at.position, lexeme.span.start)))
    }

    /// Makes a token of the terminal named `kind`, for a filter to add. Its text is the input at `span`.
    ///
    /// Returns `None` if the grammar has no such terminal or the input no such span.
    pub fn token(&self, kind: &str, span: Span) -> Option<Token<'input>> {
        let terminal = self.tables.tokens().find(|&terminal| self.tables.info(terminal).name == kind)?;
        let (terminals, text) = (self.tables.terminals, self.scanner.text().get(span.range())?);
        Some(Token { terminals, terminal, text, span, follows_line_break: false, ends_last_line: false })
    }
}

impl<'input> Iterator for Lexer<'input> {
    type Item = Token<'input>;

    fn next(&mut self) -> Option<Token<'input>> {
        let (Lexeme { terminal, span }, follows_line_break) = self.ahead.take().unwrap_or_else(|| self.read());
        self.ahead = self.tables.looks_at_gaps().then(|| self.read());
        let ends_last_line = matches!(self.ahead, Some((Lexeme { terminal: Terminal::END, .. }, true)));
        let (terminals, text) = (self.tables.terminals, &self.scanner.text()[span.range()]);
        (terminal != Terminal::END).then_some(Token {
            terminals,
            terminal,
            text,
            span,
            follows_line_break,
            ends_last_line,
        })
    }
}

impl FusedIterator for Lexer<'_> {}

impl fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").finish_non_exhaustive()
    }
}
