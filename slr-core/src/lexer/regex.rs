//! Reads a token's pattern with regex-syntax, and refuses what a DFA cannot do.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::ignore_case::{confine, keep_apart};
use crate::diagnostic::{Diagnostic, Place};

const MAX_NESTED: u32 = 100;
const MAX_CLASSES: usize = 2_000;
/// Folding the case of a large class takes as long as this many plain ones.
const FOLDED_CLASS: usize = 25;

const ASSERTIONS_WORK_IN_TOKENS: &str = "leave it out here; in the `tokens` of a grammar it works";

/// The large classes, such as `\w` and `\p{L}`, in the regexes so far. Each takes milliseconds to translate.
#[derive(Default)]
pub struct ClassCount(usize);

/// A pattern as regex-syntax is to read it.
pub struct Rewritten<'a> {
    pub original: &'a str,
    pub text: String,
    /// For each byte of the text, where in the original it comes from. Empty if the two are the same.
    pub origins: Vec<usize>,
}

impl Rewritten<'_> {
    pub fn push(&mut self, text: &str, origin: usize) {
        self.text.push_str(text);
        self.origins.resize(self.text.len(), origin);
    }

    fn origin(&self, offset: usize) -> usize {
        if self.origins.is_empty() { offset } else { self.origins.get(offset).copied().unwrap_or(self.original.len()) }
    }
}

/// A regex of the textbooks, which has no assertion and no piece.
#[cfg(feature = "inspect")]
pub fn parse(pattern: &str, ignore_case: bool, place: Place, classes: &mut ClassCount) -> Result<Hir, Box<Diagnostic>> {
    let plain = Rewritten { original: pattern, text: pattern.to_owned(), origins: Vec::new() };
    let hir = parse_rewritten(&plain, ignore_case, place, classes)?;
    if !hir.properties().look_set().is_empty() {
        let error = Diagnostic::error(place, "the textbook's automata have no `^`, `$`, `\\b` or other assertion");
        return Err(Box::new(error.with_help(ASSERTIONS_WORK_IN_TOKENS)));
    }
    Ok(hir)
}

pub fn parse_rewritten(
    pattern: &Rewritten<'_>,
    ignore_case: bool,
    place: Place,
    classes: &mut ClassCount,
) -> Result<Hir, Box<Diagnostic>> {
    let mut ast =
        ast::parse::ParserBuilder::new().nest_limit(MAX_NESTED).build().parse(&pattern.text).map_err(|error| {
            let diagnostic = invalid(place, pattern, error.kind(), error.span());
            match error.kind() {
                ast::ErrorKind::UnsupportedLookAround => diagnostic.with_help(ASSERTIONS_WORK_IN_TOKENS),
                ast::ErrorKind::UnsupportedBackreference => diagnostic
                    .with_help("a DFA cannot do this; match the start, and finish the token `with` a callback"),
                ast::ErrorKind::NestLimitExceeded(_) => {
                    diagnostic.with_help("that is the limit; remove needless groups")
                }
                _ => diagnostic,
            }
        })?;
    let Ok(cost) = ast::visit(&ast, ClassCounter { classes: 0, bare_classes: 0, folds_case: ignore_case });
    classes.0 += cost;
    if cost > 0 && classes.0 > MAX_CLASSES {
        let message = format!("this regex takes the lexer past the limit of {MAX_CLASSES} Unicode classes");
        let help = format!("repeat a class with `+` or `{{n}}`; under `(?i)` one can count as {FOLDED_CLASS}");
        return Err(Box::new(Diagnostic::error(place, message).with_help(help)));
    }
    keep_alternatives(&mut ast);
    let translate = |ast: &Ast, folds: bool| {
        let translated = TranslatorBuilder::new().case_insensitive(folds).build().translate(&pattern.text, ast);
        translated.map_err(|error| Box::new(invalid(place, pattern, error.kind(), error.span())))
    };
    if !ignore_case {
        return translate(&ast, false);
    }
    keep_apart(&mut ast);
    Ok(confine(&translate(&ast, true)?, &translate(&ast, false)?))
}

struct ClassCounter {
    classes: usize,
    /// `\w`, `\d` and `\s` outside brackets, which need no folding.
    bare_classes: usize,
    folds_case: bool,
}

impl ast::Visitor for ClassCounter {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.bare_classes + self.classes * if self.folds_case { FOLDED_CLASS } else { 1 })
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let flags: Option<&ast::Flags> = match ast {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        self.folds_case |= flags.is_some_and(|flags| flags.flag_state(ast::Flag::CaseInsensitive) == Some(true));
        self.classes += usize::from(matches!(ast, Ast::ClassUnicode(_)));
        self.bare_classes += usize::from(matches!(ast, Ast::ClassPerl(_)));
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        self.classes += usize::from(match item {
            ClassSetItem::Range(range) => range.end.c as u32 - range.start.c as u32 > 0x1000,
            ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) | ClassSetItem::Bracketed(_) => true,
            _ => false,
        });
        Ok(())
    }
}

fn invalid(place: Place, rewritten: &Rewritten<'_>, cause: &dyn std::fmt::Display, span: &ast::Span) -> Diagnostic {
    const CONTEXT: usize = 40;
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    let (pattern, start) = (rewritten.original, rewritten.origin(span.start.offset));
    let (before, rest) = pattern.split_at(start);
    let lead: String = before.chars().skip(before.chars().count().saturating_sub(CONTEXT)).map(visible).collect();
    let rest: String = rest.chars().take(CONTEXT).map(visible).collect();
    let width = pattern[start..rewritten.origin(span.end.offset).max(start)].chars().count().clamp(1, CONTEXT);
    let note = format!("regex: {lead}{rest}\n       {}{}", " ".repeat(lead.chars().count()), "^".repeat(width));
    Diagnostic::error(place, format!("invalid regex: {cause}")).with_note(note)
}

/// Puts each branch of an alternation in a group, so that `a|b` is not turned into `[ab]` and its NFA is the one in
/// the textbooks. A branch that sets flags stays bare, since they reach the branches after it.
fn keep_alternatives(ast: &mut Ast) {
    match ast {
        Ast::Repetition(repetition) => keep_alternatives(&mut repetition.ast),
        Ast::Group(group) => keep_alternatives(&mut group.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(keep_alternatives),
        Ast::Alternation(alternation) => {
            for branch in &mut alternation.asts {
                keep_alternatives(branch);
                let parts =
                    if let Ast::Concat(concat) = &*branch { &concat.asts } else { std::slice::from_ref(branch) };
                if !parts.iter().any(|part| matches!(part, Ast::Flags(_))) {
                    let span = *branch.span();
                    let inner = Box::new(std::mem::replace(branch, Ast::empty(span)));
                    *branch = Ast::group(ast::Group { span, kind: ast::GroupKind::CaptureIndex(1), ast: inner });
                }
            }
        }
        _ => {}
    }
}
