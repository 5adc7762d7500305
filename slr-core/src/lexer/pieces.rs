//! Rewrites a pattern into what regex-syntax reads: `(?&NAME)` is written out, and look-around becomes a named group.

use super::look::LOOK_AROUND;
use super::regex::{self, ClassCount, Rewritten};
use super::spec::NamedPiece;
use crate::diagnostic::{Diagnostic, Place};
use crate::suggest::with_suggestion;

const MAX_WRITTEN_OUT: usize = 100_000;
const MAX_NESTED: usize = 32;

/// `None` if the fault lies in a piece, and has been reported there.
type Fault = Option<Box<Diagnostic>>;

pub struct Pieces<'a> {
    pieces: &'a [NamedPiece],
    is_used: Vec<bool>,
    is_faulty: Vec<bool>,
    /// Those being written out.
    open: Vec<usize>,
}

impl<'a> Pieces<'a> {
    /// Reports the pieces that are at fault by themselves.
    pub fn new(pieces: &'a [NamedPiece], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut all =
            Self { pieces, is_used: vec![false; pieces.len()], is_faulty: vec![false; pieces.len()], open: Vec::new() };
        for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.is_literal) {
            all.open = vec![index];
            let checked = all.rewrite_with(&piece.text, piece.place, false).and_then(|rewritten| {
                Ok(regex::parse_rewritten(&rewritten, false, piece.place, &mut ClassCount::default())?)
            });
            all.is_faulty[index] = checked.map_err(|fault| diagnostics.extend(fault.map(|fault| *fault))).is_err();
        }
        all.open.clear();
        all
    }

    pub fn rewrite<'text>(&mut self, text: &'text str, place: Place) -> Result<Rewritten<'text>, Fault> {
        self.open.clear();
        self.rewrite_with(text, place, true)
    }

    fn rewrite_with<'text>(
        &mut self,
        original: &'text str,
        place: Place,
        expands: bool,
    ) -> Result<Rewritten<'text>, Fault> {
        let mut rewritten = Rewritten { original, text: String::new(), origins: Vec::new() };
        self.write(original, None, place, expands, &mut rewritten)?;
        Ok(rewritten)
    }

    /// Appends `text`, which is the piece used at `origin` or else the pattern itself. Unless it `expands`, a piece
    /// stands for one letter. Returns whether the text ends inside a comment.
    fn write(
        &mut self,
        text: &str,
        origin: Option<usize>,
        place: Place,
        expands: bool,
        out: &mut Rewritten<'_>,
    ) -> Result<bool, Fault> {
        // For each open group, whether `#` starts a comment in it.
        let (mut is_verbose, mut classes, mut position, mut is_in_comment) = (vec![false], 0, 0, false);
        while let Some(first) = text[position..].chars().next() {
            let (rest, at) = (&text[position..], origin.unwrap_or(position));
            let mut len = first.len_utf8();
            is_in_comment = first == '#' && is_verbose.last() == Some(&true);
            match first {
                _ if is_in_comment => len = rest.find('\n').unwrap_or(rest.len()),
                '\\' => len += rest[1..].chars().next().map_or(0, char::len_utf8),
                '[' => {
                    (classes, len) = (
                        classes + 1,
                        ["[^]", "[]", "["].iter().find(|it| rest.starts_with(**it)).map_or(1, |it| it.len()),
                    )
                }
                ']' if classes > 0 => classes -= 1,
                _ if classes > 0 => {}
                ')' if is_verbose.len() > 1 => drop(is_verbose.pop()),
                '(' if rest.starts_with("(?&") => {
                    let name = rest[3..].split(')').next().unwrap_or_default();
                    self.write_piece(name, at, place, expands, out)?;
                    position = text.len().min(position + name.len() + 4);
                    continue;
                }
                '(' => {
                    let flags =
                        rest.strip_prefix("(?").and_then(|flags| flags.split([':', ')']).next()).unwrap_or_default();
                    let flags = if flags.chars().all(|flag| "imsRUux-".contains(flag)) { flags } else { "" };
                    let outer = is_verbose.last() == Some(&true);
                    let inner = flags.find('x').map_or(outer, |flag| !flags[..flag].contains('-'));
                    if !flags.is_empty() && rest[2 + flags.len()..].starts_with(')') {
                        is_verbose.pop();
                        is_verbose.push(inner);
                    }
                    is_verbose.push(inner);
                    if let Some((opener, name, ..)) = LOOK_AROUND.iter().find(|look| rest.starts_with(look.0)) {
                        out.push(&format!("(?P<{name}{}>", out.text.len()), at);
                        position += opener.len();
                        continue;
                    }
                    // A name means nothing to a lexer, and a regex may have it only once.
                    if let Some(opener) = named_opener_len(rest, outer).filter(|_| origin.is_some()) {
                        out.push("(?:", at);
                        position += opener;
                        continue;
                    }
                }
                _ => {}
            }
            out.push(&rest[..len], at);
            position += len;
        }
        Ok(is_in_comment)
    }

    fn write_piece(
        &mut self,
        name: &str,
        at: usize,
        place: Place,
        expands: bool,
        out: &mut Rewritten<'_>,
    ) -> Result<(), Fault> {
        let refuse =
            |message: String, help: &str| Err(Some(Box::new(Diagnostic::error(place, message).with_help(help))));
        let Some(index) = self.pieces.iter().position(|piece| piece.name == name) else {
            let error = Diagnostic::error(place, format!("there is no piece `{name}`"))
                .with_help(format!("define it among the tokens: `let {name} = r\"...\"`"));
            return Err(Some(Box::new(with_suggestion(
                error,
                name,
                self.pieces.iter().map(|piece| piece.name.as_str()),
            ))));
        };
        let piece = &self.pieces[index];
        self.is_used[index] |= expands;
        if self.open.contains(&index) {
            return refuse(format!("the piece `{name}` uses itself"), "a regex cannot nest; use a mode, or rules");
        } else if !expands {
            out.push("a", at);
            return Ok(());
        } else if self.is_faulty[index] {
            return Err(None);
        } else if out.text.len() > MAX_WRITTEN_OUT || self.open.len() == MAX_NESTED {
            let message = format!(
                "its pieces take this pattern past the limit of {MAX_WRITTEN_OUT} bytes or {MAX_NESTED} levels"
            );
            return refuse(message, "repeat a piece with `+` or `{n}`");
        }
        out.push("(?-x:", at);
        self.open.push(index);
        let text = if piece.is_literal { &regex_syntax::escape(&piece.text) } else { &piece.text };
        let is_in_comment = self.write(text, Some(at), place, true, out)?;
        self.open.pop();
        out.push(if is_in_comment { "\n)" } else { ")" }, at);
        Ok(())
    }

    pub fn warn_of_unused(&self, diagnostics: &mut Vec<Diagnostic>) {
        for (index, piece) in self.pieces.iter().enumerate() {
            if !self.is_used[index] && !self.is_faulty[index] && !piece.name.starts_with('_') {
                let warning = Diagnostic::warning(piece.place, format!("the piece `{}` is never used", piece.name));
                diagnostics.push(warning.with_help(format!("a pattern uses it as `(?&{})`", piece.name)));
            }
        }
    }
}

/// The length of the `(?<name>` or `(?P<name>` that a valid regex goes on with. `(?x)` allows spaces before the `?`.
fn named_opener_len(rest: &str, is_verbose: bool) -> Option<usize> {
    let after = if is_verbose { rest[1..].trim_start() } else { &rest[1..] };
    let name = after.strip_prefix("?<").or(after.strip_prefix("?P<"))?;
    let len =
        name.find('>').filter(|&len| name[..len].chars().all(|it| it.is_alphanumeric() || "_.[]".contains(it)))?;
    Some(rest.len() - name.len() + len + 1)
}
