//! Rules and their alternatives, laid out within the width of a line.

use super::facts::GrammarFacts;
use super::output::{INDENT, Output};
use super::symbols::Speller;
use crate::lalrpop::passes::actions::{bind_selection, from_fallible, from_infallible};
use crate::lalrpop::passes::types::tuple;
use crate::lalrpop::passes::values::seen_parts;
use crate::lalrpop::syntax::ast::{Alternative, Capture, Code, Comments, Part, Piece, Rule};

struct Spelled {
    parts: Vec<String>,
    action: Option<Code>,
}

impl Spelled {
    /// On one line, as far as its action has only one.
    fn joined(&self) -> String {
        let action = self.action.iter().map(|Code(code)| format!("=> {code}"));
        self.parts.iter().cloned().chain(action).collect::<Vec<_>>().join(" ")
    }
}

pub fn rule(facts: &GrammarFacts<'_>, speller: &mut Speller<'_>, rule: &Rule, out: &mut Output) {
    let alternatives: Vec<Spelled> = rule.alternatives.iter().map(|it| spell(facts, speller, rule, it)).collect();
    let mut head = rule.visibility.iter().map(|visibility| format!("{visibility} ")).collect::<String>();
    head += facts.name(&rule.name);
    if !rule.parameters.is_empty() {
        head += &format!("<{}>", rule.parameters.iter().map(|it| facts.name(it)).collect::<Vec<_>>().join(", "));
    }
    if !rule.is_unit() {
        head += &format!(": {}", facts.type_of(rule));
    }
    let has_nothing_else = |comments: &Comments| comments.above.iter().all(String::is_empty);
    let is_bare = |it: &Alternative| {
        has_nothing_else(&it.comments) && it.comments.beside.is_none() && it.cfgs.is_empty() && it.when.is_none()
    };
    let is_simple = alternatives.len() == 1 || alternatives.iter().all(|it| it.action.is_none() && it.parts.len() == 1);
    let body = alternatives.iter().map(Spelled::joined).collect::<Vec<_>>();
    let line = format!("{head} {{ {} }}", body.join(", "));
    let is_one_line = is_simple && rule.alternatives.iter().all(is_bare) && has_nothing_else(&rule.last_comments);
    let is_one_line = is_one_line && !line.contains('\n') && out.fits(&line);

    if !is_one_line {
        out.blank_line();
    }
    out.comments_above(&rule.comments, true);
    out.mark(rule.place);
    out.lines(rule.cfgs.iter().map(String::as_str));
    out.lines(rule.is_inline.then_some("#[inline]"));
    out.lines((rule.visibility.is_none() && !facts.used_rules.contains(&*rule.name)).then_some("#[allow(dead_code)]"));
    if is_one_line {
        let mut offset = out.indent + head.len() + " { ".len();
        for (alternative, text) in rule.alternatives.iter().zip(&body) {
            out.mark_ahead(offset, alternative.place);
            offset += text.len() + ", ".len();
        }
        out.line(&line);
        out.comment_beside(&rule.comments);
        return out.comment_beside(&rule.last_comments);
    }
    out.open(&head);
    out.comment_beside(&rule.comments);
    for (alternative, spelled) in rule.alternatives.iter().zip(&alternatives) {
        out.comments_above(&alternative.comments, false);
        out.mark(alternative.place);
        out.lines(alternative.cfgs.iter().map(String::as_str));
        out.lines(alternative.when.as_ref().map(|flag| format!("#[when({flag})]")).as_deref());
        lay_out(spelled, out);
        out.comment_beside(&alternative.comments);
    }
    out.comments_above(&rule.last_comments, false);
    out.close();
    out.comment_beside(&rule.last_comments);
    out.blank_line();
}

fn spell(facts: &GrammarFacts<'_>, speller: &mut Speller<'_>, rule: &Rule, alternative: &Alternative) -> Spelled {
    let mut parts = alternative.parts.clone();
    let inner = parts.get(1..parts.len().saturating_sub(1)).unwrap_or_default();
    speller.keeps_parentheses = inner.iter().any(|part| part.symbol.is_location());
    let is_bound = |part: &Part| matches!(part.capture, Capture::Bound(_));
    let action = match &alternative.action {
        Some(action) if action.is_fallible => Some(from_fallible(&action.code)),
        Some(action) => {
            let can_be_named = rule.ty.iter().flatten().all(|piece| matches!(piece, Piece::Text(_)));
            Some(from_infallible(&action.code, can_be_named.then(|| facts.type_of(rule)).as_deref()))
        }
        None if rule.is_unit() => {
            parts.iter_mut().for_each(|part| part.capture = Capture::Plain);
            None
        }
        None => {
            let takes_apart = parts.iter().any(is_bound);
            if let Some(parts) = (!takes_apart).then(|| speller.without_action(rule, &parts)).flatten() {
                return Spelled { parts, action: None };
            }
            Some(Code(tuple(&bind_selection(&mut parts, "", &facts.file.header))))
        }
    };
    let spell = |(part, is_seen): (&Part, bool)| match (&part.capture, speller.symbol(rule, &part.symbol, is_seen)) {
        (Capture::Bound(pattern), symbol) => format!("{pattern}:{symbol}"),
        (_, symbol) => symbol,
    };
    Spelled { parts: parts.iter().zip(seen_parts(rule, alternative)).map(spell).collect(), action }
}

fn lay_out(Spelled { parts, action }: &Spelled, out: &mut Output) {
    let (indent, mut line) = (out.indent, String::new());
    let opening = action.iter().map(|Code(code)| format!("=> {}", code.lines().next().unwrap_or_default()));
    for (position, word) in parts.iter().cloned().chain(opening).enumerate() {
        if !line.is_empty() && !out.fits(&format!("{line} {word},")) {
            out.line(&std::mem::take(&mut line));
            out.indent = indent + INDENT;
        }
        line += if line.is_empty() { "" } else { " " };
        line += if position < parts.len() { &word } else { "" };
    }
    if let Some(code) = action {
        // A last line that closes what the first one opened stands below the start of that line.
        let closes = code.0.lines().last().is_some_and(|last| last.trim_start().starts_with([')', ']', '}']));
        line = format!("{line}=> {}", out.indented(code, if closes { 0 } else { INDENT }));
    }
    out.line(&format!("{line},"));
    out.indent = indent;
}
