//! Names that are keywords in some places, and names with escapes.

use slr_runtime::Span;
use slr_runtime::bumpalo::Bump;

use super::early::{Checked, Context, Use, refuse};
use super::syntax::{Export, JavaScript, Key, Name};

impl<'a> Context<'a> {
    pub(super) fn future_keyword(&mut self, name: Name<'a>) -> Name<'a> {
        self.sloppy(name.span, "this name");
        name
    }

    pub(super) fn await_name(&mut self, name: Name<'a>) -> Checked<Name<'a>> {
        self.note(Use::AwaitName, name.span);
        if self.is_module {
            self.forbid(Use::AwaitName, name.span)?;
        }
        Ok(name)
    }

    /// A name that is declared or assigned to.
    pub(super) fn bound(&mut self, name: Name<'a>) -> Name<'a> {
        self.note_bound(&name);
        name
    }

    pub(super) fn note_bound(&mut self, name: &Name) {
        if matches!(name.text, "eval" | "arguments") {
            self.sloppy(name.span, "giving this name a value");
        }
    }

    /// An escape does not make a name out of a keyword.
    pub(super) fn escaped_name(&mut self, name: Name<'a>, yields: bool, awaits: bool) -> Checked<Name<'a>> {
        let (word, mut trial) = (name.unescaped()?, Context::new(false, self.arena));
        if word == "yield" && yields || word == "await" && awaits || !trial.reads_as_name(&word) {
            refuse(name.span, "a keyword cannot be a name, even with escapes")
        } else if word == "await" {
            self.await_name(name)
        } else if word == "arguments" {
            self.note(Use::Arguments, name.span);
            Ok(name)
        } else if trial.forbid(Use::Sloppy, Span::default()).is_err() {
            Ok(self.future_keyword(name))
        } else {
            Ok(name)
        }
    }

    fn reads_as_name(&mut self, word: &'a str) -> bool {
        JavaScript::identifier(self, self.arena).parse(word).is_ok()
    }

    /// With no `from`, the names are those of variables.
    pub(super) fn export_variables(&self, names: &[Export<'a>]) -> Checked<()> {
        for export in names {
            let mut trial = Context::new(true, self.arena);
            let is_variable = matches!(&export.local, Key::Word(name, _) if trial.reads_as_name(name.text));
            if !is_variable || trial.forbid(Use::Sloppy, Span::default()).is_err() {
                return refuse(export.span, "with no `from`, only a variable can be exported");
            }
        }
        Ok(())
    }
}

impl Name<'_> {
    pub(super) fn well_escaped(self) -> Checked<Self> {
        if self.text.contains('\\') {
            self.unescaped()?;
        }
        Ok(self)
    }

    /// The word that it spells, without a `#`. The grammar is asked whether that is a word at all.
    fn unescaped(&self) -> Checked<String> {
        let arena = &Bump::new();
        let is_read = |word: &str| {
            JavaScript::word(&mut Context::new(false, arena), arena).parse(word).is_ok_and(|it| it.text == word)
        };
        let is_word = |word: &String| !word.contains('\\') && is_read(word);
        match unescape(self.text.trim_start_matches('#')).filter(is_word) {
            Some(word) => Ok(word),
            None => refuse(self.span, "this name has an escape for a character that it could not have"),
        }
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split("\\u");
    let mut word = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = match piece.strip_prefix('{') {
            Some(braced) => braced.split_once('}')?,
            None => piece.split_at_checked(4)?,
        };
        word.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        word.push_str(rest);
    }
    Some(word)
}
