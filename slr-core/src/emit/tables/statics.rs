//! The numbers of packed tables as byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::common::names::Namer;
use crate::pack::Cells;
use crate::pack::matrix::Matrix;

/// A constant is quicker to reach than a `static`, but may be copied into each unit of code that reads it.
const LARGEST_CONSTANT: usize = 1 << 15;

struct ByteString {
    name: Ident,
    role: String,
    bytes: Vec<u8>,
}

/// The byte strings so far. Each is named for its *role*, and equal ones in one role are written once.
#[derive(Default)]
pub struct Statics {
    all: Vec<ByteString>,
    namer: Namer,
    /// A word that goes before the role in each new name.
    pub prefix: &'static str,
}

impl Statics {
    pub fn bytes(&mut self, role: &str, bytes: &[u8]) -> TokenStream {
        let index = self.all.iter().position(|known| known.role == role && known.bytes == bytes).unwrap_or_else(|| {
            let name = format_ident!("__{}", self.namer.unique(&format!("{} {role}", self.prefix)).to_uppercase());
            self.all.push(ByteString { name, role: role.to_owned(), bytes: bytes.to_vec() });
            self.all.len() - 1
        });
        let name = &self.all[index].name;
        quote!(&#name)
    }

    pub fn cells(&mut self, role: &str, cells: &Cells) -> TokenStream {
        let (width, bytes) = (Literal::usize_unsuffixed(cells.width), self.bytes(role, &cells.bytes));
        quote!(__slr::Cells::new(#width, #bytes))
    }

    pub fn matrix(&mut self, role: &str, matrix: &Matrix) -> TokenStream {
        match matrix {
            Matrix::Dense { cells, shift } => {
                let cells = self.cells(role, cells);
                quote!(__slr::Matrix::dense(#cells, #shift))
            }
            Matrix::Columns { cells, stride } => {
                let cells = self.cells(role, cells);
                quote!(__slr::Matrix::columns(#cells, #stride))
            }
            Matrix::Overlaid { bases, cells } => {
                let (bases, cells) = (self.cells(&format!("{role} bases"), bases), self.cells(role, cells));
                quote!(__slr::Matrix::overlaid(#bases, #cells))
            }
            Matrix::Flat { rows, cells } => {
                let (rows, cells) = (self.bytes(&format!("{role} rows"), rows), self.bytes(role, cells));
                quote!(__slr::Matrix::flat(#rows, #cells))
            }
            Matrix::Packed { base, parent, default, check, cells } => {
                let parts = [("base", base), ("parent", parent), ("default", default), ("check", check), ("", cells)]
                    .map(|(part, cells)| self.cells(&format!("{role} {part}"), cells));
                quote!(__slr::Matrix::packed([#(#parts),*]))
            }
        }
    }

    /// Their definitions.
    pub fn items(&self) -> TokenStream {
        let items = self.all.iter().map(|ByteString { name, bytes, .. }| {
            let kind = if bytes.len() > LARGEST_CONSTANT { quote!(static) } else { quote!(const) };
            let (len, bytes) = (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
            quote!(#kind #name: [__slr::u8; #len] = *#bytes;)
        });
        items.collect()
    }
}
