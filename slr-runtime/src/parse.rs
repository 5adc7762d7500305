//! The loops that parse up to the first error. Lexer, driver and actions are all inlined into them.

use crate::engine::driver::{Lexeme, Outcome, feed};
use crate::engine::fast_scanner::FastScanner;
use crate::engine::recognizer::{Recognizer, diagnose};
use crate::engine::scanner::Scanner;
use crate::engine::stack::FlatStack;
use crate::engine::syntax_error::Found;
use crate::engine::tables::{Entry, Tables, Terminal};
use crate::evaluator::{Evaluator, Payload};
use crate::generated::{Grammar, Lexical};
use crate::{Error, IntoToken, Span};

#[inline(never)]
pub fn text<'input, G: Lexical + Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    text: &'input str,
) -> Result<(), Error<E>> {
    let tables: &Tables = G::FAST_TABLES;
    let mut scanner: Scanner<'input> = Scanner::new(G::LEXICON, text);
    let mut scanner: FastScanner<'_, 'input> = FastScanner::new(&mut scanner);
    let mut outcome: Outcome = Outcome::Shifted;
    if const { G::FAST_TABLES.has_fallbacks } {
        let mut recognizer: Recognizer = Recognizer::new(entry);
        while outcome == Outcome::Shifted {
            outcome = step(evaluator, &mut recognizer, scanner.next_token(G::LEXICON), Payload::Text(text))?;
        }
    } else {
        let mut stack: FlatStack<false> = FlatStack::new(entry);
        while outcome == Outcome::Shifted {
            let Lexeme { terminal, span } = scanner.next_token(G::LEXICON);
            outcome = feed(tables, &mut stack, terminal, &mut evaluator.sink(terminal, span, Payload::Text(text)))?;
        }
    }
    match outcome {
        Outcome::Accepted => Ok(()),
        _ => Err(Error::new(diagnose(tables, entry, Scanner::new(G::LEXICON, text)), None)),
    }
}

#[inline(never)]
pub fn tokens<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    entry: Entry,
    mut items: impl Iterator<Item: IntoToken<Tok>>,
) -> Result<(), Error<E>> {
    let mut recognizer: Recognizer = Recognizer::new(entry);
    let (mut index, mut end): (usize, usize) = (0, 0);
    loop {
        let (lexeme, payload): (Lexeme, Payload<'input, Tok>) = match items.next() {
            Some(item) => Payload::of::<G, E>(item, index),
            None => (Lexeme { terminal: Terminal::END, span: Span::at(end) }, Payload::None),
        };
        let found: Found<'input> = payload.found::<G, E>(lexeme);
        match step(evaluator, &mut recognizer, lexeme, payload)? {
            Outcome::Shifted => (index, end) = (index + 1, lexeme.span.end),
            Outcome::Accepted => return Ok(()),
            refusal => return Err(Error::new(recognizer.report(G::FAST_TABLES, refusal, found), None)),
        }
    }
}

/// Feeds one token to a recognizer, with the actions running.
#[inline(always)]
pub fn step<'input, G: Grammar<'input, Tok, E>, Tok, E>(
    evaluator: &mut Evaluator<'input, G, Tok, E>,
    recognizer: &mut Recognizer,
    Lexeme { terminal, span }: Lexeme,
    payload: Payload<'input, Tok>,
) -> Result<Outcome, Error<E>> {
    let terminal: Terminal = recognizer.resolve(G::FAST_TABLES, terminal);
    recognizer.feed(G::FAST_TABLES, Lexeme { terminal, span }, &mut evaluator.sink(terminal, span, payload))
}
