//! Makes the list of tokens one that gives the same terminals in slr as in LALRPOP.
//!
//! Both take the longest match. On a tie LALRPOP goes by the rungs of `match`, and within a rung a literal beats a regex.
//! In slr any literal beats any regex, and regexes go by their order. The two differ only for a literal that a regex
//! of a higher rung matches, and such a literal is never read.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use slr_core::diagnostic::{Diagnostic, Place};
use slr_core::lexer::{self, LexerSpec, Pattern};

use super::nonempty::without_empty;
use crate::lalrpop::syntax::ast::{
    Action, Alternative, Capture, CatchAll, Code, Comments, File, Kind, Part, Symbol, Terminal, Token, TokenSource,
};
use crate::lalrpop::syntax::names::Names;
use crate::lalrpop::syntax::notes::{Checked, Notes};

/// The terminals in the order in which LALRPOP numbers them, with a gap for each skip.
pub type Numbering = Vec<Option<Terminal>>;

pub fn settle(file: &mut File, notes: &mut Notes) -> Checked<Numbering> {
    drop_redefined(file, notes)?;
    let undeclared = undeclared(file);
    let catch_all = file.catch_all.or((!file.has_match).then_some(CatchAll { rung: 0, position: 0 }));
    let Some(CatchAll { rung, position }) = catch_all.filter(|_| file.token_type.is_none()) else {
        if let Some((terminal, place)) = undeclared.first() {
            let block = if file.has_match { "match" } else { "extern" };
            return Err(Diagnostic::error(*place, format!("the `{block}` block has no terminal {terminal}")).into());
        }
        return Ok(if file.has_match { settle_patterns(file, &HashSet::new(), notes) } else { Numbering::new() });
    };
    let implicit = undeclared.iter().map(|(terminal, _)| terminal.clone()).collect();
    let tokens = undeclared.into_iter().map(|(pattern, place)| text_token(Some(pattern.clone()), pattern, rung, place));
    file.tokens.splice(position..position, tokens);
    Ok(settle_patterns(file, &implicit, notes))
}

/// LALRPOP lets a rule have no alternative. Each such rule gets one, with a terminal that no input has.
pub fn fill_empty_rules(file: &mut File, names: &mut Names, notes: &mut Notes) {
    let mut never: Option<Terminal> = None;
    for rule in file.rules.iter_mut().filter(|rule| rule.alternatives.is_empty()) {
        let (terminal, place) =
            (never.get_or_insert_with(|| Terminal::Named(names.fresh("NEVER"))).clone(), rule.place);
        let message = format!("`{}` has no alternative, so it is given one that never matches", rule.name);
        notes.mark(&mut rule.comments, place, &message, "write its alternatives, or remove it");
        let parts = vec![Part { capture: Capture::Plain, symbol: Symbol { kind: Kind::Terminal(terminal), place } }];
        let action = Some(Action { code: Code(String::from("unreachable!()")), is_fallible: false });
        rule.alternatives.push(Alternative { parts, action, place, ..Alternative::default() });
    }
    if never.is_some() {
        let source = match file.token_type {
            Some(_) => TokenSource::Rust { pattern: String::from("_ if false"), values: Vec::new() },
            None => TokenSource::Shadowed,
        };
        let (comments, cfgs) = Default::default();
        file.tokens.push(Token { comments, cfgs, name: never, source, place: file.header.place });
    }
}

fn text_token(name: Option<Terminal>, pattern: Terminal, rung: usize, place: Place) -> Token {
    Token { comments: Comments::default(), cfgs: Vec::new(), name, source: TokenSource::Text { pattern, rung }, place }
}

/// Of two patterns for one terminal in `extern`, LALRPOP uses only the later.
fn drop_redefined(file: &mut File, notes: &mut Notes) -> Checked<()> {
    let mut positions: HashMap<(Terminal, Vec<String>), usize> = HashMap::new();
    let mut kept: Vec<Option<Token>> = Vec::new();
    for mut token in std::mem::take(&mut file.tokens) {
        let earlier = token.name.clone().and_then(|name| positions.insert((name, token.cfgs.clone()), kept.len()));
        if let Some(Token { name: Some(name), comments, source, .. }) = earlier.and_then(|at| kept[at].take()) {
            let TokenSource::Rust { pattern, .. } = source else {
                return Err(Diagnostic::error(token.place, format!("two patterns give the terminal {name}")).into());
            };
            token.comments.above.extend(comments.above.into_iter().chain(comments.beside));
            let message = format!("{name} was also given the pattern `{pattern}`, which LALRPOP ignores");
            notes.mark(&mut token.comments, token.place, &message, "to accept both, join them with `|`");
        }
        kept.push(Some(token));
    }
    file.tokens = kept.into_iter().flatten().collect();
    Ok(())
}

/// The literals and regexes that stand only in the rules.
fn undeclared(file: &File) -> Vec<(Terminal, Place)> {
    let mut known: HashSet<&Terminal> = file.tokens.iter().flat_map(|token| &token.name).collect();
    let mut found = Vec::new();
    for rule in &file.rules {
        rule.visit(&mut |symbol| match &symbol.kind {
            Kind::Terminal(terminal) if known.insert(terminal) => found.push((terminal.clone(), symbol.place)),
            _ => {}
        });
    }
    found
}

/// A higher one wins a tie.
fn priority(token: &Token) -> Option<(Reverse<usize>, bool, &Terminal)> {
    let TokenSource::Text { pattern, rung } = &token.source else { return None };
    Some((Reverse(*rung), matches!(pattern, Terminal::Literal(_)), pattern))
}

/// Of the `implicit` terminals, only those stay in the list that need a declaration.
fn settle_patterns(file: &mut File, implicit: &HashSet<Terminal>, notes: &mut Notes) -> Numbering {
    let mut order: Vec<usize> = (0..file.tokens.len()).collect();
    order.sort_by_key(|&position| priority(&file.tokens[position]));
    let numbering = order.iter().map(|&position| file.tokens[position].name.clone()).collect();
    // Without a skip of its own, a grammar skips white space before all else.
    if file.tokens.iter().all(|token| token.name.is_some()) {
        file.tokens.insert(0, text_token(None, Terminal::Regex(String::from(r"\s+")), 0, file.header.place));
        order = order.into_iter().map(|position| position + 1).chain([0]).collect();
    }
    file.tokens.iter_mut().for_each(|token| exclude_empty(token, notes));
    order.reverse();
    for position in shadowed(&file.tokens, &order) {
        let token = &mut file.tokens[position];
        if let TokenSource::Text { pattern, .. } = std::mem::replace(&mut token.source, TokenSource::Shadowed) {
            let message = format!("the lexer never reads {pattern}, here as in LALRPOP: another pattern wins its text");
            notes.mark(&mut token.comments, token.place, &message, "give it a pattern that can win, or remove it");
        }
    }
    let is_last_rung =
        |rung| file.tokens.iter().all(|it| priority(it).is_none_or(|(Reverse(other), ..)| other <= rung));
    let is_in_order = file.catch_all.is_none_or(|catch_all| is_last_rung(catch_all.rung));
    file.tokens.retain(|token| match (&token.name, &token.source) {
        (Some(name), TokenSource::Text { pattern, .. }) if name == pattern && implicit.contains(name) => {
            !is_in_order && matches!(name, Terminal::Regex(_))
        }
        _ => true,
    });
    numbering
}

fn exclude_empty(token: &mut Token, notes: &mut Notes) {
    let TokenSource::Text { pattern: Terminal::Regex(regex), .. } = &mut token.source else { return };
    let Some(rest) = without_empty(regex) else { return };
    if token.name.is_some() {
        let message = format!("`{regex}` also matched the empty string, which no token of slr can");
        notes.mark(&mut token.comments, token.place, &message, "where it may be absent, write `?` after it");
    }
    *regex = rest;
}

/// The positions of the tokens that never win, if they are tried in this `order`.
fn shadowed(tokens: &[Token], order: &[usize]) -> Vec<usize> {
    let pattern = |&position: &usize| {
        let (_, is_literal, Terminal::Literal(text) | Terminal::Regex(text) | Terminal::Named(text)) =
            priority(&tokens[position])?;
        let place = Place { start: position as u32, end: position as u32 };
        Some(Pattern { is_literal, ..Pattern::regex(text, None, place) })
    };
    let spec =
        LexerSpec { patterns: order.iter().filter_map(pattern).collect(), modes: 1, pieces: Vec::new(), layout: None };
    // Other faults are reported when the block is checked.
    lexer::shadowed(&spec).into_iter().map(|id| spec.patterns[id].place.start as usize).collect()
}
