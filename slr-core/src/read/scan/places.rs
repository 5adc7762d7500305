//! Turns token spans into the places that the later stages know, and back.

use proc_macro2::Span;

use crate::diagnostic::Place;

pub struct Places {
    /// In a macro call, a place counts these. In a file it counts bytes, and this is not kept.
    spans: Option<Vec<Span>>,
    /// Whether rust-analyzer runs the macro, and not the compiler.
    pub is_in_editor: bool,
}

impl Places {
    pub fn in_macro() -> Self {
        // It loads macros into a program of its own, `rust-analyzer-proc-macro-srv`.
        let program = std::env::current_exe().unwrap_or_default();
        let is_in_editor = program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"));
        Self { spans: Some(vec![Span::call_site()]), is_in_editor }
    }

    #[cfg(feature = "files")]
    pub fn in_file() -> Self {
        Self { spans: None, is_in_editor: false }
    }

    pub fn is_in_file(&self) -> bool {
        self.spans.is_none()
    }

    pub fn add(&mut self, span: Span) -> Place {
        match &mut self.spans {
            Some(spans) => {
                spans.push(span);
                Place { start: spans.len() as u32 - 1, end: spans.len() as u32 }
            }
            #[cfg(feature = "files")]
            None => Place { start: span.byte_range().start as u32, end: span.byte_range().end as u32 },
            #[cfg(not(feature = "files"))]
            None => Place::default(),
        }
    }

    /// The spans of a place's first and last tokens.
    pub fn spans(&self, place: Place) -> (Span, Span) {
        let span = |index: u32| self.spans.as_ref().and_then(|spans| spans.get(index as usize).copied());
        let first = span(place.start).unwrap_or_else(Span::call_site);
        (first, span(place.end.saturating_sub(1)).unwrap_or(first))
    }
}
