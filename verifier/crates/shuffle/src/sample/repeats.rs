//! The first two trials of each fingerprint, in bounded memory.
//!
//! Only fingerprints below a threshold are kept, and the threshold halves until they fit. So a
//! repeat is kept whenever its first trial was, and the result does not depend on how the trials
//! were shared out.

use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashMap};

/// The most fingerprints kept. With this many a hash table of 2¹⁷ slots does not yet grow.
const CAPACITY: usize = 110_000;

/// A trial's number, and its output.
type Sighting = (u64, u64);

const NEVER: Sighting = (u64::MAX, 0);

#[derive(Clone, Debug, PartialEq)]
pub struct Repeats {
    /// How often the threshold has halved.
    halvings: u32,
    seen: HashMap<u64, [Sighting; 2]>,
}

impl Default for Repeats {
    /// All tables hash alike, so that a merge goes through both in the order of their memory.
    fn default() -> Self {
        static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);
        Self { halvings: 0, seen: HashMap::with_hasher(HASHER.clone()) }
    }
}

impl Repeats {
    #[inline]
    pub fn add(&mut self, fingerprint: u64, trial: u64, output: u64) {
        if fingerprint.leading_zeros() >= self.halvings {
            self.keep(fingerprint, (trial, output));
        }
    }

    #[inline]
    fn keep(&mut self, fingerprint: u64, sighting: Sighting) {
        let earliest = self.seen.entry(fingerprint).or_insert([NEVER; 2]);
        if sighting < earliest[1] {
            *earliest = [sighting.min(earliest[0]), sighting.max(earliest[0])];
            while self.seen.len() > CAPACITY {
                self.lower_to(self.halvings + 1);
            }
        }
    }

    #[cold]
    fn lower_to(&mut self, halvings: u32) {
        self.halvings = halvings;
        // Draining keeps the table's memory, and leaves no tombstones that would make it grow.
        let kept = Vec::from_iter(
            self.seen.drain().filter(|(fingerprint, _)| fingerprint.leading_zeros() >= halvings),
        );
        self.seen.extend(kept);
    }

    pub fn merge(&mut self, other: Self) {
        // The threshold is found first, so that nothing is added only to be dropped again.
        let kept = |repeats: &Self, halvings: u32| {
            repeats.seen.keys().filter(|key| key.leading_zeros() >= halvings).count()
        };
        let mut halvings = self.halvings.max(other.halvings);
        let is_new = |key: &&u64| !self.seen.contains_key(*key);
        let new = Vec::from_iter(other.seen.keys().filter(is_new).map(|key| key.leading_zeros()));
        while kept(self, halvings) + new.iter().filter(|&&zeros| zeros >= halvings).count()
            > CAPACITY
        {
            halvings += 1;
        }
        if halvings > self.halvings {
            self.lower_to(halvings);
        }
        for (fingerprint, sightings) in other.seen {
            for (trial, output) in sightings.into_iter().filter(|&sighting| sighting != NEVER) {
                self.add(fingerprint, trial, output);
            }
        }
    }

    /// The share of all fingerprints that is kept.
    pub fn share(&self) -> f64 {
        0.5f64.powi(self.halvings as i32)
    }

    pub fn distinct(&self) -> u64 {
        self.seen.len() as u64
    }

    /// How many kept fingerprints were seen twice, and in how many of those the outputs agreed.
    pub fn pairs(&self) -> (u64, u64) {
        let pairs = || self.seen.values().filter(|[_, second]| *second != NEVER);
        let agreeing = pairs().filter(|[first, second]| first.1 == second.1);
        (pairs().count() as u64, agreeing.count() as u64)
    }

    pub fn halvings(&self) -> u32 {
        self.halvings
    }

    /// Each sighting as (fingerprint, trial, output), sorted.
    pub fn sightings(&self) -> Vec<(u64, u64, u64)> {
        let all =
            self.seen.iter().flat_map(|(&fingerprint, two)| two.map(|one| (fingerprint, one)));
        let mut sightings =
            Vec::from_iter(all.filter(|&(_, one)| one != NEVER).map(|(f, one)| (f, one.0, one.1)));
        sightings.sort_unstable();
        sightings
    }

    pub fn of_sightings(halvings: u32, sightings: Vec<(u64, u64, u64)>) -> Self {
        let mut repeats = Self { halvings, ..Self::default() };
        sightings
            .into_iter()
            .for_each(|(fingerprint, trial, output)| repeats.add(fingerprint, trial, output));
        repeats
    }
}

/// Sightings that are below the threshold, and wait to be added together. Each is a fingerprint, a
/// trial and an output.
#[derive(Default)]
pub(super) struct Sieve {
    room: Vec<(u64, u64, u64)>,
    waiting: usize,
}

impl Sieve {
    /// So many are enough for their cache misses to overlap.
    const ENOUGH: usize = 128;

    #[inline]
    pub fn add(
        &mut self,
        repeats: &mut Repeats,
        sightings: impl ExactSizeIterator<Item = (u64, u64, u64)>,
    ) {
        self.room.resize(self.room.len().max(Self::ENOUGH + sightings.len()), (0, 0, 0));
        let (room, mut waiting) = (&mut self.room[..], self.waiting);
        let threshold = u64::MAX >> repeats.halvings.min(63);
        // Each is written and only then judged, which leaves no branch to mispredict.
        for sighting in sightings {
            room[waiting] = sighting;
            waiting += usize::from(sighting.0 <= threshold);
        }
        self.waiting = waiting;
        if waiting >= Self::ENOUGH {
            self.empty_into(repeats);
        }
    }

    pub fn empty_into(&mut self, repeats: &mut Repeats) {
        let waiting = &self.room[..std::mem::take(&mut self.waiting)];
        // A first look, with little else to do, fetches many entries at once.
        let seen = waiting.iter().filter_map(|sighting| repeats.seen.get(&sighting.0));
        std::hint::black_box(seen.fold(0, |all, [_, second]| all ^ second.0));
        for &(fingerprint, trial, output) in waiting {
            repeats.add(fingerprint, trial, output);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use math::hash::mix;

    #[test]
    fn thinning_keeps_pairs_together_however_the_trials_are_shared() {
        // Each of 300,000 fingerprints comes three times, and only the first two outputs agree.
        let feed = |trials: &mut dyn Iterator<Item = u64>| {
            let mut repeats = Repeats::default();
            trials.for_each(|trial| repeats.add(mix(trial % 300_000), trial, trial / 600_000));
            repeats
        };
        let whole = feed(&mut (0..900_000));
        let kept = (0..300_000).filter(|&index| mix(index) < 1 << 62).count() as u64;
        assert_eq!((whole.share(), whole.pairs()), (0.25, (kept, kept)));
        let mut merged = feed(&mut (899_000..900_000));
        merged.merge(feed(&mut (0..899_000).rev()));
        assert!(merged == whole);
        assert!(Repeats::of_sightings(merged.halvings(), merged.sightings()) == whole);
    }
}
