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
use crate::math::hash::mix;
use crate::math::stats::ContingencyTable;

/// Arrangements are hashed into so many classes.
const CLASSES: usize = 1 << 14;

/// For each class: the pairs that had it more often as played, and those that had it less often.
pub(super) fn table() -> ContingencyTable {
    ContingencyTable::new(CLASSES, 2)
}

pub(super) fn add(table: &mut ContingencyTable, tabulation: &Tabulation, batch: &Batch) {
    for first in (1..batch.len).step_by(2).map(|second| second - 1) {
        let [a, b] = [first, first + 1].map(|trial| batch.slots(trial).start);
        let (mut real, mut exchanged) = ([tabulation.seed; 2], [tabulation.seed; 2]);
        for &slot in &tabulation.moved {
            let inputs =
                [a, b].map(|at| tabulation.input_words[usize::from(batch.sources[at + slot])]);
            let places = [a, b].map(|at| u64::from(batch.positions[at + slot]));
            for own in 0..2 {
                real[own] = real[own].wrapping_add(inputs[own].wrapping_mul(places[own]));
                exchanged[own] =
                    exchanged[own].wrapping_add(inputs[1 - own].wrapping_mul(places[own]));
            }
        }
        let classes =
            [real, exchanged].map(|hashes| hashes.map(|hash| mix(hash) as usize % CLASSES));
        for (column, (own, other)) in
            [(classes[0], classes[1]), (classes[1], classes[0])].into_iter().enumerate()
        {
            let times = |two: [usize; 2], class| {
                usize::from(two[0] == class) + usize::from(two[1] == class)
            };
            // A pair tosses one coin for each class, even if both its trials fall there.
            for &class in &own[..1 + usize::from(own[0] != own[1])] {
                if times(own, class) > times(other, class) {
                    table.add(class, column);
                }
            }
        }
    }
}
