//! Finds lines and columns. The errors of one parse share what they have counted, so that rendering them all is linear.

/// Both count from 0, and a column counts characters.
#[derive(Clone, Copy, Default)]
pub struct LineAndColumn {
    pub line: usize,
    pub column: usize,
}

impl LineAndColumn {
    fn after(self, bytes: &[u8]) -> Self {
        #[cfg(test)]
        tests::BYTES_COUNTED.set(tests::BYTES_COUNTED.get() + bytes.len());
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte as i8 >= -0x40).count();
        match bytes.iter().rposition(|&byte| byte == b'\n') {
            None => Self { column: self.column + characters(bytes), ..self },
            Some(last) => {
                let lines = bytes[..=last].iter().filter(|&&byte| byte == b'\n').count();
                Self { line: self.line + lines, column: characters(&bytes[last + 1..]) }
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct LineIndex {
    #[cfg(target_has_atomic = "ptr")]
    shared: Option<alloc::sync::Arc<shared::Blocks>>,
}

impl LineIndex {
    /// For `count` errors that lie before `end`.
    #[cfg_attr(not(target_has_atomic = "ptr"), expect(unused_variables))]
    pub fn new(count: usize, end: usize) -> Self {
        Self {
            #[cfg(target_has_atomic = "ptr")]
            shared: (count > 1).then(|| alloc::sync::Arc::new(shared::Blocks::new(count, end))),
        }
    }

    pub fn locate(&self, source: &str, offset: usize) -> LineAndColumn {
        #[cfg(target_has_atomic = "ptr")]
        if let Some((start, place)) = self.shared.as_ref().and_then(|blocks| blocks.start_before(source, offset)) {
            return place.after(&source.as_bytes()[start..offset]);
        }
        LineAndColumn::default().after(&source.as_bytes()[..offset])
    }
}

#[cfg(target_has_atomic = "ptr")]
mod shared {
    use alloc::boxed::Box;
    use core::sync::atomic::AtomicUsize;
    use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

    use super::LineAndColumn;

    /// The place at which each block of the source starts. Threads that count the same block store the same numbers.
    pub struct Blocks {
        size: usize,
        starts: Box<[[AtomicUsize; 2]]>,
        /// The last block whose start is known.
        known: AtomicUsize,
        /// The address and the length of the first source rendered. Any other is counted afresh.
        source: [AtomicUsize; 2],
    }

    impl Blocks {
        pub fn new(count: usize, end: usize) -> Self {
            let starts = (0..count).map(|_| Default::default()).collect();
            Self { size: end / count + 1, starts, known: AtomicUsize::new(0), source: Default::default() }
        }

        pub fn start_before(&self, source: &str, offset: usize) -> Option<(usize, LineAndColumn)> {
            for (slot, own) in self.source.iter().zip([source.as_ptr().addr(), source.len() + 1]) {
                if slot.compare_exchange(0, own, Relaxed, Relaxed).is_err_and(|first| first != own) {
                    return None;
                }
            }
            let load = |block: usize| {
                let [line, column] = &self.starts[block];
                LineAndColumn { line: line.load(Relaxed), column: column.load(Relaxed) }
            };
            let wanted = (offset / self.size).min(self.starts.len() - 1);
            for block in self.known.load(Acquire)..wanted {
                let next = load(block).after(&source.as_bytes()[block * self.size..][..self.size]);
                self.starts[block + 1][0].store(next.line, Relaxed);
                self.starts[block + 1][1].store(next.column, Relaxed);
                self.known.fetch_max(block + 1, AcqRel);
            }
            Some((wanted * self.size, load(wanted)))
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    std::thread_local!(pub static BYTES_COUNTED: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

    #[test]
    fn locating_every_error_reads_the_text_a_few_times_at_most() {
        for unit in ["é = b\n", "é = b "] {
            let text = unit.repeat(5000);
            let index = LineIndex::new(5000, text.len());
            BYTES_COUNTED.set(0);
            for number in (0..5000).map(|step| step * 2999 % 5000) {
                let LineAndColumn { line, column } = index.locate(&text, number * 7 + 3);
                assert_eq!((line, column), if unit.ends_with('\n') { (number, 2) } else { (0, number * 6 + 2) });
            }
            assert!(BYTES_COUNTED.get() < 3 * text.len());
            assert_eq!(index.locate("\n\n\n\n\n\n\n\n\n\n", 9).line, 9);
        }
    }
}
