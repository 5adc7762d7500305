//! Grammars in parts. An `include` reads a part's items into the same [`Definition`], the first time that it is met.
//!
//! The macro reads files itself. Every other part is `supplied` before the header: by the macro that a Rust part
//! defines, or by the command, which looks for it in the source. An `include` that lacks its part is noted as wanted.
//! When all is read, `changes` applies `extend` and `override`, and `unused` drops what the grammar does not need.

pub(super) mod changes;
pub mod files;
pub mod supplied;
#[cfg(test)]
mod tests;
pub(super) mod unused;

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::ast::{Argument, Definition, Header};
use super::header;
use super::scan::cursor::{Cursor, Parsed, is_word, starts_with};
use super::scan::places::{PartFile, compiler_span};
use super::scan::rust::string_value;
use super::scan::text::tokenize;
use crate::diagnostic::{Diagnostic, Place};
use changes::Change;
use supplied::{Supplied, SuppliedPart};

/// Each Rust part takes one level of the compiler's limit on recursion, which is 128.
pub const MAX_PARTS: usize = 64;
const MAX_NESTED: usize = 16;

/// What a grammar has from its parts, beside their items.
#[derive(Default)]
pub struct Parts {
    /// The place of each item of a part, with the part's number.
    pub items: Vec<(Place, usize)>,
    /// The key and the path of each `include` whose Rust part has not been supplied.
    pub wanted: Vec<(String, TokenStream)>,
    /// Whether a part is missing, so that no further mistake can be trusted.
    pub is_incomplete: bool,
    /// The mistakes that have been reported where their part is defined.
    pub reported: Vec<Diagnostic>,
    /// Where there is something of a part that the grammar may not use.
    pub unused: Vec<Place>,
}

impl Parts {
    pub fn contains(&self, place: Place) -> bool {
        self.items.iter().any(|(item, _)| item.contains(place))
    }
}

/// The block itself, or a part.
struct Unit {
    id: String,
    /// As its `include` gives it.
    name: String,
    /// Where its files are sought, if not beside the Rust file that names them.
    folder: Option<PathBuf>,
    /// A bit for each unit that it includes, directly or not.
    reach: u128,
    arguments: Vec<Argument>,
    /// The `#[allow]`s of its header.
    lints: TokenStream,
}

/// The state of reading a block with its parts.
pub(super) struct Reader<'a> {
    supplied: &'a Supplied,
    /// The block comes first.
    units: Vec<Unit>,
    /// Those that are being read, outermost first.
    open: Vec<usize>,
    pub changes: Vec<Change>,
}

/// The length of what an `include` names, if `tokens` start with one and not with a rule of that name.
pub fn target_len(tokens: &[TokenTree]) -> Option<usize> {
    let rest: &[TokenTree] = tokens.get(1..).filter(|_| is_word(tokens.first(), "include"))?;
    let mut len: usize = match rest.first()? {
        TokenTree::Literal(_) => return Some(1),
        TokenTree::Group(group) => return (group.delimiter() == proc_macro2::Delimiter::None).then_some(1),
        TokenTree::Ident(_) => 1,
        TokenTree::Punct(_) => 0,
    };
    while starts_with(&rest[len..], "::") && matches!(rest.get(len + 2), Some(TokenTree::Ident(_))) {
        len += 3;
    }
    (len > 0).then_some(len)
}

/// What tells a Rust part from all others, also from those in other crates. It is the FNV-1a hash of where it stands.
pub fn id_of(header: &Header) -> String {
    let variable = |name: &str| std::env::var(name).unwrap_or_default();
    let place = compiler_span(header.name.span()).map(|it| format!("{}:{}:{}", it.file(), it.line(), it.column()));
    let text: String = variable("CARGO_CRATE_NAME") + &variable("CARGO_PKG_VERSION") + &place.unwrap_or_default();
    let hash =
        text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, it| (hash ^ u64::from(it)).wrapping_mul(0x100_0000_01b3));
    format!("{}_{hash:016x}", header.name.to_string().trim_start_matches("r#"))
}

impl Unit {
    fn new(id: String, name: String, folder: Option<PathBuf>) -> Self {
        Self { id, name, folder, reach: 0, arguments: Vec::new(), lints: TokenStream::new() }
    }
}

impl<'a> Reader<'a> {
    pub fn new(supplied: &'a Supplied, header: &Header) -> Self {
        let id: String = if header.is_part { id_of(header) } else { String::new() };
        Self { supplied, units: vec![Unit::new(id, header.name.to_string(), None)], open: vec![0], changes: Vec::new() }
    }

    /// The unit that is being read.
    pub fn current(&self) -> usize {
        self.open.last().copied().unwrap_or_default()
    }

    fn includes(&self, outer: usize, inner: usize) -> bool {
        self.units[outer].reach >> inner & 1 == 1
    }

    /// What goes on each rule of the current unit. A part cannot know which of its types and functions will be used.
    pub fn lints(&self) -> Option<TokenStream> {
        let own: &TokenStream = &self.units[self.current()].lints;
        (self.current() > 0).then(|| quote!(#[allow(dead_code)] #own))
    }

    /// Reads `include ...;`, whose target has `len` tokens.
    pub fn include(&mut self, cursor: &mut Cursor<'_>, len: usize, definition: &mut Definition) -> Parsed<()> {
        let is_left_out: bool = cursor.attributes("an `include`", &[], &mut |_, _| Ok(()))?.is_left_out;
        let (start, target): (usize, Vec<TokenTree>) = (cursor.position + 1, cursor.rest()[1..=len].to_vec());
        cursor.position = start + len;
        let place: Place = cursor.since(start);
        if !cursor.at(";") {
            let error = cursor.expected("`;`");
            cursor.report(*error);
        }
        if !is_left_out && let Err(error) = self.follow(cursor, &target, place, definition) {
            definition.parts.is_incomplete = true;
            cursor.report(*error);
        }
        Ok(())
    }

    fn follow(
        &mut self,
        cursor: &mut Cursor<'_>,
        target: &[TokenTree],
        place: Place,
        definition: &mut Definition,
    ) -> Parsed<()> {
        let refuse = |message: String| Box::new(Diagnostic::error(place, message));
        let (supplied, owner, span) = (self.supplied, &self.units[self.current()], target[0].span());
        let key: String = supplied::key(&owner.id, target);
        let file: Option<String> = match target {
            [TokenTree::Literal(literal)] => string_value(&literal.to_string()),
            _ => None,
        };
        let name: String = file.clone().unwrap_or_else(|| supplied::key("", target).replace(' ', ""));
        let link = supplied.link(&key).map(|link| link.target.clone()).transpose().map_err(refuse)?;
        let number: usize = match (link.and_then(|id| supplied.part(&id)), file) {
            (Some(part), _) => {
                match self.admit(Unit::new(part.id.clone(), name, Some(PathBuf::from(&part.folder))), place)? {
                    (number, true) => self.read_supplied(cursor, part, number, span, definition).map(|()| number)?,
                    (number, false) => number,
                }
            }
            _ if cursor.log.places.is_in_file() => return Err(refuse(format!("cannot find the part `{name}`"))),
            (None, Some(file)) => {
                let folder: PathBuf = owner.folder.clone().unwrap_or_else(|| files::folder_of(span));
                let (path, text) = files::read(&folder.join(file)).map_err(refuse)?;
                let unit = Unit::new(path.display().to_string(), name, path.parent().map(Path::to_owned));
                let (number, is_new) = self.admit(unit, place)?;
                if is_new {
                    let file = PartFile { name: files::shown(&path), path, text };
                    self.read_file(cursor, file, number, span, definition)?;
                }
                number
            }
            (None, None) if matches!(target, [TokenTree::Literal(_)]) => {
                return Err(refuse("expected the path of a part, or the name of a file in double quotes".into()));
            }
            (None, None)
                if definition.header.is_part && definition.header.name == name.trim_start_matches("self::") =>
            {
                return Err(refuse(format!("parts include each other in a circle: `{name}` → `{name}`")));
            }
            (None, None) if definition.parts.wanted.len() + self.units.len() > MAX_PARTS => {
                return Err(too_many(place));
            }
            (None, None) => {
                definition.parts.wanted.push((key, target.iter().cloned().collect()));
                return Ok(());
            }
        };
        let (current, reach) = (self.current(), self.units[number].reach);
        self.units[current].reach |= reach | 1 << number;
        self.check_arguments(cursor, number, place, &mut definition.header);
        Ok(())
    }

    /// The number of a unit, and whether it is new.
    fn admit(&mut self, unit: Unit, place: Place) -> Parsed<(usize, bool)> {
        let known: Option<usize> = self.units.iter().position(|known| known.id == unit.id);
        if let Some(start) = self.open.iter().position(|&open| Some(open) == known) {
            let names: String = self.open[start..].iter().map(|&it| format!("`{}` → ", self.units[it].name)).collect();
            let error =
                Diagnostic::error(place, format!("parts include each other in a circle: {names}`{}`", unit.name));
            return Err(Box::new(
                error.with_help("remove this; a part can use any rule of the grammar that includes it"),
            ));
        } else if let Some(known) = known {
            return Ok((known, false));
        } else if self.open.len() > MAX_NESTED {
            let error = Diagnostic::error(place, format!("parts are nested deeper than the limit of {MAX_NESTED}"));
            return Err(Box::new(error.with_help("include this one from the grammar itself")));
        } else if self.units.len() > MAX_PARTS {
            return Err(too_many(place));
        }
        self.units.push(unit);
        Ok((self.units.len() - 1, true))
    }

    fn read_supplied(
        &mut self,
        cursor: &mut Cursor<'_>,
        part: &SuppliedPart,
        number: usize,
        end: Span,
        definition: &mut Definition,
    ) -> Parsed<()> {
        let (answered, reported) = (cursor.log.state.configuration.answers.len(), cursor.log.diagnostics.len());
        let end: Span = part.tokens.clone().into_iter().last().map_or(end, |token| token.span());
        let result = self.read(&mut cursor.beside(part.tokens.clone(), end, None), number, definition);
        // A Rust part brings the answers of its own crate.
        cursor.log.state.configuration.answers.truncate(answered);
        if part.is_faulty {
            definition.parts.reported.extend_from_slice(&cursor.log.diagnostics[reported..]);
        }
        result
    }

    fn read_file(
        &mut self,
        cursor: &mut Cursor<'_>,
        file: PartFile,
        number: usize,
        span: Span,
        definition: &mut Definition,
    ) -> Parsed<()> {
        let places = &mut *cursor.log.places;
        let (index, first): (usize, usize) = (places.files.len(), places.file_tokens.len());
        let tokens = tokenize(&file.text, span, index, &mut places.file_tokens);
        places.files.push(file);
        let tokens = tokens.map_err(|(at, message)| Diagnostic::error(places.add_in_file(span, index, at), message))?;
        self.read(&mut cursor.beside(tokens, span, Some(first)), number, definition)
    }

    /// Reads a part's header, which a file can do without, and its items.
    fn read(&mut self, cursor: &mut Cursor<'_>, number: usize, definition: &mut Definition) -> Parsed<()> {
        cursor.answers()?;
        if header::word(cursor.rest()).is_some() {
            let header: Header = header::header(cursor)?;
            if !header.is_part {
                let error = Diagnostic::error(header.place, "this is a whole grammar, and only a part can be included");
                return Err(Box::new(error.with_help(format!("start it with `part {};`", header.name))));
            } else if header.passed_on.is_left_out {
                return Ok(());
            }
            (self.units[number].arguments, self.units[number].lints) = (header.arguments, header.passed_on.lints);
        }
        self.open.push(number);
        super::items(cursor, self, definition);
        self.open.pop();
        Ok(())
    }

    fn check_arguments(&mut self, cursor: &mut Cursor<'_>, number: usize, place: Place, header: &mut Header) {
        for Argument { name, ty, .. } in std::mem::take(&mut self.units[number].arguments) {
            match header.arguments.iter_mut().find(|argument| argument.name == name) {
                Some(argument) => argument.is_for_parts = true,
                None if header.is_part => {}
                None => {
                    let message =
                        format!("`{}` needs the argument `{name}`, which the grammar lacks", self.units[number].name);
                    let help = format!("add `{name}: {ty}` in parentheses after the grammar's name");
                    cursor.report(Diagnostic::error(place, message).with_help(help));
                }
            }
        }
    }
}

fn too_many(place: Place) -> Box<Diagnostic> {
    let error = Diagnostic::error(place, format!("this is past the limit of {MAX_PARTS} parts in a grammar"));
    Box::new(error.with_help("join some of them"))
}
