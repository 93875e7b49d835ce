//! The permutations whose cycles have given lengths: how many there are, and which.

use std::collections::BTreeMap;

use graph_shuffle::Perm;
use num_bigint::BigUint;

use math::exact::factorial;

/// The number of cycles of each length, with a fixed point as a cycle of length 1.
pub(super) type CycleType = BTreeMap<usize, usize>;

pub(super) fn cycle_type(perm: &Perm) -> CycleType {
    let mut lengths = CycleType::new();
    perm.cycles().iter().for_each(|cycle| *lengths.entry(cycle.len()).or_default() += 1);
    let fixed = (0..).zip(perm.images()).filter(|&(point, &image)| point == image).count();
    if fixed > 0 {
        lengths.insert(1, fixed);
    }
    lengths
}

/// n! over the order of the centraliser.
pub(super) fn class_size(lengths: &CycleType) -> BigUint {
    let part = |(&length, &count): (&usize, &usize)| {
        BigUint::from(length).pow(count as u32) * factorial(count)
    };
    let points = lengths.iter().map(|(length, count)| length * count).sum();
    factorial(points) / lengths.iter().map(part).product::<BigUint>()
}

/// By Euler's recurrence D(n) = (n − 1)(D(n − 1) + D(n − 2)).
pub(super) fn derangements(points: usize) -> BigUint {
    let first = (BigUint::from(1u8), BigUint::ZERO);
    (1..=points).fold(first, |(count, next), n| (next.clone(), (count + next) * n)).0
}

/// Up to `most` permutations of this cycle type, or without one, that fix no point. They are sorted.
pub(super) fn some(points: usize, lengths: Option<CycleType>, most: usize) -> Vec<Perm> {
    let mut lister = CycleLister { images: vec![None; points], lengths, most, found: Vec::new() };
    lister.begin_cycle();
    lister.found.sort_unstable();
    lister.found
}

/// Builds each permutation once, by beginning each cycle at the least point that is left.
struct CycleLister {
    images: Vec<Option<usize>>,
    /// The cycles that are still to come.
    lengths: Option<CycleType>,
    most: usize,
    found: Vec<Perm>,
}

impl CycleLister {
    fn begin_cycle(&mut self) {
        let Some(first) = self.images.iter().position(Option::is_none) else {
            self.found
                .push(Perm::new(self.images.iter().flatten().copied()).expect("cycles are closed"));
            return;
        };
        let left = self.images.iter().filter(|image| image.is_none()).count();
        let lengths: Vec<usize> = match &self.lengths {
            Some(lengths) => {
                lengths.iter().filter(|(_, left)| **left > 0).map(|(&length, _)| length).collect()
            }
            // A single point that is left over would be fixed.
            None => (2..=left).filter(|length| left - length != 1).collect(),
        };
        for length in lengths {
            self.count(length, |count| count - 1);
            self.go_on(first, first, length - 1);
            self.count(length, |count| count + 1);
        }
    }

    fn count(&mut self, length: usize, change: fn(usize) -> usize) {
        if let Some(count) = self.lengths.as_mut().and_then(|lengths| lengths.get_mut(&length)) {
            *count = change(*count);
        }
    }

    /// Adds `more` points to the cycle from `first` to `last`, and closes it.
    fn go_on(&mut self, first: usize, last: usize, more: usize) {
        let candidates = if more == 0 { first..first + 1 } else { first + 1..self.images.len() };
        for next in candidates {
            if self.found.len() >= self.most {
                break;
            }
            self.images[last] = Some(next);
            if more == 0 {
                self.begin_cycle();
            } else if self.images[next].is_none() {
                self.go_on(first, next, more - 1);
            }
        }
        self.images[last] = None;
    }
}
