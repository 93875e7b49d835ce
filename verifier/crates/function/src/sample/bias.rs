//! The sign test of random outputs.
//!
//! Each trial also works out `compute` for its input, with fresh chances. If the protocol is correct, those
//! outputs and the run's are exchangeable. So when just one of them has some property, it is the run's by
//! the toss of a fair coin.

use super::signs::most_lopsided;
use super::trial::Trial;
use crate::coalition::Coalition;
use crate::finding::{Property, SignTest, View};
use crate::listing::Listing;
use math::hash::mix;

/// Cases, whole outputs, and the values of each single output are hashed into so many classes.
const CLASSES: usize = 1024;

/// Two counts for each property: the run had it, and the computed outputs had.
pub(super) fn table(listing: &Listing) -> Vec<u64> {
    let specification = &listing.specification;
    let kinds = if specification.is_random() { 2 + specification.outputs.len() } else { 0 };
    vec![0; 2 * kinds * CLASSES]
}

/// The counts that a trial adds to.
pub(super) fn tosses(listing: &Listing, trial: &Trial, mut count: impl FnMut(usize)) {
    let Some([case, computed]) = trial.case_and_computed else { return };
    let properties = |case: usize| {
        let values = listing.cases.outputs(case).iter().map(|&value| value as u64);
        let numbers = [case, listing.cases.get(case).outputs].map(|number| number as u64);
        let kinds = numbers.into_iter().chain(values).enumerate();
        kinds.map(|(kind, value)| kind * CLASSES + mix(value) as usize % CLASSES)
    };
    for (of_run, of_computed) in properties(case).zip(properties(computed)) {
        if of_run != of_computed {
            count(2 * of_run);
            count(2 * of_computed + 1);
        }
    }
}

/// The test, if it has a count, with the index of its larger one.
pub(super) fn test(table: &[u64]) -> Option<(SignTest, usize)> {
    let (p, larger) = most_lopsided(table, 0..table.len() / 2)?;
    let counts = [table[larger & !1], table[larger | 1]];
    let (view, players, property) = (View::Outputs, Coalition::default(), Property::Outputs);
    Some((SignTest { view, players, step: None, counts, property, p, p_adjusted: p }, larger))
}
