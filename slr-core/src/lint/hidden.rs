//! An ordinary token that hides a sequence which the rules allow: `>>` over `>` `>`, or a float over `1` `.` `1`.
//!
//! Three sieves, cheapest first: the sequence is one that people write without spaces, and its text is one token;
//! the rules let its tokens meet; and in a shortest sentence with it that token cannot come, so that the text does
//! fail and `#[contextual]` does cure it.

use super::sentence::Sentences;
use super::texts::{Mode, Token, quoted};
use crate::diagnostic::Diagnostic;
use crate::grammar::{TerminalId, TerminalSet};
use crate::lower::Lowered;

/// The tokens of a mode, other than keywords, that sequences are made of.
const MAX_PIECES: usize = 128;
/// The sequences of a mode that are tried as texts.
const MAX_SEQUENCES: usize = 4000;

struct Candidate<'a> {
    mode: &'a Mode<'a>,
    hider: TerminalId,
    sequence: Vec<Token<'a>>,
}

pub fn hidden_sequences(lowered: &Lowered, used: &TerminalSet, modes: &[Mode]) -> Vec<Diagnostic> {
    let candidates: Vec<Candidate> = modes.iter().flat_map(|mode| candidates(lowered, used, mode)).collect();
    let mut warnings: Vec<Diagnostic> = Vec::new();
    let Some(mut sentences) = (!candidates.is_empty()).then(|| Sentences::new(&lowered.grammar)).flatten() else {
        return warnings;
    };
    let mut reported = lowered.grammar.no_terminals();
    for candidate in candidates {
        if !reported.contains(candidate.hider)
            && let Some((sentence, at)) = failing_sentence(&mut sentences, &candidate)
        {
            reported.insert(candidate.hider);
            warnings.push(warning(lowered, &candidate, &sentence, at));
        }
    }
    warnings
}

fn text<'a>(token: &Token<'a>) -> &'a str {
    &token.texts[0]
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether people write the two with no space between. They part words, operators and signs: `a < -b`, `- -a`.
fn is_tight(left: &Token, right: &Token) -> bool {
    let (Some(last), Some(first)) = (text(left).chars().next_back(), text(right).chars().next()) else { return false };
    let words = [left, right].map(|token| text(token).contains(is_word));
    if words.contains(&true) {
        return words[0] != words[1];
    }
    let is_closer = |it: char| ")]}>".contains(it);
    "([{".contains(last)
        || ")]}".contains(first)
        || first == '>' && (last == '<' || is_closer(last))
        || text(left) == text(right) && !"+-".contains(first)
}

/// The pairs and triples whose text is one ordinary token. One that no rule uses is there to make such text fail.
fn candidates<'a>(lowered: &Lowered, used: &TerminalSet, mode: &'a Mode<'a>) -> Vec<Candidate<'a>> {
    let is_keyword = |token: &Token| token.pattern.is_literal && text(token).starts_with(is_word);
    let is_piece = |token: &Token| used.contains(token.terminal) && !is_keyword(token) && !token.pattern.has_effect();
    let pieces: Vec<Token> = mode.tokens().filter(is_piece).take(MAX_PIECES).collect();
    let mut sequences: Vec<Vec<Token>> = pieces.iter().map(|&piece| vec![piece]).collect();
    let mut candidates: Vec<Candidate> = Vec::new();
    for done in 0..MAX_SEQUENCES {
        let Some(sequence) = sequences.get(done).cloned() else { break };
        let joined: String = sequence.iter().map(text).collect();
        if sequence.len() < 3 {
            let last = &sequence[sequence.len() - 1];
            let next = pieces.iter().filter(|next| mode.can_begin(&[&joined, text(next)]) && is_tight(last, next));
            sequences.extend(next.map(|&next| [&sequence[..], &[next]].concat()));
        }
        if sequence.len() > 1
            && let Some(pattern) = mode.whole_match(&joined)
            && let Some(hider) = pattern.terminal.filter(|&hider| used.contains(hider) && hider != sequence[0].terminal)
            && lowered.terminals[hider].fallback.is_none()
        {
            candidates.push(Candidate { mode, hider, sequence });
        }
    }
    candidates
}

/// A sentence with the sequence, and its position there, at which the hider cannot come.
fn failing_sentence(sentences: &mut Sentences, candidate: &Candidate) -> Option<(Vec<TerminalId>, usize)> {
    let sequence: Vec<TerminalId> = candidate.sequence.iter().map(|token| token.terminal).collect();
    // `1.1` alone is as good a float as it is a field of `1`. It fails after one more of its own tokens: `t . 1.1`.
    let leads = [&sequence[..0]].into_iter().chain(sequence.chunks(1));
    leads.into_iter().find_map(|lead| {
        let (sentence, start) = sentences.shortest_with(&[lead, &sequence].concat())?;
        let at = start + lead.len();
        (!sentences.can_begin(&[&sentence[..at], &[candidate.hider]].concat())?).then_some((sentence, at))
    })
}

fn warning(lowered: &Lowered, candidate: &Candidate, sentence: &[TerminalId], at: usize) -> Diagnostic {
    let Candidate { mode, hider, ref sequence } = *candidate;
    let terminals = &lowered.grammar.terminals;
    let spelled =
        |&id: &TerminalId| mode.tokens().find(|it| it.terminal == id).map_or(&*terminals[id].name, |it| text(&it));
    let joined: String = sequence.iter().map(text).collect();
    let (before, after) = (sentence[..at].iter().map(spelled), sentence[at + sequence.len()..].iter().map(spelled));
    let words: Vec<&str> = before.chain([joined.as_str()]).chain(after).collect();
    let example = quoted(&words.join(if mode.skips(" ") { " " } else { "" }));

    let name = quoted(&terminals[hider].name);
    let names: Vec<String> = sequence.iter().map(|token| quoted(&terminals[token.terminal].name)).collect();
    let message = format!("the token {name} hides {}, which the rules allow: {example} fails", names.join(" "));
    let help = format!("declare {name} with #[contextual] in `tokens`, so that it is read only where it can come next");
    Diagnostic::warning(terminals[hider].place, message).with_help(help)
}
