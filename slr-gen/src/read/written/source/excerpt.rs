//! A text made from a file, which knows where in the file each of its bytes came from.

use std::ops::Range;

use slr_core::diagnostic::Place;

#[derive(Clone, Default)]
pub struct Excerpt {
    pub text: String,
    /// One for each byte.
    origins: Vec<Place>,
}

/// Replacements, in the order of the text.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()));
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Excerpt {
    pub fn of(text: &str) -> Self {
        let origins = text.char_indices().flat_map(|(start, character)| {
            let place = Place { start: start as u32, end: (start + character.len_utf8()) as u32 };
            std::iter::repeat_n(place, character.len_utf8())
        });
        Self { text: text.to_owned(), origins: origins.collect() }
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        Self { text: self.text[range.clone()].to_owned(), origins: self.origins[range].to_vec() }
    }

    /// Without their line ends.
    pub fn lines(&self) -> impl Iterator<Item = Self> {
        line_ranges(&self.text).map(|range| self.slice(range))
    }

    pub fn append(&mut self, other: &Self) {
        self.copy(other, 0..other.text.len());
    }

    /// Adds text that the file does not have.
    pub fn push(&mut self, text: &str) {
        let end = self.origins.last().map_or(0, |last| last.end);
        self.insert(text, Place { start: end, end });
    }

    /// An edit that overlaps the one before it is left out.
    pub fn edited(&self, edits: Edits) -> Self {
        let (mut edited, mut done) = (Self::default(), 0);
        for (range, text) in edits.0 {
            if range.start >= done {
                edited.copy(self, done..range.start);
                done = range.end;
                edited.insert(&text, self.origin(range));
            }
        }
        edited.copy(self, done..self.text.len());
        edited
    }

    /// Where a stretch of this text stands in the file.
    pub fn origin(&self, range: Range<usize>) -> Place {
        let Some(first) = self.origins.get(range.start) else {
            let end = self.origins.last().map_or(0, |last| last.end);
            return Place { start: end, end };
        };
        let last = self.origins[range.start..range.end.clamp(range.start, self.origins.len())].last();
        Place { start: first.start, end: last.map_or(first.start, |last| last.end.max(first.end)) }
    }

    /// Where all but the spaces around this text stands in the file.
    pub fn place(&self) -> Place {
        self.origin(self.text.len() - self.text.trim_start().len()..self.text.trim_end().len())
    }

    fn copy(&mut self, from: &Self, range: Range<usize>) {
        self.text += &from.text[range.clone()];
        self.origins.extend_from_slice(&from.origins[range]);
    }

    fn insert(&mut self, text: &str, origin: Place) {
        self.text += text;
        self.origins.resize(self.text.len(), origin);
    }
}

/// Without their line ends.
pub fn line_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split('\n').scan(0, |start, line| {
        let range = *start..*start + line.len();
        *start = range.end + 1;
        Some(range)
    })
}
