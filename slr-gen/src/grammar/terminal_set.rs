//! Sets of terminals, as bits.

use super::TerminalId;

/// A set of one grammar's terminals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    words: Box<[u64]>,
}

impl TerminalSet {
    /// The empty set, for a grammar with this many terminals.
    pub fn new(terminals: usize) -> Self {
        Self { words: vec![0; terminals.div_ceil(64)].into() }
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        self.words[terminal.0 as usize / 64] |= 1 << (terminal.0 % 64);
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words[terminal.0 as usize / 64] >> (terminal.0 % 64) & 1 != 0
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        let (mut next_word, mut bits): (usize, u64) = (0, 0);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next_word)?;
                next_word += 1;
            }
            let bit: u32 = bits.trailing_zeros();
            bits &= bits - 1;
            Some(TerminalId((next_word as u32 - 1) * 64 + bit))
        })
    }
}
