//! The numbers of packed tables as byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::pack::Cells;
use crate::pack::matrix::Matrix;

/// A constant is quicker to reach than a `static`, but may be copied into each unit of code that reads it.
const LARGEST_CONSTANT: usize = 1 << 15;

/// The byte strings so far, each once.
#[derive(Default)]
pub struct Statics(Vec<Vec<u8>>);

impl Statics {
    pub fn bytes(&mut self, bytes: &[u8]) -> TokenStream {
        let index = self.0.iter().position(|known| known == bytes).unwrap_or_else(|| {
            self.0.push(bytes.to_vec());
            self.0.len() - 1
        });
        let name = name(index);
        quote!(&#name)
    }

    pub fn cells(&mut self, cells: &Cells) -> TokenStream {
        let (width, bytes) = (Literal::usize_unsuffixed(cells.width), self.bytes(&cells.bytes));
        quote!(__slr::Cells::new(#width, #bytes))
    }

    pub fn matrix(&mut self, matrix: &Matrix) -> TokenStream {
        match matrix {
            Matrix::Dense { cells, shift } => {
                let cells = self.cells(cells);
                quote!(__slr::Matrix::dense(#cells, #shift))
            }
            Matrix::Flat { rows, cells } => {
                let (rows, cells) = (self.bytes(rows), self.bytes(cells));
                quote!(__slr::Matrix::flat(#rows, #cells))
            }
            Matrix::Packed { base, parent, default, check, cells } => {
                let parts = [base, parent, default, check, cells].map(|cells| self.cells(cells));
                quote!(__slr::Matrix::packed([#(#parts),*]))
            }
        }
    }

    /// Their definitions.
    pub fn items(&self) -> TokenStream {
        let items = self.0.iter().enumerate().map(|(index, bytes)| {
            let kind = if bytes.len() > LARGEST_CONSTANT { quote!(static) } else { quote!(const) };
            let (name, len, bytes) = (name(index), Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
            quote!(#kind #name: [__slr::u8; #len] = *#bytes;)
        });
        items.collect()
    }
}

fn name(index: usize) -> Ident {
    format_ident!("__BYTES{index}")
}
