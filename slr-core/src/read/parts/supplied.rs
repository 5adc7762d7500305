//! The parts that have been fetched for a block. They stand before its header, beside the answers to `#[cfg]`:
//!
//! | Entry | Says |
//! |---|---|
//! | `@part "id" "folder" is_faulty { ... }` | What a part holds |
//! | `@link "key" "id"` | Which part an `include` means |
//! | `@lost "key" "message"` | Why an `include` means none |

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use crate::read::scan::cursor::{group_of, is_word, starts_with};
use crate::read::scan::embedded::spelling;
use crate::read::scan::rust::string_value;

#[derive(Clone)]
pub struct SuppliedPart {
    /// The same on every route to the part.
    pub id: String,
    /// Where the files that it includes are sought.
    pub folder: String,
    /// Whether its mistakes have been reported where it is defined.
    pub is_faulty: bool,
    pub tokens: TokenStream,
}

pub struct Link {
    /// From [`key`].
    pub key: String,
    /// A part's id, or why there is none.
    pub target: Result<String, String>,
}

#[derive(Default)]
pub struct Supplied {
    pub parts: Vec<SuppliedPart>,
    pub links: Vec<Link>,
}

/// Names an `include` by the id of the part that has it, which is empty for a grammar, and by what it includes.
pub fn key(owner: &str, target: &[TokenTree]) -> String {
    format!("{owner} {}", spelling(target))
}

impl Supplied {
    /// The entries, each once, and the block without them.
    pub fn split(input: TokenStream) -> (Self, TokenStream) {
        let (tokens, mut supplied): (Vec<TokenTree>, Self) = (input.into_iter().collect(), Self::default());
        let (mut rest, mut block): (&[TokenTree], TokenStream) = (&tokens, TokenStream::new());
        while starts_with(rest, "@") && rest.len() >= 3 {
            let len: usize = supplied.add(rest).unwrap_or_else(|| {
                block.extend(rest[..3].iter().cloned());
                3
            });
            rest = &rest[len..];
        }
        block.extend(rest.iter().cloned());
        (supplied, block)
    }

    /// Takes the entry that `tokens` start with, and gives its length.
    fn add(&mut self, tokens: &[TokenTree]) -> Option<usize> {
        let string = |index: usize| match tokens.get(index)? {
            TokenTree::Literal(literal) => string_value(&literal.to_string()),
            _ => None,
        };
        let (first, second): (String, String) = (string(2)?, string(3)?);
        if is_word(tokens.get(1), "part") {
            let (is_faulty, tokens) = (is_word(tokens.get(4), "true"), group_of(tokens.get(5), Delimiter::Brace)?);
            if self.part(&first).is_none() {
                self.parts.push(SuppliedPart { id: first, folder: second, is_faulty, tokens: tokens.stream() });
            }
            return Some(6);
        } else if self.link(&first).is_none() {
            let target = if is_word(tokens.get(1), "link") { Ok(second) } else { Err(second) };
            self.links.push(Link { key: first, target });
        }
        Some(4)
    }

    pub fn part(&self, id: &str) -> Option<&SuppliedPart> {
        self.parts.iter().find(|part| part.id == id)
    }

    pub fn link(&self, key: &str) -> Option<&Link> {
        self.links.iter().find(|link| link.key == key)
    }

    /// What [`split`](Self::split) takes off.
    pub fn entries(&self) -> TokenStream {
        let mut entries = TokenStream::new();
        for SuppliedPart { id, folder, is_faulty, tokens } in &self.parts {
            entries.extend(quote!(@part #id #folder #is_faulty { #tokens }));
        }
        for Link { key, target } in &self.links {
            entries.extend(match target {
                Ok(id) => quote!(@link #key #id),
                Err(message) => quote!(@lost #key #message),
            });
        }
        entries
    }
}
