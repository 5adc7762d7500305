//! One input, run through one parser in every way.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use slr_runtime::Token;

use crate::command;
use crate::inputs::Input;
use crate::language::Language;
use crate::notes::Notes;
use crate::outcome::{Outcome, Reported};
use crate::parsers::{Call, Compiled};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    Parse,
    ParsePrefix,
    ParseTokens,
    /// Up to the first token that is refused.
    Push,
    /// Goes on after each refusal, and asks what is expected before each token.
    PushAll,
    /// Pushes only the tokens that `PushAll` had taken.
    PushTaken,
    Recover,
    RecoverPartial,
    RecoverTokens,
    /// Of the text before the token that `parse` refuses, if `parse_prefix` gives another error.
    RecoverHead,
    Tree,
    TreeTokens,
    Command,
}

pub struct Case<'a> {
    pub language: &'a Language,
    pub table: &'static str,
    pub input: &'a Input,
    /// As the lexer gives them with no parser to ask.
    pub tokens: Vec<Token<'a>>,
    pub outcomes: BTreeMap<Way, Outcome>,
}

impl<'a> Case<'a> {
    pub fn run(
        language: &'a Language,
        (table, parser): (&'static str, &dyn Compiled),
        input: &'a Input,
        with_command: bool,
    ) -> Self {
        let (text, mut outcomes) = (&*input.text, BTreeMap::new());
        let tokens: Vec<Token<'_>> = parser.lexer(text).collect();
        let mut run = |way: Way, work: &mut dyn FnMut(Call<'_>) -> Outcome| {
            outcomes.insert(way, observe(input, work));
        };
        run(Way::Parse, &mut |call| parser.parse(call, text).into());
        run(Way::ParsePrefix, &mut |call| match parser.parse_prefix(call, text) {
            Ok((value, rest)) => Outcome { rest: Some(rest.to_owned()), ..Ok(value).into() },
            Err(error) => Err(error).into(),
        });
        run(Way::ParseTokens, &mut |call| parser.parse_tokens(call, tokens.clone()).into());
        run(Way::Push, &mut |call| push(parser, call, &tokens));
        let mut taken = Vec::new();
        run(Way::PushAll, &mut |call| push_all(parser, call, &tokens, &mut taken));
        run(Way::PushTaken, &mut |call| push(parser, call, &taken));
        run(Way::Recover, &mut |call| parser.recover(call, text).into());
        run(Way::RecoverPartial, &mut |call| parser.recover(Call { is_partial: true, ..call }, text).into());
        run(Way::RecoverTokens, &mut |call| parser.recover_tokens(call, tokens.clone()).into());
        run(Way::Tree, &mut |call| parser.tree(call, text).into());
        run(Way::TreeTokens, &mut |call| parser.tree_tokens(call, text).into());
        if with_command {
            run(Way::Command, &mut |_| command::parse(parser.path(), text));
        }
        if let ([refusal], [other]) = (&outcomes[&Way::Parse].errors[..], &outcomes[&Way::ParsePrefix].errors[..])
            && refusal.is_refusal()
            && !other.is_refusal()
        {
            let ends = tokens.iter().filter(|token| !token.is_invalid()).map(|token| token.span().end);
            let head = &text[..ends.take_while(|&end| end <= refusal.span.start).last().unwrap_or(0)];
            outcomes.insert(Way::RecoverHead, observe(input, &mut |call| parser.recover(call, head).into()));
        }
        Self { language, table, input, tokens, outcomes }
    }
}

impl std::ops::Index<Way> for Case<'_> {
    type Output = Outcome;

    fn index(&self, way: Way) -> &Outcome {
        &self.outcomes[&way]
    }
}

impl fmt::Display for Case<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, max_depth {:?}, {:?}", self.table, self.input.max_depth, self.input.text)
    }
}

/// Makes a call with fresh notes. A panic is an outcome like any other.
fn observe(input: &Input, work: &mut dyn FnMut(Call<'_>) -> Outcome) -> Outcome {
    let notes = Notes::default();
    let call = Call { notes: &notes, max_depth: input.max_depth, is_partial: false };
    // Backtraces of the known panics would take longer than all the rest.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(|| work(call)));
    panic::set_hook(hook);
    let outcome = result.unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Outcome { panic: Some(message.unwrap_or_default().to_owned()), ..Outcome::default() }
    });
    Outcome { actions: notes.actions.take(), has_a_condition_held: notes.has_a_condition_held.get(), ..outcome }
}

fn push(parser: &dyn Compiled, call: Call<'_>, tokens: &[Token<'_>]) -> Outcome {
    let mut parser = parser.push_parser(call);
    tokens.iter().try_for_each(|&token| parser.push(token)).and_then(|()| parser.finish()).into()
}

/// The outcome is that of `finish`, or of the first push that fails for another reason than its token.
fn push_all<'a>(parser: &dyn Compiled, call: Call<'_>, tokens: &[Token<'a>], taken: &mut Vec<Token<'a>>) -> Outcome {
    let (mut parser, mut remarks) = (parser.push_parser(call), Vec::new());
    let pushed = tokens.iter().try_for_each(|&token| {
        let expected = parser.expected();
        match parser.push(token) {
            Err(error) if Reported::from(&error).is_refusal() => {
                remarks.push(format!("with {expected:?} expected, refused: {:?}", Reported::from(&error)));
                Ok(())
            }
            result => {
                taken.push(token);
                result
            }
        }
    });
    remarks.push(format!("expected at the end: {:?}", parser.expected()));
    Outcome { remarks, ..pushed.and_then(|()| parser.finish()).into() }
}
