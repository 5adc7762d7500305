//! Follows the path of a Rust part through the source: `mod`, `#[path]`, `use`, `crate`, `self`, `super` and the names
//! of other crates. It expands no macro and decides no `#[cfg]`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use slr_core::read::header;
use slr_core::read::scan::cursor::{group_of, is_word, starts_with};
use slr_core::read::scan::rust::string_value;

use super::crates::Crates;
use super::{Files, folder_of};
use crate::read::rust;

/// Limits on one search, since imports may lead in circles.
const MAX_STEPS: usize = 2_000;
const MAX_DEPTH: usize = 64;

pub struct Module {
    pub file: PathBuf,
    tokens: Vec<TokenTree>,
    /// Where the files of its modules may lie. A crate's root and any other file cannot be told apart by their names.
    folders: Vec<PathBuf>,
    /// Nothing if it was not reached from there.
    parent: Option<Rc<Module>>,
}

/// A part's module and its tokens.
type Found = (Rc<Module>, TokenStream);

pub struct Search<'a> {
    pub(super) files: Files<'a>,
    crates: Crates,
    steps: usize,
}

/// Where a block starts.
pub fn offset_of(block: &TokenStream) -> usize {
    block.clone().into_iter().next().map_or(0, |token| token.span().byte_range().start)
}

impl<'a> Search<'a> {
    pub(super) fn new(files: Files<'a>) -> Self {
        Self { files, crates: Crates::default(), steps: 0 }
    }

    /// The module in which a block stands. For a `.slr` file, that is the root of the crate around it.
    pub fn module_of(&mut self, file: &Path, block: &TokenStream) -> Option<Rc<Module>> {
        if !rust::is_rust_file(file) {
            let file: PathBuf = file.canonicalize().ok()?;
            let package: &Path = file.ancestors().find(|folder| folder.join("Cargo.toml").is_file())?;
            let roots = ["src/lib.rs", "src/main.rs"].map(|root| package.join(root));
            let root: PathBuf = roots.into_iter().find(|root| root.is_file()).unwrap_or(file.clone());
            return self.open(&root, None);
        }
        let (mut module, offset): (Rc<Module>, usize) = (self.open(file, None)?, offset_of(block));
        let mut tokens: Vec<TokenTree> = module.tokens.clone();
        while let Some(at) = tokens.iter().position(|token| token.span().byte_range().contains(&offset))
            && let TokenTree::Group(group) = tokens[at].clone()
            && offset_of(&group.stream()) != offset
        {
            let name = (at >= 2 && is_word(tokens.get(at - 2), "mod")).then(|| tokens[at - 1].to_string());
            tokens = group.stream().into_iter().collect();
            module = match name {
                Some(name) => inline(&module, &name, tokens.clone()),
                // The items of a function come before those of its module.
                None => Rc::new(Module {
                    file: module.file.clone(),
                    tokens: [tokens.as_slice(), &module.tokens].concat(),
                    folders: module.folders.clone(),
                    parent: module.parent.clone(),
                }),
            };
        }
        Some(module)
    }

    /// An error is a whole message.
    pub fn part(&mut self, from: Option<&Rc<Module>>, path: &[String]) -> Result<Found, String> {
        self.steps = 0;
        from.and_then(|module| self.follow(module, path, true, 0)).ok_or_else(|| {
            let cause: &str = self.crates.failure.as_deref().unwrap_or("no `mod`, `use` or dependency leads to it");
            format!("cannot find the part `{}`: {cause}", path.join("::"))
        })
    }

    fn open(&mut self, file: &Path, parent: Option<Rc<Module>>) -> Option<Rc<Module>> {
        let (file, tokens) = self.files.tokens(file).ok()?;
        let folders: Vec<PathBuf> = vec![file.with_extension(""), folder_of(&file)];
        Some(Rc::new(Module { file, tokens: tokens.into_iter().collect(), folders, parent }))
    }

    /// A path that `is_whole` may start with the name of a crate.
    fn follow(&mut self, module: &Rc<Module>, path: &[String], is_whole: bool, depth: usize) -> Option<Found> {
        self.steps += 1;
        let (first, rest) = path.split_first().filter(|_| self.steps <= MAX_STEPS && depth <= MAX_DEPTH)?;
        let next: Option<Rc<Module>> = match first.as_str() {
            "self" => Some(Rc::clone(module)),
            "super" => self.parent(module),
            "crate" => std::iter::successors(Some(Rc::clone(module)), |it| self.parent(it)).take(MAX_DEPTH).last(),
            _ if rest.is_empty() => None,
            name => self.child(module, name),
        };
        if let Some(next) = next {
            return self.follow(&next, rest, false, depth + 1);
        } else if let Some(part) = part_in(&module.tokens, first).filter(|_| rest.is_empty()) {
            return Some((Rc::clone(module), part));
        }
        let imports: Vec<(String, Vec<String>)> = imports(&module.tokens);
        for (wanted, tail) in [(first.as_str(), rest), ("*", path)] {
            for (_, import) in imports.iter().filter(|(name, import)| name == wanted && import[0] != *first) {
                if let Some(found) = self.follow(module, &[import, tail].concat(), true, depth + 1) {
                    return Some(found);
                }
            }
        }
        let root: PathBuf = (is_whole && !rest.is_empty()).then(|| self.crates.root(&module.file, first))??;
        let root: Rc<Module> = self.open(&root, None)?;
        self.follow(&root, rest, false, depth + 1)
    }

    fn child(&mut self, module: &Rc<Module>, name: &str) -> Option<Rc<Module>> {
        let at: usize = declaration(&module.tokens, name)?;
        if let Some(body) = group_of(module.tokens.get(at + 2), Delimiter::Brace) {
            return Some(inline(module, name, body.stream().into_iter().collect()));
        }
        let name: &str = name.trim_start_matches("r#");
        let names = path_attribute(&module.tokens[..at])
            .map_or_else(|| vec![format!("{name}.rs"), format!("{name}/mod.rs")], |path| vec![path]);
        let mut files = module.folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        self.open(&files.find(|file| file.is_file())?, Some(Rc::clone(module)))
    }

    /// For a file that was opened by itself, it is the file nearby that declares it.
    fn parent(&mut self, module: &Module) -> Option<Rc<Module>> {
        if module.parent.is_some() {
            return module.parent.clone();
        }
        let own: PathBuf =
            if module.file.ends_with("mod.rs") { folder_of(&module.file) } else { module.file.with_extension("") };
        let (name, folder): (&str, PathBuf) = (own.file_name()?.to_str()?, folder_of(&own));
        let files = [folder.join("mod.rs"), folder.with_extension("rs"), folder.join("lib.rs"), folder.join("main.rs")];
        let files = files.iter().filter(|file| file.is_file() && name != "lib" && name != "main");
        files.filter_map(|file| self.open(file, None)).find(|parent| declaration(&parent.tokens, name).is_some())
    }
}

fn inline(parent: &Rc<Module>, name: &str, tokens: Vec<TokenTree>) -> Rc<Module> {
    let path: Option<String> = declaration(&parent.tokens, name).and_then(|at| path_attribute(&parent.tokens[..at]));
    let folders: Vec<PathBuf> = parent.folders.iter().map(|it| it.join(path.as_deref().unwrap_or(name))).collect();
    Rc::new(Module { file: parent.file.clone(), tokens, folders, parent: Some(Rc::clone(parent)) })
}

/// The position of `mod name`.
fn declaration(tokens: &[TokenTree], name: &str) -> Option<usize> {
    tokens.windows(2).position(|pair| is_word(pair.first(), "mod") && is_word(pair.get(1), name))
}

/// The `#[path]` of the item whose attributes `tokens` end in.
fn path_attribute(tokens: &[TokenTree]) -> Option<String> {
    let ends_item =
        |it: &TokenTree| starts_with(std::slice::from_ref(it), ";") || group_of(Some(it), Delimiter::Brace).is_some();
    tokens.iter().rev().take_while(|token| !ends_item(token)).find_map(|token| {
        let inner: Vec<TokenTree> = group_of(Some(token), Delimiter::Bracket)?.stream().into_iter().collect();
        string_value(&inner.get(2).filter(|_| is_word(inner.first(), "path"))?.to_string())
    })
}

fn part_in(tokens: &[TokenTree], name: &str) -> Option<TokenStream> {
    tokens.windows(3).find_map(|call| {
        let TokenTree::Group(block) = &call[2] else { return None };
        let is_block: bool = is_word(call.first(), "grammar") && starts_with(&call[1..], "!");
        let (is_part, own) = is_block.then(|| header::word(&block.stream().into_iter().collect::<Vec<_>>()))??;
        (is_part && own == name).then(|| block.stream())
    })
}

/// Each name that a `use` brings in, or `*`, with its path.
fn imports(tokens: &[TokenTree]) -> Vec<(String, Vec<String>)> {
    let mut all: Vec<(String, Vec<String>)> = Vec::new();
    let mut pending: Vec<(Vec<String>, Vec<TokenTree>)> = Vec::new();
    for at in (0..tokens.len()).filter(|&at| is_word(tokens.get(at), "use")) {
        let tree = tokens[at + 1..].iter().take_while(|token| !starts_with(std::slice::from_ref(token), ";"));
        pending.push((Vec::new(), tree.cloned().collect()));
    }
    while let Some((prefix, trees)) = pending.pop() {
        for tree in trees.split(|token| starts_with(std::slice::from_ref(token), ",")) {
            let words = tree.iter().take_while(|token| !is_word(Some(token), "as"));
            let words = words.filter(|token| matches!(token, TokenTree::Ident(_))).map(TokenTree::to_string);
            let path: Vec<String> = prefix.iter().cloned().chain(words).collect();
            match tree.last() {
                Some(TokenTree::Group(group)) => pending.push((path, group.stream().into_iter().collect())),
                Some(last) if is_word(Some(last), "self") => all.extend(prefix.last().map(|it| (it.clone(), path))),
                Some(last) if !path.is_empty() => all.push((last.to_string(), path)),
                _ => {}
            }
        }
    }
    all
}
