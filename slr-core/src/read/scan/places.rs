//! Turns token spans into the places that the later stages know, and back.

use std::path::PathBuf;

use proc_macro2::Span;

use crate::diagnostic::Place;

#[derive(Default)]
pub struct Places {
    /// In a macro call, a place counts these. In a file it counts bytes, and this is not kept.
    spans: Option<Vec<Span>>,
    /// Whether rust-analyzer runs the macro, and not the compiler.
    pub is_in_editor: bool,
    /// The files of parts that the macro has read. Their tokens all have the span of the `include`.
    pub files: Vec<PartFile>,
    pub file_tokens: Vec<FileToken>,
    /// For each place in one of those, in order: its start, the file and the offset.
    in_files: Vec<(u32, usize, usize)>,
}

pub struct PartFile {
    pub path: PathBuf,
    /// As messages give it.
    pub name: String,
    pub text: String,
}

/// Where a token, or the end of a group or of the text, lies in a part's file.
#[derive(Clone, Copy)]
pub struct FileToken {
    pub file: usize,
    pub offset: usize,
    /// The position of the token after it and all that it holds.
    pub next: usize,
}

/// Nothing outside a macro.
pub fn compiler_span(span: Span) -> Option<proc_macro::Span> {
    proc_macro::is_available().then(|| span.unwrap())
}

/// Both are counted from 1, the column in characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before: &str = text.get(..offset).unwrap_or_default();
    (before.matches('\n').count() + 1, before.chars().rev().take_while(|&character| character != '\n').count() + 1)
}

impl Places {
    pub fn in_macro() -> Self {
        // It loads macros into a program of its own, `rust-analyzer-proc-macro-srv`.
        let program = std::env::current_exe().unwrap_or_default();
        let is_in_editor = program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"));
        Self { spans: Some(vec![Span::call_site()]), is_in_editor, ..Self::default() }
    }

    #[cfg(feature = "files")]
    pub fn in_file() -> Self {
        Self::default()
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

    /// As `add`, for what lies at `offset` in one of `files`.
    pub fn add_in_file(&mut self, span: Span, file: usize, offset: usize) -> Place {
        let place: Place = self.add(span);
        self.in_files.push((place.start, file, offset));
        place
    }

    /// The file and the offset of a place that lies in one of `files`.
    pub fn file_of(&self, place: Place) -> Option<(&PartFile, usize)> {
        let &(_, file, offset) = self.in_files.iter().find(|(start, ..)| *start == place.start)?;
        Some((&self.files[file], offset))
    }

    /// The file, line and column of a place in a macro call.
    pub fn locate(&self, place: Place) -> Option<String> {
        if let Some((file, offset)) = self.file_of(place) {
            let (line, column) = line_and_column(&file.text, offset);
            return Some(format!("{}:{line}:{column}", file.name));
        }
        let span = compiler_span(self.spans(place).0).filter(|span| !span.file().is_empty())?;
        Some(format!("{}:{}:{}", span.file(), span.line(), span.column()))
    }

    /// The spans of a place's first and last tokens.
    pub fn spans(&self, place: Place) -> (Span, Span) {
        let span = |index: u32| self.spans.as_ref().and_then(|spans| spans.get(index as usize).copied());
        let first = span(place.start).unwrap_or_else(Span::call_site);
        (first, span(place.end.saturating_sub(1)).unwrap_or(first))
    }
}
