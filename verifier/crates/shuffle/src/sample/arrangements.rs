//! Counts for the test `arrangement`: does the last shuffle leave the inputs in some one
//! arrangement too often, as when it does not move them at all?
//!
//! A trial's arrangement says where each input lay after the last shuffle. It follows from the
//! places, which the players see, and the output, which they must not. If these are independent,
//! then trials 2k and 2k + 1 are exactly as likely with their outputs exchanged. So a class of
//! arrangements that is more frequent in the real pair or in the exchanged one is so by the toss of
//! a fair coin, whatever the protocol.

use super::batch::Batch;
use super::tabulation::Tabulation;
use math::hash::mix;
use math::stats::ContingencyTable;

/// Arrangements are hashed into so many classes.
const CLASSES: usize = 1 << 14;

/// For each class: the pairs that had it more often as played, and those that had it less often.
pub(super) fn table() -> ContingencyTable {
    ContingencyTable::new(CLASSES, 2)
}

/// The row and the column of each coin that the pairs of a batch toss.
#[inline(never)]
pub(super) fn tosses(tabulation: &Tabulation, batch: &Batch) -> Vec<(usize, usize)> {
    let mut tosses = Vec::with_capacity(2 * batch.len);
    let (n, words) = (batch.inputs, &tabulation.input_words[..]);
    let pairs = batch.sources.chunks_exact(2 * n).zip(batch.positions.chunks_exact(2 * n));
    for (sources, positions) in pairs.take(batch.len / 2) {
        let trials = [0, n].map(|at| (&sources[at..][..n], &positions[at..][..n]));
        let (mut real, mut exchanged) = ([tabulation.seed; 2], [tabulation.seed; 2]);
        for &slot in &tabulation.moved {
            let inputs = trials.map(|(sources, _)| words[usize::from(sources[slot])]);
            let places = trials.map(|(_, positions)| u64::from(positions[slot]));
            for trial in 0..2 {
                real[trial] = real[trial].wrapping_add(inputs[trial].wrapping_mul(places[trial]));
                exchanged[trial] =
                    exchanged[trial].wrapping_add(inputs[1 - trial].wrapping_mul(places[trial]));
            }
        }
        let classes =
            [real, exchanged].map(|hashes| hashes.map(|hash| mix(hash) as usize % CLASSES));
        for (column, (these, other)) in
            [(classes[0], classes[1]), (classes[1], classes[0])].into_iter().enumerate()
        {
            let times = |two: [usize; 2], class| {
                usize::from(two[0] == class) + usize::from(two[1] == class)
            };
            // A pair tosses one coin for each class, even if both its trials fall there.
            for &class in &these[..1 + usize::from(these[0] != these[1])] {
                if times(these, class) > times(other, class) {
                    tosses.push((class, column));
                }
            }
        }
    }
    tosses
}
