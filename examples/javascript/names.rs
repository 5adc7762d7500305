//! Names that are keywords in some places, and names with escapes.

use slr_runtime::Span;

use super::early::{Checked, Context, Use, refuse};
use super::syntax::{Export, JavaScript, Key, Literal, Name, Statement};

impl Context {
    pub(super) fn future_keyword<'a>(&mut self, name: Name<'a>) -> Name<'a> {
        self.sloppy(name.at, "this name");
        name
    }

    pub(super) fn await_name<'a>(&mut self, name: Name<'a>) -> Checked<Name<'a>> {
        self.note(Use::AwaitName, name.at);
        if self.is_module {
            self.forbid(Use::AwaitName, name.at)?;
        }
        Ok(name)
    }

    /// A name that is declared or assigned to.
    pub(super) fn bound<'a>(&mut self, name: Name<'a>) -> Name<'a> {
        self.note_bound(&name);
        name
    }

    pub(super) fn note_bound(&mut self, name: &Name) {
        if matches!(name.text, "eval" | "arguments") {
            self.sloppy(name.at, "giving this name a value");
        }
    }

    /// An escape does not make a name out of a keyword.
    pub(super) fn escaped_name<'a>(&mut self, name: Name<'a>, yields: bool, awaits: bool) -> Checked<Name<'a>> {
        let (word, mut trial) = (name.unescaped()?, Context::default());
        if word == "yield" && yields || word == "await" && awaits || !trial.reads_as_name(&word) {
            refuse(name.at, "a keyword cannot be a name, even with escapes")
        } else if word == "await" {
            self.await_name(name)
        } else if word == "arguments" {
            self.note(Use::Arguments, name.at);
            Ok(name)
        } else if trial.forbid(Use::Sloppy, Span::default()).is_err() {
            Ok(self.future_keyword(name))
        } else {
            Ok(name)
        }
    }

    fn reads_as_name(&mut self, word: &str) -> bool {
        JavaScript::identifier(self).parse(word).is_ok()
    }
}

impl<'a> Statement<'a> {
    /// With no `from`, the names are those of variables.
    pub(super) fn export_names(at: Span, names: Vec<Export<'a>>, source: Option<Literal<'a>>) -> Checked<Self> {
        for export in names.iter().filter(|_| source.is_none()) {
            let mut trial = Context::new(true);
            let is_variable = matches!(&export.local, Key::Word(name) if trial.reads_as_name(name.text));
            if !is_variable || trial.forbid(Use::Sloppy, Span::default()).is_err() {
                return refuse(export.at, "with no `from`, only a variable can be exported");
            }
        }
        Ok(Self::ExportNames { at, names, source })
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
        let is_word = |word: &String| {
            !word.contains('\\')
                && JavaScript::word(&mut Context::default()).parse(word).is_ok_and(|it| it.text == word)
        };
        match unescape(self.text.trim_start_matches('#')).filter(is_word) {
            Some(word) => Ok(word),
            None => refuse(self.at, "this name has an escape for a character that it could not have"),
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
