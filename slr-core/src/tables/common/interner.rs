//! Numbers distinct sequences of integers. Unoptimised, `HashMap` is several times slower at this.

/// An open-addressing hash table whose keys lie end to end in one vector.
pub struct Interner {
    words: Vec<u32>,
    /// Key `i` is `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Key numbers, or `VACANT`. The length is a power of two, and at least twice the number of keys.
    slots: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl Default for Interner {
    fn default() -> Self {
        Self { words: Vec::new(), bounds: vec![0], slots: vec![VACANT; 16] }
    }
}

impl Interner {
    /// The key's number, counted from 0 in order of first appearance, and whether the key is new.
    pub fn intern(&mut self, key: &[u32]) -> (u32, bool) {
        let slot = self.slot(key);
        let known = self.slots.as_slice()[slot];
        if known != VACANT {
            return (known, false);
        }
        let number = self.bounds.len() as u32 - 1;
        self.slots[slot] = number;
        self.words.extend_from_slice(key);
        self.bounds.push(self.words.len());
        if self.bounds.len() * 2 > self.slots.len() {
            self.slots = vec![VACANT; self.slots.len() * 4];
            for old in 0..=number {
                let slot = self.slot(self.key(old));
                self.slots[slot] = old;
            }
        }
        (number, true)
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub fn key(&self, number: u32) -> &[u32] {
        let bounds: &[usize] = &self.bounds;
        &self.words[bounds[number as usize]..bounds[number as usize + 1]]
    }

    /// The slot that holds `key`, or the vacant one where it belongs.
    fn slot(&self, key: &[u32]) -> usize {
        let (mut hash, mut index): (u64, usize) = (key.len() as u64, 0);
        while index < key.len() {
            hash = ((hash >> 29) ^ hash ^ key[index] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            index += 1;
        }
        let slots: &[u32] = &self.slots;
        let mut slot = (hash >> 32) as usize & (slots.len() - 1);
        while slots[slot] != VACANT && self.key(slots[slot]) != key {
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }
}
