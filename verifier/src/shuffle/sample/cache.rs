//! Isomorphisms, by the hash of the opened piles.
//!
//! Each is stored beside its key in one flat table, so that a batch can fetch all of its entries
//! into the processor's cache at once. A general hash map would miss twice in a row for each trial.

/// The table is given up rather than grown past this many 16-bit words: the opened graph then
/// hardly ever repeats.
const MAX_WORDS: usize = 1 << 23;

const KEY: usize = 4;

pub(super) struct Cache {
    /// Each slot is a key, or zeros, and then an isomorphism.
    words: Vec<u16>,
    width: usize,
    /// One less than the number of slots.
    mask: usize,
    used: usize,
}

fn key(hash: u64) -> [u16; KEY] {
    [hash as u16 | 1, (hash >> 16) as u16, (hash >> 32) as u16, (hash >> 48) as u16]
}

impl Cache {
    pub fn new(vertices: usize) -> Self {
        Self::with_slots(KEY + vertices, 2048)
    }

    fn with_slots(width: usize, slots: usize) -> Self {
        Self { words: vec![0; width * slots], width, mask: slots - 1, used: 0 }
    }

    #[inline]
    fn first_slot(&self, key: &[u16]) -> usize {
        (usize::from(key[3]) << 16 | usize::from(key[2])) & self.mask
    }

    /// Reads both ends of each hash's first slot. No read waits for another.
    pub fn warm(&self, hashes: &[u64]) {
        let ends = |&hash: &u64| {
            let start = self.first_slot(&key(hash)) * self.width;
            self.words[start] ^ self.words[start + self.width - 1]
        };
        std::hint::black_box(hashes.iter().map(ends).fold(0, |all, ends| all ^ ends));
    }

    /// The start of the slot that has this key, or of the free one where it belongs.
    #[inline]
    fn find(&self, key: &[u16]) -> usize {
        let mut slot = self.first_slot(key);
        while self.words[slot * self.width..][..KEY] != key[..KEY]
            && self.words[slot * self.width] != 0
        {
            slot = (slot + 1) & self.mask;
        }
        slot * self.width
    }

    #[inline]
    pub fn get(&self, hash: u64) -> Option<&[u16]> {
        let slot = &self.words[self.find(&key(hash))..][..self.width];
        (slot[0] != 0).then_some(&slot[KEY..])
    }

    fn store(&mut self, key: &[u16], isomorphism: &[u16]) {
        let start = self.find(key);
        self.words[start..][..KEY].copy_from_slice(key);
        self.words[start..][KEY..self.width].copy_from_slice(isomorphism);
        self.used += 1;
    }

    /// The cache with a new entry, unless it has outgrown its limit.
    pub fn with(mut self, hash: u64, isomorphism: &[u16]) -> Option<Self> {
        self.store(&key(hash), isomorphism);
        if 2 * self.used <= self.mask {
            return Some(self);
        }
        (2 * self.words.len() <= MAX_WORDS).then(|| {
            let mut larger = Self::with_slots(self.width, 2 * (self.mask + 1));
            for slot in self.words.chunks_exact(self.width).filter(|slot| slot[0] != 0) {
                larger.store(&slot[..KEY], &slot[KEY..]);
            }
            larger
        })
    }
}
