//! Finds the parts that a block includes, without the compiler, and supplies them as the macro of a Rust part does.
//!
//! The places of all files count bytes in one row, in which each further file starts after the one before.

mod crates;
mod modules;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use slr_core::diagnostic::Diagnostic;
use slr_core::read::parts::supplied::{Link, Supplied, SuppliedPart, key};
use slr_core::read::parts::{MAX_PARTS, files, target_len, too_many_parts};
use slr_core::read::scan::rust::string_value;

use crate::read::rust;
use modules::{Module, Search};

/// A file that has been read in the search for parts.
pub struct PartFile {
    pub path: PathBuf,
    pub text: String,
    /// The place of its first byte.
    pub start: usize,
}

/// The grammar's own file, and the others.
struct Files<'a> {
    path: &'a Path,
    text: &'a str,
    others: &'a mut Vec<PartFile>,
    /// Each file's one true path, and its tokens.
    read: Vec<(PathBuf, TokenStream)>,
    /// A file that is not made of Rust's tokens ends the search.
    mistake: Option<Box<Diagnostic>>,
}

/// A block whose `include`s are still to be followed.
struct Includer {
    id: String,
    tokens: TokenStream,
    folder: PathBuf,
    /// Where its paths start. Nothing for a `.slr` file outside a crate.
    module: Option<Rc<Module>>,
}

/// `block`, which lies in the `text` of the file `path`, with its parts. The files that were read go to `others`.
pub fn with_parts(
    block: TokenStream,
    path: &Path,
    text: &str,
    others: &mut Vec<PartFile>,
) -> Result<TokenStream, Box<Diagnostic>> {
    if targets(&block).is_empty() {
        return Ok(block);
    }
    let mut search = Search::new(Files { path, text, others, read: Vec::new(), mistake: None });
    let module: Option<Rc<Module>> = search.module_of(path, &block);
    let mut pending = vec![Includer { id: String::new(), tokens: block.clone(), folder: folder_of(path), module }];
    let mut supplied = Supplied::default();
    while let Some(includer) = pending.pop() {
        for target in targets(&includer.tokens) {
            let key: String = key(&includer.id, &target);
            if supplied.link(&key).is_some() {
                continue;
            }
            let target: Result<String, String> = find(&mut search, &includer, &target).and_then(|part| {
                let id: String = part.id.clone();
                if supplied.part(&id).is_none() {
                    // The reader keeps to the limit itself. This only ends the search.
                    if supplied.parts.len() > 2 * MAX_PARTS {
                        return Err(too_many_parts());
                    }
                    let (folder, tokens) = (String::new(), part.tokens.clone());
                    supplied.parts.push(SuppliedPart { id: id.clone(), folder, is_faulty: false, tokens });
                    pending.push(part);
                }
                Ok(id)
            });
            if let Some(mistake) = search.files.mistake.take() {
                return Err(mistake);
            }
            supplied.links.push(Link { key, target });
        }
    }
    Ok([supplied.entries(), block].into_iter().collect())
}

/// What each `include` names, whatever its `#[cfg]`.
fn targets(block: &TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<TokenTree> = block.clone().into_iter().collect();
    (0..tokens.len()).filter_map(|at| Some(tokens[at + 1..=at + target_len(&tokens[at..])?].to_vec())).collect()
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}

fn find(search: &mut Search<'_>, includer: &Includer, target: &[TokenTree]) -> Result<Includer, String> {
    if let [TokenTree::Literal(literal)] = target {
        let name = string_value(&literal.to_string()).ok_or("expected the name of a file in double quotes")?;
        let (path, tokens) = search.files.tokens(&includer.folder.join(name))?;
        let (id, module) = (path.display().to_string(), includer.module.clone());
        return Ok(Includer { id, tokens, folder: folder_of(&path), module });
    }
    let words = target.iter().filter(|token| matches!(token, TokenTree::Ident(_)));
    let path: Vec<String> = words.map(TokenTree::to_string).collect();
    let (module, tokens) = search.part(includer.module.as_ref(), &path)?;
    let id: String = format!("{} {}", module.file.display(), modules::offset_of(&tokens));
    Ok(Includer { id, tokens, folder: folder_of(&module.file), module: Some(module) })
}

impl Files<'_> {
    /// The one true path of a file, and its tokens. An error is a whole message.
    fn tokens(&mut self, path: &Path) -> Result<(PathBuf, TokenStream), String> {
        let true_path: Option<PathBuf> = path.canonicalize().ok();
        if let Some(known) = self.read.iter().find(|(known, _)| Some(known) == true_path.as_ref()) {
            return Ok(known.clone());
        }
        let (path, text): (PathBuf, String) = match true_path {
            Some(path) if self.path.canonicalize().is_ok_and(|own| own == path) => (path, self.text.to_owned()),
            _ => {
                let (path, text) = files::read(path)?;
                let start: usize = 1 + self.others.last().map_or(self.text.len(), |last| last.start + last.text.len());
                // A token's span tells its offset and not its file, so the text is moved to where it starts.
                let moved: String = " ".repeat(start) + &text;
                self.others.push(PartFile { path: path.clone(), text, start });
                (path, moved)
            }
        };
        let tokens: TokenStream = rust::grammar_in(&text, false, None).unwrap_or_else(|mistake| {
            self.mistake = Some(mistake);
            TokenStream::new()
        });
        self.read.push((path.clone(), tokens.clone()));
        Ok((path, tokens))
    }
}
