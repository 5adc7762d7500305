//! The tree of a text whose tokens come from a stream.

use alloc::format;
use core::{cell::RefCell, ops::Range};

use crate::base::{Span, has_line_break};
use crate::driver::{EventSink, Halt};
use crate::error::{ErrorDetails, ErrorKind};
use crate::grammar::Outlined;
use crate::lexer::{Cursor, Lexeme, ParserContext, Scanner, TokenOrSkip, every_token};
use crate::recover::WINDOW;
use crate::run::Full;
use crate::source::{Gap, Lookahead, Origin, Source, Token};
use crate::stream::{IntoToken, Queue, QueuedToken, StreamSource};
use crate::tables::Terminal;
use crate::tree::{Root, Tree, build};
use crate::values::Grammar;

/// An [`IntoToken`] that says where it stands.
#[diagnostic::on_unimplemented(
    message = "a tree needs to know where each token stands in the text, and `{Self}` does not say",
    note = "give it `(token, Range<usize>)`, or another form that `IntoToken` lists with a place"
)]
pub trait Placed {}

impl Placed for Token<'_> {}
impl<T> Placed for (T, Range<usize>) {}
impl<T> Placed for (T, Span) {}
impl<T> Placed for (usize, T, usize) {}
impl<T, X> Placed for Result<(usize, T, usize), X> {}

pub fn tree_tokens<'text, 'input, G: Outlined + Grammar<'input, Tok, E>, Tok, E>(
    root: Root,
    text: &'text str,
    mut items: impl Iterator<Item: IntoToken<Tok>>,
) -> Tree<'text> {
    let (queue, mut first_stray) = (&RefCell::new(Queue::new(WINDOW)), None);
    let pull = &mut |queue: &mut Queue<'input, Tok, E>| {
        let Some(item) = items.next() else { return queue.is_ended = true };
        let mut queued = QueuedToken::of::<G, false>(item, queue.count(), queue.end_gap.start);
        let given = queued.lexeme.span;
        queued.lexeme.span = fitted(given, text, queue.end_gap.start);
        if text.get(given.range()).is_none() {
            first_stray.get_or_insert((given, queued.lexeme.span));
        }
        queue.push(queued);
    };
    let scanner = G::OUTLINE.lexicon.map(|lexicon| Scanner::new(lexicon, text));
    let source = &mut TokensInText { tokens: StreamSource { queue, pull }, text, scanner, piece: None };
    let mut tree = build::<Full<G>>(root, text, (source, None), Some(&mut Dropping(queue)), false)
        .unwrap_or_else(|| unreachable!("only a first try gives up"));
    if let Some((given, span)) = first_stray {
        let message = format!("a token is said to stand at {given:?}, which is no part of the text");
        let position = tree.errors.partition_point(|earlier| earlier.span().start <= span.start);
        tree.errors.insert(position, ErrorDetails::new(ErrorKind::InvalidToken, span, message).into_error());
    }
    tree
}

/// The part of `span` that lies in the text, in whole characters, and after the token that ends at `last_end`.
fn fitted(span: Span, text: &str, last_end: usize) -> Span {
    let fit = |offset: usize, least: usize| {
        (least..=offset.min(text.len())).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(least)
    };
    let start = fit(span.start, last_end);
    Span::new(start, fit(span.end, start))
}

/// A stream, with the text that its spans refer to.
struct TokensInText<'a, 'text, 'input, Tok, E> {
    tokens: StreamSource<'a, 'input, Tok, E>,
    text: &'text str,
    /// The grammar's own lexer, if it has one. It reads the text alongside, to tell comments from other skipped text.
    scanner: Option<Scanner<'text>>,
    /// The last thing that it read, which a token may have cut in two.
    piece: Option<TokenOrSkip>,
}

impl<Tok, E> Source for TokensInText<'_, '_, '_, Tok, E> {
    fn read(&mut self, at: Cursor, context: &mut dyn ParserContext) -> Option<Lookahead> {
        let token = self.tokens.read(at, context)?;
        let is_end = token.lexeme.terminal == Terminal::END;
        Some(if is_end { Lookahead { lexeme: Lexeme::end_at(self.text.len()), ..token } } else { token })
    }

    fn gap(&self, at: Cursor, token: &Lookahead) -> Gap {
        let gap = self.tokens.gap(at, token);
        if token.lexeme.terminal != Terminal::END {
            return gap;
        }
        Gap { has_line_break: has_line_break(&self.text.as_bytes()[gap.start..]), ..gap }
    }

    fn skipped(&mut self, at: Cursor, until: usize, visit: &mut dyn FnMut(TokenOrSkip)) {
        let Some(scanner) = &mut self.scanner else { return };
        let mut from = self.tokens.gap(at, &Lookahead::new(Lexeme::end_at(until), Origin::Input, at)).start;
        while from < until {
            let piece = match self.piece {
                Some(piece) if piece.span.end > from => piece,
                _ => *self.piece.insert(scanner.next_piece(&mut every_token)),
            };
            let span = Span::new(piece.span.start.max(from), piece.span.end.min(until));
            if !span.is_empty() {
                visit(TokenOrSkip { terminal: None, span, ..piece });
            }
            from = from.max(piece.span.end);
        }
    }

    fn text_of(&self, token: &Lookahead) -> Option<&str> {
        self.tokens.text_of(token)
    }

    fn whole_text(&self) -> Option<&str> {
        Some(self.text)
    }
}

/// Takes each token out of the queue once it is in the tree.
struct Dropping<'a, 'input, Tok, E>(&'a RefCell<Queue<'input, Tok, E>>);

impl<Tok, E> EventSink for Dropping<'_, '_, Tok, E> {
    fn shift(&mut self, lexeme: Lexeme, origin: Origin) -> Result<(), Halt> {
        if origin == Origin::Input {
            self.skip(lexeme);
        }
        Ok(())
    }

    fn skip(&mut self, _lexeme: Lexeme) {
        drop(self.0.borrow_mut().take());
    }
}
