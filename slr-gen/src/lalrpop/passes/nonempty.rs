//! Takes the empty string out of a regex. LALRPOP lets a pattern match it, as in `r"\s*" => { }`, and slr does not.

use regex_syntax::ast::{self, Ast, RepetitionKind};
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// The rewriting can square a regex's length.
const MAX_REWRITTEN_BYTES: usize = 500;

/// A regex for all else that `regex` matches, if it matches the empty string and can be rewritten.
pub fn without_empty(regex: &str) -> Option<String> {
    let hir = regex_syntax::parse(regex).ok().filter(can_be_empty)?;
    if let Ok(Ast::Repetition(whole)) = &ast::parse::Parser::new().parse(regex)
        && whole.op.kind == RepetitionKind::ZeroOrMore
        && let Some(plus) = regex.strip_suffix('*').map(|inner| format!("{inner}+"))
        && regex_syntax::parse(&plus).is_ok_and(|hir| !can_be_empty(&hir))
    {
        return Some(plus);
    }
    let visible = |it: char| match it {
        '\t' | '\n' | '\r' => it.escape_default().to_string(),
        _ if it.is_ascii_graphic() || it == ' ' => it.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(it)),
    };
    (regex.len() <= MAX_REWRITTEN_BYTES).then(|| nonempty(&hir).to_string().chars().map(visible).collect())
}

fn can_be_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn nonempty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !can_be_empty(hir) => hir.clone(),
        HirKind::Capture(capture) => nonempty(&capture.sub),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(nonempty).collect()),
        // Some part is the first to match a character.
        HirKind::Concat(parts) => {
            let from = |first: usize| Hir::concat([&[nonempty(&parts[first])], &parts[first + 1..]].concat());
            Hir::alternation((0..parts.len()).map(from).collect())
        }
        HirKind::Repetition(Repetition { max, greedy, sub, .. }) => {
            Hir::repetition(Repetition { min: 1, max: *max, greedy: *greedy, sub: Box::new(nonempty(sub)) })
        }
        _ => Hir::fail(),
    }
}
