//! Isomorphisms, by the hash of the opened piles.
//!
//! Four keys and their entries share a line of the processor's cache, and are searched with no
//! branch. So the look-ups of many trials overlap, where a general hash map would wait for each.

use std::hint::select_unpredictable;

use crate::shape::{Closing, Shape};

/// The cache is given up rather than grown past this: the opened graph then hardly ever repeats.
const MAX_BYTES: usize = 16 << 20;

/// It is also given up if so many entries have brought so few hits. As many graphs as it can hold
/// would have brought about 64, and more if their chances are uneven.
const PROBATION: usize = 1 << 13;
const LEAST_HITS: usize = 24;

/// No entry.
const ABSENT: u64 = u64::MAX;

const WAYS: usize = 4;

/// A key is odd, so a free way has the key 0. The ways fill in order.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Bucket {
    keys: [u64; WAYS],
    entries: [u64; WAYS],
}

pub(super) struct Cache {
    /// A power of two of them, at most half full.
    buckets: Vec<Bucket>,
    used: usize,
    hits: usize,
    /// Isomorphisms that are not packed into their entries. The entry says where each starts.
    lists: Vec<u16>,
    vertices: usize,
}

impl Bucket {
    #[inline(always)]
    fn get(&self, hash: u64) -> u64 {
        let ways = self.keys.iter().zip(self.entries);
        ways.fold(ABSENT, |found, (&key, entry)| {
            select_unpredictable(key == hash | 1, entry, found)
        })
    }

    fn is_full(&self) -> bool {
        self.keys[WAYS - 1] != 0
    }
}

impl Cache {
    /// `None` unless the shape closes by a match.
    pub fn new(shape: &Shape) -> Option<Self> {
        matches!(shape.closing, Closing::Match { .. }).then(|| Self {
            buckets: vec![Bucket::default(); 512],
            used: 0,
            hits: 0,
            lists: Vec::new(),
            vertices: shape.slots.len(),
        })
    }

    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.buckets.len() - 1)
    }

    /// The entry of each hash, if it is in its first bucket, and otherwise [`ABSENT`].
    ///
    /// Inlined into vector code this would become gathers, which are slower than loads.
    #[inline(never)]
    pub fn glance(&mut self, hashes: &[u64], entries: &mut [u64]) {
        let mut hits = 0;
        for (entry, &hash) in entries.iter_mut().zip(hashes) {
            *entry = self.buckets[self.home(hash)].get(hash);
            hits += usize::from(*entry != ABSENT);
        }
        self.hits += hits;
    }

    /// The entry of a hash, given what a glance found.
    #[inline(always)]
    pub fn get(&self, hash: u64, glanced: u64) -> Option<u64> {
        if glanced != ABSENT {
            return Some(glanced);
        }
        let entry = self.buckets[self.find(hash)].get(hash);
        (entry != ABSENT).then_some(entry)
    }

    /// The bucket that has this hash, or the first with room for it.
    fn find(&self, hash: u64) -> usize {
        let mut at = self.home(hash);
        while self.buckets[at].get(hash) == ABSENT && self.buckets[at].is_full() {
            at = (at + 1) & (self.buckets.len() - 1);
        }
        at
    }

    /// The isomorphism of an entry that [`with_list`](Self::with_list) made.
    #[inline(always)]
    pub fn list(&self, entry: u64) -> &[u16] {
        &self.lists[entry as usize..][..self.vertices]
    }

    fn store(&mut self, hash: u64, entry: u64) {
        let at = self.find(hash);
        let bucket = &mut self.buckets[at];
        let way = bucket.keys.iter().filter(|&&key| key != 0).count();
        (bucket.keys[way], bucket.entries[way]) = (hash | 1, entry);
    }

    /// The cache with an entry for a new hash, unless it is given up.
    pub fn with(mut self, hash: u64, entry: u64) -> Option<Self> {
        self.store(hash, entry);
        self.used += 1;
        if 2 * self.used > WAYS * self.buckets.len() {
            let larger = vec![Bucket::default(); 2 * self.buckets.len()];
            for bucket in std::mem::replace(&mut self.buckets, larger) {
                let ways = bucket.keys.into_iter().zip(bucket.entries);
                ways.filter(|way| way.0 != 0).for_each(|(key, entry)| self.store(key, entry));
            }
        }
        let bytes = size_of_val(&self.buckets[..]) + size_of_val(&self.lists[..]);
        (bytes <= MAX_BYTES && (self.used < PROBATION || self.hits >= LEAST_HITS)).then_some(self)
    }

    pub fn with_list(mut self, hash: u64, isomorphism: &[u16]) -> Option<Self> {
        let entry = self.lists.len() as u64;
        self.lists.extend_from_slice(isomorphism);
        self.with(hash, entry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;
    use math::hash::mix;

    fn empty() -> Cache {
        let problem = testing::variant("general", &"path:3".parse().unwrap(), "", 1).unwrap();
        Cache::new(&Shape::of(&problem.protocol).unwrap()).unwrap()
    }

    /// Looks up so many hashes, each so many times, and counts the distinct ones until it is given up.
    fn feed(hashes: u64, times: usize) -> Result<Cache, u64> {
        let mut cache = empty();
        for number in 0..hashes {
            for time in 0..times {
                let mut glanced = [0];
                cache.glance(&[mix(number)], &mut glanced);
                assert_eq!(cache.get(mix(number), glanced[0]), (time > 0).then_some(number));
                if time == 0 {
                    cache = cache.with(mix(number), number).ok_or(number + 1)?;
                }
            }
        }
        Ok(cache)
    }

    #[test]
    fn entries_outlast_growth_and_full_buckets() {
        let cache = feed(30_240, 2).ok().unwrap();
        assert!(cache.buckets.iter().any(Bucket::is_full));
        assert!((0..30_240).all(|number| cache.get(mix(number), ABSENT) == Some(number)));
    }

    #[test]
    fn a_cache_is_given_up_when_it_is_useless_or_too_large() {
        assert_eq!(feed(1 << 20, 1).err(), Some(PROBATION as u64));
        assert_eq!(feed(1 << 20, 2).err(), Some((MAX_BYTES / 32 + 1) as u64));
    }
}
